"""Adaptive penalties for overload and lateness, which let the search pass through solutions that break limits."""

import math
from typing import NamedTuple

import numpy as np

from solver.search.problem import Problem

#: A weight stays between these multiples of its usual value.
_LEAST, _MOST = 0.1, 1e4
#: Above this multiple the search all but freezes, so a weight rises more slowly there and falls faster.
_STIFF = 3


class Penalties(NamedTuple):
    """The cost of a unit of overload and of lateness, in units of time."""

    overload: float
    late: float

    @classmethod
    def usual(cls, problem: Problem, scale: float) -> "Penalties":
        """Overload costs several times what hauling a load does, and at least a small detour for each task's worth."""
        hauling = float(np.median(problem.remoteness)) / max(vehicle.payload for vehicle in problem.vehicles)
        return cls(max(scale / max(float(problem.loads.mean()), 1.0), 10 * hauling), 1.0)


def adapted_penalty(weight: float, usual: float, broken: float, tolerated: float, passes: float) -> float:
    """Raise a weight if more limits were broken than is tolerated, else lower it. A pass is an iteration a task."""
    error = min(max(math.log((broken + 0.1) / (tolerated + 0.1)), -1), 1)
    if weight > _STIFF * usual:
        error *= 0.4 if error > 0 else 3
    return min(max(weight * math.exp(error * min(0.15 * passes, 0.2)), usual * _LEAST), usual * _MOST)
