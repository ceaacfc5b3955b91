"""The search for the fewest shifts and hours: construction, then simulated annealing with trials of cheaper fleets."""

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
_FLEET_TRIALS_AT = (0.1, 0.4, 0.7)
#: Every other cycle starts so many times hotter, to escape the local optima that hold the others.
_REHEAT_BOOST = 5


def search(
    problem: Problem,
    budget: Budget,
    watch: Watch,
    starts: Sequence[Solution] = (),
    misses: list[Solution] | None = None,
    met: list[ShiftRoute] | None = None,
) -> Solution:
    """The best solution found. `starts` solve the same tasks under other limits; one that still fits is never lost.

    `misses` collects solutions with a cheaper fleet that only just broke their limits. `met` collects the shifts of
    every epoch's best solution.
    """
    effort = EffortMeter.of(budget)
    if not problem.can_serve.any():
        return ()
    with ThreadPoolExecutor(budget.workers) as pool:
        near = pool.submit(find_neighbours, problem)
        problem.travel.prepare(effort.in_iterations(effort.total) * budget.workers, pool, watch)
        best = Incumbent(problem, effort, watch, met=met)
        for solution in first_solutions(problem):
            best.offer(solution)
        for start in starts:
            if is_feasible(carried := remeasure_all(problem, start)):
                best.offer(carried)
            best.offer(construct(problem, start))
        rng = np.random.default_rng(budget.seed)
        annealer = ParallelAnnealer(problem, near.result(), effort, pool, budget.workers, rng, watch, best)
        cycles = max(int(effort.in_iterations(effort.left) / _cycle_length(problem.tasks)), 1)
        for done in range(cycles):
            if watch.cancelled or (done and not effort.left):
                break
            boost = _REHEAT_BOOST if done % 2 else 1
            _run_cycle(annealer, effort.left / (cycles - done), boost, [] if misses is None else misses)
    return best.solution


def prepare_travel(problem: Problem, budget: Budget, watch: Watch) -> None:
    """Work out the travel times: as a full table if the whole budget repays it, though one stage might not."""
    effort = EffortMeter.of(budget)
    with ThreadPoolExecutor(budget.workers) as pool:
        problem.travel.prepare(effort.in_iterations(effort.total) * budget.workers, pool, watch)


def _cycle_length(tasks: int) -> float:
    """The iterations beyond which heating up again gains more than cooling more slowly."""
    return max(2500 * tasks * min(tasks / 30, 1), 4_000)


def _run_cycle(annealer: ParallelAnnealer, amount: float, boost: float, misses: list[Solution]) -> None:
    annealer.start_cycle(amount, boost)
    state, reduction = annealer.best.solution, FleetReduction(annealer, misses)
    for pause in _FLEET_TRIALS_AT:
        state = reduction.shrink(annealer.anneal(state, pause))
    annealer.best.offer(recut_infeasible(annealer.problem, annealer.anneal(state, 1.0)))
