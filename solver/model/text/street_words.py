"""Describe a street's direction and rules in words that someone who knows the town can follow."""

import math

from solver.model.geometry import bearing, point_along
from solver.model.streets import LatLon, Street, Streets

COMPASS_POINTS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def compass(start: LatLon, end: LatLon) -> str:
    """The nearest of the eight points of the compass, from one place to another."""
    return COMPASS_POINTS[round(bearing(start, end) / 45) % 8]


def forward_in_words(streets: Streets, street: Street, forward: bool = True) -> str:
    """The direction in which a street is driven, as in "east, towards Mill Road"."""
    points = street.points if forward else street.points[::-1]
    if points[0] == points[-1]:
        return f"{compass(points[0], point_along(points, 15))} at first, round the loop"
    meeting = (streets.by_id[arc.street].name for arc in streets.leaving[street.nodes[-1 if forward else 0]])
    other = next((name for name in meeting if name and name != street.name), "")
    heading = compass(points[0], points[-1])
    return f"{heading}, towards {other}" if other else heading


def rules_in_words(street: Street) -> list[str]:
    rules = [f"closed: {street.closed}"] if street.closed else []
    if street.forward != street.backward:
        rules.append(f"one-way {'forward' if street.forward else 'backward'}")
    for limit, words in zip(street.limits, ("t", "m wide", "m high"), strict=True):
        if limit < math.inf:
            rules.append(f"up to {limit:.3g} {words}")
    return rules if street.inside else [*rules, "outside the town"]
