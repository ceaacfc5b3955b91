"""Measure how compact territories and day zones are: the share of neighbouring streets on the same shift or day."""

from collections import Counter, defaultdict

import numpy as np
from scipy.spatial import KDTree

from solver.model.geometry import offsets, point_along
from solver.model.plan import Plan
from solver.model.streets import Streets

NEIGHBOURS = 10


def tidiness(plan: Plan, streets: Streets) -> float | None:
    """The share of pairs (a collected street, one of its ten nearest) that are on the same shift.

    Streets are measured between their middles, and belong to the shift that collects most of their waste.
    None if fewer than two are collected.
    """
    return _share_alike(plan, streets, np.arange(len(plan.shifts)))


def day_zone_tidiness(plan: Plan, streets: Streets) -> float | None:
    """The share of the same pairs as in `tidiness` that are on the same day."""
    return _share_alike(plan, streets, np.array([shift.day for shift in plan.shifts]))


def _share_alike(plan: Plan, streets: Streets, labels: np.ndarray) -> float | None:
    """The share of pairs whose shifts have the same label. `labels` is by shift."""
    weights: dict[str, Counter[int]] = defaultdict(Counter)
    for number, shift in enumerate(plan.shifts):
        for step in shift.collections:
            if isinstance(step.place, str):
                weights[step.place][number] += round(1000 * step.kg)
    if len(weights) < 2:
        return None
    owner = labels[[shifts.most_common(1)[0][0] for shifts in weights.values()]]
    middles = np.array([point_along(streets.by_id[street].points) for street in weights])
    positions = offsets(middles[0], middles)
    nearest = KDTree(positions).query(positions, range(2, min(NEIGHBOURS + 1, len(positions)) + 1))[1]
    return float((owner[nearest] == owner[:, None]).mean())
