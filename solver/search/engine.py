"""The search from start to end: construct, shrink the fleet, then anneal with the time that is left."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.model.work import Budget, Progress, Watch
from solver.search.annealer import T
from solver.search.construct import carry_over, construct
from solver.search.cooling import Cooling
from solver.search.effort import Effort
from solver.search.fleet import shrink_fleet
from solver.search.neighbours import find_neighbours
from solver.search.problem import Problem
from solver.search.solution import Solution, is_feasible, rank

SEARCHING = "Searching for routes"


class Incumbent:
    """The best solution so far, which it reports as progress."""

    def __init__(self, problem: Problem, solution: Solution, effort: Effort, watch: Watch) -> None:
        self._problem, self._effort, self._watch = problem, effort, watch
        self.solution, self.rank = solution, rank(problem, solution)

    def offer(self, solution: Solution) -> None:
        if (new := rank(self._problem, solution)) < self.rank:
            self.solution, self.rank = solution, new
        self._watch.report(Progress(SEARCHING, self._effort.share, len(self.solution), self.rank.time / 3600))


def search(problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = ()) -> Solution:
    """The best solution found. `starts` solve the same tasks under other limits; one that still fits is never lost."""
    effort = Effort.of(budget)
    if not problem.can_serve.any():
        return ()
    with ThreadPoolExecutor(budget.workers) as pool:
        finding = pool.submit(find_neighbours, problem)
        problem.travel.prepare(pool, watch)
        watch.raise_if_cancelled()
        best = Incumbent(problem, construct(problem), effort, watch)
        best.offer(best.solution)
        for start in starts:
            best.offer(carried if is_feasible(carried := carry_over(problem, start)) else construct(problem, start))
        rng = np.random.default_rng(budget.seed)
        cooling = Cooling(problem, finding.result(), effort, pool, budget.workers, rng, watch, best.offer)
        shrink_fleet(cooling, lambda: best.solution)
        cycles = max(int(effort.in_iterations(effort.left) / (T("cycle", 5000) * problem.tasks)), 1)
        for left in range(cycles, 0, -1):
            cooling.anneal(best.solution, effort.left / left, T("hot", 1), T("cold", 0.02))
    return best.solution
