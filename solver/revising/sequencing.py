"""Optimise the driving order of each of the town's existing routes, moving no street to another crew."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.model.errors import InputError, raise_for_faults
from solver.model.plan import Plan
from solver.model.plan_details.evenness import evenness_notes, with_evenness_notes
from solver.model.plan_details.stopping import as_stopped
from solver.model.rounds import Place, Round
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text.clock import DAY_MIN
from solver.model.text.words import count
from solver.model.work import Budget, Watch
from solver.planning import Planner
from solver.revising.overruns import with_overruns
from solver.revising.previous_plan import PreviousPlan, with_known_paths
from solver.revising.roster_update import update_roster
from solver.routing.checker import check_plan
from solver.routing.roster import RosterEntry, roster
from solver.routing.route_transfer import RouteTransfer
from solver.search.default_budget import budget_for
from solver.search.kernels.constants import NONE
from solver.search.problem import Problem
from solver.search.shaping.crew_assignment import CrewAssignment, nearest_owner
from solver.search.shaping.minimal_change import MinimalChangeSearch
from solver.search.solution import Solution, is_feasible
from solver.search.splitting import Splitter
from solver.search.travel.neighbours import nearest_tour


class SequencedRounds(NamedTuple):
    """Today's rounds as a plan, with the scenario that the plan holds under."""

    scenario: Scenario  # the one that was given, with as many more days or trucks as the rounds need
    plan: Plan  # its notes say what was added


def sequence_rounds(
    scenario: Scenario,
    streets: Streets,
    rounds: Sequence[Round],
    budget: Budget | None = None,
    watch: Watch | None = None,
    *,
    old: Plan | None = None,
) -> SequencedRounds:
    """Make a plan of the rounds. Waste in no round goes to the nearest crew, so that plans can be compared.

    A round that collects the same as a shift of `old` keeps that shift's order. A round may pass the shift
    limit, and is then marked with its overrun. Cancelling the watch returns the order so far, marked as `stopped`.
    """
    watch = watch or Watch()
    planner = Planner(scenario, streets, watch)
    if not rounds or not planner.builder.tasks.possible:
        raise InputError("There are no rounds to put in order, or nothing to collect in them.")
    days = max(scenario.days, *(one.day or 1 for one in rounds))
    uncounted = [row.replace(count=None) if row.count else row for row in scenario.vehicle_classes]
    # Today's rounds are what they are, however often they run late.
    unlimited = scenario.replace(
        days=days, grace_min=DAY_MIN - scenario.shift_min, vehicle_classes=uncounted, on_time_pct=None
    )
    problem = planner.problem(unlimited)
    budget = budget_for(problem, budget)
    planner.prepare_travel(problem, budget)
    round_of, classes, notes = _assign_tasks(planner, problem, rounds)
    start = _first_order(problem, round_of, classes, rounds)
    assignment = CrewAssignment(round_of, round_of != NONE, np.zeros(len(rounds), int))
    assigned = problem.without(np.flatnonzero(round_of == NONE))
    found = searched = MinimalChangeSearch(assigned, assignment, planner.places, budget, watch).polish(start)
    stopped = watch.cancelled
    if old:
        previous = PreviousPlan(planner.builder, unlimited, problem, old)
        found = previous.in_known_order(found, unless_shorter=old.stopped)
        all_known = all(one is not other for one, other in zip(found, searched, strict=True))
        stopped = stopped and (old.stopped or not all_known)
    crews = _roster_of_rounds(problem, planner.places, found, rounds)
    needed = _with_trucks(scenario.replace(days=days), found, crews, planner.builder.town.class_names)
    over_s = int(problem.length(max(shift.time for shift in found))) - scenario.planned_limit_s
    lenient = needed.replace(grace_min=scenario.grace_min + max(math.ceil(over_s / 60), 0))
    plan = planner.finish(lenient, planner.problem(lenient), found, crews=crews)
    plan = with_known_paths(lenient, streets, plan, old) if old else plan
    plan = replace(plan, notes=(*notes, *_notes_on_additions(scenario, needed), *plan.notes), as_given=True)
    _, plan = without_added_grace(scenario, lenient, plan)
    raise_for_faults(check_plan(needed, streets, plan)[:1])
    return SequencedRounds(needed, as_stopped(plan) if stopped else plan)


def without_added_grace(asked: Scenario, lenient: Scenario, plan: Plan) -> SequencedRounds:
    """Bring a plan made under the `lenient` scenario back to the grace that was asked for, marking its overruns."""
    scenario, stale = lenient.replace(grace_min=asked.grace_min), evenness_notes(lenient, plan.shifts)
    return SequencedRounds(scenario, with_overruns(scenario, with_evenness_notes(scenario, plan, stale)))


