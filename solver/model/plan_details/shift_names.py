"""Give a plan's shifts the town's names for their weekdays and crews."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import zip_longest

from solver.model.plan import Plan, Shift
from solver.model.scenario import Scenario
from solver.model.text.naming import crew_name, naturally_sorted
from solver.model.text.words import free_name

_NUMBERED = re.compile(r"(.*?)(\d{1,9})")
_CREW_WORD = re.compile(r"(crew|truck|team|vehicle|kolonne)\b", re.IGNORECASE)
_DISTINCT_SHARE = 0.8  # if more of the shifts than this have names of their own, the names are of rounds


def with_names(scenario: Scenario, plan: Plan) -> Plan:
    """The plan with each shift's weekday. A shift that has no crew yet gets one that is free on its day."""
    weekdays = {shift.day: shift.weekday for shift in plan.shifts if shift.weekday}
    weekdays |= dict(enumerate(scenario.weekdays, 1))
    shifts = [
        replace(shift, weekday=weekdays.get(shift.day, ""), crew=shift.crew or shift.name)
        for shift in plan.shifts
    ]
    if scenario.names.crews or any(shift.crew for shift in shifts):
        for number, shift in enumerate(shifts):
            if not shift.crew:
                shifts[number] = replace(shift, crew=_free_crew(shift, shifts, scenario.names.crews))
    return plan if tuple(shifts) == plan.shifts else replace(plan, shifts=tuple(shifts))


def with_other_names(old: Scenario, new: Scenario, plan: Plan, *, keep_weekdays: bool = False) -> Plan:
    """The plan with the weekdays and crews of the scenario `new` in place of those of `old`."""
    crews = {was: now for was, now in zip_longest(old.names.crews, new.names.crews, fillvalue="") if was}
    forget_weekdays = old.weekdays != new.weekdays and not keep_weekdays
    shifts = tuple(
        replace(
            shift,
            crew=shift.crew if shift.name else crews.get(shift.crew, shift.crew),
            weekday="" if forget_weekdays else shift.weekday,
        )
        for shift in plan.shifts
    )
    if keep_weekdays and any(shift.weekday for shift in shifts):
        new = new.model_copy(update={"names": new.names.replace(weekdays=())})
    named = with_names(new, replace(plan, shifts=shifts, as_given=plan.is_todays))
    return plan if named.shifts == plan.shifts else named


def crews_go_by_rounds(shifts: Sequence[Shift]) -> bool:
    """Whether the names are those of rounds: hardly any comes up on two days, and none begins like "Crew 1"."""
    names = [crew_name(shift) for shift in shifts]
    if any(_CREW_WORD.match(name) for name in names):
        return False
    return len({shift.day for shift in shifts}) > 1 and len(set(names)) > _DISTINCT_SHARE * len(names)


def next_crew_name(taken: Collection[str], otherwise: str = "Extra crew") -> str:
    """A name that is not taken. After "Truck 1" to "Truck 7" it is "Truck 8"."""
    numbered = [found for name in taken if (found := _NUMBERED.fullmatch(name))]
    if len(numbered) == len(taken) and len({found[1].casefold() for found in numbered}) == 1:
        last = max(numbered, key=lambda found: int(found[2]))
        return f"{last[1]}{int(last[2]) + 1:0{len(last[2])}d}"
    folded = [name.casefold() for name in taken]
    return otherwise + free_name(otherwise.casefold(), folded).removeprefix(otherwise.casefold())


def _free_crew(shift: Shift, shifts: Sequence[Shift], listed: Sequence[str]) -> str:
    """A crew that is free on the shift's day; empty if its truck's number will do. `listed` are the scenario's."""
    named = [one for one in shifts if one.crew]
    names = {one.crew for one in named}
    busy = {one.crew.casefold() for one in named if one.day == shift.day}
    usual = [one.crew for one in named if one.truck == shift.truck]
    if names <= set(listed):
        own = filter(None, listed[shift.truck - 1 : shift.truck])
        if free := [name for name in (*usual, *own) if name.casefold() not in busy]:
            return free[0]
        if crew_name(shift).casefold() not in {name.casefold() for name in listed}:
            return ""
        return next_crew_name(set(filter(None, listed)))
    others = naturally_sorted(one.crew for one in named if one.vehicle_class == shift.vehicle_class)
    free = [name for name in (*usual, *others) if name.casefold() not in busy]
    return free[0] if free and not crews_go_by_rounds(named) else next_crew_name(names)
