"""Rerun a published method, which assumes average days, under shorter shift limits until its shifts end on time."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.methods import Method
from solver.methods.annotated import AnnotatedSolution, annotated
from solver.model.work import Budget, Watch
from solver.search.construct import recut_infeasible
from solver.search.costs.typical_shift import typical_shifts
from solver.search.kernels.constants import NO_LIMIT
from solver.search.problem import Problem
from solver.search.shaping.minimal_change import with_rest_constructed
from solver.search.solution import Solution, is_feasible, remeasure_all

_TRIES = 3


def with_reserves(
    method: Method, problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = ()
) -> Solution:
    """Run the method under shorter limits until its shifts are on time. Any that are still late are split again."""
    reserve = int(min(shift.reserve for shift in typical_shifts(problem)) * problem.longest_shift)
    for tries_left in reversed(range(_TRIES)):
        closes = np.where(problem.closes < NO_LIMIT, problem.closes - reserve, NO_LIMIT)
        average = replace(
            problem,
            service=problem.allowed_service,
            limit=problem.limit - reserve,
            closes=closes,
            varying_days=None,
        )
        found = method(average, budget.part(1 / _TRIES), watch, starts) if average.can_serve.any() else ()
        shifts = remeasure_all(problem, found)
        if is_feasible(shifts) or watch.cancelled or not tries_left:
            break
        reserve = max(shift.reserve for shift in shifts if not shift.feasible) + 60
    note = f"To finish on time, the method kept {round(reserve / 60)} minutes of each shift free."
    notes = [f"With that reserve: {own}" for own in annotated(found).notes]
    return AnnotatedSolution(with_rest_constructed(problem, recut_infeasible(problem, shifts)), note, *notes)
