"""Programs written against the first release keep working: its names, commands and page addresses.

interface.toml lists what was released. If a test here fails, change the source, not the list.
"""

import inspect
import pkgutil
import runpy
import tomllib
from pathlib import Path
from typing import get_args, get_type_hints

import pytest

from solver.cli.arguments import parse
from tests.conftest import ROOT

HERE = Path(__file__).parent
RELEASED = tomllib.loads((HERE / "interface.toml").read_text(encoding="utf-8"))


def test_a_users_program_runs_unchanged(monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    runpy.run_path(str(HERE / "files" / "program.py"))
    assert capsys.readouterr().out == "The program works.\n"


@pytest.mark.parametrize(("name", "arguments"), RELEASED["arguments"].items(), ids=RELEASED["arguments"])
def test_a_public_name_takes_the_arguments_that_it_did(name, arguments):
    public = pkgutil.resolve_name(name)
    if inspect.isclass(public) and issubclass(public, Exception):
        assert str(public("Why.")) == "Why."
        return
    signature, words = inspect.signature(public), arguments.replace("*", "").split()
    by_position = arguments.partition("*")[0].replace("=", "").split()
    signature.bind(**{word.rstrip("="): None for word in words})
    signature.bind(**{word: None for word in words if not word.endswith("=")})
    assert list(signature.bind_partial(*by_position).arguments) == by_position


def class_within(annotation):
    """The `X` of `X`, `list[X]`, `tuple[X, ...]` or `X | None`."""
    return class_within(get_args(annotation)[0]) if get_args(annotation) else annotation


def annotations(kind):
    return {name for base in kind.__mro__ for name in inspect.get_annotations(base)}


@pytest.mark.parametrize(("path", "members"), RELEASED["members"].items(), ids=RELEASED["members"])
def test_a_public_class_has_the_members_that_the_manual_described(path, members):
    name, *steps = path.split()
    kind = pkgutil.resolve_name(name)
    if not inspect.isclass(kind):
        kind = class_within(get_type_hints(kind)["return"])
    for step in steps:
        member = getattr(kind, step, None)
        hint = get_type_hints(member.fget)["return"] if isinstance(member, property) else None
        kind = class_within(hint or get_type_hints(kind)[step])
    assert set(members.split()) - {*dir(kind), *annotations(kind)} == set()


@pytest.mark.parametrize(("command", "flags"), RELEASED["commands"].items(), ids=RELEASED["commands"])
def test_a_command_takes_the_flags_that_it_did(command, flags):
    for flag in ("", *flags):
        assert parse(f"{command} {flag}".split()).command == (command.split()[0] if command else None)
