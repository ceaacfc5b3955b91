"""Hold every stored format to the keys listed in stored_keys.txt. docs/projects.md gives the rules."""

import dataclasses
import json
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

import pytest
from pydantic import BaseModel, Field
from pydantic.fields import FieldInfo

from pages.session.choices import SESSION_KEYS, USUAL_OPTIONS
from solver.files.attachments import Attachments
from solver.files.plan import plan_json
from solver.files.services.scenario_keys import ServiceTables
from solver.model.plan import Junctions, LowerBound, Plan, Shift, Stand, Step, Unserved
from solver.model.scenario import Scenario, Variation
from solver.model.services import Services
from solver.model.streets import Streets
from solver.model.validation import Settings
from solver.projects import record
from solver.projects.parts import StoredAsPart, decode_part, encode_part
from solver.projects.stored_keys import StoredKeys
from solver.projects.sweep_record import SweepRecord
from solver.studies.kinds import Axis, Place

LIST = Path(__file__).with_name("stored_keys.txt")
#: The formats, and the tables that are stored in several places. Any other table is listed where it is used.
TABLES = {
    "project": record.ProjectRecord,
    "result": record.ResultRecord,
    "swept_values": record.StoredSweptValues,
    "applied_fix": record.StoredAppliedFix,
    "run": record.StoredRun,
    "sweep": SweepRecord,
    "axis": Axis,
    "place": Place,
    "plan": Plan,
    "stand": Stand,
    "streets": Streets,
    "services": Services,
    "scenario": Scenario,
    "variation": Variation,
    "scenario_file(attachments)": Attachments,
    "scenario_file(services)": ServiceTables,
}
NAMES = {get_args(hint)[0] if get_origin(hint) else hint: name for name, hint in TABLES.items()}

GONE = """is gone, so what users stored under it would be lost without a word.
    If you renamed a field, keep its key: `new_name: Annotated[int, Field(alias="old_key")]`.
    The fields of a `Settings` class are public names and cannot be renamed."""
CHANGED = """has changed from `{old}` to `{new}`.
    If every stored value still reads and means the same, correct its line. If not, add a new key instead."""
NO_DEFAULT = "is new and has no default, so nothing that is stored would open. Give it one."
UNLISTED = "is new. Add this line to stored_keys.txt:\n{key}: {new}"


def fields_of(kind):
    if issubclass(kind, BaseModel):
        found = kind.known_fields() if issubclass(kind, Settings) else kind.model_fields
        return {
            name: (Annotated[info.annotation, info, *info.metadata], info) for name, info in found.items()
        }
    hints = get_type_hints(kind, include_extras=True)
    return {
        one.name: (hints[one.name], FieldInfo.from_annotated_attribute(hints[one.name], one))
        for one in dataclasses.fields(kind)
        if (kind, one.name) != (record.ProjectRecord, "unknown")
    }


def type_in_words(hint, path, keys):
    """The type of the value at `path`. The keys of a table within it are added to `keys`."""
    kind, inner = get_origin(hint) or hint, get_args(hint)
    if kind is Annotated:
        marks = {type(mark): mark for mark in inner[1:]}
        is_listed_here = StoredKeys in marks and NAMES.get(inner[0], path) == path
        words = type_in_words(marks[StoredKeys].model if is_listed_here else inner[0], path, keys)
        return f"part({words})" if StoredAsPart in marks else words
    if isinstance(kind, TypeVar):
        return kind.__name__
    if kind is Literal:
        return " | ".join(map(json.dumps, inner))
    if kind in (Union, UnionType):
        return " | ".join(type_in_words(one, path, keys) for one in inner)
    if NAMES.get(kind, path) != path:
        given = ", ".join(type_in_words(one, path, keys) for one in inner)
        return f"{NAMES[kind]}({given})" if given else NAMES[kind]
    if hasattr(kind, "_fields"):  # a named tuple is stored as a list, so the order is what matters
        items = get_type_hints(kind).items()
        return f"[{', '.join(f'{name} {type_in_words(one, path, keys)}' for name, one in items)}]"
    if dataclasses.is_dataclass(kind) or issubclass(kind, BaseModel):
        for name, (field_hint, info) in fields_of(kind).items():
            key = f"{path}.{info.alias or name}"
            keys[key] = ""  # so that a table is listed before its keys
            keys[key] = type_in_words(field_hint, key, keys) + default_in_words(info)
        return "table"
    if inner:
        items = ", ".join("..." if one is ... else type_in_words(one, path, keys) for one in inner)
        return f"{{{items}}}" if hasattr(kind, "keys") else f"[{items}]"
    return "null" if kind is NoneType else kind.__name__.lower()


