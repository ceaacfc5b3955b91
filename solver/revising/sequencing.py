"""Put today's rounds in order, each as short as can be found, with no street leaving its crew."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.model.errors import CheckError, InputError
from solver.model.plan import Plan
from solver.model.plan_details.evenness import evenness_notes, with_evenness_notes
from solver.model.plan_details.stopping import as_stopped
from solver.model.rounds import Place, Round
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text.clock import DAY_MIN
from solver.model.text.words import count
from solver.model.work import Budget, Watch
from solver.planning import Planner, budget_for
from solver.revising.overruns import with_overruns
from solver.revising.previous_plan import PreviousPlan, with_known_paths
from solver.revising.roster_update import update_roster
from solver.routing.assemble import RosterEntry
from solver.routing.checker import check_plan
from solver.routing.roster import roster
from solver.routing.route_transfer import RouteTransfer
from solver.search.kernels.constants import NONE
from solver.search.problem import Problem
from solver.search.shaping.crew_assignment import CrewAssignment, nearest_owner
from solver.search.shaping.minimal_change import MinimalChangeSearch
from solver.search.solution import Solution, is_feasible
from solver.search.splitting import Splitter
from solver.search.travel.neighbours import nearest_tour


class SequencedRounds(NamedTuple):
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
    """Waste that is in no round goes to the nearest crew, so that the plan can be set against any other.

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
    loose = scenario.replace(
        days=days, grace_min=DAY_MIN - scenario.shift_min, vehicle_classes=uncounted, on_time_pct=None
    )
    problem = planner.problem(loose)
    budget = budget_for(problem, budget)
    planner.prepare_travel(problem, budget)
    home, classes, notes = _homes(planner, problem, rounds)
    start = _first_order(problem, home, classes, rounds)
    claims = CrewAssignment(home, home != NONE, np.zeros(len(rounds), int))
    left = np.flatnonzero(home == NONE)
    found = MinimalChangeSearch(problem.without(left), claims, planner.places, budget, watch).polish(start)
    stopped, orders = watch.cancelled, found
    if old:
        earlier = PreviousPlan(planner.builder, loose, problem, old)
        found = earlier.in_known_order(found, unless_shorter=old.stopped)
        all_known = all(one is not other for one, other in zip(found, orders, strict=True))
        stopped = stopped and (old.stopped or not all_known)
    crews = _crews(problem, planner.places, found, rounds)
    needed = _with_trucks(scenario.replace(days=days), found, crews, RouteTransfer(planner.builder).classes)
    over_s = int(problem.length(max(shift.time for shift in found))) - scenario.planned_limit_s
    lenient = needed.replace(grace_min=scenario.grace_min + max(math.ceil(over_s / 60), 0))
    plan = planner.finish(lenient, planner.problem(lenient), found, crews=crews)
    plan = with_known_paths(lenient, streets, plan, old) if old else plan
    plan = replace(plan, notes=(*notes, *_added(scenario, needed), *plan.notes), as_given=True)
    _, plan = without_added_grace(scenario, lenient, plan)
    if faults := check_plan(needed, streets, plan):
        raise CheckError(
            f"The plan failed its check and is withheld. This is a fault in Kerbline.\n{faults[0]}"
        )
    return SequencedRounds(needed, as_stopped(plan) if stopped else plan)


def without_added_grace(asked: Scenario, lenient: Scenario, plan: Plan) -> SequencedRounds:
    """For rounds that were put in order under more grace than was asked for: the same under the user's limit."""
    scenario, stale = lenient.replace(grace_min=asked.grace_min), evenness_notes(lenient, plan.shifts)
    plan = replace(plan, notes=tuple(note for note in plan.notes if note not in stale))
    return SequencedRounds(scenario, with_overruns(scenario, with_evenness_notes(scenario, plan)))


