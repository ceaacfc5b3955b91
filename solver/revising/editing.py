"""Edit a plan by hand: move streets and junctions to another trip or shift, or exchange them between two."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from solver.model.errors import CheckError, InputError
from solver.model.plan import Plan, Shift, Unserved
from solver.model.plan_details.evenness import shared_break_limit, with_evenness_notes
from solver.model.plan_details.shift_names import with_names
from solver.model.plan_details.truck_numbers import Slot, free_truck, renumbering, slot
from solver.model.rounds import Locks, Place
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text.naming import day_name, shift_phrase
from solver.model.work import Watch
from solver.revising.breaches import Breach, EditRefused, WeightFormat, breaches, kg_in_words, time_in_words
from solver.revising.overruns import with_overruns
from solver.routing.checker import check_plan
from solver.routing.overnight_loads import with_morning_loads
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.route_transfer import RouteTransfer
from solver.routing.timeline import Timeline
from solver.search import solution
from solver.search.kernels.constants import NEVER
from solver.search.solution import bad_day_excess
from solver.search.trip_ordering import TripOrderer
from solver.search.warm_up import warm_up

#: Where the trip is left open, so many of the nearest are tried.
_TRIPS_TRIED = 3
NO_LOCKS = Locks()

#: A shift's place in the plan, and the trip's within it. Both count from 0.
_Trip = tuple[int, int]


class TargetTrip(NamedTuple):
    day: int
    truck: int
    trip: int | Literal["new", "any"] = "any"  # from 1; a new one comes last


class NewShift(NamedTuple):
    day: int
    vehicle_class: str


@dataclass(frozen=True)
class EditResult:
    plan: Plan  # it has passed the checker
    locks: Locks  # they follow a truck that gets another number
    shifts: tuple[tuple[Shift | None, Shift | None], ...]  # each that changed, before and after
    places: frozenset[Place]  # those that moved
    notes: tuple[str, ...] = ()


@dataclass
class _Draft:
    """A plan, and its shifts as modes."""

    plan: Plan
    locks: Locks
    weight: WeightFormat
    shifts: list[Shift]  # a new one has no steps
    trips: list[list[np.ndarray]]
    trip_of: dict[int, _Trip]  # by task


class PlanEditor:
    """Holds a scenario's travel times, so that each edit of its plans is quick.

    An edit that breaks a limit raises Refused. Only the shifts that give or take are touched.
    """

    def __init__(self, scenario: Scenario, streets: Streets, watch: Watch | None = None) -> None:
        self._scenario, self._streets = scenario, streets
        warm_up(watch)
        self._job = job = ProblemBuilder(scenario, streets)
        self._problem = problem = job.problem(job.town.scenario)
        self._handover, self._timeline = RouteTransfer(job), Timeline(job, problem, scenario)
        self._tasks_at: dict[Place | None, list[int]] = defaultdict(list)
        for task, (place, _) in enumerate(self._handover.stops):
            self._tasks_at[place].append(task)
        #: By junction: the containers that a plan of an earlier release empties there.
        self._containers_at: dict[Place, list[int]] = defaultdict(list)
        for task, junction in self._handover.nearest_junctions.items():
            self._containers_at[junction].append(task)
        if not problem.tasks:
            raise InputError("There is nothing to edit: no truck can collect anything here.")
        self._orderer = TripOrderer(problem, watch or Watch())

    def move(
        self,
        plan: Plan,
        places: Collection[Place],
        target: TargetTrip | NewShift,
        locks: Locks = NO_LOCKS,
        weight: WeightFormat = kg_in_words,
    ) -> EditResult:
        """All that is collected at the places goes to the target, as does what the plan had left there."""
        draft, tasks = self._draft(plan, locks, weight), self._tasks(plan, places)
        if isinstance(target, NewShift):
            return self._edit(draft, dict.fromkeys(tasks, (self._open_shift(draft, target), 0)))
        number = next((n for n, shift in enumerate(plan.shifts) if slot(shift) == target[:2]), None)
        if number is None:
            raise InputError(f"The plan has no shift for truck {target.truck} on day {target.day}.")
        trips = len(draft.trips[number])
        if target.trip == "any":
            return self._to_any_trip(draft, tasks, number)
        if target.trip != "new" and not 1 <= target.trip <= trips:
            raise InputError(f"That shift has no trip {target.trip}.")
        trip = trips if target.trip == "new" else target.trip - 1
        return self._edit(draft, dict.fromkeys(tasks, (number, trip)))

    def exchange(
        self,
        plan: Plan,
        places: Collection[Place],
        locks: Locks = NO_LOCKS,
        weight: WeightFormat = kg_in_words,
    ) -> EditResult:
        """The places lie on two shifts, or on two trips of one. Each takes over the other's."""
        draft, tasks = self._draft(plan, locks, weight), self._tasks(plan, places)
        if any(task not in draft.trip_of for task in tasks):
            raise InputError("Some of the selection is not collected, so it has no crew to exchange with.")
        depth = 1 if len({draft.trip_of[task][0] for task in tasks}) > 1 else 2
        sides: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for task in tasks:
            sides[draft.trip_of[task][:depth]].append(task)
        if len(sides) != 2:
            raise InputError(
                "To exchange, select streets of exactly two shifts, or of two trips of one shift."
            )
        one, other = sides.values()
        first, second = (
            Counter(draft.trip_of[task] for task in side).most_common(1)[0][0] for side in (one, other)
        )
        return self._edit(draft, dict.fromkeys(one, second) | dict.fromkeys(other, first))

    def _tasks(self, plan: Plan, places: Collection[Place]) -> list[int]:
        if not places:
            raise InputError("Select a street or a junction first.")
        earlier = {} if plan.has_stands else self._containers_at
        found = {place: [*self._tasks_at.get(place, ()), *earlier.get(place, ())] for place in places}
        if idle := [place for place, tasks in found.items() if not tasks]:
            raise InputError(
                f"No truck can collect anything at {len(idle):,} of the places, such as {idle[0]}."
            )
        return sorted({task for tasks in found.values() for task in tasks})

    def _draft(self, plan: Plan, locks: Locks, weight: WeightFormat) -> _Draft:
        problem = self._problem
        read = [modes for _, modes in self._handover.from_plan(problem, plan)]
        collects = [sum(step.kind == "collect" for step in shift.steps) for shift in plan.shifts]
        if collects != [len(problem.tasks_in(modes)) for modes in read]:
            raise InputError("The plan was made for another set-up. Re-plan it before editing it.")
        trips = [solution.trips_of(problem, modes) for modes in read]
        trip_of = {
            task: (number, place)
            for number, own in enumerate(trips)
            for place, trip in enumerate(own)
            for task in problem.tasks_in(trip).tolist()
        }
        return _Draft(plan, locks, weight, list(plan.shifts), trips, trip_of)

    def _open_shift(self, draft: _Draft, new: NewShift) -> int:
        scenario, name = self._scenario, new.vehicle_class
        if name not in self._handover.classes or not 1 <= new.day <= scenario.days:
            raise InputError(f'The set-up has no "{name}" on day {new.day}.')
        empty = Shift(new.day, free_truck(draft.shifts, new.day, name), name, ())
        draft.shifts.append(
            with_names(scenario, replace(draft.plan, shifts=(*draft.shifts, empty))).shifts[-1]
        )
        draft.trips.append([])
        return len(draft.shifts) - 1

    def _to_any_trip(self, draft: _Draft, tasks: list[int], number: int) -> EditResult:
        """The nearest trip that can take them. If none can, the refusal is that of the likeliest."""
        problem, vehicle = self._problem, self._vehicle(draft.shifts[number])
        tasks = [task for task in tasks if draft.trip_of.get(task, (None,))[0] != number]
        if not tasks:
            raise InputError("That shift collects all of the selection already. Choose one of its trips.")

        def promise(place: int) -> tuple[int, float]:
            trip = draft.trips[number][place]
            load = problem.loads[[*problem.tasks_in(trip), *tasks]].sum()
            excess = max(load - problem.vehicles[vehicle].payload, 0)
            return excess, self._orderer.mean_time_to(vehicle, trip[:-1], np.array(tasks))

        refusals = []
        for place in sorted(range(len(draft.trips[number])), key=promise)[:_TRIPS_TRIED]:
            try:
                return self._edit(draft, dict.fromkeys(tasks, (number, place)))
            except EditRefused as refusal:
                refusals.append(refusal)
        raise refusals[0]

    def _edit(self, draft: _Draft, wanted: Mapping[int, _Trip]) -> EditResult:
        moves = {task: trip for task, trip in wanted.items() if draft.trip_of.get(task) != trip}
        if not moves:
            raise InputError("That trip collects all of the selection already.")
        trips = {*moves.values(), *(draft.trip_of[task] for task in moves if task in draft.trip_of)}
        touched = sorted({number for number, _ in trips})
        if barred := [*self._against_locks(draft, moves, touched), *self._against_classes(draft, moves)]:
            raise EditRefused(*barred)
        rebuilt = {number: self._rebuilt(draft, number, moves) for number in touched}
        shifts = [new for number, old in enumerate(draft.shifts) if (new := rebuilt.get(number, old))]
        broken = [
            breach
            for shift in filter(None, rebuilt.values())
            for breach in breaches(self._scenario, shift, draft.weight)
        ]
        for number, new in () if broken else rebuilt.items():
            broken += self._against_bad_days(draft.shifts[number], new)
        if broken := [*broken, *self._against_counts(shifts)]:
            raise EditRefused(*broken)

        trucks = renumbering(shifts)
        numbered = {slot(shift): replace(shift, truck=trucks[slot(shift)]) for shift in shifts}
        plan = replace(
            draft.plan,
            shifts=with_morning_loads(self._scenario, sorted(numbered.values(), key=slot)),
            unserved=self._still_left(draft, moves),
            shortest_seconds=None,
            as_given=False,
        )
        plan = with_names(self._scenario, with_evenness_notes(self._scenario, plan, draft.plan))
        if any(shift.overrun_s for shift in draft.shifts):
            plan = with_overruns(self._scenario, plan)
        if plan.seconds < (bound := plan.lower_bound).seconds:
            # The bound of a plan stored in format 1 may count a break for every shift, whatever its length.
            fewer = max(bound.seconds - bound.shifts * self._scenario.break_s, 0)
            plan = replace(plan, lower_bound=replace(bound, seconds=fewer))
        if faults := check_plan(self._scenario, self._streets, plan):
            raise CheckError(
                f"The edit failed its check and is withheld. This is a fault in Kerbline.\n{faults[0]}"
            )
        locked = frozenset(slot(numbered[old]) for old in draft.locks.shifts if old in numbered)
        before = [draft.shifts[number] for number in touched]
        return EditResult(
            plan,
            replace(draft.locks, shifts=locked),
            tuple((old if old.steps else None, numbered.get(slot(old))) for old in before),
            self._places(moves),
            tuple(self._renumbered(shifts, trucks)),
        )

    def _rebuilt(self, draft: _Draft, number: int, moves: Mapping[int, _Trip]) -> Shift | None:
        """None if nothing is left of the shift."""
        problem, shift = self._problem, draft.shifts[number]
        vehicle, leaving = self._vehicle(shift), np.array(list(moves))
        trips: list[np.ndarray] = []
        for place, trip in enumerate([*draft.trips[number], np.empty(0, np.int32)]):
            added = np.array([task for task, to in moves.items() if to == (number, place)], np.int64)
            kept = np.delete(trip, np.flatnonzero(np.isin(problem.tasks_in(trip), leaving)))
            kept = kept if len(kept) > 1 else kept[:0]
            if len(added) or 0 < len(kept) < len(trip):
                kept = self._orderer.order(vehicle, trips[-1][-1] if trips else problem.depot, kept, added)
            if len(kept):
                trips.append(kept)
        if not trips:
            return None
        modes = self._orderer.with_landfills(vehicle, trips)
        around = np.concatenate(([problem.depot], modes, [problem.depot]))
        if problem.travel.between(problem.vehicles[vehicle].network, around[:-1], around[1:]).max() >= NEVER:
            name = shift_phrase(shift, self._scenario.days)
            raise EditRefused(
                Breach("class", 1, f"There is no legal way for {name} between all of its streets.")
            )
        route = solution.ShiftRoute(vehicle, modes, 0)
        new = replace(shift, steps=self._timeline.steps(route))
        alike = [one for one in draft.shifts if one is not shift and one.vehicle_class == shift.vehicle_class]
        work = np.array([one.seconds - one.break_s for one in (new, *alike)])
        rest_s = int(problem.breaks.shared(work, shared_break_limit(self._scenario))[0])
        return new if rest_s == new.break_s else replace(shift, steps=self._timeline.steps(route, rest_s))

    def _against_locks(
        self, draft: _Draft, moves: Mapping[int, _Trip], touched: Sequence[int]
    ) -> Iterator[Breach]:
        for shift in (draft.shifts[number] for number in touched):
            if slot(shift) in draft.locks.shifts:
                name = shift_phrase(shift, self._scenario.days)
                yield Breach(
                    "lock", len(self._places(moves)), f"The shift of {name} is locked. Unlock it first."
                )
        changing = [task for task, to in moves.items() if draft.trip_of.get(task, to)[0] != to[0]]
        if held := [task for task in changing if self._handover.stops[task][0] in draft.locks.places]:
            words = f"Locked to its crew: {self._some(held)}. Unlock it first."
            yield Breach("lock", len(self._places(held)), words)

    def _against_classes(self, draft: _Draft, moves: Mapping[int, _Trip]) -> Iterator[Breach]:
        able = self._problem.least_by_task(self._problem.service) < NEVER
        for number in sorted({number for number, _ in moves.values()}):
            shift = draft.shifts[number]
            can = able[self._vehicle(shift)]
            if barred := [task for task, to in moves.items() if to[0] == number and not can[task]]:
                words = f'A "{shift.vehicle_class}" may not collect, or cannot reach, {self._some(barred)}.'
                yield Breach("class", len(self._places(barred)), words)

    def _against_bad_days(self, old: Shift, new: Shift | None) -> Iterator[Breach]:
        """A shift that was late too often before may stay so, as long as it gets no worse."""
        if not (new and self._problem.on_time):
            return
        problem = self._problem.for_old_routes()
        before, after = (
            bad_day_excess(problem, *route)
            if (route := self._handover.from_shifts(problem, [shift])[0])
            else 0
            for shift in (old, new)
        )
        if after > max(before, 0):
            name, share = shift_phrase(new, self._scenario.days), self._scenario.on_time_pct
            words = f"The shift of {name} would be {time_in_words(after)} too long to finish on time on {share:g}% of days."
            yield Breach("shift", after, words)

    def _against_counts(self, shifts: Sequence[Shift]) -> Iterator[Breach]:
        counts = {row.name: row.count for row in self._scenario.vehicle_classes}
        days = {shift.day: day_name(shift) for shift in shifts}
        for (name, day), needed in Counter((shift.vehicle_class, shift.day) for shift in shifts).items():
            if (count := counts[name]) is not None and needed > count:
                words = (
                    f'{days[day]} would need {needed} trucks of the type "{name}", and the fleet has {count}.'
                )
                yield Breach("fleet", needed - count, words)

    def _still_left(self, draft: _Draft, moves: Mapping[int, _Trip]) -> tuple[Unserved, ...]:
        tasks = self._job.tasks

        def key(item: Unserved) -> Unserved:
            return replace(item, cause="fleet", reason="")

        taken = Counter(
            tasks.unserved(tasks.possible[task], "fleet", "") for task in moves if task not in draft.trip_of
        )
        for task in () if draft.plan.has_stands else self._handover.nearest_junctions.keys() & moves:
            if task not in draft.trip_of:  # an earlier release lists a container under its nearest junction
                item = tasks.unserved(tasks.possible[task], "fleet", "")
                taken[replace(item, stand=None, junction=self._handover.nearest_junctions[task])] += 1
        left = []
        for item in draft.plan.unserved:
            taken[key(item)] -= 1
            if taken[key(item)] < 0:
                left.append(item)
        return tuple(left)

    def _renumbered(self, shifts: Sequence[Shift], trucks: Mapping[Slot, int]) -> Iterator[str]:
        for shift in shifts:
            # A crew with a name of its own keeps it, whichever truck it takes.
            if shift.truck != (truck := trucks[slot(shift)]) and not (shift.crew or shift.name):
                name = shift_phrase(shift, self._scenario.days)
                yield f"A truck is freed, so the shift of {name} passes to truck {truck}."

    def _vehicle(self, shift: Shift) -> int:
        return self._handover.classes.index(shift.vehicle_class)

    def _places(self, tasks: Collection[int]) -> frozenset[Place]:
        return frozenset(place for task in tasks if (place := self._handover.stops[task][0]) is not None)

    def _some(self, tasks: Sequence[int]) -> str:
        """As in "Alma Street and 3 more"."""
        known = self._job.tasks
        name = max((known.name(known.possible[task]) for task in tasks), key=bool) or "an unnamed place"
        others = len(self._places(tasks)) - 1
        return f"{name} and {others:,} more" if others else name
