"""What breaking a limit costs. The weights adapt, so that the search can pass through solutions that break some."""

import math
import os
from typing import NamedTuple

import numpy as np

from solver.search.problem import Problem


def T(name: str, default: float) -> float:
    return float(os.environ.get("K_" + name, default))


class Weights(NamedTuple):
    """The cost of a unit of overload and of lateness, in units of time."""

    overload: float
    late: float

    @classmethod
    def usual(cls, problem: Problem, scale: float) -> "Weights":
        """Overload costs several times what hauling a load does, and at least a small detour for each task's worth."""
        hauling = float(np.median(problem.remoteness)) / max(vehicle.payload for vehicle in problem.vehicles)
        return cls(max(scale / max(float(problem.loads.mean()), 1.0), T("w0", 10) * hauling), T("l0", 1))


def adapted(weight: float, usual: float, broken: float, tolerated: float, sweeps: float) -> float:
    """Dearer if more limits were broken than is tolerated, else cheaper. A sweep is as many iterations as tasks."""
    error = min(max(math.log((broken + 0.1) / (tolerated + 0.1)), -1), 1)
    if weight > T("stiff", 3) * usual:
        error *= T("stiffup", 0.4) if error > 0 else 3
    return min(max(weight * math.exp(error * min(T("gain", 0.15) * sweeps, T("gmax", 0.2))), usual * T("wmin", 0.1)), usual * 1e4)
