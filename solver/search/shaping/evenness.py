"""Even days: how far the shifts of each class are from it, and the prices that press them towards it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.search.kernels.constants import NO_LIMIT
from solver.search.problem import Problem
from solver.search.shaping.preferences import Evenness
from solver.search.solution import Solution, served

#: The share of the allowed spread that the bands aim for, so that the search ends well within it.
_WIDTH = 0.8
#: What a second too few costs. It is below 1, so that a detour never pays.
SHORTFALL_COST = 0.9
_LOAD_MARGIN = 0.02


class EvennessBand(NamedTuple):
    """What the shifts of one vehicle class should keep to."""

    shortest: int
    longest: int
    lightest: int


NO_BAND = EvennessBand(0, NO_LIMIT, 0)


class Days(NamedTuple):
    """The shifts of one class."""

    numbers: np.ndarray
    times: np.ndarray
    loads: np.ndarray


class EvennessRule:
    def __init__(self, problem: Problem, wanted: Evenness, solution: Solution) -> None:
        self._problem, self._wanted = problem, wanted
        load = int(problem.loads[served(problem, solution)].sum())
        #: The seconds that it takes to collect a gram, driving included.
        self.per_gram = sum(shift.time for shift in solution) / max(load, 1)

    def excess(self, solution: Solution) -> float:
        """In seconds, added up over the classes; 0 if the days are as even as is wanted."""
        wanted, total = self._wanted, 0.0
        for _, times, loads in self._by_class(solution):
            if not len(times):
                continue
            if wanted.spread is not None:
                work = times + self._problem.overhead
                total += max(
                    np.ptp(work + self._problem.breaks.shared(work, wanted.shared_break)) - wanted.spread, 0
                )
            if wanted.target is not None:
                total += np.abs(times - np.clip(times, *wanted.target)).sum()
            if wanted.least_load is not None:
                total += self.per_gram * max(wanted.least_load * loads.mean() - loads.min(), 0)
        return float(total)

    def bands(self, solution: Solution) -> list[EvennessBand]:
        return [self._band(days) if len(days.times) else NO_BAND for days in self._by_class(solution)]

    def _band(self, days: Days) -> EvennessBand:
        wanted, mean = self._wanted, days.times.mean()
        if wanted.least_load is not None:
            return EvennessBand(
                0, NO_LIMIT, int(min(wanted.least_load + _LOAD_MARGIN, 1) * days.loads.mean())
            )
        if wanted.target is not None:
            width = _WIDTH * (wanted.target[1] - wanted.target[0])
            # A target that the mean day misses is out of reach, and the next best is days that are alike.
            middle = sum(wanted.target) / 2
            longest = (middle if wanted.target[0] <= mean <= wanted.target[1] else mean) + width / 2
            return EvennessBand(int(min(longest - width, mean)), int(max(longest, mean)), 0)
        if wanted.spread is None or len(days.times) < 2:
            return NO_BAND
        width = _WIDTH * wanted.spread
        # A short shift is only filled as fast as long ones are made to give work up.
        longest = np.clip(days.times.min() + width, mean + width / 4, mean + width / 2)
        longest = min(longest, max(self._problem.limit, mean + width / 4))
        return self._beside_breaks(EvennessBand(int(longest - width), int(longest), 0), mean)

    def _beside_breaks(self, band: EvennessBand, mean: float) -> EvennessBand:
        """Narrowed or moved where a longer break begins within it, since that would part its shifts further."""
        problem, width = self._problem, band.longest - band.shortest
        breaks = problem.breaks
        for most, rest, longer in zip(breaks.most_work, breaks.rests, breaks.rests[1:], strict=False):
            edge, step = most - problem.overhead, longer - rest
            shared = most + longer <= self._wanted.shared_break and width <= step
            if shared or not band.shortest <= edge < band.longest:
                continue
            if step < 0.75 * width:
                return EvennessBand(int(mean - (width - step) / 2), int(mean + (width - step) / 2), 0)
            return (
                EvennessBand(edge - width, edge, 0)
                if mean <= edge
                else EvennessBand(edge + 1, edge + 1 + width, 0)
            )
        return band

    def _by_class(self, solution: Solution) -> Iterator[Days]:
        problem = self._problem
        classes = np.array([shift.vehicle for shift in solution])
        times = np.array([shift.time for shift in solution])
        loads = np.array([problem.loads[served(problem, [shift])].sum() for shift in solution])
        for vehicle in range(len(problem.vehicles)):
            own = np.flatnonzero(classes == vehicle)
            yield Days(own, times[own], loads[own])
