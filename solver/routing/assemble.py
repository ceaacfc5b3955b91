"""Turn a solution into a plan: each shift's steps, and a reason for all the waste that is left."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.model.plan import Cause, LowerBound, Plan, Shift, Unserved
from solver.model.plan_details.evenness import shared_break_limit
from solver.model.scenario import Scenario
from solver.model.text.clock import format_minutes
from solver.routing.overnight_loads import with_morning_loads
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.roster import RosterEntry
from solver.routing.timeline import Timeline
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.problem import Problem
from solver.search.solution import Solution, served

_NO_TIME_LEFT = "The trucks available have no time left for it. It needs another truck or a longer shift."


def build_shifts(
    builder: ProblemBuilder,
    scenario: Scenario,
    problem: Problem,
    solution: Solution,
    entries: Sequence[RosterEntry],
) -> tuple[Shift, ...]:
    """The shifts step by step, sorted by day and truck. They are the same under every limit that they fit."""
    timeline, classes = Timeline(builder, problem, scenario), builder.town.class_names
    rows = zip(entries, solution, _break_seconds(scenario, problem, solution), strict=True)
    shifts = [
        Shift(day, truck, classes[route.vehicle], timeline.steps(route, break_s), name, crew)
        for (day, truck, name, crew), route, break_s in sorted(rows, key=lambda row: row[0])
    ]
    return with_morning_loads(scenario, shifts)


def assemble_plan(
    builder: ProblemBuilder,
    scenario: Scenario,
    problem: Problem,
    solution: Solution,
    shifts: tuple[Shift, ...],
    bound: LowerBound,
) -> Plan:
    """The plan with its notes and its unserved waste. `shifts` are the solution's, from `build_shifts`."""
    town = builder.town
    left = np.setdiff1d(np.arange(problem.tasks), served(problem, solution))
    unserved = (*builder.tasks.impossible, *_unserved_with_reasons(builder, scenario, problem, left))
    notes = (*town.notes, *builder.tasks.notes)
    if kept := sum(shift.kept_kg for shift in shifts):
        notes += (
            f"{kept:,.0f} kg a round stays on trucks overnight, and is dumped at the start of their next shifts.",
        )
    if not problem.tasks and not unserved:
        notes += ("There is nothing to collect: no street on this map has homes.",)
    has_stands = bool(scenario.junctions)
    return Plan(shifts, unserved, town.junctions, town.side, bound, notes, has_stands=has_stands)


def _break_seconds(scenario: Scenario, problem: Problem, solution: Solution) -> list[int]:
    work = np.array([shift.time + problem.overhead for shift in solution], np.int64)
    classes, rests = np.array([shift.vehicle for shift in solution]), np.zeros_like(work)
    for vehicle in np.unique(classes):
        own = classes == vehicle
        rests[own] = problem.breaks.shared(work[own], shared_break_limit(scenario))
    return rests.tolist()


def _unserved_with_reasons(
    builder: ProblemBuilder, scenario: Scenario, problem: Problem, tasks: np.ndarray
) -> list[Unserved]:
    if not len(tasks):
        return []
    never_closed = replace(problem, closes=np.full(len(problem.closes), NO_LIMIT))
    quickest = problem.least_by_task(never_closed.time_alone).min(axis=0)
    on_a_usual_day = problem.least_by_task(problem.time_alone).min(axis=0)
    reserve = f", less a reserve of {scenario.reserve.time_min:g} minutes" if scenario.reserve_s else ""

    def why(task: int) -> tuple[Cause, str]:
        if problem.can_serve[:, task].any():
            return "fleet", _NO_TIME_LEFT
        if quickest[task] >= NEVER:
            return "no_class", "No truck that can collect it has a legal way on to a landfill."
        if on_a_usual_day[task] <= problem.limit:
            return "too_far", (
                "It is too far: even a truck sent for it alone cannot be relied on to finish on time on "
                f"{scenario.on_time_pct:g}% of days."
            )
        if quickest[task] <= problem.limit:
            return "too_far", (
                "It is too far: even a truck sent for it alone would reach the landfill "
                f"after closing time{reserve}."
            )
        needed = format_minutes(math.ceil(problem.length(quickest[task]) / 60))
        return "too_far", (
            f"It is too far: even a shift for it alone, by way of the landfill, would take {needed}, "
            f"and the limit is {scenario.shift}{reserve}."
        )

    return [builder.tasks.unserved(builder.tasks.possible[task], *why(task)) for task in tasks.tolist()]
