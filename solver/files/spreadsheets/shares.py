"""Share a figure for a whole street among the stretches that the map cuts it into."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

from solver.model.street_edits.edits import HOMES_KEYS, KG_KEYS
from solver.model.streets import Street

AMOUNTS = (*KG_KEYS, *HOMES_KEYS, "collect_min", "drive_min")


def shared(amount: float, weights: Sequence[float]) -> list[float]:
    """Split an amount by weights, into thousandths that add up to it."""
    if len(weights) == 1:
        return [amount]
    marks = [round(amount * part / sum(weights), 3) for part in accumulate(weights, initial=0)]
    return [round(after - before, 3) for before, after in pairwise(marks)]


def by_homes(streets: Sequence[Street]) -> list[float]:
    """Weights by homes; failing that by the length of the stretches that can be collected, or of all."""
    homes = [street.homes for street in streets]
    usable = [street.metres if street.inside and not street.closed else 0 for street in streets]
    return next(weights for weights in (homes, usable, [1.0] * len(streets)) if any(weights))


def spread(values: Mapping[str, Any], streets: Sequence[Street]) -> list[dict[str, Any]]:
    """An edit for each street. AMOUNTS are for all of them together; every other value holds for each."""
    rows = [dict(values) for _ in streets]
    for key in AMOUNTS if len(streets) > 1 else ():
        if (amount := values.get(key) or 0) > 0:
            is_time = key.endswith("_min")
            weights = [street.metres for street in streets] if is_time else by_homes(streets)
            for own, part in zip(rows, shared(amount, weights), strict=True):
                own[key] = max(part, 0.001) if is_time else part
    return rows
