"""Which fleets might fit which limits: the estimates, corrected by every solve."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.search.fleet.estimates import FEW_TASKS, FleetEstimate, FleetEstimator
from solver.search.problem import Problem
from solver.search.shaping.shaper import mean_bad_day_time
from solver.search.shaping.task_times import task_sums, without_forbidden_tasks
from solver.search.shaping.town_graph import BorderShares, TownGraph
from solver.search.solution import Fleet, Solution

#: Shares of a limit: how much slack gives a fleet an even chance of a fit, and how unsure that is. Each is for
#: before any fleet is solved, once another is, and once the fleet itself is.
_SLACK, _UNSURE = (0.003, 0.0, 0.001), (0.012, 0.007, 0.0025)
#: The share of its time that a fleet usually gains once a limit is tight, and from a second solve.
_PRESSED, _AGAIN = 0.007, 0.003


class Reached(NamedTuple):
    """The shortest that a fleet's shifts have been made."""

    level: float
    over_estimate: float  # as a factor
    state: Solution  # it may break limits
    borders: BorderShares | None  # as it was drawn


class FitChances:
    def __init__(self, problems: Sequence[Problem], graph: TownGraph, reference: Solution) -> None:
        """`problems` differ in their limits alone, which rise. The estimates are learnt from `reference`."""
        self._problems, self._graph, self.reference = problems, graph, reference
        self._servable = [problem.can_serve.any(axis=0).tobytes() for problem in problems]
        self._estimates: dict[bytes, FleetEstimator] = {}
        self._options: dict[int, list[FleetEstimate]] = {}
        self.reached: dict[Fleet, Reached] = {}
        self._pressings = Counter[Fleet]()

    def estimate(self, shifts: Fleet, limit: int) -> FleetEstimate:
        return self._estimates_for(limit).of(shifts)

    def options(self, limit: int) -> list[FleetEstimate]:
        """Fleets that are worth weighing for the limit."""
        if limit not in self._options:
            around = self._estimates_for(limit).around(self._problems[limit].longest_shift)
            self._options[limit] = [one for one in around if self.can_do_all(one.shifts, limit)]
        return self._options[limit]

    def can_do_all(self, shifts: Fleet, limit: int) -> bool:
        """Whether the fleet has a class for every task."""
        able = self._problems[limit].can_serve[np.flatnonzero(shifts)].any(axis=0)
        return able.tobytes() == self._servable[limit]

    def chance(self, shifts: Fleet, limit: int) -> float:
        """That the fleet can be made to fit the limit."""
        known = 2 if shifts in self.reached else int(bool(self.reached))
        if shifts in self.reached:
            level = self.reached[shifts].level * (1 - _AGAIN * (self._pressings[shifts] == 1))
        else:
            level = self.estimate(shifts, limit).level * self._correction(shifts)
        return self._of_level(level, limit, known)

    def chance_before_solving(self, shifts: Fleet, limit: int) -> float:
        """By the estimate alone."""
        return self._of_level(self.estimate(shifts, limit).level, limit, 0)

    def _of_level(self, level: float, limit: int, known: int) -> float:
        unsure = _UNSURE[known] + 1.5 / self._problems[0].tasks
        slack = 1 - _SLACK[known] - level / max(self._problems[limit].longest_shift, 1)
        return 1 / (1 + math.exp(np.clip(-1.7 * slack / unsure, -30, 30)))

    def learn(
        self, shifts: Fleet, state: Solution, limit: int, borders: BorderShares | None, *, pressed: bool
    ) -> None:
        """From a solve's state. Routes that were not `pressed` for a tight limit can still be made shorter."""
        self._pressings[shifts] += pressed
        level = mean_bad_day_time(state) * (1 if pressed else 1 - _PRESSED)
        if shifts not in self.reached or level < self.reached[shifts].level:
            self.reached[shifts] = Reached(level, level / self.estimate(shifts, limit).level, state, borders)

    def _correction(self, shifts: Fleet) -> float:
        """By what factor the estimate was off for the solved fleet that is most like this one."""
        solved = [other for other, one in self.reached.items() if 0.9 < one.over_estimate < 1.1]
        if not solved or self._problems[0].tasks <= FEW_TASKS:
            return 1

        def apart(other: Fleet) -> float:
            return float((np.abs(np.subtract(other, shifts)) / np.maximum(np.add(other, shifts), 1)).sum())

        return self.reached[min(solved, key=apart)].over_estimate

    def _estimates_for(self, limit: int) -> FleetEstimator:
        """Limits that can collect the same share theirs."""
        if (key := self._servable[limit]) not in self._estimates:
            problem = [one for one, own in zip(self._problems, self._servable, strict=True) if own == key][-1]
            reference = without_forbidden_tasks(problem, self.reference)
            self._estimates[key] = FleetEstimator(
                problem, task_sums(problem, self._graph, reference), reference
            )
        return self._estimates[key]
