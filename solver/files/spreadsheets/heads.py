"""The workbook's sheet titles and column headers, for writing it and for reading it back.

The column of an input comes from its declaration. This file adds the other heads that users and older workbooks
give it, and the columns that only identify a row or are for reference.
"""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from solver.model.descriptions import Description, describe, figure, inputs_of
from solver.model.scenario import Depot, JunctionWaste, Landfill, Scenario, VehicleClass
from solver.model.street_edits.edits import HOMES_KEYS, LIMIT_KEYS, HazardNote, StreetEdit, TurningMark
from solver.readers.cells import YES_NO
from solver.readers.columns import Field, input_column
from solver.readers.places import LAT, LON

#: A limit is a number or "none", a list has semicolons between its words, and classes are a list of truck types.
CellKind = Literal["text", "number", "rounded", "limit", "time", "choice", "list", "classes"]
NO_CLASS = "none"
_MOST_LIMIT = 1000
#: Excel drops a longer hint.
_LONGEST_HINT = 255
_HOW_TO_WRITE = {
    "limit": 'Write "none" to lift the limit on the map.',
    "time": "Such as 16:00.",
    "list": "Put semicolons between them.",
    "classes": f'Truck types, with semicolons between them, or "{NO_CLASS}".',
}
#: The words of the choices that take more than their own values.
_MEANINGS: dict[str, Mapping[str, Any]] = {
    "loader": {"rear": "rear", "side": "side", "back": "rear"},
    "sides": {"one side": "one_side", "zigzag": "zigzag", "both": "zigzag"},
    "direction": {"two-way": "both", "forward": "forward", "backward": "backward", "-1": "backward"}
    | {word: "forward" if is_yes else "both" for word, is_yes in YES_NO.items()},
}


class Head(NamedTuple):
    """One column of a sheet: how it is recognised, read and written."""

    field: Field
    kind: CellKind = "text"
    unit: str = ""  # as it is written in the header
    meanings: Mapping[str, Any] = {}  # of a choice; the first word for a value is the one that is written
    hint: str = ""
    is_read: bool = True

    @property
    def key(self) -> str:
        return self.field.key

    @property
    def title(self) -> str:
        return f"{self.field.label} ({self.unit})" if self.unit else self.field.label

    def word_for(self, value: Any) -> str:
        """The word that is written for a value of a choice."""
        return next(word for word, meaning in self.meanings.items() if meaning == value)


class SheetLayout(NamedTuple):
    """The columns of a sheet, and the other titles that it may have."""

    heads: Sequence[Head]
    other_titles: str  # with commas between

    @property
    def fields(self) -> list[Field]:
        """The columns to look for in an upload."""
        return [head.field for head in self.heads if head.is_read]


def _input_heads(inputs: Iterable[Description], **other_names: str) -> list[Head]:
    """A column for each input but a row's name and position, and amounts of money. Lists come last."""
    shown = [one for one in inputs if one.key not in ("name", "lat", "lon") and not one.is_money]
    shown.sort(key=lambda one: one.kind == "list")
    return [_input_head(one, other_names.get(one.key, "")) for one in shown]


def _input_head(one: Description, names: str) -> Head:
    field = input_column(one, names, ask_unit=one.unit in ("kg", "t"), loose=False)
    kind: CellKind = "number" if one.is_number else "time" if one.kind == "time" else "text"
    meanings: Mapping[str, Any] = {}
    if one.key in LIMIT_KEYS and one.words_allowed:
        kind, field = "limit", replace(field, most=_MOST_LIMIT)
    elif one.kind == "list":
        kind = "classes" if one.picks == "truck types" else "list"
    elif one.kind == "switch":
        kind, meanings = "choice", YES_NO
    elif one.kind == "choice":
        own = {value.replace("_", " "): value for value in one.words_allowed}
        kind, meanings = "choice", {**_MEANINGS.get(one.key, own), **own}
    hints = (
        one.help,
        "Street names, ids or kinds of road." if one.picks == "streets" else "",
        "The last column says which way forward is." if "forward" in one.help.lower() else "",
        _HOW_TO_WRITE.get(kind, ""),
        f"From {figure(one.least)} to {figure(one.most)}." if one.least > 1 else "",
        f"Blank: {one.empty}." if one.empty else "",
    )
    hint = textwrap.shorten(" ".join(hints), _LONGEST_HINT, placeholder="")
    return Head(field, kind, one.unit if one.is_number else "", meanings, hint)


def _text(key: str, label: str, names: str = "", hint: str = "") -> Head:
    return Head(Field(key, label, names, loose=False), hint=hint)


def _choice(key: str, label: str, meanings: Mapping[str, Any], names: str = "", hint: str = "") -> Head:
    return Head(Field(key, label, names, loose=False), "choice", meanings=meanings, hint=hint)


