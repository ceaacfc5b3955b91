"""A project with a damaged piece opens without it and says so; one from a later Kerbline keeps what is new."""

import gzip
import json
import zipfile

import pytest

from solver.projects import ProjectSaver, ProjectStore, export_project, import_project
from solver.projects.index import ProjectTooNew
from solver.projects.parts import digest_of
from tests.conftest import ROOT

NO_SUCH_PART = "0" * 64


@pytest.fixture(scope="module")
def lines(tmp_path_factory):
    """Those of an exported project that has every kind of content."""
    store = ProjectStore(tmp_path_factory.mktemp("home"))
    with zipfile.ZipFile(ROOT / "tests" / "released" / "files" / "home.zip") as archive:
        archive.extractall(store.home)
    record = ProjectSaver(store, store.entries()[0].id).load().record
    return gzip.decompress(export_project(record, "Town")).splitlines()


def opened_with(lines, path, value):
    index = holder = json.loads(lines[0])
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value(index) if callable(value) else value
    return import_project(gzip.compress(b"\n".join([json.dumps(index).encode(), *lines[1:]])), "town")[1]


def another_plan(index):
    return index["runs"][0]["plan"]


@pytest.mark.parametrize(
    ("path", "value", "loss"),
    [
        (("result", "plan"), NO_SUCH_PART, "The plan was left out: it is missing."),
        (
            ("result", "fit", "headroom", 0, "percent"),
            "much",
            "The fixes for a plan was left out: it is damaged.",
        ),
        (("result", "fit", "headroom", 0, "plan"), another_plan, "The plan was left out: it does not pass"),
        (("opened", "change", "kind"), "magic", "The what-if that was open was left out: it is damaged."),
        (("saved", 0, "name"), "", "A saved scenario was left out: it is damaged."),
        (("attempts", 0, "seconds"), "long", "A method's plan was left out: it is damaged."),
        (("runs", 0, "beside"), 3, '"Runs" was left out: it is damaged.'),
        (("runs", 0, "plan"), lambda index: index["result"]["plan"], '"Runs" was left out: it does not pass'),
        (("studies", 0, "points", 0, "result", "change", "values"), [-5], "A plan of a sweep was left out"),
    ],
    ids=lambda given: ".".join(map(str, given)) if isinstance(given, tuple) else "",
)
def test_a_damaged_piece_is_left_out_and_named(lines, path, value, loss):
    opened = opened_with(lines, path, value)
    assert opened.losses[0].startswith(loss)
    assert opened.record.given_title == "Gridville council" and opened.record.limit_runs


def test_a_sweep_that_has_lost_a_point_counts_as_stopped(lines):
    (sweep,) = opened_with(lines, ("studies", 0, "points", 1, "result", "plan"), NO_SUCH_PART).record.studies
    assert (len(sweep.points), sweep.finished, sweep.break_evens) == (sweep.outline.wanted - 1, False, ())


def test_a_scenario_that_names_a_file_is_left_out(lines):
    parts = {digest_of(line): line for line in lines}
    settings = json.loads(parts[json.loads(lines[0])["scenario"]["settings"]])
    line = json.dumps(settings | {"streets": "town.osm"}).encode()
    opened = opened_with([*lines, line], ("result", "scenario", "settings"), digest_of(line))
    assert opened.losses == ("The plan was left out: it names a file, which a project never does.",)


def test_an_unknown_key_is_carried_along_unless_the_project_needs_it(lines):
    opened = opened_with(lines, ("outlook",), {"years": 10})
    index = gzip.decompress(export_project(opened.record, "Town")).splitlines()[0]
    assert (opened.losses, json.loads(index)["outlook"]) == ((), {"years": 10})
    with pytest.raises(ProjectTooNew, match='depends on "outlook"'):
        opened_with(lines, ("needs",), ["outlook"])
