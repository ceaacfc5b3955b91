"""Measure how uneven the shifts of each class are, and set the bands of time and load that they should keep to."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.search.kernels.constants import NO_LIMIT
from solver.search.problem import Problem
from solver.search.shaping.preferences import Evenness
from solver.search.solution import Solution, load_of

#: The share of the allowed spread that the bands aim for, so that the search ends well within it.
_BAND_WIDTH = 0.8
#: What a second too few costs. It is below 1, so that a detour never pays.
SHORTFALL_COST = 0.9
_LOAD_MARGIN = 0.02  # the bands aim this share of the mean above the least load


class EvennessBand(NamedTuple):
    """What the shifts of one vehicle class should keep to."""

    shortest: int
    longest: int
    lightest: int


NO_BAND = EvennessBand(0, NO_LIMIT, 0)


class EvennessRule:
    """Applies the wanted evenness to the states of one fleet."""

    def __init__(self, problem: Problem, wanted: Evenness, solution: Solution) -> None:
        self._problem, self._wanted = problem, wanted
        load = load_of(problem, solution)
        #: The seconds that it takes to collect a gram, driving included.
        self.per_gram = sum(shift.time for shift in solution) / max(load, 1)

    def excess(self, solution: Solution) -> float:
        """By how many seconds the days are more uneven than is wanted, added up over the classes."""
        wanted, total = self._wanted, 0.0
        for times, loads in self._by_class(solution):
            if not len(times):
                continue
            if wanted.spread is not None:
                work = times + self._problem.overhead
                lengths = work + self._problem.breaks.shared(work, wanted.shared_break)
                total += max(np.ptp(lengths) - wanted.spread, 0)
            if wanted.target is not None:
                total += np.abs(times - np.clip(times, *wanted.target)).sum()
            if wanted.least_load is not None:
                total += self.per_gram * max(wanted.least_load * loads.mean() - loads.min(), 0)
        return float(total)

    def bands(self, solution: Solution) -> list[EvennessBand]:
        by_class = self._by_class(solution)
        return [self._band(times, loads) if len(times) else NO_BAND for times, loads in by_class]

    def _band(self, times: np.ndarray, loads: np.ndarray) -> EvennessBand:
        wanted, mean = self._wanted, times.mean()
        if wanted.least_load is not None:
            return EvennessBand(0, NO_LIMIT, int(min(wanted.least_load + _LOAD_MARGIN, 1) * loads.mean()))
        if wanted.target is not None:
            width = _BAND_WIDTH * (wanted.target[1] - wanted.target[0])
            # A target that the mean day misses is out of reach, and the next best is days that are alike.
            middle = sum(wanted.target) / 2
            longest = (middle if wanted.target[0] <= mean <= wanted.target[1] else mean) + width / 2
            return EvennessBand(int(min(longest - width, mean)), int(max(longest, mean)), 0)
        if wanted.spread is None or len(times) < 2:
            return NO_BAND
        width = _BAND_WIDTH * wanted.spread
        # A short shift is only filled as fast as long ones are made to give work up.
        longest = np.clip(times.min() + width, mean + width / 4, mean + width / 2)
        longest = min(longest, max(self._problem.limit, mean + width / 4))
        return self._clear_of_breaks(EvennessBand(int(longest - width), int(longest), 0), mean)

    def _clear_of_breaks(self, band: EvennessBand, mean: float) -> EvennessBand:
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
            shortest = edge - width if mean <= edge else edge + 1
            return EvennessBand(shortest, shortest + width, 0)
        return band

    def _by_class(self, solution: Solution) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The times and the loads of each vehicle class's shifts."""
        for vehicle in range(len(self._problem.vehicles)):
            own = [shift for shift in solution if shift.vehicle == vehicle]
            loads = [load_of(self._problem, [shift]) for shift in own]
            yield np.array([shift.time for shift in own]), np.array(loads)
