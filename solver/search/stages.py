"""Share a budget between finding the shortest routes and shaping them."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from solver.model.work import Budget, Watch
from solver.search.effort import Effort
from solver.search.engine import search
from solver.search.mixes import cheaper_fleets
from solver.search.problem import Problem
from solver.search.shaping import Shaper
from solver.search.solution import Solution, fleet_cost, rank, unserved
from solver.search.wishes import Wishes

#: Shares of the time at which the search ends: as a rule, and while a truck may yet be saved.
_USUAL, _HOPEFUL = 0.5, 0.8
#: By what factor deadhead may yet shrink, and the most strain under which a fleet is worth the time.
_HOPE, _STRAIN = 1.03, 1.003


def search_and_shape(
    problem: Problem, wishes: Wishes, budget: Budget, watch: Watch, starts: Sequence[Solution] = ()
) -> tuple[Solution, Solution]:
    """The shortest routes, and the same number of shifts tidied and evened.

    Seconds are shared between the two stages. Iterations count for each, so that the fleet is exactly the one
    that the same budget gives without wishes.
    """
    whole = Effort.of(budget)

    def stage(start: float, end: float) -> tuple[Budget, Watch]:
        part = watch.within(lambda now: replace(now, share=start + (end - start) * (now.share or 0)))
        seconds = max(end * whole.total - whole.spent, (end - start) * whole.total / 2)
        return replace(budget, seconds=seconds) if whole.timed else budget, part

    with ThreadPoolExecutor(budget.workers) as pool:
        problem.travel.prepare(whole.in_iterations(whole.total) * budget.workers, pool, watch)
    begun = whole.share
    until = begun + _USUAL * (1 - begun)
    plain = search(problem, *stage(begun, until), starts)
    if whole.timed and plain and not watch.cancelled and _may_save_a_truck(problem, plain):
        begun, until = until, begun + _HOPEFUL * (1 - begun)
        plain = search(problem, *stage(begun, until), [plain])
    if watch.cancelled or not plain:
        return plain, plain
    rest, part = stage(until, 1)
    if len(plain) > 1:
        return plain, Shaper(problem, wishes, plain).reshape(Effort.of(rest), rest, part)
    plain = search(problem, rest, part, [plain]) if whole.timed else plain
    return plain, plain


def _may_save_a_truck(problem: Problem, solution: Solution) -> bool:
    """Or, where trucks are short, serve all."""
    short, cost = len(unserved(problem, solution)), rank(problem, solution).truck_cost
    return any(
        strain < _STRAIN and (short or fleet_cost(problem, counts)[0] < cost)
        for counts, strain in cheaper_fleets(problem, solution, solution, _HOPE)
    )
