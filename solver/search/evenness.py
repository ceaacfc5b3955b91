"""Even days: how far the shifts of each class are from it, and the prices that press them towards it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.search.kernels.layout import NO_LIMIT
from solver.search.problem import Problem
from solver.search.shape import NO_BAND, Band, Slopes
from solver.search.solution import Solution, served
from solver.search.wishes import Evenness

#: The share of the allowed spread that the bands aim for, so that the search ends well within it.
_WIDTH = 0.8
#: What a second too few costs. It is below 1, so that a detour never pays.
SHORT = 0.9
_LOAD_MARGIN = 0.02
_FULL = 0.995


class Days(NamedTuple):
    """The shifts of one class."""

    numbers: np.ndarray
    times: np.ndarray
    loads: np.ndarray


class Evener:
    def __init__(self, problem: Problem, wanted: Evenness, solution: Solution) -> None:
        self._problem, self._wanted = problem, wanted
        load = int(problem.loads[served(problem, solution)].sum())
        #: The seconds that it takes to collect a gram, driving included.
        self._per_gram = sum(shift.time for shift in solution) / max(load, 1)

    def excess(self, solution: Solution) -> float:
        """In seconds, added up over the classes; 0 if the days are as even as is wanted."""
        wanted, total = self._wanted, 0.0
        for _, times, loads in self._by_class(solution):
            if not len(times):
                continue
            if wanted.spread is not None:
                total += max(np.ptp(times) - wanted.spread, 0)
            if wanted.target is not None:
                total += np.abs(times - np.clip(times, *wanted.target)).sum()
            if wanted.least_load is not None:
                total += self._per_gram * max(wanted.least_load * loads.mean() - loads.min(), 0)
        return float(total)

    def bands(self, solution: Solution) -> list[Band]:
        return [self._band(days) if len(days.times) else NO_BAND for days in self._by_class(solution)]

    def slopes(self, force: float) -> Slopes:
        return Slopes(SHORT, force, force * self._per_gram)

    def growth(self, solution: Solution) -> np.ndarray:
        """[shift]: by what factor its work would have to change. Small differences are left to the annealing."""
        growth, wanted = np.ones(len(solution)), self._wanted
        width = wanted.spread or (wanted.target and wanted.target[1] - wanted.target[0])
        for vehicle, days in enumerate(self._by_class(solution)):
            if len(days.times) < 2:
                continue
            if wanted.least_load is not None:
                growth[days.numbers] = _lifted(days.loads + 1.0, self._band(days).lightest)
            elif width and np.ptp(days.times) > width:
                shifts = tuple(solution[number] for number in days.numbers)
                growth[days.numbers] = self._levelled(vehicle, shifts, days, width)
        return growth

    def _levelled(self, vehicle: int, shifts: Solution, days: Days, width: int) -> np.ndarray:
        """Work is poured into the shifts until they are level or full. One that is full too soon gets another trip."""
        problem = self._problem
        service = problem.allowed_service[vehicle]
        work = np.array([service[s.modes[s.modes < problem.first_landfill]].sum() for s in shifts]) + 1.0
        trips = np.array([(shift.modes >= problem.first_landfill).sum() for shift in shifts])
        remoteness = [np.median(problem.remoteness[served(problem, [shift])]) for shift in shifts]
        haul = np.array(remoteness) + service[problem.first_landfill : problem.depot].min()
        # What is neither collecting nor hauling is deadhead between streets, which grows with the work.
        work *= max((days.times - trips * haul).sum() / work.sum(), 1)
        a_trip = _FULL * problem.vehicles[vehicle].payload * work / (days.loads + 1)
        fixed = days.times - work
        while True:
            level, new = _pour(work.sum(), fixed, np.maximum(trips * a_trip, work))
            lack = level - fixed - new
            if problem.one_trip or lack.max() <= width or (fixed + haul)[lack.argmax()] >= level:
                return new / work
            trips[lack.argmax()] += 1
            fixed[lack.argmax()] += haul[lack.argmax()]

    def _band(self, days: Days) -> Band:
        wanted, mean = self._wanted, days.times.mean()
        if wanted.least_load is not None:
            return Band(0, NO_LIMIT, int(min(wanted.least_load + _LOAD_MARGIN, 1) * days.loads.mean()))
        if wanted.target is not None:
            width = _WIDTH * (wanted.target[1] - wanted.target[0])
            # A target that the mean day misses is out of reach, and the next best is days that are alike.
            middle = sum(wanted.target) / 2
            longest = (middle if wanted.target[0] <= mean <= wanted.target[1] else mean) + width / 2
            return Band(int(min(longest - width, mean)), int(max(longest, mean)), 0)
        if wanted.spread is None or len(days.times) < 2:
            return NO_BAND
        width = _WIDTH * wanted.spread
        # A short shift is only filled as fast as long ones are made to give work up.
        longest = np.clip(days.times.min() + width, mean + width / 4, mean + width / 2)
        longest = min(longest, self._problem.limit)
        return Band(int(longest - width), int(longest), 0)

    def _by_class(self, solution: Solution) -> Iterator[Days]:
        problem = self._problem
        classes = np.array([shift.vehicle for shift in solution])
        times = np.array([shift.time for shift in solution])
        loads = np.array([problem.loads[served(problem, [shift])].sum() for shift in solution])
        for vehicle in range(len(problem.vehicles)):
            own = np.flatnonzero(classes == vehicle)
            yield Days(own, times[own], loads[own])


def _pour(work: float, fixed: np.ndarray, room: np.ndarray) -> tuple[float, np.ndarray]:
    """The length of day at which the shifts hold all the work, and what each then holds."""
    levels = np.sort(np.concatenate((fixed, fixed + room)))
    held = np.clip(levels[:, None] - fixed, 0, room).sum(axis=1)
    level = float(np.interp(work, held, levels))
    return level, np.clip(level - fixed, 0.05 * work / len(fixed), None).clip(None, room)


def _lifted(loads: np.ndarray, lightest: float) -> np.ndarray:
    """Factors that bring the light loads up, at the expense of what the others have above them."""
    above = np.maximum(loads - lightest, 0)
    kept = 1 - np.maximum(lightest - loads, 0).sum() / max(above.sum(), 1)
    return (lightest + above * max(kept, 0)) / loads
