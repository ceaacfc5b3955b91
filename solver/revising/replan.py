"""Plan again from an earlier plan: with as few changes as possible, or afresh around what is locked."""

from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.plan_details.stopping import as_stopped
from solver.model.plan_details.truck_numbers import slot
from solver.model.rounds import Locks
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text.naming import shift_phrase
from solver.model.work import Budget, Watch
from solver.planning import Planner, budget_for
from solver.revising.previous_plan import PreviousPlan, with_known_paths
from solver.revising.roster_update import update_roster
from solver.routing.assemble import RosterEntry
from solver.search.costs.expected_cost import expected_cycle_cost
from solver.search.kernels.constants import NONE
from solver.search.problem import Problem
from solver.search.shaping.crew_assignment import CrewAssignment, keeping_only
from solver.search.shaping.minimal_change import MinimalChangeSearch, remaining_problem
from solver.search.shaping.shaper import TANGLE_RATIO
from solver.search.solution import Solution, is_feasible, rank, served

NO_LOCKS = Locks()
#: The share of the budget for new routes, where locked streets must then be brought back to their crews.
_FOR_NEW_ROUTES = 0.7
#: Of that, the share for improving the crews' present territories. The rest is for drawing new ones.
_FOR_THE_OLD_GROUND = 0.35
_NOTICEABLY = 1.01


def replan(
    scenario: Scenario,
    streets: Streets,
    old: Plan,
    budget: Budget | None = None,
    watch: Watch | None = None,
    *,
    locks: Locks = NO_LOCKS,
    few_changes: bool = True,
) -> Plan:
    """A checked plan for the scenario, whose crews carry on from those of `old`.

    With `few_changes`, a street changes crew or day only where the work would not fit otherwise. Without it, all
    that is not locked is solved again, and crews keep their ground unless that costs noticeably more.
    A lock that cannot be kept raises InputError. Cancelling the watch returns the best so far, marked as `stopped`.
    """
    watch = watch or Watch()
    planner = Planner(scenario, streets, watch)
    whole = planner.problem(scenario).for_old_routes()
    budget = budget_for(whole, budget)
    if not whole.tasks:
        return planner.finish(scenario, whole, ())
    planner.prepare_travel(whole, budget)
    earlier = PreviousPlan(planner.builder, scenario, whole, old)
    frozen = _frozen(scenario, earlier, locks)
    problem = remaining_problem(whole, frozen)
    shifts = tuple(one for one in earlier.shifts if slot(old.shifts[one.crew]) not in locks.shifts)
    claims = earlier.claims(locks.places)
    if not problem.can_serve.any():
        found: Solution = ()
    elif few_changes:
        found = MinimalChangeSearch(problem, claims, planner.places, budget, watch).repair(shifts)
    else:
        found = _afresh(planner, scenario, problem, claims, shifts, budget, watch)
    stopped = watch.cancelled or (old.stopped and (few_changes or found is shifts))
    if len(broken := claims.broken_locks(problem, found)):
        watch.raise_if_cancelled()
        task, crew = planner.builder.tasks.possible[broken[0]], old.shifts[claims.own_crew[broken[0]]]
        raise InputError(
            f"No plan was found in which {shift_phrase(crew, scenario.days)} keeps all that is locked to it, such "
            f"as {planner.builder.tasks.name(task) or 'an unnamed street'}. Unlock some of it, or allow more time."
        )
    solution = (*frozen, *earlier.in_known_order(found, unless_shorter=not few_changes))
    known = [
        RosterEntry(shift.day, shift.truck, shift.name, shift.crew or shift.name) for shift in old.shifts
    ]
    bound = {shift.crew for shift in frozen} | set(claims.own_crew[claims.locked].tolist())
    crews = update_roster(whole, planner.places, solution, known, range(len(known)) if few_changes else bound)
    plan = with_known_paths(scenario, streets, planner.finish(scenario, whole, solution, crews=crews), old)
    return as_stopped(plan) if stopped else plan


def carried_locks(locks: Locks, old: Plan, new: Plan) -> Locks:
    """The locks, after a re-plan in which a locked shift may have passed to a truck with another number."""
    routes = [_route(shift.steps) for shift in old.shifts if slot(shift) in locks.shifts]
    return replace(
        locks, shifts=frozenset(slot(one) for one in new.shifts if _route(one.steps) & set().union(*routes))
    )


def _route(steps: tuple) -> set:
    return {(step.place, step.kerb) for step in steps if step.kind == "collect"}


