"""How much waste each side of each street holds, in whole grams."""

import numpy as np

from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.routing.roads import Roads


def grams(kg: float) -> int:
    return round(1000 * kg)


def street_grams(roads: Roads, scenario: Scenario) -> np.ndarray:
    """[street, left or right]"""
    if scenario.waste.total_kg is None:
        return np.rint(1000 * scenario.waste.kg_per_home * roads.homes).astype(np.int64)
    total = max(grams(scenario.waste.total_kg) - sum(grams(waste.kg) for waste in scenario.junctions), 0)
    if not roads.homes.any():
        if total:
            raise InputError(
                "waste.total_kg cannot be spread over the streets, because none of them has homes."
            )
        return np.zeros(roads.homes.shape, np.int64)
    # Rounding the running sum keeps the total exact.
    running = np.cumsum(roads.homes)
    return np.diff(np.rint(running / running[-1] * total), prepend=0).astype(np.int64).reshape(-1, 2)
