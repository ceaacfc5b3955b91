"""Edit a plan by hand: move streets and junctions to another trip or shift, or exchange them between two."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from solver.model.errors import InputError, raise_for_faults
from solver.model.plan import Plan, Shift, Unserved
from solver.model.plan_details.evenness import evenness_notes, shared_break_limit, with_evenness_notes
from solver.model.plan_details.shift_names import with_names
from solver.model.plan_details.truck_numbers import Slot, free_truck, renumbering, slot
from solver.model.rounds import NO_LOCKS, Locks, Place
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text.naming import day_name, shift_phrase
from solver.model.work import Watch
from solver.revising.breaches import EditRefused, WeightFormat, breaches, kg_in_words, time_in_words
from solver.revising.overruns import with_overruns
from solver.routing.checker import check_plan
from solver.routing.overnight_loads import with_morning_loads
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.route_transfer import RouteTransfer
from solver.routing.timeline import Timeline
from solver.search.kernels.constants import NEVER
from solver.search.solution import ShiftRoute, bad_day_excess, trips_of
from solver.search.trip_ordering import TripOrderer
from solver.search.warm_up import warm_up

#: A move to any trip of a shift tries this many of the nearest.
_TRIPS_TRIED = 3


class _TripIndex(NamedTuple):
    shift: int  # in the plan, from 0
    trip: int  # in the shift, from 0


class TargetTrip(NamedTuple):
    """A move's destination in an existing shift: one of its trips, a new trip, or any that fits."""

    day: int
    truck: int
    trip: int | Literal["new", "any"] = "any"  # from 1; a new one comes last


class NewShift(NamedTuple):
    """A move's destination in a shift of its own."""

    day: int
    vehicle_class: str


@dataclass(frozen=True)
class EditResult:
    """The plan after an edit, and what the edit changed."""

    plan: Plan  # it has passed the checker
    locks: Locks  # they follow a truck that gets another number
    shifts: tuple[tuple[Shift | None, Shift | None], ...]  # each that changed, before and after
    notes: tuple[str, ...] = ()


@dataclass
class _Draft:
    """An edit in progress: the plan, and each of its trips as modes."""

    plan: Plan
    locks: Locks
    weight: WeightFormat
    shifts: list[Shift]  # a new one has no steps
    trips: list[list[np.ndarray]]
    trip_of: dict[int, _TripIndex]  # by task