def _frozen(scenario: Scenario, earlier: PreviousPlan, locks: Locks) -> Solution:
    by_crew, frozen = {shift.crew: shift for shift in earlier.shifts}, []
    for crew, old in enumerate(earlier.plan.shifts):
        if slot(old) in locks.shifts:
            if crew not in by_crew or not by_crew[crew].feasible:
                raise InputError(
                    f"The locked shift of {shift_phrase(old, scenario.days)} no longer fits the shift limit, the "
                    "payload, the days or the fleet. Unlock it, and plan again."
                )
            frozen.append(by_crew[crew])
    return tuple(frozen)


def _afresh(
    planner: Planner,
    scenario: Scenario,
    problem: Problem,
    claims: CrewAssignment,
    shifts: Solution,
    budget: Budget,
    watch: Watch,
) -> Solution:
    """Crews keep their ground, with its borders and routes improved, unless wholly new territories are better.

    Either way each route goes to the crew whose old one it is most like. Locked tasks then return to theirs.
    """
    locked, part = claims.locked.any(), budget.part
    searching = part(_FOR_NEW_ROUTES if locked else 1)
    with_days = tuple(shift._replace(day=int(claims.days[shift.crew]) - 1) for shift in shifts)
    fresh = planner.improved(scenario, problem, searching.part(_FOR_THE_OLD_GROUND), with_days)
    if not (fresh and watch.cancelled):
        rest = searching.part(1 - _FOR_THE_OLD_GROUND if shifts else 1)
        redrawn = planner.routes(scenario, problem, rest, [shifts])
        if not fresh or (
            not redrawn.stopped and _is_worth_moving(planner, scenario, problem, redrawn.solution, fresh)
        ):
            fresh = redrawn.solution
    fresh = _matched(problem, claims, shifts, fresh)
    if locked:
        home = np.full(problem.tasks, NONE)
        for shift in fresh:
            home[served(problem, [shift])] = shift.crew
        own = CrewAssignment(
            np.where(claims.locked, claims.own_crew, home), claims.locked, np.zeros_like(claims.days)
        )
        crews, task_at = (
            {shift.crew for shift in fresh},
            np.append(problem.task_of, [0] * (len(problem.closes) + 1)),
        )
        start = []
        for shift in (*fresh, *(one for one in shifts if one.crew not in crews)):
            tasks = task_at[shift.modes]
            keep = (own.own_crew[tasks] == shift.crew) | (shift.modes >= problem.first_landfill)
            start.append(shift if keep.all() else keeping_only(problem, shift, keep))
        keeper = MinimalChangeSearch(problem, own, planner.places, part(1 - _FOR_NEW_ROUTES), watch)
        fresh = keeper.repair(tuple(filter(None, start)))
    still_good = is_feasible(shifts) and not len(claims.broken_locks(problem, shifts))
    return (
        shifts
        if still_good and (_is_worse(problem, fresh, shifts) or len(claims.broken_locks(problem, fresh)))
        else fresh
    )


def _is_worth_moving(
    planner: Planner, scenario: Scenario, problem: Problem, new: Solution, old: Solution
) -> bool:
    """Whether new territories are so much cheaper or tidier than the old that crews should learn them."""
    if _is_worse(problem, new, old):
        return False
    if _is_worse(problem, old, new):
        return True
    if not scenario.tidiness:
        return rank(problem, old).time > _NOTICEABLY * rank(problem, new).time
    return (
        planner.graph.borders(problem, old).shifts > TANGLE_RATIO * planner.graph.borders(problem, new).shifts
    )


def _is_worse(problem: Problem, new: Solution, old: Solution) -> bool:
    """By more than new routes differ among themselves."""
    before, after = rank(problem, old), rank(problem, new)
    if problem.prices and before[:2] == after[:2]:
        return expected_cycle_cost(problem, new) > _NOTICEABLY * expected_cycle_cost(problem, old)
    return before[:-1] < after[:-1]


def _matched(problem: Problem, claims: CrewAssignment, old: Solution, fresh: Solution) -> Solution:
    """Each new shift with the old crew of its class that it shares most with. The others get new numbers.

    A crew with locked tasks is sure of a shift. But a locked task counts no more than any other in choosing
    which, or a crew would leave its ground to follow one street.
    """
    shared, with_locks = np.zeros((len(fresh), len(old))), set(claims.own_crew[claims.locked].tolist())
    priority = [1 + problem.tasks * (one.crew in with_locks) for one in old]
    for row, shift in enumerate(fresh):
        counts = np.bincount(claims.own_crew[served(problem, [shift])] + 1, minlength=len(claims.days) + 1)
        shared[row] = [
            counts[one.crew + 1] + bonus if one.vehicle == shift.vehicle else 0
            for one, bonus in zip(old, priority, strict=True)
        ]
    pairs = zip(*linear_sum_assignment(shared, maximize=True), strict=True)
    crews = {row: old[column].crew for row, column in pairs if shared[row, column]}
    return tuple(shift._replace(crew=crews.get(row, NONE)) for row, shift in enumerate(fresh))
