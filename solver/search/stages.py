"""Share a budget between finding the shortest routes and shaping them."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from solver.model.work import Budget, Watch
from solver.search.effort import Effort
from solver.search.engine import search
from solver.search.mixes import excess
from solver.search.problem import Problem
from solver.search.shaping import Shaper
from solver.search.solution import Solution, rank
from solver.search.wishes import Wishes

#: The share of the time that goes to the shortest routes.
_FOR_THE_SEARCH = 0.4


def search_and_shape(
    problem: Problem, wishes: Wishes, budget: Budget, watch: Watch, starts: Sequence[Solution] = ()
) -> tuple[Solution, Solution]:
    """The shortest routes, and tidied and evened ones that need no more shifts.

    Seconds are shared between the two stages. Iterations count for each, so that the fleet is never dearer than
    the one that the same budget gives without wishes.
    """
    whole = Effort.of(budget)

    def stage(start: float, end: float) -> tuple[Budget, Watch]:
        part = watch.within(lambda now: replace(now, share=start + (end - start) * (now.share or 0)))
        seconds = max(end * whole.total - whole.spent, (end - start) * whole.total / 2)
        return replace(budget, seconds=seconds) if whole.timed else budget, part

    prepare_travel(problem, budget, watch)
    begun = whole.share
    until, misses = begun + _FOR_THE_SEARCH * (1 - begun), list[Solution]()
    plain = search(problem, *stage(begun, until), starts, misses)
    if watch.cancelled or not plain:
        return plain, plain
    rest, part = stage(until, 1)
    if len(plain) > 1:
        cheaper = [miss for miss in misses if rank(problem, miss)[:-1] < rank(problem, plain)[:-1]]
        hope = min(cheaper, key=lambda miss: excess(problem, miss), default=None)
        return plain, Shaper(problem, wishes, plain).reshape(Effort.of(rest), rest, part, hope)
    plain = search(problem, rest, part, [plain]) if whole.timed else plain
    return plain, plain


def prepare_travel(problem: Problem, budget: Budget, watch: Watch) -> None:
    """With a full table if the whole budget repays it, though one stage of it might not."""
    effort = Effort.of(budget)
    with ThreadPoolExecutor(budget.workers) as pool:
        problem.travel.prepare(effort.in_iterations(effort.total) * budget.workers, pool, watch)