def _for_reference(key: str, label: str, kind: CellKind = "text") -> Head:
    hint = "For reference. Changes to this column are not read."
    return Head(Field(key, f"{label} (not read)"), kind, hint=hint, is_read=False)


_ON_THE_MAP = _for_reference("on_the_map", "On the map")
_NAME = _text("name", "Name")
_COORDINATES = (
    Head(replace(LAT, label="Latitude"), "number"),
    Head(replace(LON, label="Longitude"), "number"),
)
_JUNCTION = _text(
    "junction", "Junction", "node, junction id", "Its number, in place of latitude and longitude."
)
_STREET_ID = _text("street", "Street id", "id, segment id", "Leave this as it is.")
_STREET_NAME = _text("name", "Street name", "street, name, road")

STREET_VALUES = _input_heads(
    inputs_of(StreetEdit),
    kg="demand, waste each round",
    kg_left="waste left",
    kg_right="waste right",
    homes="households, dwellings",
    homes_left="households left",
    homes_right="households right",
    collect="required",
    collect_min="collection time, service time",
    drive_min="driving time, travel time, deadhead time",
    direction="one way",
    weight_t="max weight",
    width_m="max width",
    height_m="max height",
)
_KEYS_OF_THE_MAP = (*HOMES_KEYS, *LIMIT_KEYS, "direction", "closed")
#: What a street file's table may hold besides the map itself.
STREET_FILE_VALUES = [head for head in STREET_VALUES if head.key not in _KEYS_OF_THE_MAP]
_STREETS = (
    _STREET_ID,
    _STREET_NAME,
    _for_reference("kind", "Kind"),
    _for_reference("metres", "Length in m", "rounded"),
    _for_reference("mapped_homes", "Homes on the map", "rounded"),
    _for_reference("kg_now", "Waste now in kg", "rounded"),
    *STREET_VALUES,
    _ON_THE_MAP,
)
_CONTAINERS = (
    *(_NAME, *_COORDINATES, _JUNCTION),
    *_input_heads(inputs_of(JunctionWaste), kg="demand, weight, waste", stops="bins"),
)
_TURNS = (
    _text("junction", "Junction", "node, via, at", "May be blank if the two streets meet only once."),
    _text("from_id", "From street id"),
    _text("from_name", "From street", "from"),
    _text("to_id", "Into street id", "to street id"),
    _text("to_name", "Into street", "to street, to, into"),
    _choice(
        "allowed",
        "Rule",
        {"banned": False, "allowed": True, "ban": False, "allow": True} | YES_NO,
        hint="Blank: as on the map.",
    ),
    _ON_THE_MAP,
)
_HAZARDS = (_STREET_ID, _STREET_NAME, *_input_heads(inputs_of(HazardNote), note="hazard, hazards, note"))
_TURNING_PLACES = (
    *(_STREET_NAME, *_COORDINATES),
    _input_head(replace(describe(TurningMark)["can_turn"], empty="as on the map"), "can turn, turning place"),
    _ON_THE_MAP,
)
_CLASSES = (
    _text("name", "Name", "truck type, vehicle class, class, type"),
    *_input_heads(
        inputs_of(VehicleClass),
        payload_kg="capacity",
        count="trucks, number",
        gross_t="gross weight, gross",
        loader="loads at the",
        stop_s="stop time",
        collect_kmh="collection speed",
        max_kmh="max speed",
    ),
)
_SITE_INPUTS = {one.key: one for one in (*inputs_of(Landfill), *inputs_of(Depot))}.values()
_SITES = (
    _choice(
        "site",
        "Site",
        {"depot": "depot", "landfill": "landfill", "garage": "depot", "yard": "depot"}
        | dict.fromkeys(
            ("tip", "dump", "transfer", "transfer station", "transfer point", "plant"), "landfill"
        ),
        "kind, type",
    ),
    *(_NAME, *_COORDINATES, _JUNCTION),
    *_input_heads(
        sorted(_SITE_INPUTS, key=lambda one: one.section == "position"),
        unload_min="unloading time",
        closes="closing time",
        extra_km="further distance",
        extra_min="further time",
    ),
)
_PLANNING = _input_heads(inputs_of(Scenario, "on time", ""), on_time_pct="on time, on time pct")
#: By title.
SHEETS = {
    "Streets": SheetLayout(_STREETS, "street edits"),
    "Containers": SheetLayout(_CONTAINERS, "junction waste, junctions"),
    "Turns": SheetLayout(_TURNS, "turn bans, banned turns"),
    "Hazard notes": SheetLayout(_HAZARDS, "hazards"),
    "Turning places": SheetLayout(_TURNING_PLACES, "turning circles"),
    "Vehicle classes": SheetLayout(_CLASSES, "truck types, trucks, vehicles, fleet, classes"),
    "Sites": SheetLayout(_SITES, "places, depot and landfills"),
    "Planning": SheetLayout(_PLANNING, "aims"),
}
