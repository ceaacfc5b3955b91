"""Run the search, then choose the best among all the shifts that it met, by set partitioning."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.methods.annotated import AnnotatedSolution
from solver.methods.integer_programme import IntegerProgramme
from solver.model.work import Budget, Progress, Watch
from solver.search.effort import EffortMeter
from solver.search.engine import search
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute, Solution, fleet_of, rank, served

#: The share of a budget in seconds that the search gets.
_SEARCH_SHARE = 0.85
#: The most entries of the programme's matrix. The latest shifts, which are the best, go in first.
_MOST_ENTRIES = 400_000


def search_and_partition(
    problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = ()
) -> Solution:
    effort, met = EffortMeter.of(budget), list[ShiftRoute]()
    first = replace(budget, seconds=_SEARCH_SHARE * effort.total) if effort.timed else budget
    found = search(problem, first, watch, starts, met=met)
    if not found or watch.cancelled:
        return found
    watch.report(Progress("Choosing among the shifts that were met"))
    pool = _distinct(problem, [*met, *found])
    best = partition(problem, pool, found, effort.left if effort.timed else None, watch)
    gain = 1 - rank(problem, best).time / max(rank(problem, found).time, 1)
    note = f"Set partitioning over {len(pool):,} shifts saved {gain:.2%} of the time."
    return AnnotatedSolution(best, note)


def partition(
    problem: Problem, pool: Sequence[ShiftRoute], known: Solution, seconds: float | None, watch: Watch
) -> Solution:
    """The same tasks as `known`, each once, in the least time and with no more shifts of a class that costs."""
    wanted = np.isin(np.arange(problem.tasks), served(problem, known))
    pool = [*known, *(shift for shift in pool if wanted[served(problem, [shift])].all())]
    programme = IntegerProgramme(watch)
    chosen = programme.add_variables(len(pool), most=1)
    tasks = [served(problem, [shift]) for shift in pool]
    serving = np.concatenate(tasks), chosen.repeat([*map(len, tasks)]), 1
    programme.add_rows(serving, least=wanted, most=wanted)
    fleet = zip(problem.vehicles, fleet_of(problem, known), strict=True)
    most = [used if vehicle.cost else vehicle.most for vehicle, used in fleet]
    programme.add_rows(([shift.vehicle for shift in pool], chosen, 1), least=np.zeros(len(most)), most=most)
    programme.minimise(chosen, [shift.time + problem.overhead for shift in pool])
    nodes = 200 if seconds is None else None
    if (values := programme.solve(seconds, start=chosen < len(known), nodes=nodes).values) is None:
        return known
    found = tuple(shift for shift, on in zip(pool, values, strict=True) if on > 0.5)
    return min(known, found, key=lambda solution: rank(problem, solution))


def _distinct(problem: Problem, shifts: Sequence[ShiftRoute]) -> list[ShiftRoute]:
    """The quickest for each set of tasks and each class."""
    best: dict[tuple[int, bytes], ShiftRoute] = {}
    entries = 0
    for shift in reversed(shifts):
        key = shift.vehicle, np.sort(served(problem, [shift])).tobytes()
        if key in best:
            best[key] = min(best[key], shift, key=lambda one: one.time)
        elif entries < _MOST_ENTRIES:
            best[key], entries = shift, entries + len(shift.modes)
    return [*best.values()]
