"""The inputs in which two scenarios differ, in a manager's words."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from solver.model.inputs import Input, cost_inputs, reserve_inputs, variation_inputs
from solver.model.scenario import Break, JunctionWaste, Landfill, Point, Scenario, VehicleClass
from solver.model.street_edits.edits import Edits
from solver.model.text import words
from solver.model.validation import Settings


class Difference(NamedTuple):
    label: str
    before: str
    after: str

    @property
    def is_removal(self) -> bool:
        """Whether a row, or a value that may be left out, has gone."""
        return self.after in _EMPTY


class _Wording(NamedTuple):
    label: str
    unit: str = ""
    empty: str = "none"


_NO_DEPOT = "in the middle of the town"
_SCENARIO = {
    "streets": _Wording("Map file"),
    "place": _Wording("Town"),
    "centre": _Wording("Centre of the area"),
    "radius_km": _Wording("Radius of the area", "km"),
    "driving_side": _Wording("Traffic drives on the", empty="as on the map"),
    "days": _Wording("Collection days"),
    "shift": _Wording("Shift limit"),
    "grace_min": _Wording("Grace beyond the limit", "minutes"),
    "start": _Wording("Start of the shift"),
    "depot_start_min": _Wording("Time at the depot before leaving", "minutes"),
    "depot_end_min": _Wording("Time at the depot after returning", "minutes"),
    "breaks": _Wording("Breaks"),
    "sides": _Wording("Crews collect"),
    "tidiness": _Wording("Tidiness, from 0 to 10"),
    "aim": _Wording("Planning aims at"),
    "container_reach_m": _Wording("Farthest that a container may stand from its street", "m"),
}
_EVEN_DAYS = {
    "rule": _Wording("Rule"),
    "within_min": _Wording("Longest less shortest shift", "minutes"),
    "target": _Wording("Target day", empty="just under the limit"),
    "tolerance_min": _Wording("Tolerance", "minutes"),
    "min_load_pct": _Wording("Least load", "% of the mean"),
}
_CARRYING = {"walk_kmh": _Wording("Walking speed", "km/h"), "homes_per_walk": _Wording("Homes at one go")}
_WASTE = {
    "kg_per_home": _Wording("Waste per home", "kg"),
    "total_kg": _Wording("Weighed total", "kg", "not given"),
}
_TURNS = {
    "u_turns": _Wording("Trucks may turn round"),
    "u_turn_s": _Wording("Turning round", "seconds"),
    "across_s": _Wording("Turning across traffic", "seconds"),
    "kerbside_s": _Wording("Any other turn", "seconds"),
}
_HAUL = {
    "extra_km": _Wording("Further distance, one way", "km"),
    "extra_min": _Wording("Further time, one way", "minutes"),
}
_LANDFILL = _HAUL | {
    "unload_min": _Wording("Unloading", "minutes"),
    "closes": _Wording("Closes", empty="never"),
    "accepts": _Wording("Accepts", empty="every truck type"),
}
_JUNCTION = {"kg": _Wording("Waste", "kg"), "stops": _Wording("Bins to lift")}
_VEHICLE = {
    "payload_kg": _Wording("Payload", "kg"),
    "count": _Wording("Trucks available", empty="as many as needed"),
    "gross_t": _Wording("Weight when full", "t"),
    "width_m": _Wording("Width", "m"),
    "height_m": _Wording("Height", "m"),
    "loader": _Wording("Loads"),
    "stop_s": _Wording("Time at each home", "seconds"),
    "collect_kmh": _Wording("Speed between homes", "km/h"),
    "max_kmh": _Wording("Top speed", "km/h"),
    "shift_cost": _Wording("Cost of one shift", empty="from the costs"),
    "no_drive": _Wording("Must not drive on"),
    "no_collect": _Wording("May drive on, but not collect"),
    "collect_only": _Wording("Collects only on", empty="any street"),
    "start_load_kg": _Wording("Load at the start", "kg"),
    "overnight": _Wording("Last load stays on board"),
}
#: What is shown in place of a value that is not given.
_EMPTY = {words.on_time(None), _NO_DEPOT} | {
    wording.empty
    for table in (_SCENARIO, _EVEN_DAYS, _WASTE, _LANDFILL, _VEHICLE)
    for wording in table.values()
}
#: Stands for an input that one of two scenarios does without.
NOT_USED = "not used"
#: Each value of a scenario's `aim`, in words.
AIMS = {"least_cost": "the least cost", "fewest_shifts": "the fewest trucks and shifts"}
_CHOICES = {
    "aim": AIMS,
    "sides": {
        "by_road": "both sides at once, except on main roads",
        "one_side": "one side at a time",
        "zigzag": "both sides at once",
    },
    "u_turns": {"dead_ends": "at dead ends", "junctions": "at dead ends and junctions"},
    "loader": {"rear": "at the back", "side": "at the side"},
}


def differences(before: Scenario, after: Scenario) -> list[Difference]:
    """Vehicle classes, landfills and waste at points are paired by name, and what is left over in order."""
    return [*set_up_differences(before, after), *_price_differences(before, after)]


def set_up_differences(before: Scenario, after: Scenario) -> list[Difference]:
    """All but the reserve, the prices and how much days differ."""
    found = [
        *_keys("", before, after, _SCENARIO),
        Difference("Finish on time", words.on_time(before.on_time_pct), words.on_time(after.on_time_pct)),
        *_keys("", before.waste, after.waste, _WASTE),
        *_keys("", before.turns, after.turns, _TURNS),
        *_keys("Even days", before.even_days, after.even_days, _EVEN_DAYS),
        *_keys("Carrying by hand", before.edits, after.edits, _CARRYING),
        *_edits(before.edits, after.edits),
    ]
    sites = (_show(site or _NO_DEPOT) for site in (before.depot, after.depot))
    found.append(Difference("Depot: site", *sites))
    if before.depot and after.depot:
        found += _keys("Depot", before.depot, after.depot, _HAUL)

    for key, noun, wordings in (
        ("landfills", "Landfill", _LANDFILL),
        ("vehicle_classes", "Truck type", _VEHICLE),
        ("junctions", "Container", _JUNCTION),
    ):
        old_rows, new_rows = getattr(before, key), getattr(after, key)
        pairs = _pair(old_rows, new_rows)
        for new, old in pairs.items():
            one, other = old_rows[old], new_rows[new]
            group = other.name or noun
            found.append(Difference(f"{noun}: name", one.name, other.name))
            if isinstance(one, Point):
                found.append(Difference(f"{group}: site", _show(one), _show(other)))
            found += _keys(group, one, other, wordings)
        found += [
            Difference(noun, _row(row), "none") for n, row in enumerate(old_rows) if n not in pairs.values()
        ]
        found += [Difference(noun, "none", _row(row)) for n, row in enumerate(new_rows) if n not in pairs]
    return [difference for difference in found if difference.before != difference.after]


def _price_differences(before: Scenario, after: Scenario) -> list[Difference]:
    """An input of the whole fleet that only one of them uses, such as the price of electricity, differs too."""
    renumbered = {
        (key, new): old
        for key in ("landfills", "vehicle_classes")
        for new, old in _pair(getattr(before, key), getattr(after, key)).items()
    }
    old_inputs, new_inputs = _inputs(before), _inputs(after)
    found = []
    for path, item in new_inputs.items():
        if len(path) == 2:
            old_value = old_inputs[path].shown if path in old_inputs else NOT_USED
            found.append(Difference(item.label, old_value, item.shown))
        elif old := old_inputs.get((path[0], renumbered.get((str(path[0]), int(path[1])), -1), *path[2:])):
            found.append(Difference(f"{item.group}: {item.label.lower()}", old.shown, item.shown))
    dropped = [item for path, item in old_inputs.items() if len(path) == 2 and path not in new_inputs]
    found += [Difference(item.label, item.shown, NOT_USED) for item in dropped]
    return [difference for difference in found if difference.before != difference.after]


def _inputs(scenario: Scenario) -> dict[tuple[str | int, ...], Input]:
    items = (*reserve_inputs(scenario), *cost_inputs(scenario), *variation_inputs(scenario))
    return {item.path: item for item in items}


def _edits(before: Edits, after: Edits) -> Iterator[Difference]:
    for key, label in (
        ("streets", "Streets edited"),
        ("turns", "Turns edited"),
        ("area", "Areas drawn to collect"),
    ):
        old, new = set(getattr(before, key)), set(getattr(after, key))
        if old != new:
            others = f" ({len(new - old):,} new or changed)" * bool(old and new - old)
            yield Difference(label, f"{len(old):,}", f"{len(new):,}{others}")


def _pair(old: Sequence[Any], new: Sequence[Any]) -> dict[int, int]:
    """For each new row that has one, the number of its old one."""
    pairs: dict[int, int] = {}
    free = dict(enumerate(old))
    for alike in (lambda one, other: one == other, lambda one, other: one.name == other.name):
        for number, row in enumerate(new):
            match = next((n for n in free if alike(free[n], row)), None) if number not in pairs else None
            if match is not None:
                pairs[number] = match
                del free[match]
    rest = [number for number in range(len(new)) if number not in pairs]
    return dict(
        sorted((pairs | dict(zip(rest, free, strict=True)) if len(rest) == len(free) else pairs).items())
    )


def _keys(
    group: str, before: Settings, after: Settings, wordings: Mapping[str, _Wording]
) -> Iterator[Difference]:
    for key, (label, unit, empty) in wordings.items():
        values = (getattr(table, key) for table in (before, after))
        shown = (
            empty
            if value is None or (value == () and key != "accepts")
            else f"{_CHOICES.get(key, {}).get(value) or _show(value)} {unit}".strip()
            for value in values
        )
        yield Difference(f"{group}: {label.lower()}" if group else label, *shown)


def _row(row: Landfill | VehicleClass | JunctionWaste) -> str:
    if isinstance(row, VehicleClass):
        available = "as many as needed" if row.count is None else f"{row.count:,} available"
        return f"{row.name}, carries {_show(row.payload_kg)} kg, {available}"
    kg = f"{_show(row.kg)} kg" if isinstance(row, JunctionWaste) else ""
    return f"{', '.join(filter(None, (row.name, kg)))} at {_show(row)}"


def _show(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Point):
        return f"{value.lat:.5f}, {value.lon:.5f}"
    if isinstance(value, Break):
        return f"{value.minutes:g} minutes in shifts over {value.over}"
    if isinstance(value, tuple):
        return words.listed(sorted(map(_show, value))) or "none"
    if isinstance(value, Path):
        return value.name
    if isinstance(value, int | float):
        return f"{value:,.3f}".rstrip("0").removesuffix(".")
    return str(value)
