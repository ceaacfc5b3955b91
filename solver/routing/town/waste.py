"""Work out how much waste each side of each street holds, in whole grams."""

import numpy as np

from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.routing.town.roads import RoadArrays

#: Weights that miss the weighed total by a smaller share than this were rounded when they were typed.
_ROUNDING = 1e-3


def grams(kg: float) -> int:
    return round(1000 * kg)


def street_grams(roads: RoadArrays, scenario: Scenario) -> np.ndarray:
    """[street, left or right]. Weights that were set by hand are never scaled."""
    given, homes = np.zeros(roads.homes.shape, np.int64), roads.homes.copy()
    for street, weighed in roads.edited.weighed.items():
        given[roads.number[street]] = [grams(kg) for kg in weighed.kg]
        homes[roads.number[street]] = weighed.estimated_homes
    if scenario.waste.total_kg is None:
        return given + np.rint(1000 * scenario.waste.kg_per_home * homes).astype(np.int64)
    total = grams(scenario.waste.total_kg)
    known = int(given.sum()) + sum(grams(waste.kg) for waste in scenario.junctions_to_collect().values())
    if known > total * (1 + _ROUNDING) or (known < total * (1 - _ROUNDING) and not homes.any()):
        raise InputError(_total_mismatch(known / 1000, total / 1000, by_hand=bool(given.any())))
    if not homes.any():
        return given
    # Rounding the running sum keeps the total exact.
    running = np.cumsum(homes)
    shares = np.diff(np.rint(running / running[-1] * max(total - known, 0)), prepend=0)
    return given + shares.astype(np.int64).reshape(-1, 2)


def _total_mismatch(known_kg: float, total_kg: float, *, by_hand: bool) -> str:
    if not by_hand:
        return "waste.total_kg cannot be spread over the streets, because none of them has homes."
    rest = "" if known_kg > total_kg else ", and no other street has homes to take the rest"
    return (
        f"The waste that is set for streets and junctions adds up to {known_kg:,.0f} kg, but the weighed "
        f"total (waste.total_kg) is {total_kg:,.0f} kg{rest}. Change the total, or leave it out."
    )
