"""Assign a new plan's shifts to today's weekdays and crews, so that as few streets as possible change either.

Each of the matchings is a linear assignment problem.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from solver.model.plan import Plan, Shift
from solver.model.plan_details.shift_names import crews_go_by_rounds, next_crew_name, with_names
from solver.model.plan_details.truck_numbers import Slot, renumbering, slot
from solver.model.scenario import Scenario
from solver.model.text.naming import crew_name, natural_order, naturally_sorted, round_name
from solver.routing.overnight_loads import with_morning_loads
from solver.studies.comparing.street_moves import streets_in_common

#: By a shift of today's and a shift of the new plan: the streets that both collect.
_StreetsInCommon = Counter[tuple[Slot, Slot]]


def following_today(scenario: Scenario, plan: Plan, today: Plan) -> tuple[Plan, dict[Slot, Slot]]:
    """The same routes, each on the weekday and with the crew that has most of its streets today.

    Shifts that shared a day still do. Also returns each shift's new day and truck, by its old ones.
    """
    today = _on_the_days_of(scenario, today)
    common = streets_in_common(today, plan)
    days = _assign_days(scenario, common)
    # Only a shift of the same day is a predecessor: a street that changes day is new to everyone.
    common = Counter(
        {(was, now): streets for (was, now), streets in common.items() if was[0] == days[now[0]]}
    )
    assigned = [replace(shift, crew="", name="") for shift in plan.shifts]
    if not crews_go_by_rounds(today.shifts):
        assigned = _with_crews(assigned, today, common)
    assigned = _with_rounds(assigned, plan, today, common, days)
    weekdays = {shift.day: shift.weekday for shift in today.shifts}
    assigned = [replace(one, day=days[one.day], weekday=weekdays.get(days[one.day], "")) for one in assigned]
    slots = {slot(old): slot(new) for old, new in zip(plan.shifts, assigned, strict=True)}
    shifts = with_morning_loads(scenario, sorted(assigned, key=slot))
    return with_names(scenario, replace(plan, shifts=shifts)), slots


def _on_the_days_of(scenario: Scenario, today: Plan) -> Plan:
    """With each weekday under the scenario's number for it. One that the scenario lacks comes after its last."""
    if not (scenario.weekdays and all(shift.weekday for shift in today.shifts)):
        return today
    numbers = {name: day for day, name in enumerate(scenario.weekdays, 1)}
    shifts = (replace(one, day=numbers.get(one.weekday, scenario.days + one.day)) for one in today.shifts)
    return replace(today, shifts=tuple(shifts))


def _assign_days(scenario: Scenario, common: _StreetsInCommon) -> dict[int, int]:
    """For each of the plan's days, the day that it becomes."""
    shared = np.zeros((scenario.days, scenario.days))
    for ((was, _), (now, _)), streets in common.items():
        if was <= scenario.days:
            shared[now - 1, was - 1] += streets
    # Where nothing speaks for a change, a day stays as it is.
    rows, columns = linear_sum_assignment(shared + np.eye(scenario.days) / (2 * scenario.days), maximize=True)
    return {int(row) + 1: int(column) + 1 for row, column in zip(rows, columns, strict=True)}


def _with_crews(shifts: Sequence[Shift], today: Plan, common: _StreetsInCommon) -> list[Shift]:
    """A crew for each truck, and as many more as take turns today. Those that keep most streets are chosen."""
    crew_of = {slot(shift): crew_name(shift) for shift in today.shifts}
    everyone = set(crew_of.values())
    known: Counter[tuple[Slot, str]] = Counter()
    for (was, now), streets in common.items():
        known[now, crew_of[was]] += streets

    crews: dict[Slot, str] = {}
    for vehicle_class, _ in Counter(shift.vehicle_class for shift in shifts).most_common():
        own = [shift for shift in shifts if shift.vehicle_class == vehicle_class]
        trucks = len({shift.truck for shift in own})
        # The crews of another class in use are left to that class.
        other_classes = {shift.vehicle_class for shift in shifts} - {vehicle_class}
        names = {crew_name(shift) for shift in today.shifts if shift.vehicle_class not in other_classes}
        free = naturally_sorted(names - set(crews.values()))
        for _ in range(trucks - len(free)):
            free.append(next_crew_name(everyone))
            everyone.add(free[-1])
        todays = [shift for shift in today.shifts if shift.vehicle_class == vehicle_class]
        taking_turns = len(set(map(crew_name, todays))) - len({shift.truck for shift in todays})
        crews |= _best_crews(own, free, trucks + max(taking_turns, 0), known)
    numbers = {crew: number for number, crew in enumerate(naturally_sorted(set(crews.values())), 1)}
    crewed = [replace(one, crew=crews[slot(one)], truck=numbers[crews[slot(one)]]) for one in shifts]
    shared_trucks = renumbering(crewed)
    return [replace(one, truck=shared_trucks[slot(one)]) for one in crewed]


def _best_crews(
    shifts: Sequence[Shift], crews: Sequence[str], wanted: int, known: Counter[tuple[Slot, str]]
) -> dict[Slot, str]:
    """A crew for each shift, from only so many of the crews. The one that would be missed least is left out first."""
    by_day = [[slot(one) for one in shifts if one.day == day] for day in sorted({one.day for one in shifts})]
    tables = [np.array([[known[slot, crew] for crew in crews] for slot in slots]) for slots in by_day]

    def streets_kept(chosen: list[int]) -> int:
        narrowed = (table[:, chosen] for table in tables)
        return sum(int(table[linear_sum_assignment(table, maximize=True)].sum()) for table in narrowed)

    chosen = list(range(len(crews)))
    while len(chosen) > wanted:
        chosen = max(([one for one in chosen if one != out] for out in reversed(chosen)), key=streets_kept)
    return {
        slots[row]: crews[chosen[column]]
        for slots, table in zip(by_day, tables, strict=True)
        for row, column in zip(*linear_sum_assignment(table[:, chosen], maximize=True), strict=True)
    }


def _with_rounds(
    shifts: Sequence[Shift], plan: Plan, today: Plan, common: _StreetsInCommon, days: dict[int, int]
) -> list[Shift]:
    """Each takes the name of the round of its day that it is most like, or else one that is left over.

    `shifts` are the plan's, in its order.
    """
    by_rounds = crews_go_by_rounds(today.shifts)
    if not by_rounds and not any(map(round_name, today.shifts)):
        return list(shifts)
    rounds = sorted(today.shifts, key=lambda one: natural_order(one.name))
    predecessors: dict[int, Shift] = {}
    for day, todays_day in days.items():
        own = [number for number, shift in enumerate(plan.shifts) if shift.day == day]
        theirs = [shift for shift in rounds if shift.day == todays_day]
        table = [[common[slot(was), slot(plan.shifts[number])] for was in theirs] for number in own]
        pairs = linear_sum_assignment(np.reshape(table, (len(own), len(theirs))), maximize=True)
        predecessors |= {own[row]: theirs[column] for row, column in zip(*pairs, strict=True)}

    named, taken = list(shifts), {shift.name for shift in rounds if shift.name}
    in_use = {was.name for was in predecessors.values()}
    left_over = iter({one.name: one for one in rounds if one.name not in in_use}.values())
    for number in sorted(range(len(named)), key=lambda number: days[plan.shifts[number].day]):
        was = predecessors.get(number) or next(left_over, None)
        name = was.name if was else next_crew_name(taken, "Extra round")
        taken.add(name)
        crew = named[number].crew or (crew_name(was) if was else name)
        named[number] = replace(named[number], name=name, crew=crew)
    return named
