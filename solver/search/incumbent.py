"""Keep the best feasible solution so far, and report it as progress."""

from collections.abc import Callable

import numpy as np

from solver.model.work import Progress, Watch
from solver.search.effort import EffortMeter
from solver.search.problem import Problem
from solver.search.solution import Rank, ShiftRoute, Solution, rank

SEARCHING = "Searching for routes"


class Incumbent:
    """The best solution offered so far. `extra_cost` adds seconds to a solution's time; `met` collects every shift."""

    def __init__(
        self,
        problem: Problem,
        effort: EffortMeter,
        watch: Watch,
        extra_cost: Callable[[Solution], float] | None = None,
        stage: str = SEARCHING,
        met: list[ShiftRoute] | None = None,
    ) -> None:
        self._problem, self._effort, self._watch = problem, effort, watch
        self._extra_cost, self._stage, self._met = extra_cost, stage, met
        self.solution: Solution = ()
        self.rank = rank(problem, ())

    def rank_of(self, solution: Solution) -> Rank:
        plain = rank(self._problem, solution)
        if self._extra_cost and solution:
            return plain._replace(time=plain.time + round(self._extra_cost(solution)))
        return plain

    def offer(self, solution: Solution) -> None:
        """`solution` must be feasible."""
        if self._met is not None:
            self._met += solution
        if (new := self.rank_of(solution)) < self.rank:
            self.solution, self.rank = solution, new
        self.report()

    def report(self) -> None:
        seconds = int(self._problem.length(np.array([shift.time for shift in self.solution], int)).sum())
        self._watch.report(Progress(self._stage, self._effort.share, len(self.solution), seconds / 3600))