def _homes(
    planner: Planner, problem: Problem, rounds: Sequence[Round]
) -> tuple[np.ndarray, np.ndarray, list[str]]:
    """[task]: its round. [round]: its vehicle class. And what had to be assumed."""
    handover = RouteTransfer(planner.builder)
    whole: dict[Place, int] = {}
    sides = {}
    for number, one in enumerate(rounds):
        for place, kerb in one.places:
            if kerb in ("left", "right"):
                sides[place, kerb] = number
                whole.setdefault(place, number)
            else:
                whole[place] = number
    home = np.array([sides.get(stop, whole.get(stop[0], NONE)) for stop in handover.stops])  # type: ignore[arg-type]
    for task, junction in handover.nearest_junctions.items():
        # A container goes with its side of its street, unless a round names its junction.
        side = handover.stops[task][0], planner.builder.tasks.possible[task].kerb
        home[task] = whole.get(junction, sides.get(side, home[task]))  # type: ignore[arg-type]
    classes = []
    for number, one in enumerate(rounds):
        if one.vehicle_class is not None and one.vehicle_class not in handover.classes:
            raise InputError(f'The round "{one.name}" needs a "{one.vehicle_class}", and the fleet has none.')
        most = int(problem.can_serve[:, home == number].sum(axis=1).argmax())
        classes.append(most if one.vehicle_class is None else handover.classes.index(one.vehicle_class))
    barred = (home != NONE) & ~problem.can_serve[np.array(classes)[home], np.arange(problem.tasks)]
    unnamed = home == NONE
    home = nearest_owner(problem, planner.places, np.where(barred, NONE, home), np.array(classes))
    if (home == NONE).all():
        raise InputError("None of the rounds has a street with waste that its truck can collect.")
    notes = []
    for tasks, why in ((unnamed, "in no round"), (barred, "out of reach of the round's own truck")):
        if places := {handover.stops[task][0] for task in np.flatnonzero(tasks & (home != NONE))}:
            share = problem.loads[tasks & (home != NONE)].sum() / problem.loads.sum()
            notes.append(
                f"Streets and junctions that are {why} go to the nearest crew that can collect them: "
                f"{len(places):,}, with {share:.1%} of the waste."
            )
    if idle := [one.name for number, one in enumerate(rounds) if number not in home]:
        notes.append(f'Rounds with nothing to collect are left out: {len(idle):,}, such as "{idle[0]}".')
    return home, np.array(classes), notes


def _first_order(
    problem: Problem, home: np.ndarray, classes: np.ndarray, rounds: Sequence[Round]
) -> Solution:
    shifts = []
    for number in np.unique(home[home != NONE]).tolist():
        vehicle = int(classes[number])
        cut = Splitter(
            problem, vehicle, nearest_tour(problem, vehicle, np.flatnonzero(home == number))
        ).into_shifts(1)
        if len(cut) != 1 or not is_feasible(cut):
            closing = ", or could not unload before the landfill closes" * bool(
                (problem.closes < problem.limit).any()
            )
            raise InputError(
                f'The round "{rounds[number].name}" would take more than 24 hours{closing}. If it is spread over '
                "several days, give each street its day. Otherwise check the waste and times in the set-up."
            )
        shifts.append(cut[0]._replace(crew=number))
    return tuple(shifts)


def _crews(
    problem: Problem, places: np.ndarray, shifts: Solution, rounds: Sequence[Round]
) -> list[RosterEntry]:
    """A crew that works on several days keeps one truck, as far as the fewest trucks allow."""
    own = [rounds[shift.crew] for shift in shifts]
    if not any(one.day for one in own):
        slots = roster(problem, places, shifts)
        return [
            RosterEntry(*slot, one.name, one.crew or one.name) for slot, one in zip(slots, own, strict=True)
        ]
    trucks: dict[tuple[str, int, int], int] = {}
    known, seen = [RosterEntry(0, 0)] * len(rounds), Counter[tuple[str, int | None]]()
    for shift, one in sorted(zip(shifts, own, strict=True), key=lambda pair: pair[0].crew):
        crew = one.crew or one.name
        seen[crew, one.day] += 1
        truck = trucks.setdefault((crew, shift.vehicle, seen[crew, one.day]), len(trucks) + 1)
        known[shift.crew] = RosterEntry(one.day or 0, truck, one.name, crew)
    return update_roster(problem, places, shifts, known, range(len(rounds)))


def _with_trucks(
    scenario: Scenario, shifts: Solution, crews: Sequence[RosterEntry], classes: Sequence[str]
) -> Scenario:
    trucks = Counter(
        name for name, _ in {(classes[s.vehicle], crew.truck) for s, crew in zip(shifts, crews, strict=True)}
    )
    rows = [
        row.replace(count=max(row.count, trucks[row.name])) if row.count else row
        for row in scenario.vehicle_classes
    ]
    return scenario.replace(vehicle_classes=rows)


def _added(asked: Scenario, needed: Scenario) -> Iterator[str]:
    if needed.days > asked.days:
        yield f"Today's rounds take {count(needed.days, 'day')}, and the set-up has {asked.days}."
    for before, after in zip(asked.vehicle_classes, needed.vehicle_classes, strict=True):
        if before.count != after.count:
            yield (
                f'Today\'s rounds need {after.count} trucks of the type "{after.name}", '
                f"and the set-up has {before.count}."
            )
