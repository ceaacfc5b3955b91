"""The search from start to end: construct, then anneal, stopping now and then to try a cheaper fleet."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.model.work import Budget, Watch
from solver.search.construct import carry_over, construct, first_solutions, mend
from solver.search.cooling import Cooling
from solver.search.effort import Effort
from solver.search.fleet import Shrinker
from solver.search.incumbent import Incumbent
from solver.search.neighbours import find_neighbours
from solver.search.problem import Problem
from solver.search.solution import Solution, is_feasible
from solver.search.weights import T


def search(problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = ()) -> Solution:
    """The best solution found. `starts` solve the same tasks under other limits; one that still fits is never lost."""
    effort = Effort.of(budget)
    if not problem.can_serve.any():
        return ()
    with ThreadPoolExecutor(budget.workers) as pool:
        finding = pool.submit(find_neighbours, problem)
        problem.travel.prepare(effort.in_iterations(effort.total) * budget.workers, pool, watch)
        best = Incumbent(problem, effort, watch)
        for solution in first_solutions(problem):
            best.offer(solution)
        for start in starts:
            if is_feasible(carried := carry_over(problem, start)):
                best.offer(carried)
            best.offer(construct(problem, start))
        rng = np.random.default_rng(budget.seed)
        cooling = Cooling(problem, finding.result(), effort, pool, budget.workers, rng, watch, best)
        cycles = max(int(effort.in_iterations(effort.left) / max(2500 * problem.tasks * min(problem.tasks / 30, 1), 4_000)), 1)
        for left in range(cycles, 0, -1):
            if not watch.cancelled:
                _cycle(cooling, effort.left / left, 5 if (cycles - left) % 2 else 1)
    return best.solution


def _cycle(cooling: Cooling, amount: float, boost: float) -> None:
    cooling.heat(amount, boost)
    state, shrinker = cooling.best.solution, Shrinker(cooling)
    for pause in (T("pause1", 0.1), T("pause2", 0.4), T("pause3", 0.7)):
        state = shrinker.shrink(cooling.anneal(state, pause))
    cooling.best.offer(mend(cooling.problem, cooling.anneal(state, 1.0)))
