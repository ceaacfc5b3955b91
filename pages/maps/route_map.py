"""The map of a plan: which trips are shown, how they are grouped, and each group's colour."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from pages.maps import scenes, served_files
from pages.maps.map_view import Scene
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
    steps: tuple[Step, ...]
    middles: tuple[LatLon, ...]  # of what it collects


#: Ways to colour. "Truck" goes by crew, where crews have names.
COLOURINGS = ("Day", "Truck", "Trip")


def scene(
    result: Option,
    name: str,
    colouring: str,
    shown: Callable[[int, int], bool],
    words: Vocabulary = HOUSEHOLDS,
) -> Scene:
    """`shown` is asked about each day and truck."""
    plan, streets = result.plan, result.streets
    owner = result.workings  # so that other prices draw nothing again
    trips: list[_MappedTrip] = cached_for(owner, "trips", lambda: _trips(result))
    visible = tuple(index for index, trip in enumerate(trips) if shown(*slot(trip.shift)))
    key = [] if words.at_stops else [("solid", words.working), ("dotted", "Driving only")]
    drawn = scenes.street_map(streets, name, result.scenario.edits) | {
        "routes": served_files.json_url(owner, "routes", lambda: _passes(result, trips, words)),
        "groups": cached_for(
            owner, f"{colouring} {visible}", lambda: _groups(result, trips, visible, colouring, words)
        ),
        "sites": scenes.site_pins(result.scenario, streets, plan.junctions),
        "key": key,
    }
    if plan.unserved:
        drawn["flags"] = served_files.json_url(owner, "flags", lambda: scenes.flags(streets, plan.unserved))
        drawn = scenes.with_left_out(drawn, streets, plan.unserved, f"not {words.worked.lower()}")
    return drawn


def _trips(result: Option) -> list[_MappedTrip]:
    return [
        _MappedTrip(row.shift, number, steps, _middles(steps, result.streets))
        for row in result.figures.shifts
        for number, steps in enumerate(row.shift.trips, 1)
    ]


def _middles(steps: tuple[Step, ...], streets: Streets) -> tuple[LatLon, ...]:
    middles = []
    for step in steps:
        if step.kind == "collect" and step.street:
            points = streets.by_id[step.street].points
            middles.append(points[len(points) // 2])
        elif step.kind == "collect" and step.junction is not None:
            middles.append(step.stand.at if step.stand else streets.junctions[step.junction])
    return tuple(middles)


def _passes(result: Option, trips: list[_MappedTrip], words: Vocabulary) -> dict[str, Any]:
    """Each pass along a street: its place in the town file, direction, side to draw on, trip and kind."""
    places = {street.id: index for index, street in enumerate(result.streets.streets)}
    driving_side = 1 if result.plan.driving_side == "right" else -1
    passes = []
    for index, trip in enumerate(trips):
        for step in trip.steps:
            if step.street:
                side = driving_side
                if step.kind == "collect" and step.kerb in ("left", "right"):
                    side = 1 if (step.kerb == "right") == step.forward else -1
                passes.append(
                    [
                        places[step.street],
                        int(step.forward),
                        side,
                        index,
                        int(step.kind == "collect" or words.at_stops),
                    ]
                )
    return {"trips": [_trip_name(trip, result, words) for trip in trips], "passes": passes}


def _groups(
    result: Option, trips: list[_MappedTrip], visible: tuple[int, ...], colouring: str, words: Vocabulary
) -> list[dict[str, Any]]:
    """A group's `number` is that of its day, its truck or its trip."""
    signs = ShortLabels(result.plan, result.scenario.days, words)

    def described(trip: _MappedTrip) -> tuple[str, str, int]:
        shift = trip.shift
        if colouring == "Day":
            return day_name(shift, words), signs.day(shift), shift.day
        if colouring == "Truck":
            return crew_name(shift, words), signs.crew(shift), shift.truck
        return _trip_name(trip, result, words), signs.trip(shift, trip.number), trip.number

    by_name: dict[str, dict[str, Any]] = {}
    for index in visible:
        name, sign, number = described(trips[index])
        by_name.setdefault(name, {"name": name, "sign": sign, "number": number, "trips": []})["trips"].append(
            index
        )
    groups = []
    for name in naturally_sorted(by_name) if colouring == "Truck" else by_name:
        if middles := [middle for index in by_name[name]["trips"] for middle in trips[index].middles]:
            groups.append(by_name[name] | {"at": _centre(middles)})
    for group, colour in zip(groups, palette.assign([group["at"] for group in groups]), strict=True):
        group["colour"] = colour
    return groups


def _trip_name(trip: _MappedTrip, result: Option, words: Vocabulary) -> str:
    return f"{shift_title(trip.shift, result.scenario.days, words)}, trip {trip.number}"


def _centre(points: list[LatLon]) -> LatLon:
    """The point nearest to the mean, so that a label lies on its own route."""
    mean = fmean(lat for lat, _ in points), fmean(lon for _, lon in points)
    return min(points, key=lambda point: math.dist(point, mean))
