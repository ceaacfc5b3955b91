"""The search for tours from start to end: first the fewest vehicles, then the least time."""

import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from solver.model.work import Budget, Progress, Watch
from solver.search.default_budget import budget_for_tours
from solver.search.effort import EffortMeter
from solver.search.tours.annealer import TourAnnealer
from solver.search.tours.problem import TourProblem, Tours

#: The temperatures at the two ends of a cycle, as multiples of the size of a typical change.
_HOT, _COLD = 1.0, 0.01
#: Shares of the budget: for a first improvement, for each try at one vehicle fewer, and at which those end.
_FIRST_SHARE = 0.1
_TRY_SHARE = 0.2
_TRIES_UNTIL = 0.6
#: Beyond so many iterations for each visit, heating up again gains more than cooling more slowly.
_CYCLE_ITERATIONS = 1500
_compiling = threading.Lock()


def search_tours(problem: TourProblem, budget: Budget, watch: Watch, start: Tours = ()) -> Tours | None:
    """The best tours of all threads, which each search alone. None if none were found that fit the vehicles."""
    if not problem.sites:
        return ()
    budget = budget_for_tours(problem, budget)
    with ThreadPoolExecutor(budget.workers) as pool:
        seeds = np.random.default_rng(budget.seed).integers(1 << 62, size=budget.workers).tolist()
        found = pool.map(lambda seed: _search(problem, EffortMeter.of(budget), seed, watch, start), seeds)
        return min((tours for tours in found if tours is not None), key=problem.rank, default=None)


def _search(problem: TourProblem, effort: EffortMeter, seed: int, watch: Watch, start: Tours) -> Tours | None:
    def run(amount: float, hot: float, cold: float, until_it_fits: bool = False) -> Tours | None:
        part = EffortMeter(min(amount, effort.left), effort.timed)
        annealer.run(part, hot, cold, until_it_fits=until_it_fits)
        effort.count(part.spent)
        watch.report(Progress("Searching for routes", effort.share))
        return annealer.best

    annealer, vehicles, best = _first_tours(problem, seed, watch, start)
    if best is not None and problem.vehicles is None:
        annealer.load(best, vehicles)
        best = run(_FIRST_SHARE * effort.total, _HOT, 10 * _COLD) or best
        while (vehicles := problem.busiest(best)) > problem.least_vehicles and effort.share < _TRIES_UNTIL:
            annealer.load(best, vehicles - 1)
            if watch.cancelled or not (fewer := run(_TRY_SHARE * effort.total, _HOT / 2, 3 * _COLD, True)):
                break
            best = fewer

    a_cycle = _CYCLE_ITERATIONS * problem.visit_count * problem.days
    cycles = max(int(effort.in_iterations(effort.left) / a_cycle), 1)
    for done in range(min(cycles, 30), 0, -1):
        annealer.load(best or (), vehicles)
        if (found := run(effort.left / done, _HOT, _COLD)) is not None:
            best = found if best is None else min(best, found, key=problem.rank)
    return best


def _first_tours(
    problem: TourProblem, seed: int, watch: Watch, start: Tours
) -> tuple[TourAnnealer, int, Tours | None]:
    """An annealer, its tours a day, and first tours. Every change looks at all tours, so they start few and double."""
    most = problem.vehicles or problem.sites + (problem.full_loads if problem.split else 0)
    slots = min(max(3 * problem.least_vehicles // 2 + 4, problem.busiest(start)), most)
    while True:
        annealer = TourAnnealer(problem, max(slots, problem.busiest(start)), seed, watch)
        annealer.load(start, slots, strict=True)
        best = annealer.best
        if slots == most or (best is not None and problem.busiest(best) < slots):
            return annealer, slots, best
        slots = min(2 * slots, most)


def warm_up_tours(watch: Watch | None = None) -> None:
    """Compile the kernels, or load them from disk, before any budget starts to run."""
    if watch:
        watch.report(Progress("Preparing the search. The first time takes a quarter of a minute."))
    with _compiling:
        _run_the_kernels()


@cache
def _run_the_kernels() -> None:
    one = np.ones(1)
    problem = TourProblem(np.ones((3, 3)), np.zeros(3), one, ((1,),), one, 9 * one, 9 * one, vehicles=1)
    TourAnnealer(problem, 1, 0, Watch()).load((), 1)
