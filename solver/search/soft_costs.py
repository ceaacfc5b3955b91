"""The terms that one epoch of annealing adds to time in its objective: territories, pay, fees and uneven days."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.search.kernels.constants import NONE
from solver.search.kernels.routes.state import NEIGHBOUR_BOND
from solver.search.solution import Solution

#: For some tasks and shifts: [task, shift or last a new one], the seconds that it costs to have it there.
AssignmentCosts = Callable[[np.ndarray, Solution], np.ndarray]


class ShiftCosts(NamedTuple):
    """What a shift costs beside its time, in seconds. Each array is by vehicle class first."""

    lengths: np.ndarray  # [vehicle class, column]: by its time
    time_bits: int  # a column of `lengths` spans two to the power of this
    lightest: np.ndarray  # the load below which each gram costs `light_weight`
    light_weight: float
    extra_trip: np.ndarray
    fees: np.ndarray  # [vehicle class, landfill] of FEE


class SoftCosts(NamedTuple):
    """The costs, beside time and limits, that an epoch works under. All may be left out."""

    assignment_costs: AssignmentCosts | None = None
    neighbour_bonds: np.ndarray | None = None  # [task, rank] of NEIGHBOUR_BOND
    shift_costs: ShiftCosts | None = None
    other_day_factor: float = 1.0  # a bond that is cut between two days costs so many times as much
    nearly_all_late: bool = False  # whether limits are set so that nearly every shift breaks them
    focus_draws: int = 0  # the more, the more of the search goes to the shifts that break limits most

    def bonds_among(self, tasks: np.ndarray, renumbered: np.ndarray) -> np.ndarray:
        """The bonds among some tasks, in their numbering. A bond to any other task costs the same whatever is done."""
        if self.neighbour_bonds is None:
            return np.zeros((len(tasks), 0), NEIGHBOUR_BOND)
        bonds = self.neighbour_bonds[tasks]
        bonds["task"] = np.append(renumbered, NONE)[bonds["task"]]
        gone = bonds["task"] == NONE
        # The kernels stop at the first NONE, so those go last.
        gaps = np.flatnonzero((gone[:, :-1] & ~gone[:, 1:]).any(axis=1))
        bonds[gaps] = np.take_along_axis(bonds[gaps], np.argsort(gone[gaps], kind="stable"), axis=1)
        return bonds


NO_SOFT_COSTS = SoftCosts()
