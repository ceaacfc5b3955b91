"""The prices, beside time and limits, that one round of annealing works under."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solver.search.kernels.layout import MATE, NO_LIMIT, NONE
from solver.search.solution import Solution

#: For some tasks and shifts: [task, shift or last a new one], the seconds that it costs to have it there.
Pull = Callable[[np.ndarray, Solution], np.ndarray]


class Band(NamedTuple):
    """What the shifts of one vehicle class should keep to."""

    shortest: int
    longest: int
    lightest: int


class Slopes(NamedTuple):
    """The cost of each second or gram outside the band."""

    short: float = 0.0  # below 1, so that a detour never pays
    long: float = 0.0
    light: float = 0.0


NO_BAND = Band(0, NO_LIMIT, 0)


class Shape(NamedTuple):
    pull: Pull | None = None
    mates: np.ndarray | None = None  # [task, rank] of MATE
    bands: Sequence[Band] = ()  # [vehicle class]
    slopes: Slopes = Slopes()

    def mates_among(self, tasks: np.ndarray, renumbered: np.ndarray) -> np.ndarray:
        """Those of some tasks, in their numbering. A bond to any other task costs the same whatever is done."""
        if self.mates is None:
            return np.zeros((len(tasks), 0), MATE)
        mates = self.mates[tasks]
        mates["task"] = np.append(renumbered, NONE)[mates["task"]]
        gone = mates["task"] == NONE
        gaps = np.flatnonzero((gone[:, :-1] & ~gone[:, 1:]).any(axis=1))
        mates[gaps] = np.take_along_axis(mates[gaps], np.argsort(gone[gaps], kind="stable"), axis=1)
        return mates


SHAPELESS = Shape()