class PlanEditor:
    """Edits the plans of one scenario. It holds the travel times, so that each edit is quick.

    An edit that breaks a limit raises EditRefused. Only the shifts that give or take are touched.
    """

    def __init__(self, scenario: Scenario, streets: Streets) -> None:
        self._scenario, self._streets = scenario, streets
        warm_up()
        self._builder = builder = ProblemBuilder(scenario, streets)
        self._problem = problem = builder.problem(scenario)
        self._transfer, self._timeline = RouteTransfer(builder), Timeline(builder, problem, scenario)
        if not problem.tasks:
            raise InputError("There is nothing to edit: no truck can collect anything here.")
        self._orderer = TripOrderer(problem, Watch())

    def move(
        self,
        plan: Plan,
        places: Collection[Place],
        target: TargetTrip | NewShift,
        locks: Locks = NO_LOCKS,
        weight: WeightFormat = kg_in_words,
    ) -> EditResult:
        """Move all the waste at the places to the target, also any that the plan had left unserved."""
        draft, tasks = self._draft(plan, locks, weight), self._tasks(plan, places)
        if isinstance(target, NewShift):
            return self._edit(draft, dict.fromkeys(tasks, _TripIndex(self._open_shift(draft, target), 0)))
        number = next((n for n, shift in enumerate(plan.shifts) if slot(shift) == target[:2]), None)
        if number is None:
            raise InputError(f"The plan has no shift for truck {target.truck} on day {target.day}.")
        trips = len(draft.trips[number])
        if target.trip == "any":
            return self._to_any_trip(draft, tasks, number)
        if target.trip != "new" and not 1 <= target.trip <= trips:
            raise InputError(f"That shift has no trip {target.trip}.")
        trip = trips if target.trip == "new" else target.trip - 1
        return self._edit(draft, dict.fromkeys(tasks, _TripIndex(number, trip)))

    def exchange(
        self,
        plan: Plan,
        places: Collection[Place],
        locks: Locks = NO_LOCKS,
        weight: WeightFormat = kg_in_words,
    ) -> EditResult:
        """Swap places that lie on two shifts, or on two trips of one shift: each takes over the other's."""
        draft, tasks = self._draft(plan, locks, weight), self._tasks(plan, places)
        if any(task not in draft.trip_of for task in tasks):
            raise InputError("Some of the selection is not collected, so it has no crew to exchange with.")
        across_shifts = len({draft.trip_of[task].shift for task in tasks}) > 1
        sides: dict[int, list[int]] = defaultdict(list)
        for task in tasks:
            sides[draft.trip_of[task].shift if across_shifts else draft.trip_of[task].trip].append(task)
        if len(sides) != 2:
            raise InputError(
                "To exchange, select streets of exactly two shifts, or of two trips of one shift."
            )
        one, other = sides.values()
        # Each side goes to the trip that has most of the other.
        first = Counter(draft.trip_of[task] for task in one).most_common(1)[0][0]
        second = Counter(draft.trip_of[task] for task in other).most_common(1)[0][0]
        return self._edit(draft, dict.fromkeys(one, second) | dict.fromkeys(other, first))

    def _tasks(self, plan: Plan, places: Collection[Place]) -> list[int]:
        if not places:
            raise InputError("Select a street or a junction first.")
        located = [(task, key.place) for task, key in enumerate(self._transfer.keys)]
        if not plan.has_stands:  # a plan of an earlier release empties a container at its nearest junction
            located += self._transfer.nearest_junctions.items()
        selected, with_waste = set(places), {place for _, place in located}
        if idle := [place for place in places if place not in with_waste]:
            raise InputError(
                f"No truck can collect anything at {len(idle):,} of the places, such as {idle[0]}."
            )
        return sorted({task for task, place in located if place in selected})

    def _draft(self, plan: Plan, locks: Locks, weight: WeightFormat) -> _Draft:
        problem = self._problem
        routes = [route.modes for route in self._transfer.from_plan(problem, plan)]
        recognised = [len(problem.tasks_in(modes)) for modes in routes]
        if recognised != [len(shift.collections) for shift in plan.shifts]:
            raise InputError("The plan was made for another set-up. Re-plan it before editing it.")
        trips = [trips_of(problem, modes) for modes in routes]
        trip_of: dict[int, _TripIndex] = {}
        for number, own in enumerate(trips):
            for index, trip in enumerate(own):
                trip_of |= dict.fromkeys(problem.tasks_in(trip).tolist(), _TripIndex(number, index))
        return _Draft(plan, locks, weight, list(plan.shifts), trips, trip_of)

    def _open_shift(self, draft: _Draft, new: NewShift) -> int:
        scenario, name = self._scenario, new.vehicle_class
        if name not in self._transfer.classes or not 1 <= new.day <= scenario.days:
            raise InputError(f'The set-up has no "{name}" on day {new.day}.')
        empty = Shift(new.day, free_truck(draft.shifts, new.day, name), name, ())
        named = with_names(scenario, replace(draft.plan, shifts=(*draft.shifts, empty)))
        draft.shifts.append(named.shifts[-1])
        draft.trips.append([])
        return len(draft.shifts) - 1

    def _to_any_trip(self, draft: _Draft, tasks: list[int], number: int) -> EditResult:
        """Move the tasks to the shift's nearest trip that can take them. If none can, refuse as for the likeliest."""
        problem, vehicle = self._problem, self._vehicle(draft.shifts[number])
        tasks = [task for task in tasks if task not in draft.trip_of or draft.trip_of[task].shift != number]
        if not tasks:
            raise InputError("That shift collects all of the selection already. Choose one of its trips.")

        def overload_and_distance(index: int) -> tuple[int, float]:
            trip = draft.trips[number][index]
            load = problem.loads[[*problem.tasks_in(trip), *tasks]].sum()
            excess = max(load - problem.vehicles[vehicle].payload, 0)
            return excess, self._orderer.mean_time_to(vehicle, trip[:-1], np.array(tasks))

        refusals = []
        for index in sorted(range(len(draft.trips[number])), key=overload_and_distance)[:_TRIPS_TRIED]:
            try:
                return self._edit(draft, dict.fromkeys(tasks, _TripIndex(number, index)))
            except EditRefused as refusal:
                refusals.append(refusal)
        raise refusals[0]

    def _edit(self, draft: _Draft, wanted: Mapping[int, _TripIndex]) -> EditResult:
        """Put each task in the trip that is wanted for it, unless that breaks a lock or a limit."""
        moves = {task: trip for task, trip in wanted.items() if draft.trip_of.get(task) != trip}
        if not moves:
            raise InputError("That trip collects all of the selection already.")
        trips = {*moves.values(), *(draft.trip_of[task] for task in moves if task in draft.trip_of)}
        touched = sorted({trip.shift for trip in trips})
        if barred := [*self._lock_breaches(draft, moves, touched), *self._class_breaches(draft, moves)]:
            raise EditRefused("\n".join(barred))
        rebuilt = {number: self._rebuilt(draft, number, moves) for number in touched}
        shifts = [new for number, old in enumerate(draft.shifts) if (new := rebuilt.get(number, old))]
        changed = [(draft.shifts[number], new) for number, new in rebuilt.items() if new]
        broken = [one for _, new in changed for one in breaches(self._scenario, new, draft.weight)]
        broken = broken or [one for old, new in changed for one in self._on_time_breaches(old, new)]
        if broken := [*broken, *self._fleet_breaches(shifts)]:
            raise EditRefused("\n".join(broken))

        trucks = renumbering(shifts)
        numbered = {slot(shift): replace(shift, truck=trucks[slot(shift)]) for shift in shifts}
        locked = frozenset(slot(numbered[old]) for old in draft.locks.shifts if old in numbered)
        before = [draft.shifts[number] for number in touched]
        plan = self._checked_plan(draft, sorted(numbered.values(), key=slot), moves)
        pairs = tuple((old if old.steps else None, numbered.get(slot(old))) for old in before)
        notes = tuple(self._renumbering_notes(shifts, trucks))
        return EditResult(plan, replace(draft.locks, shifts=locked), pairs, notes)

    def _checked_plan(self, draft: _Draft, shifts: Sequence[Shift], moved: Collection[int]) -> Plan:
        """The draft's plan with these shifts, and with its notes, names and unserved waste brought up to date."""
        scenario, unserved = self._scenario, self._still_unserved(draft, moved)
        shifts = with_morning_loads(scenario, shifts)
        plan = replace(draft.plan, shifts=shifts, unserved=unserved, shortest_seconds=None, as_given=False)
        stale = evenness_notes(scenario, draft.plan.shifts)
        plan = with_names(scenario, with_evenness_notes(scenario, plan, stale))
        if any(shift.overrun_s for shift in draft.shifts):
            plan = with_overruns(scenario, plan)
        if plan.seconds < (bound := plan.lower_bound).seconds:
            # The bound of a plan stored in format 1 may count a break for every shift, whatever its length.
            fewer = max(bound.seconds - bound.shifts * scenario.break_s, 0)
            plan = replace(plan, lower_bound=replace(bound, seconds=fewer))
        raise_for_faults(check_plan(scenario, self._streets, plan)[:1], "edit")
        return plan

    def _rebuilt(self, draft: _Draft, number: int, moves: Mapping[int, _TripIndex]) -> Shift | None:
        """One shift after the moves, with each trip that changed put in order again. None if nothing is left of it."""
        problem, shift = self._problem, draft.shifts[number]
        vehicle, leaving = self._vehicle(shift), np.array(list(moves))
        trips: list[np.ndarray] = []
        for index, trip in enumerate([*draft.trips[number], np.empty(0, np.int32)]):
            added = np.array([task for task, to in moves.items() if to == (number, index)], np.int64)
            kept = np.delete(trip, np.flatnonzero(np.isin(problem.tasks_in(trip), leaving)))
            kept = kept if len(kept) > 1 else kept[:0]  # the landfill alone is no trip
            if len(added) or 0 < len(kept) < len(trip):
                kept = self._orderer.order(vehicle, trips[-1][-1] if trips else problem.depot, kept, added)
            if len(kept):
                trips.append(kept)
        if not trips:
            return None
        modes = self._orderer.with_landfills(vehicle, trips)
        around = np.concatenate(([problem.depot], modes, [problem.depot]))
        if problem.travel.between(problem.vehicles[vehicle].network, around[:-1], around[1:]).max() >= NEVER:
            raise EditRefused(f"There is no legal way for {self._phrase(shift)} between all of its streets.")
        route = ShiftRoute(vehicle, modes, 0)
        new = replace(shift, steps=self._timeline.steps(route))
        alike = [one for one in draft.shifts if one is not shift and one.vehicle_class == shift.vehicle_class]
        work = np.array([one.seconds - one.break_s for one in (new, *alike)])
        rest_s = int(problem.breaks.shared(work, shared_break_limit(self._scenario))[0])
        return new if rest_s == new.break_s else replace(shift, steps=self._timeline.steps(route, rest_s))

    def _lock_breaches(
        self, draft: _Draft, moves: Mapping[int, _TripIndex], touched: Sequence[int]
    ) -> Iterator[str]:
        for shift in (draft.shifts[number] for number in touched):
            if slot(shift) in draft.locks.shifts:
                yield f"The shift of {self._phrase(shift)} is locked. Unlock it first."
        changing = [task for task, to in moves.items() if draft.trip_of.get(task, to).shift != to.shift]
        if held := [task for task in changing if self._transfer.keys[task].place in draft.locks.places]:
            yield f"Locked to its crew: {self._in_words(held)}. Unlock it first."

    def _class_breaches(self, draft: _Draft, moves: Mapping[int, _TripIndex]) -> Iterator[str]:
        able = self._problem.least_by_task(self._problem.service) < NEVER
        for number in sorted({to.shift for to in moves.values()}):
            can, name = able[self._vehicle(draft.shifts[number])], draft.shifts[number].vehicle_class
            if barred := [task for task, to in moves.items() if to.shift == number and not can[task]]:
                yield f'A "{name}" may not collect, or cannot reach, {self._in_words(barred)}.'

    def _on_time_breaches(self, old: Shift, new: Shift) -> Iterator[str]:
        """A shift that was late too often before may stay so, as long as it gets no worse."""
        if not self._problem.on_time:
            return
        problem = self._problem.for_old_routes()
        routes = (self._transfer.from_shifts(problem, [shift])[0] for shift in (old, new))
        before, after = (bad_day_excess(problem, *route) if route else 0 for route in routes)
        if after > max(before, 0):
            excess = f"{time_in_words(after)} too long to finish on time on {self._scenario.on_time_pct:g}% of days"
            yield f"The shift of {self._phrase(new)} would be {excess}."

    def _fleet_breaches(self, shifts: Sequence[Shift]) -> Iterator[str]:
        counts = {row.name: row.count for row in self._scenario.vehicle_classes}
        days = {shift.day: day_name(shift) for shift in shifts}
        for (name, day), needed in Counter((shift.vehicle_class, shift.day) for shift in shifts).items():
            if (count := counts[name]) is not None and needed > count:
                yield f'{days[day]} would need {needed} trucks of the type "{name}", and the fleet has {count}.'

    def _still_unserved(self, draft: _Draft, moved: Collection[int]) -> tuple[Unserved, ...]:
        """The plan's unserved waste without the tasks that now have a trip. Causes and reasons are not compared."""
        tasks, junctions, taken = self._builder.tasks, self._transfer.nearest_junctions, Counter[Unserved]()
        for task in set(moved) - draft.trip_of.keys():
            item = tasks.unserved(tasks.possible[task], "fleet", "")
            taken[item] += 1
            if task in junctions and not draft.plan.has_stands:  # an earlier release lists it there
                taken[replace(item, stand=None, junction=junctions[task])] += 1
        left = []
        for item in draft.plan.unserved:
            taken[key := replace(item, cause="fleet", reason="")] -= 1
            if taken[key] < 0:
                left.append(item)
        return tuple(left)

    def _renumbering_notes(self, shifts: Sequence[Shift], trucks: Mapping[Slot, int]) -> Iterator[str]:
        for shift in shifts:
            # A crew with a name of its own keeps it, whichever truck it takes.
            if shift.truck != (truck := trucks[slot(shift)]) and not (shift.crew or shift.name):
                yield f"A truck is freed, so the shift of {self._phrase(shift)} passes to truck {truck}."

    def _phrase(self, shift: Shift) -> str:
        return shift_phrase(shift, self._scenario.days)

    def _vehicle(self, shift: Shift) -> int:
        return self._transfer.classes.index(shift.vehicle_class)

    def _in_words(self, tasks: Sequence[int]) -> str:
        """Name the tasks' places, as in "Alma Street and 3 more"."""
        known = self._builder.tasks
        name = max((known.name(known.possible[task]) for task in tasks), key=bool) or "an unnamed place"
        others = len({self._transfer.keys[task].place for task in tasks}) - 1
        return f"{name} and {others:,} more" if others else name
