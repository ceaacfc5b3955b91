"""The best solution so far, which it reports as progress."""

from solver.model.work import Progress, Watch
from solver.search.effort import Effort
from solver.search.problem import Problem
from solver.search.solution import Rank, Solution, rank

SEARCHING = "Searching for routes"


class Incumbent:
    def __init__(self, problem: Problem, effort: Effort, watch: Watch) -> None:
        self._problem, self._effort, self._watch = problem, effort, watch
        self.solution: Solution = ()
        self.rank = rank(problem, ())

    def rank_of(self, solution: Solution) -> Rank:
        return rank(self._problem, solution)

    def offer(self, solution: Solution) -> None:
        """`solution` must be feasible."""
        if (new := self.rank_of(solution)) < self.rank:
            self.solution, self.rank = solution, new
        self._watch.report(Progress(SEARCHING, self._effort.share, len(self.solution), self.rank.time / 3600))
