"""Turn a solution into a plan: steps, days and trucks, and a reason for all that is left."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.model.plan import Cause, LowerBound, Plan, Shift, Unserved
from solver.model.plan_details.evenness import shared_break_limit
from solver.model.scenario import Scenario
from solver.model.text.clock import format_minutes
from solver.routing.overnight_loads import with_morning_loads
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.timeline import Timeline
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.problem import Problem
from solver.search.solution import Solution, served


class RosterEntry(NamedTuple):
    """Who does a shift. Days and trucks count from 1."""

    day: int
    truck: int
    name: str = ""  # of the round
    crew: str = ""


def build_shifts(
    job: ProblemBuilder,
    scenario: Scenario,
    problem: Problem,
    solution: Solution,
    crews: Sequence[RosterEntry],
) -> tuple[Shift, ...]:
    """The shifts step by step, in the order of their crews. They are the same under every limit that they fit."""
    town, timeline, rests = job.town, Timeline(job, problem, scenario), _breaks(scenario, problem, solution)
    classes = [reach.access.vehicle.name for reach in town.fleet]
    rows = sorted(zip(crews, solution, rests, strict=True), key=lambda row: row[0])
    shifts = [
        Shift(day, truck, classes[shift.vehicle], timeline.steps(shift, rest), name, crew)
        for (day, truck, name, crew), shift, rest in rows
    ]
    return with_morning_loads(scenario, shifts)


def assemble_plan(
    job: ProblemBuilder,
    scenario: Scenario,
    problem: Problem,
    solution: Solution,
    shifts: tuple[Shift, ...],
    bound: LowerBound,
) -> Plan:
    """`shifts` are the solution's, spelt out."""
    town = job.town
    left = np.setdiff1d(np.arange(problem.tasks), served(problem, solution))
    unserved = (*job.tasks.impossible, *_explain(job, scenario, problem, left))
    notes = (*town.notes, *job.tasks.notes)
    if kept := sum(shift.kept_kg for shift in shifts):
        notes += (
            f"{kept:,.0f} kg a round stays on trucks overnight, and is dumped at the start of their next shifts.",
        )
    if not problem.tasks and not unserved:
        notes += ("There is nothing to collect: no street on this map has homes.",)
    return Plan(
        shifts, unserved, town.junctions, town.side, bound, notes, has_stands=bool(scenario.junctions)
    )


def _breaks(scenario: Scenario, problem: Problem, solution: Solution) -> list[int]:
    """[shift]"""
    work = np.array([shift.time + problem.overhead for shift in solution], np.int64)
    classes, rests = np.array([shift.vehicle for shift in solution]), np.zeros_like(work)
    for vehicle in np.unique(classes):
        rests[classes == vehicle] = problem.breaks.shared(
            work[classes == vehicle], shared_break_limit(scenario)
        )
    return rests.tolist()


def _explain(job: ProblemBuilder, scenario: Scenario, problem: Problem, tasks: np.ndarray) -> list[Unserved]:
    if not len(tasks):
        return []
    never_closed = replace(problem, closes=np.full(len(problem.closes), NO_LIMIT))
    quickest = problem.least_by_task(never_closed.time_alone).min(axis=0)
    on_a_usual_day = problem.least_by_task(problem.time_alone).min(axis=0)

    reserve = f", less a reserve of {scenario.reserve.time_min:g} minutes" if scenario.reserve_s else ""

    def why(task: int) -> tuple[Cause, str]:
        if problem.can_serve[:, task].any():
            return (
                "fleet",
                "The trucks available have no time left for it. It needs another truck or a longer shift.",
            )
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
        needed = format_minutes(-(-int(problem.length(quickest[task])) // 60))
        return "too_far", (
            f"It is too far: even a shift for it alone, by way of the landfill, would take {needed}, "
            f"and the limit is {scenario.shift}{reserve}."
        )

    return [job.tasks.unserved(job.tasks.possible[task], *why(task)) for task in tasks.tolist()]
