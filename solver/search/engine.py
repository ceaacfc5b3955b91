"""The search from start to end: construct, then anneal, stopping now and then to try a cheaper fleet."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.model.work import Budget, Watch
from solver.search.construct import construct, first_solutions, recut_infeasible
from solver.search.effort import EffortMeter
from solver.search.fleet.reduction import FleetReduction
from solver.search.incumbent import Incumbent
from solver.search.parallel_annealer import ParallelAnnealer
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute, Solution, is_feasible, remeasure_all
from solver.search.travel.neighbours import find_neighbours

#: The shares of a cycle at which cheaper fleets are tried.
_PAUSES = (0.1, 0.4, 0.7)
#: Every other cycle starts so many times hotter, to leave what the others cannot.
_BOOST = 5


def search(
    problem: Problem,
    budget: Budget,
    watch: Watch,
    starts: Sequence[Solution] = (),
    misses: list[Solution] | None = None,
    met: list[ShiftRoute] | None = None,
) -> Solution:
    """The best solution found. `starts` solve the same tasks under other limits; one that still fits is never lost.

    `misses` gets solutions with a cheaper fleet that came within a hair of their limits, and `met` the shifts
    of the best solution of every round.
    """
    effort = EffortMeter.of(budget)
    if not problem.can_serve.any():
        return ()
    with ThreadPoolExecutor(budget.workers) as pool:
        finding = pool.submit(find_neighbours, problem)
        problem.travel.prepare(effort.in_iterations(effort.total) * budget.workers, pool, watch)
        best = Incumbent(problem, effort, watch, met=met)
        for solution in first_solutions(problem):
            best.offer(solution)
        for start in starts:
            if is_feasible(carried := remeasure_all(problem, start)):
                best.offer(carried)
            best.offer(construct(problem, start))
        rng = np.random.default_rng(budget.seed)
        cooling = ParallelAnnealer(problem, finding.result(), effort, pool, budget.workers, rng, watch, best)
        cycles = max(int(effort.in_iterations(effort.left) / _enough_for_a_cycle(problem.tasks)), 1)
        for done in range(cycles):
            if watch.cancelled or (done and not effort.left):
                break
            _cycle(
                cooling,
                effort.left / (cycles - done),
                _BOOST if done % 2 else 1,
                [] if misses is None else misses,
            )
    return best.solution


def prepare_travel(problem: Problem, budget: Budget, watch: Watch) -> None:
    """With a full table if the whole budget repays it, though one stage of it might not."""
    effort = EffortMeter.of(budget)
    with ThreadPoolExecutor(budget.workers) as pool:
        problem.travel.prepare(effort.in_iterations(effort.total) * budget.workers, pool, watch)


def _enough_for_a_cycle(tasks: int) -> float:
    """The iterations beyond which heating up again gains more than cooling more slowly."""
    return max(2500 * tasks * min(tasks / 30, 1), 4_000)


def _cycle(cooling: ParallelAnnealer, amount: float, boost: float, misses: list[Solution]) -> None:
    cooling.start_cycle(amount, boost)
    state, shrinker = cooling.best.solution, FleetReduction(cooling, misses)
    for pause in _PAUSES:
        state = shrinker.shrink(cooling.anneal(state, pause))
    cooling.best.offer(recut_infeasible(cooling.problem, cooling.anneal(state, 1.0)))
