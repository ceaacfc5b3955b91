"""Helpers for exported maps: site markers, the OpenStreetMap credit, delta-encoded lines and round scale steps."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import LatLon, Streets

SHORT_CREDIT = "© OpenStreetMap contributors"
CREDIT = f"Map data {SHORT_CREDIT}, under the Open Database Licence (openstreetmap.org/copyright)"
#: Steps to a degree in which `delta_encoded` counts: about a metre.
STEPS_PER_DEGREE = 100_000


class Pin(NamedTuple):
    """The marker of the depot (D) or a landfill (L)."""

    letter: str
    label: str
    at: LatLon


def pins(scenario: Scenario, streets: Streets, plan: Plan) -> list[Pin]:
    """The landfills' pins and then the depot's, where trucks enter each site or leave the map for it."""
    sites = zip(scenario.landfills, plan.junctions.landfills, strict=False)
    landfills = [Pin("L", site.name, streets.junctions[junction]) for site, junction in sites]
    return [*landfills, Pin("D", "Depot", streets.junctions[plan.junctions.depot])]


def delta_encoded(points: Iterable[LatLon]) -> list[int]:
    """A line as its first point and the step to each next one, which halves the size of a city's file."""
    flat = [round(degrees * STEPS_PER_DEGREE) for point in points for degrees in point]
    return [value - before for value, before in zip(flat, [0, 0, *flat], strict=False)]


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on that is no smaller."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
