"""The chance that a fleet fits a limit: a logistic curve of its estimated slack, corrected by every solve."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.search.fleet.estimates import FEW_TASKS, FleetEstimate, FleetEstimator
from solver.search.problem import Problem
from solver.search.shaping.shaper import mean_bad_day_time
from solver.search.shaping.task_times import without_forbidden_tasks
from solver.search.shaping.town_graph import BorderShares, TownGraph
from solver.search.solution import Fleet, Solution

#: As shares of a limit: the slack that gives a fleet an even chance of a fit, and the uncertainty of that.
_NONE_SOLVED = 0.003, 0.012
_ANOTHER_SOLVED = 0.0, 0.007
_ITSELF_SOLVED = 0.001, 0.0025
_TIGHTENING_GAIN = 0.007  # the share of its time that a fleet usually gains once a limit is tight
_SECOND_SOLVE_GAIN = 0.003


class FleetBest(NamedTuple):
    """The shortest that a fleet's shifts have been made."""

    shift_time: float
    over_estimate: float  # `shift_time` divided by its estimate
    state: Solution  # it may break limits
    borders: BorderShares | None  # as it was drawn


class FitChances:
    """Estimates for `problems`, which differ in their rising limits alone. Set `reference` before asking for any."""

    def __init__(self, problems: Sequence[Problem], graph: TownGraph) -> None:
        self._problems, self._graph = problems, graph
        self.reference: Solution = ()  # the routes that the estimates are learnt from
        self.best: dict[Fleet, FleetBest] = {}
        self._servable = [problem.servable.tobytes() for problem in problems]
        self._estimators: dict[bytes, FleetEstimator] = {}
        self._candidates: dict[int, list[FleetEstimate]] = {}
        self._tightenings = Counter[Fleet]()

    def estimate(self, shifts: Fleet, limit: int) -> FleetEstimate:
        return self._estimator(limit).estimate(shifts)

    def candidates(self, limit: int) -> list[FleetEstimate]:
        """The fleets that are worth weighing for the limit."""
        if limit not in self._candidates:
            problem = self._problems[limit]
            near = self._estimator(limit).candidates(problem.longest_shift)
            self._candidates[limit] = [one for one in near if problem.can_serve_all(one.shifts)]
        return self._candidates[limit]

    def chance(self, shifts: Fleet, limit: int) -> float:
        """The chance that the fleet can be made to fit the limit."""
        if shifts in self.best:
            gain = _SECOND_SOLVE_GAIN if self._tightenings[shifts] == 1 else 0
            return self._logistic(self.best[shifts].shift_time * (1 - gain), limit, *_ITSELF_SOLVED)
        shift_time = self.estimate(shifts, limit).shift_time * self._correction(shifts)
        return self._logistic(shift_time, limit, *(_ANOTHER_SOLVED if self.best else _NONE_SOLVED))

    def chance_before_solving(self, shifts: Fleet, limit: int) -> float:
        return self._logistic(self.estimate(shifts, limit).shift_time, limit, *_NONE_SOLVED)

    def learn(
        self, shifts: Fleet, state: Solution, limit: int, borders: BorderShares | None, *, tightened: bool
    ) -> None:
        """Learn from a solve's state. Routes that were not `tightened` for a limit can still be made shorter."""
        self._tightenings[shifts] += tightened
        shift_time = mean_bad_day_time(state) * (1 if tightened else 1 - _TIGHTENING_GAIN)
        if shifts not in self.best or shift_time < self.best[shifts].shift_time:
            over_estimate = shift_time / self.estimate(shifts, limit).shift_time
            self.best[shifts] = FleetBest(shift_time, over_estimate, state, borders)

    def _logistic(self, shift_time: float, limit: int, even_slack: float, uncertainty: float) -> float:
        uncertainty += 1.5 / self._problems[0].tasks
        slack = 1 - even_slack - shift_time / max(self._problems[limit].longest_shift, 1)
        return 1 / (1 + math.exp(np.clip(-1.7 * slack / uncertainty, -30, 30)))

    def _correction(self, shifts: Fleet) -> float:
        """By what factor the estimate was off for the solved fleet that is most like this one."""
        solved = [other for other, one in self.best.items() if 0.9 < one.over_estimate < 1.1]
        if not solved or self._problems[0].tasks <= FEW_TASKS:
            return 1

        def difference(other: Fleet) -> float:
            return float((np.abs(np.subtract(other, shifts)) / np.maximum(np.add(other, shifts), 1)).sum())

        return self.best[min(solved, key=difference)].over_estimate

    def _estimator(self, limit: int) -> FleetEstimator:
        """Limits under which the same tasks can be served share one."""
        if (key := self._servable[limit]) not in self._estimators:
            problem = [one for one, own in zip(self._problems, self._servable, strict=True) if own == key][-1]
            reference = without_forbidden_tasks(problem, self.reference)
            self._estimators[key] = FleetEstimator(problem, self._graph, reference)
        return self._estimators[key]