def _assign_tasks(
    planner: Planner, problem: Problem, rounds: Sequence[Round]
) -> tuple[np.ndarray, np.ndarray, list[str]]:
    """Each task's round, each round's vehicle class, and notes on what had to be assumed."""
    transfer = RouteTransfer(planner.builder)
    whole: dict[Place, int] = {}
    sides: dict[tuple[Place, str | None], int] = {}
    for number, one in enumerate(rounds):
        for place, kerb in one.places:
            if kerb in ("left", "right"):
                sides[place, kerb] = number
                whole.setdefault(place, number)
            else:
                whole[place] = number
    round_of = np.array([sides.get(key, whole.get(key.place, NONE)) for key in transfer.keys])
    for task, junction in transfer.nearest_junctions.items():
        # A container goes with its side of its street, unless a round names its junction.
        side = transfer.keys[task].place, planner.builder.tasks.possible[task].kerb
        round_of[task] = whole.get(junction, sides.get(side, round_of[task]))
    classes = []
    for number, one in enumerate(rounds):
        if one.vehicle_class is not None and one.vehicle_class not in transfer.classes:
            raise InputError(f'The round "{one.name}" needs a "{one.vehicle_class}", and the fleet has none.')
        most = int(problem.can_serve[:, round_of == number].sum(axis=1).argmax())
        classes.append(most if one.vehicle_class is None else transfer.classes.index(one.vehicle_class))
    barred = (round_of != NONE) & ~problem.can_serve[np.array(classes)[round_of], np.arange(problem.tasks)]
    unnamed = round_of == NONE
    round_of = nearest_owner(problem, planner.places, np.where(barred, NONE, round_of), np.array(classes))
    if (round_of == NONE).all():
        raise InputError("None of the rounds has a street with waste that its truck can collect.")
    notes = []
    for tasks, why in ((unnamed, "in no round"), (barred, "out of reach of the round's own truck")):
        if places := {transfer.keys[task].place for task in np.flatnonzero(tasks & (round_of != NONE))}:
            share = problem.loads[tasks & (round_of != NONE)].sum() / problem.loads.sum()
            notes.append(
                f"Streets and junctions that are {why} go to the nearest crew that can collect them: "
                f"{len(places):,}, with {share:.1%} of the waste."
            )
    if idle := [one.name for number, one in enumerate(rounds) if number not in round_of]:
        notes.append(f'Rounds with nothing to collect are left out: {len(idle):,}, such as "{idle[0]}".')
    return round_of, np.array(classes), notes


def _first_order(
    problem: Problem, round_of: np.ndarray, classes: np.ndarray, rounds: Sequence[Round]
) -> Solution:
    """A first route for each round: a nearest-neighbour tour, split into trips."""
    shifts = []
    for number in np.unique(round_of[round_of != NONE]).tolist():
        vehicle = int(classes[number])
        tour = nearest_tour(problem, vehicle, np.flatnonzero(round_of == number))
        cut = Splitter(problem, vehicle, tour).into_shifts(1)
        if len(cut) != 1 or not is_feasible(cut):
            closes = (problem.closes < problem.limit).any()
            closing = ", or could not unload before the landfill closes" if closes else ""
            raise InputError(
                f'The round "{rounds[number].name}" would take more than 24 hours{closing}. If it is spread over '
                "several days, give each street its day. Otherwise check the waste and times in the set-up."
            )
        shifts.append(cut[0]._replace(crew=number))
    return tuple(shifts)


def _roster_of_rounds(
    problem: Problem, positions: np.ndarray, shifts: Solution, rounds: Sequence[Round]
) -> list[RosterEntry]:
    """Each shift's day and truck. A crew keeps one truck on all its days, as far as the fewest trucks allow."""
    own = [rounds[shift.crew] for shift in shifts]
    if not any(one.day for one in own):
        entries = zip(roster(problem, positions, shifts), own, strict=True)
        return [entry._replace(name=one.name, crew=one.crew or one.name) for entry, one in entries]
    trucks: dict[tuple[str, int, int], int] = {}
    known, seen = [RosterEntry(0, 0)] * len(rounds), Counter[tuple[str, int | None]]()
    for shift, one in sorted(zip(shifts, own, strict=True), key=lambda pair: pair[0].crew):
        crew = one.crew or one.name
        seen[crew, one.day] += 1
        truck = trucks.setdefault((crew, shift.vehicle, seen[crew, one.day]), len(trucks) + 1)
        known[shift.crew] = RosterEntry(one.day or 0, truck, one.name, crew)
    return update_roster(problem, positions, shifts, known, range(len(rounds)))


def _with_trucks(
    scenario: Scenario, shifts: Solution, crews: Sequence[RosterEntry], classes: Sequence[str]
) -> Scenario:
    """The scenario with each count of trucks raised to what the shifts need."""
    class_of = {crew.truck: classes[shift.vehicle] for shift, crew in zip(shifts, crews, strict=True)}
    trucks = Counter(class_of.values())
    rows = [
        row.replace(count=max(row.count, trucks[row.name])) if row.count else row
        for row in scenario.vehicle_classes
    ]
    return scenario.replace(vehicle_classes=rows)


def _notes_on_additions(asked: Scenario, needed: Scenario) -> Iterator[str]:
    if needed.days > asked.days:
        yield f"Today's rounds take {count(needed.days, 'day')}, and the set-up has {asked.days}."
    for before, after in zip(asked.vehicle_classes, needed.vehicle_classes, strict=True):
        if before.count != after.count:
            yield (
                f'Today\'s rounds need {after.count} trucks of the type "{after.name}", '
                f"and the set-up has {before.count}."
            )
