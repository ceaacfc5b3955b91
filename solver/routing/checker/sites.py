"""Check that the depot, the landfills and the containers are attached near where the scenario puts them."""

import math
from collections.abc import Iterator

from solver.model.plan import Plan
from solver.model.scenario import Point, Scenario, Site
from solver.model.streets import LatLon, Streets

_EARTH_RADIUS_M = 6_371_009
_FARTHEST_FROM_A_STREET_M = 2_000


def check_sites(scenario: Scenario, streets: Streets, plan: Plan) -> Iterator[str]:
    attached = plan.junctions
    if not scenario.landfills and attached.landfills != (attached.depot,):
        yield "The scenario has no landfill, yet the plan unloads elsewhere than at the depot."
        return
    if len(attached.landfills) != (len(scenario.landfills) or 1):
        yield f"The plan has {len(attached.landfills)} landfills, the scenario {len(scenario.landfills)}."
        return
    if len(attached.waste) != len(scenario.junctions):
        yield f"The plan has waste at {len(attached.waste)} points, the scenario {len(scenario.junctions)}."
        return

    sites: list[tuple[str, Point | None, int]] = [("The depot", scenario.depot, attached.depot)]
    for landfill, junction in zip(scenario.landfills, attached.landfills, strict=False):
        sites.append((f'Landfill "{landfill.name}"', landfill, junction))
    for number, (waste, junction) in enumerate(zip(scenario.junctions, attached.waste, strict=True), 1):
        # Where it is collected is held against its position step by step, and it may lie out of reach.
        sites.append((f"Container number {number}", None if plan.has_stands else waste, junction))

    # A point beside the middle of a long street is that much farther from a junction.
    leeway = _FARTHEST_FROM_A_STREET_M + max((street.metres for street in streets.streets), default=0)
    for label, point, junction in sites:
        if junction not in streets.junctions:
            yield f"{label} is attached to node {junction}, which is not a junction."
        elif point is not None:
            metres = _metres_between((point.lat, point.lon), streets.junctions[junction])
            if metres > 1.01 * (leeway + (1000 * point.extra_km if isinstance(point, Site) else 0)):
                yield f"{label} is attached to junction {junction}, {metres / 1000:.1f} km from where it is."


def _metres_between(one: LatLon, other: LatLon) -> float:
    lat1, lon1, lat2, lon2 = map(math.radians, (*one, *other))
    chord = (
        math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    )
    return 2 * _EARTH_RADIUS_M * math.asin(min(1.0, math.sqrt(chord)))
