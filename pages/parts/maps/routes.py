"""The map of a plan: which trips are shown, how they are grouped, and each group's colour."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from pages.parts import colours
from pages.parts.maps import files, scenes
from pages.parts.maps.frame import Scene
from solver.model.plan import Step
from solver.model.streets import LatLon, Streets
from solver.model.vocabulary import HOUSEHOLDS, Vocabulary
from solver.studies.option import Option


@dataclass(frozen=True)
class Trip:
    day: int
    truck: int
    number: int  # within its shift, from 1
    steps: tuple[Step, ...]
    middles: tuple[LatLon, ...]  # of what it collects


#: Ways to colour: the parts of a trip's name that its group shares.
COLOURINGS = {"Day": ("day",), "Truck": ("truck",), "Trip": ("day", "truck", "number")}
_SIGNS = {"day": "D", "number": "#"}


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
    trips: list[Trip] = files.once(owner, "trips", lambda: _trips(result))
    visible = tuple(index for index, trip in enumerate(trips) if shown(trip.day, trip.truck))
    key = [] if words.at_stops else [("solid", words.working), ("dotted", "Driving only")]
    drawn = scenes.base(streets, name, result.scenario.edits) | {
        "routes": files.served(owner, "routes", lambda: _passes(result, trips, words)),
        "groups": files.once(
            owner, f"{colouring} {visible}", lambda: _groups(trips, visible, colouring, words)
        ),
        "sites": scenes.pins(result.scenario, streets, plan.junctions),
        "key": key,
    }
    if plan.unserved:
        drawn["flags"] = files.served(owner, "flags", lambda: scenes.flags(streets, plan.unserved))
        drawn = scenes.with_left_out(drawn, streets, plan.unserved, f"not {words.worked.lower()}")
    return drawn


def _trips(result: Option) -> list[Trip]:
    return [
        Trip(row.shift.day, row.shift.truck, number, steps, _middles(steps, result.streets))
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


def _passes(result: Option, trips: list[Trip], words: Vocabulary) -> dict[str, Any]:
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
    parts = _telling(trips, COLOURINGS["Trip"])
    return {"trips": [_name(trip, parts, words) for trip in trips], "passes": passes}


def _groups(
    trips: list[Trip], visible: tuple[int, ...], colouring: str, words: Vocabulary
) -> list[dict[str, Any]]:
    parts = _telling(trips, COLOURINGS[colouring])
    members: dict[tuple[int, ...], list[int]] = {}
    for index in visible:
        members.setdefault(tuple(getattr(trips[index], part) for part in parts), []).append(index)
    groups: list[dict[str, Any]] = [
        {
            "name": _name(trips[indexes[0]], parts, words).capitalize(),
            "sign": " ".join(
                f"{words.vehicle[0].upper() if part == 'truck' else _SIGNS[part]}{value}"
                for part, value in zip(parts, values, strict=True)
            ),
            "at": _centre([middle for index in indexes for middle in trips[index].middles]),
            "trips": indexes,
            "number": values[-1],
        }
        for values, indexes in sorted(members.items())
        if any(trips[index].middles for index in indexes)
    ]
    for group, colour in zip(groups, colours.assign([group["at"] for group in groups]), strict=True):
        group["colour"] = colour
    return groups


def _telling(trips: list[Trip], parts: tuple[str, ...]) -> tuple[str, ...]:
    """With one collection day, "day 1" in every name would say nothing."""
    return parts[1:] if len(parts) > 1 and all(trip.day == 1 for trip in trips) else parts


def _name(trip: Trip, parts: tuple[str, ...], words: Vocabulary) -> str:
    nouns = {"day": words.day.lower(), "truck": words.vehicle, "number": "trip"}
    return ", ".join(f"{nouns[part]} {getattr(trip, part)}" for part in parts)


def _centre(points: list[LatLon]) -> LatLon:
    """The point nearest to the mean, so that a label lies on its own route."""
    mean = fmean(lat for lat, _ in points), fmean(lon for _, lon in points)
    return min(points, key=lambda point: math.dist(point, mean))
