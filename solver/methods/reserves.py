"""Find the reserve with which a published method's shifts finish on time. The methods know only average days."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from solver.methods.annotated import AnnotatedSolution, annotated
from solver.model.work import Budget, Watch
from solver.search.construct import construct, recut_infeasible, remeasure_all
from solver.search.costs.typical_shift import typical_shifts
from solver.search.kernels.layout import NO_LIMIT
from solver.search.problem import Problem
from solver.search.shaping.minimal_change import remaining_problem
from solver.search.solution import Solution, is_feasible

_TRIES = 3


def with_reserves(
    method: Callable[[Problem, Budget, Watch, Sequence[Solution]], Solution],
    problem: Problem,
    budget: Budget,
    watch: Watch,
    starts: Sequence[Solution] = (),
) -> Solution:
    """The method works under shorter limits until its shifts are on time. Any that are still late are cut anew."""
    reserve = int(min(shift.reserve for shift in typical_shifts(problem)) * problem.longest_shift)
    for tries_left in reversed(range(_TRIES)):
        closes = np.where(problem.closes < NO_LIMIT, problem.closes - reserve, NO_LIMIT)
        average = replace(
            problem,
            service=problem.allowed_service,
            limit=problem.limit - reserve,
            closes=closes,
            days_vary=None,
        )
        found = method(average, budget.part(1 / _TRIES), watch, starts) if average.can_serve.any() else ()
        shifts = remeasure_all(problem, found)
        if is_feasible(shifts) or watch.cancelled or not tries_left:
            break
        reserve = max(shift.reserve for shift in shifts if not shift.feasible) + 60
    rest = remaining_problem(problem, shifts := recut_infeasible(problem, shifts))
    note = f"To finish on time, the method kept {round(reserve / 60)} minutes of each shift free."
    said = [f"With that reserve: {remark}" for remark in annotated(found).notes]
    return AnnotatedSolution((*shifts, *construct(rest)) if rest.can_serve.any() else shifts, note, *said)