def default_in_words(info):
    """A default is what a file without the key means, so it is part of the format."""
    if info.is_required():
        return ""
    default = info.get_default(call_default_factory=True)
    return f" = {json.dumps(default)}" if isinstance(default, int | float | str | NoneType) else " = default"


def keys_in(value, path):
    if isinstance(value, list):
        return {key: kind for row in value for key, kind in keys_in(row, path).items()}
    found = {}
    for key, inner in value.items() if isinstance(value, dict) else ():
        found |= {f"{path}.{key}": type(inner).__name__} | keys_in(inner, f"{path}.{key}")
    return found


def plan_with_every_key():
    stand = Stand((1.0, 2.0), "1-2", 1.0, "left", (1.0, 2.0), 1.0)
    step = Step("collect", 1, 1.0, 1.0, "A", "1-2", 1, (1, 2), True, 1, "left", 1.0, 1, "2-3", 1, True, stand)
    shift = Shift(1, 1, "Truck", (step,), "North", "Ana", "Monday", 1, 1)
    left = Unserved(1.0, "fleet", "No time.", "A", "1-2", 1, "left", 1, stand)
    return Plan((shift,), (left,), Junctions(1, (1,)), "right", LowerBound(1, 1, 1), (), 1, stopped=True)


@cache
def stored_keys():
    keys = {}
    for name, hint in TABLES.items():
        type_in_words(hint, name, keys)
    # These are only written, or may be absent, so a new one needs no default.
    written = keys_in(json.loads(plan_json(plan_with_every_key())), "plan_json")
    written |= {f"choices.{key}": "choice" for key in (*USUAL_OPTIONS, *SESSION_KEYS)}
    return keys | {key: f"{kind} = default" for key, kind in written.items()}


def faults(listed, found):
    for key, old in listed.items():
        if key not in found:
            yield f"{key} {GONE}"
        elif found[key] != old:
            yield f"{key} {CHANGED.format(old=old, new=found[key])}"
    for key, new in found.items():
        if key not in listed:
            table = key.rpartition(".")[0]
            is_in_stored_table = any(other.rpartition(".")[0] == table for other in listed)
            is_missing_from_old_files = is_in_stored_table and " = " not in new
            yield f"{key} {NO_DEFAULT if is_missing_from_old_files else UNLISTED.format(key=key, new=new)}"


def test_every_stored_key_is_as_it_is_listed():
    lines = LIST.read_text(encoding="utf-8").splitlines()
    listed = dict(line.split(": ", 1) for line in lines if line and not line.startswith("#"))
    if found := list(faults(listed, stored_keys())):
        pytest.fail("\n".join(found), pytrace=False)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ([("mass", float, 0.0)], ["load.kg is gone", "load.mass is new. Add this line"]),
        ([("kg", int, 0)], ["load.kg has changed from `float = 0.0` to `int = 0`"]),
        ([("kg", float, 1.0)], ["load.kg has changed from `float = 0.0` to `float = 1.0`"]),
        ([("stops", int), ("kg", float, 0.0)], ["load.stops is new and has no default"]),
        ([("mass", Annotated[float, Field(alias="kg")], 0.0)], []),
    ],
    ids=["renamed", "other type", "other default", "added without a default", "renamed with its key kept"],
)
def test_a_change_to_a_stored_class_is_named(fields, words):
    keys = {}
    type_in_words(dataclasses.make_dataclass("Load", fields), "load", keys)
    found = list(faults({"load.kg": "float = 0.0"}, keys))
    assert len(found) == len(words) and all(map(str.startswith, found, words))


def test_a_renamed_field_is_written_and_read_under_its_old_key():
    @dataclasses.dataclass
    class Load:
        mass: Annotated[float, Field(alias="kg")] = 0.0

    assert encode_part(Load, Load(5.0)) == b'{"kg":5.0}'
    assert decode_part(Load, b'{"kg":5.0}') == Load(5.0)
