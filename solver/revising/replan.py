"""Plan again from an earlier plan: with as few changes as possible, or afresh around what is locked."""

from collections import Counter
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from solver.model.errors import InputError
from solver.model.plan import Plan, Shift
from solver.model.plan_details.stopping import as_stopped
from solver.model.plan_details.truck_numbers import slot
from solver.model.rounds import NO_LOCKS, Locks
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text.naming import shift_phrase
from solver.model.work import Budget, Watch
from solver.planning import Planner
from solver.revising.previous_plan import PreviousPlan, with_known_paths
from solver.revising.roster_update import update_roster
from solver.routing.roster import RosterEntry
from solver.search.costs.expected_cost import expected_cycle_cost
from solver.search.default_budget import budget_for
from solver.search.kernels.constants import NONE
from solver.search.problem import Problem
from solver.search.shaping.crew_assignment import CrewAssignment, keeping_only
from solver.search.shaping.minimal_change import MinimalChangeSearch, remaining_problem
from solver.search.shaping.shaper import TANGLE_RATIO
from solver.search.solution import ShiftRoute, Solution, is_feasible, rank, served

#: The share of the budget for new routes, where locked streets must then be brought back to their crews.
_FOR_NEW_ROUTES = 0.7
#: Of that, the share for improving the crews' present territories. The rest is for drawing new ones.
_FOR_OLD_TERRITORIES = 0.35
#: Costs or hours within this ratio differ no more than two runs of the search do.
_NOTICEABLE_RATIO = 1.01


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
    that is not locked is solved again, and crews keep their territories unless that costs noticeably more.
    A lock that cannot be kept raises InputError. Cancelling the watch returns the best so far, marked as `stopped`.
    """
    watch = watch or Watch()
    planner = Planner(scenario, streets, watch)
    whole = planner.problem(scenario).for_old_routes()
    budget = budget_for(whole, budget)
    if not whole.tasks:
        return planner.finish(scenario, whole, ())
    planner.prepare_travel(whole, budget)
    previous = PreviousPlan(planner.builder, scenario, whole, old)
    locked_crews = [crew for crew, shift in enumerate(old.shifts) if slot(shift) in locks.shifts]
    locked_routes = tuple(_locked_route(scenario, previous, crew) for crew in locked_crews)
    problem = remaining_problem(whole, locked_routes)
    shifts = tuple(one for one in previous.shifts if one.crew not in locked_crews)
    assignment = previous.crew_assignment(locks.places)
    if not problem.can_serve.any():
        found: Solution = ()
    elif few_changes:
        found = MinimalChangeSearch(problem, assignment, planner.places, budget, watch).repair(shifts)
    else:
        found = _solve_afresh(planner, scenario, problem, assignment, shifts, budget, watch)
    stopped = watch.cancelled or (old.stopped and (few_changes or found is shifts))
    if len(broken := assignment.broken_locks(problem, found)):
        watch.raise_if_cancelled()
        task, crew = planner.builder.tasks.possible[broken[0]], old.shifts[assignment.own_crew[broken[0]]]
        raise InputError(
            f"No plan was found in which {shift_phrase(crew, scenario.days)} keeps all that is locked to it, such "
            f"as {planner.builder.tasks.name(task) or 'an unnamed street'}. Unlock some of it, or allow more time."
        )
    solution = (*locked_routes, *previous.in_known_order(found, unless_shorter=not few_changes))
    known = [RosterEntry(one.day, one.truck, one.name, one.crew or one.name) for one in old.shifts]
    with_locks = {*locked_crews, *assignment.own_crew[assignment.locked].tolist()}
    keeping_days = range(len(known)) if few_changes else with_locks
    crews = update_roster(whole, planner.places, solution, known, keeping_days)
    plan = with_known_paths(scenario, streets, planner.finish(scenario, whole, solution, crews=crews), old)
    return as_stopped(plan) if stopped else plan


def carried_locks(locks: Locks, old: Plan, new: Plan) -> Locks:
    """The locks after a re-plan, in which a locked shift may have passed to a truck with another number.

    Each goes to the one shift most like its own, since several may share a heavy street or a kerb's containers.
    """

    def kerbs(shift: Shift) -> set:
        return {(step.place, step.kerb) for step in shift.collections}

    unlocked = {slot(shift): kerbs(shift) for shift in new.shifts}
    for was, own in ((slot(shift), kerbs(shift)) for shift in old.shifts if slot(shift) in locks.shifts):
        if alike := [(len(own ^ other), now != was, now) for now, other in unlocked.items() if own & other]:
            del unlocked[min(alike)[-1]]
    return replace(locks, shifts=frozenset(map(slot, new.shifts)).difference(unlocked))


def _locked_route(scenario: Scenario, previous: PreviousPlan, crew: int) -> ShiftRoute:
    for route in previous.shifts:
        if route.crew == crew and route.feasible:
            return route
    raise InputError(
        f"The locked shift of {shift_phrase(previous.plan.shifts[crew], scenario.days)} no longer fits the shift "
        "limit, the payload, the days or the fleet. Unlock it, and plan again."
    )


def _solve_afresh(
    planner: Planner,
    scenario: Scenario,
    problem: Problem,
    assignment: CrewAssignment,
    old: Solution,
    budget: Budget,
    watch: Watch,
) -> Solution:
    """Improve the borders and routes of the crews' territories, or draw new ones if those are clearly better.

    Either way each route goes to the crew whose old one it is most like. Locked tasks then return to theirs.
    """
    has_locks = assignment.locked.any()
    searching = budget.part(_FOR_NEW_ROUTES if has_locks else 1)
    with_days = tuple(shift._replace(day=int(assignment.days[shift.crew]) - 1) for shift in old)
    fresh = planner.improved(scenario, problem, searching.part(_FOR_OLD_TERRITORIES), with_days)
    if not (fresh and watch.cancelled):
        rest = searching.part(1 - _FOR_OLD_TERRITORIES if old else 1)
        redrawn = planner.routes(scenario, problem, rest, [old])
        new = redrawn.solution
        if not fresh or (not redrawn.stopped and _is_worth_moving(planner, scenario, problem, new, fresh)):
            fresh = new
    fresh = _with_old_crews(problem, assignment, old, fresh)
    if has_locks:
        wanted, start = _without_misplaced_locks(problem, assignment, old, fresh)
        rest = budget.part(1 - _FOR_NEW_ROUTES)
        fresh = MinimalChangeSearch(problem, wanted, planner.places, rest, watch).repair(start)
    if not is_feasible(old) or len(assignment.broken_locks(problem, old)):
        return fresh
    return old if _is_worse(problem, fresh, old) or len(assignment.broken_locks(problem, fresh)) else fresh


def _without_misplaced_locks(
    problem: Problem, assignment: CrewAssignment, old: Solution, fresh: Solution
) -> tuple[CrewAssignment, Solution]:
    """Assign locked tasks to their old crews and the rest to their new ones, and cut the routes down to match."""
    crew_of = np.where(assignment.locked, assignment.own_crew, NONE)
    for shift in fresh:
        tasks = served(problem, [shift])
        crew_of[tasks[~assignment.locked[tasks]]] = shift.crew
    crews, routes = {shift.crew for shift in fresh}, []
    for shift in (*fresh, *(one for one in old if one.crew not in crews)):
        keep = np.ones(len(shift.modes), bool)
        keep[shift.modes < problem.first_landfill] = crew_of[served(problem, [shift])] == shift.crew
        routes.append(shift if keep.all() else keeping_only(problem, shift, keep))
    wanted = CrewAssignment(crew_of, assignment.locked, np.zeros_like(assignment.days))
    return wanted, tuple(filter(None, routes))


def _is_worth_moving(
    planner: Planner, scenario: Scenario, problem: Problem, new: Solution, old: Solution
) -> bool:
    """Whether new territories are so much cheaper or tidier than the old that crews should learn them."""
    if _is_worse(problem, new, old):
        return False
    if _is_worse(problem, old, new):
        return True
    if not scenario.tidiness:
        return rank(problem, old).time > _NOTICEABLE_RATIO * rank(problem, new).time
    before, after = (planner.graph.borders(problem, one).shifts for one in (old, new))
    return before > TANGLE_RATIO * after


def _is_worse(problem: Problem, new: Solution, old: Solution) -> bool:
    """Whether `new` leaves more waste, needs a dearer fleet or costs noticeably more. Hours alone do not count."""
    before, after = rank(problem, old), rank(problem, new)
    same_waste = (before.unserved_load, before.unserved_tasks) == (after.unserved_load, after.unserved_tasks)
    if problem.prices and same_waste:
        return expected_cycle_cost(problem, new) > _NOTICEABLE_RATIO * expected_cycle_cost(problem, old)
    return before.without_time < after.without_time


def _with_old_crews(problem: Problem, assignment: CrewAssignment, old: Solution, fresh: Solution) -> Solution:
    """Give each new shift the old crew of its class that it shares most tasks with. The others get no crew.

    A crew with locked tasks is sure of a shift. But a locked task counts no more than any other in choosing
    which, or a crew would leave its territory to follow one street.
    """
    shared = np.zeros((len(fresh), len(old)))
    with_locks = set(assignment.own_crew[assignment.locked].tolist())
    for row, shift in enumerate(fresh):
        tasks_by_crew = Counter(assignment.own_crew[served(problem, [shift])].tolist())
        for column, one in enumerate(old):
            if one.vehicle == shift.vehicle:
                priority = problem.tasks if one.crew in with_locks else 0
                shared[row, column] = 1 + tasks_by_crew[one.crew] + priority
    pairs = zip(*linear_sum_assignment(shared, maximize=True), strict=True)
    crews = {row: old[column].crew for row, column in pairs if shared[row, column]}
    return tuple(shift._replace(crew=crews.get(row, NONE)) for row, shift in enumerate(fresh))
