"""Build the scene of a plan: which trips are shown, how they are grouped, and each group's colour."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from pages.maps import scenes, served_files
from pages.maps.scenes import Scene
from pages.session.cache import cached_for
from solver.model import palette
from solver.model.plan import Shift, Step
from solver.model.plan_details.truck_numbers import slot
from solver.model.streets import LatLon, Streets
from solver.model.text.naming import ShortLabels, crew_name, day_name, naturally_sorted, shift_title
from solver.model.text.vocabulary import HOUSEHOLDS, Vocabulary
from solver.studies.options.option import Option


@dataclass(frozen=True)
class _MappedTrip:
    shift: Shift
    number: int  # within its shift, from 1
    name: str
    steps: tuple[Step, ...]
    middles: tuple[LatLon, ...]  # of what it collects


def scene(
    option: Option,
    town: str,
    colouring: str,  # trips share a colour by "Day", "Truck" (or crew, where crews have names) or "Trip"
    is_shown: Callable[[int, int], bool] = lambda day, truck: True,
    words: Vocabulary = HOUSEHOLDS,
) -> Scene:
    """The streets, sites and routes of a plan, with the shifts for whose day and truck `is_shown` holds."""
    plan, streets = option.plan, option.streets
    owner = option.workings  # shared by all versions, so that other prices draw nothing again
    trips: list[_MappedTrip] = cached_for(owner, "trips", lambda: _trips(option, words))
    visible = tuple(index for index, trip in enumerate(trips) if is_shown(*slot(trip.shift)))
    drawn = scenes.street_map(streets, town, option.scenario.edits)
    drawn["routes"] = served_files.json_url(owner, "routes", lambda: _routes_file(option, trips, words))
    grouping = f"{colouring} {visible}"
    drawn["groups"] = cached_for(owner, grouping, lambda: _groups(option, trips, visible, colouring, words))
    drawn["sites"] = scenes.site_pins(option.scenario, streets, plan.junctions)
    drawn["legend"] = [] if words.at_stops else [("solid", words.working), ("dotted", "Driving only")]
    if plan.unserved:
        drawn["flags"] = served_files.json_url(owner, "flags", lambda: scenes.flags(streets, plan.unserved))
        drawn = scenes.with_left_out(drawn, streets, plan.unserved, f"not {words.worked.lower()}")
    return drawn


def _trips(option: Option, words: Vocabulary) -> list[_MappedTrip]:
    trips = []
    for shift in (figures.shift for figures in option.figures.shifts):
        for number, steps in enumerate(shift.trips, 1):
            name = f"{shift_title(shift, option.scenario.days, words)}, trip {number}"
            trips.append(_MappedTrip(shift, number, name, steps, _middles(steps, option.streets)))
    return trips


def _middles(steps: tuple[Step, ...], streets: Streets) -> tuple[LatLon, ...]:
    middles = []
    for step in steps:
        if step.kind == "collect" and step.street:
            points = streets.by_id[step.street].points
            middles.append(points[len(points) // 2])
        elif step.kind == "collect" and step.junction is not None:
            middles.append(step.stand.at if step.stand else streets.junctions[step.junction])
    return tuple(middles)


def _routes_file(option: Option, trips: list[_MappedTrip], words: Vocabulary) -> dict[str, Any]:
    """The trips' names, and each pass along a street: its index, direction, side, trip and whether it collects."""
    indexes = scenes.street_indexes(option.streets)
    driving_side = 1 if option.plan.driving_side == "right" else -1
    passes = []
    for number, trip in enumerate(trips):
        for step in trip.steps:
            if step.street:
                side, collects = driving_side, step.kind == "collect"
                if collects and step.kerb in ("left", "right"):
                    side = 1 if (step.kerb == "right") == step.forward else -1
                is_solid = collects or words.at_stops
                passes.append([indexes[step.street], int(step.forward), side, number, int(is_solid)])
    return {"trips": [trip.name for trip in trips], "passes": passes}


def _groups(
    option: Option, trips: list[_MappedTrip], visible: tuple[int, ...], colouring: str, words: Vocabulary
) -> list[dict[str, Any]]:
    """The visible trips in groups of one colour. A group's `number` is that of its day, its truck or its trip."""
    labels = ShortLabels(option.plan, option.scenario.days, words)
    by_name: dict[str, dict[str, Any]] = {}
    for index in visible:
        trip, shift = trips[index], trips[index].shift
        if colouring == "Day":
            name, sign, number = day_name(shift, words), labels.day(shift), shift.day
        elif colouring == "Truck":
            name, sign, number = crew_name(shift, words), labels.crew(shift), shift.truck
        else:
            name, sign, number = trip.name, labels.trip(shift, trip.number), trip.number
        by_name.setdefault(name, {"name": name, "sign": sign, "number": number, "trips": []})
        by_name[name]["trips"].append(index)
    groups = []
    for name in naturally_sorted(by_name) if colouring == "Truck" else by_name:
        if middles := [middle for index in by_name[name]["trips"] for middle in trips[index].middles]:
            groups.append(by_name[name] | {"at": _centre(middles)})
    for group, colour in zip(groups, palette.assign([group["at"] for group in groups]), strict=True):
        group["colour"] = colour
    return groups


def _centre(points: list[LatLon]) -> LatLon:
    """The point nearest to the mean, so that a label lies on its own route."""
    mean = fmean(lat for lat, _ in points), fmean(lon for _, lon in points)
    return min(points, key=lambda point: math.dist(point, mean))
