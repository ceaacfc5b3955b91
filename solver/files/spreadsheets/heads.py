"""The workbook's sheets and columns, for writing it and for reading it back."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from solver.readers import units
from solver.readers.cells import YES_NO
from solver.readers.columns import Field
from solver.readers.places import LAT, LON

Kind = Literal["text", "number", "limit", "time", "choice", "list"]
NO_CLASS = "none"


class Head(NamedTuple):
    field: Field
    kind: Kind = "text"
    unit: str = ""  # as it is written in the header
    meanings: Mapping[str, Any] = {}  # of a choice; the first word for a value is the one that is written
    hint: str = ""

    @property
    def key(self) -> str:
        return self.field.key

    @property
    def title(self) -> str:
        return self.field.label + f" ({self.unit})" * bool(self.unit)


_UNITS = {
    "kg": units.KG,
    "t": units.TONNES,
    "m": units.METRES,
    "km": units.KM,
    "km/h": units.KMH,
    "min": units.MINUTES,
    "s": units.SECONDS,
}


def _text(key: str, label: str, names: str = "", kind: Kind = "text", hint: str = "") -> Head:
    return Head(Field(key, label, names, loose=False), kind, hint=hint)


def _number(key: str, label: str, unit: str, most: float, names: str = "", hint: str = "") -> Head:
    field = Field(key, label, names, _UNITS.get(unit, {}), unit in ("kg", "t"), most=most, loose=False)
    return Head(field, "number", unit, hint=hint)


def _limit(key: str, label: str, unit: str, names: str) -> Head:
    return _number(key, label, unit, 1000, names, 'Write "none" to lift the limit on the map.')._replace(
        kind="limit"
    )


def _choice(key: str, label: str, meanings: Mapping[str, Any], names: str = "", hint: str = "") -> Head:
    return Head(Field(key, label, names, loose=False), "choice", meanings=meanings, hint=hint)


_SIDES = "Left and right are as seen going forward. The last column says which way that is."
_CLASSES = f'Truck types, with semicolons between them, or "{NO_CLASS}". Blank is all of them.'
_NAME = _text("name", "Name")
_PLACE = (
    Head(replace(LAT, label="Latitude"), "number"),
    Head(replace(LON, label="Longitude"), "number"),
    _text(
        "junction", "Junction", "node, junction id", hint="Its number, in place of latitude and longitude."
    ),
)

STREET_ID = _text("street", "Street id", "id, segment id", hint="Leave this as it is.")
STREET_NAME = _text("name", "Street name", "street, name, road")
#: What a street file's table may hold besides the map itself.
WORK = (
    _number(
        "kg", "Waste", "kg", 1e6, "demand, waste each round", "Each round, both sides. Blank: the estimate."
    ),
    _number("kg_left", "Waste on the left", "kg", 1e6, "waste left", _SIDES),
    _number("kg_right", "Waste on the right", "kg", 1e6, "waste right", _SIDES),
    _choice("collect", "Collect", YES_NO, "required"),
    _choice("sides", "Sides", {"one side": "one_side", "zigzag": "zigzag", "both": "zigzag"}),
    _choice("by_hand", "Carried by hand", YES_NO, hint="To the nearest street that a truck can reach."),
    _number(
        "collect_min", "Time to collect", "min", 1440, "collection time, service time", "Stops included."
    ),
    _number("drive_min", "Time to drive", "min", 1440, "driving time, travel time, deadhead time"),
    _number("speed_kmh", "Driving speed", "km/h", 130),
    _text("driven_by", "Driven by", kind="list", hint=_CLASSES),
    _text("collected_by", "Collected by", kind="list", hint=_CLASSES),
)
STREET_VALUES = (
    *WORK[:3],
    _number("homes", "Homes", "", 100_000, "households, dwellings", "Both sides. Blank: as on the map."),
    _number("homes_left", "Homes on the left", "", 100_000, "households left", _SIDES),
    _number("homes_right", "Homes on the right", "", 100_000, "households right", _SIDES),
    *WORK[3:9],
    _choice(
        "direction",
        "Direction",
        {"two-way": "both", "forward": "forward", "backward": "backward", "both": "both", "-1": "backward"}
        | {word: "forward" if said else "both" for word, said in YES_NO.items()},
        "one way",
        "Forward or backward makes it one-way. The last column says which way forward is.",
    ),
    _choice("closed", "Closed", YES_NO),
    _limit("weight_t", "Weight limit", "t", "max weight"),
    _limit("width_m", "Width limit", "m", "max width"),
    _limit("height_m", "Height limit", "m", "max height"),
    *WORK[9:],
)
STREETS = (STREET_ID, STREET_NAME, *STREET_VALUES)
JUNCTION_WASTE = (
    _NAME,
    *_PLACE,
    _number("kg", "Waste", "kg", 1e6, "demand, weight", "Each round."),
    _number("stops", "Bins to lift", "", 10_000, "bins"),
)
TURNS = (
    _text("junction", "Junction", "node, via, at", hint="May be blank if the two streets meet only once."),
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
)
HAZARDS = (
    STREET_ID,
    STREET_NAME,
    _text("note", "Hazard note", "hazard, hazards, note", hint="Printed on the driver sheets."),
)
TURNING_PLACES = (
    STREET_NAME,
    *_PLACE[:2],
    _choice("can_turn", "Truck can turn", YES_NO, "can turn, turning place", "Blank: as on the map."),
)
_STREET_LIST = "Street names, ids or kinds of road, with semicolons between them."
CLASSES = (
    _text("name", "Name", "truck type, vehicle class, class, type"),
    _number("payload_kg", "Payload", "kg", 100_000, "capacity"),
    _number("count", "Trucks available", "", 10_000, "trucks, number", "Blank: as many as needed."),
    _number("gross_t", "Weight when full", "t", 250, "gross weight, gross"),
    _number("width_m", "Width", "m", 5),
    _number("height_m", "Height", "m", 6),
    _choice("loader", "Loads at the", {"rear": "rear", "side": "side", "back": "rear"}),
    _number("stop_s", "Time at each home", "s", 3600, "stop time"),
    _number("collect_kmh", "Speed between homes", "km/h", 130, "collection speed"),
    _number("max_kmh", "Top speed", "km/h", 130, "max speed"),
    _number("start_load_kg", "Load at the start", "kg", 100_000),
    _choice("overnight", "Last load stays on board", YES_NO),
    _text("no_drive", "Must not drive on", kind="list", hint=_STREET_LIST),
    _text("no_collect", "Must not collect on", kind="list", hint=_STREET_LIST),
    _text("collect_only", "Collects only on", kind="list", hint=_STREET_LIST),
)
SITES = (
    _choice(
        "site",
        "Site",
        {"depot": "depot", "landfill": "landfill", "garage": "depot", "yard": "depot"}
        | dict.fromkeys(
            ("tip", "dump", "transfer", "transfer station", "transfer point", "plant"), "landfill"
        ),
        "kind, type",
    ),
    _NAME,
    *_PLACE,
    _number("unload_min", "Unloading", "min", 1440, "unloading time"),
    _text("closes", "Closes", "closing time", "time", "Such as 16:00. Blank: always open."),
    _number("extra_km", "Further distance", "km", 1000, hint="One way, for a site beyond the map's edge."),
    _number("extra_min", "Further time", "min", 1440),
    _text("accepts", "Accepts", kind="list", hint=_CLASSES),
)
PLANNING = (
    Head(
        Field("on_time_pct", "Finish on time", "on time, on time pct", least=50, most=99, loose=False),
        "number",
        "days in 100",
        hint="From 50 to 99. Blank: on an average day.",
    ),
    _choice("aim", "Aim", {"least cost": "least_cost", "fewest shifts": "fewest_shifts"}),
)
#: By title: the columns, and other names for the sheet.
SHEETS = {
    "Streets": (STREETS, "street edits"),
    "Containers": (JUNCTION_WASTE, "junction waste, junctions"),
    "Turns": (TURNS, "turn bans, banned turns"),
    "Hazard notes": (HAZARDS, "hazards"),
    "Turning places": (TURNING_PLACES, "turning circles"),
    "Vehicle classes": (CLASSES, "truck types, trucks, vehicles, fleet, classes"),
    "Sites": (SITES, "places, depot and landfills"),
    "Planning": (PLANNING, "aims"),
}
