"""Name a shift's weekday, crew and round. Every screen, sheet, file and message takes the names from here.

A shift carries the town's own names. Where it has none, its day and its truck go by their numbers.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple
from unicodedata import combining, normalize

from solver.model.plan import Plan, Shift
from solver.model.plan_details.truck_numbers import Slot, slot
from solver.model.scenario import Scenario
from solver.model.text.vocabulary import HOUSEHOLDS, Vocabulary
from solver.model.text.weekdays import WEEKS
from solver.model.text.words import capitalised


def day_name(shift: Shift, words: Vocabulary = HOUSEHOLDS) -> str:
    """The shift's day, as in "Thursday", or else "Day 3"."""
    return shift.weekday or (words.days[shift.day - 1] if words.days else f"Day {shift.day}")


def crew_name(shift: Shift, words: Vocabulary = HOUSEHOLDS) -> str:
    """The shift's crew, as in "North", or else "Truck 2". A crew known only by its round goes by that."""
    return shift.crew or shift.name or capitalised(f"{words.vehicle} {shift.truck}")


def round_name(shift: Shift) -> str:
    """The shift's round, as in "Route 12". Empty unless the round has another name than its crew."""
    return shift.name if shift.name != crew_name(shift) else ""


def shift_label(shift: Shift, days: int, words: Vocabulary = HOUSEHOLDS) -> str:
    """The weekday and the crew, as in "Thursday, North" or "Day 3, truck 2". `days` is the scenario's."""
    if days > 1 or shift.weekday or words.days:
        return f"{day_name(shift, words)}, {_crew_in_a_sentence(shift, words)}"
    return crew_name(shift, words)


def shift_title(shift: Shift, days: int, words: Vocabulary = HOUSEHOLDS) -> str:
    """The label with the round, as in "Thursday, North: Route 12". For headings, legends and tables."""
    return ": ".join(filter(None, (shift_label(shift, days, words), round_name(shift))))


def shift_phrase(shift: Shift, days: int) -> str:
    """The shift within a sentence, as in "North on Thursday" or "truck 2 on day 3"."""
    crew, day = _crew_in_a_sentence(shift, HOUSEHOLDS), shift.weekday or f"day {shift.day}"
    return f"{crew} on {day}" if days > 1 or shift.weekday else crew


def day_names(plan: Plan, words: Vocabulary = HOUSEHOLDS) -> dict[int, str]:
    """The days on which the plan has shifts, in their order."""
    return dict(sorted({shift.day: day_name(shift, words) for shift in plan.shifts}.items()))


def crew_names(plan: Plan, words: Vocabulary = HOUSEHOLDS) -> list[str]:
    """Each of the plan's crews once, in the order that a list would give them."""
    return naturally_sorted({crew_name(shift, words) for shift in plan.shifts})


def listed_shifts(plan: Plan) -> list[Shift]:
    """The shifts in the order of every list that people read: by day, then by the crew's name."""
    return sorted(plan.shifts, key=lambda shift: (shift.day, natural_order(crew_name(shift)), shift.truck))


def shift_titles(plan: Plan, days: int) -> dict[Slot, str]:
    """Each shift's title by its day and truck, in the order of `listed_shifts`."""
    return {slot(shift): shift_title(shift, days) for shift in listed_shifts(plan)}


class ShortLabels:
    """The short labels of a plan's maps and charts, as in "Thu T2 #1" or "D3 North #1"."""

    def __init__(self, plan: Plan, days: int, words: Vocabulary = HOUSEHOLDS) -> None:
        self._words, self._several_days = words, days > 1
        self._days = _short_names(day_names(plan, words).values())
        self._crews = _short_names(crew_names(plan, words))

    def day(self, shift: Shift) -> str:
        return self._days[day_name(shift, self._words)]

    def crew(self, shift: Shift) -> str:
        return self._crews[crew_name(shift, self._words)]

    def trip(self, shift: Shift, number: int) -> str:
        label = f"{self.crew(shift)} #{number}"
        return f"{self.day(shift)} {label}" if self._several_days else label


def new_shift_phrase(scenario: Scenario, day: int) -> str:
    """As in "a new shift on Thursday"."""
    if scenario.weekdays:
        return f"a new shift on {scenario.weekdays[day - 1]}"
    return f"a new shift on day {day}" if scenario.days > 1 else "a new shift"


def scenario_days(scenario: Scenario) -> dict[int, str]:
    """Every collection day of the set-up, whether or not a plan uses it."""
    return dict(enumerate(scenario.weekdays, 1)) or {day: f"Day {day}" for day in range(1, scenario.days + 1)}


def name_columns(plan: Plan) -> dict[str, Callable[[Shift], str]]:
    """The columns that a table of shifts adds: the weekday and the crew, if the town names them."""
    columns: dict[str, Callable[[Shift], str]] = {}
    if any(shift.weekday for shift in plan.shifts):
        columns["weekday"] = day_name
    if any(shift.crew or shift.name for shift in plan.shifts):
        columns["crew"] = crew_name
    return columns


class ShiftIdentity(NamedTuple):
    """The day and the crew by which a shift is recognised as the same one in two plans."""

    day: int | str
    crew: int | str


def shift_identities(plan: Plan, other: Plan) -> dict[Slot, ShiftIdentity]:
    """Identify a plan's shifts by name as far as `other` has names too: a crew is the same on whichever truck."""
    by_weekday = all(any(shift.weekday for shift in one.shifts) for one in (plan, other))
    by_crew = all(any(shift.crew or shift.name for shift in one.shifts) for one in (plan, other))
    return {
        slot(shift): ShiftIdentity(
            day_name(shift) if by_weekday else shift.day,
            crew_name(shift).casefold() if by_crew else shift.truck,
        )
        for shift in plan.shifts
    }


def natural_order(name: str) -> list[tuple[int, str]]:
    """A key for sorting, by which "Route 10" follows "Route 9", and "Élan" stands under E."""
    letters = "".join(one for one in normalize("NFKD", name.casefold()) if not combining(one))
    return [(len(part) if part.isdecimal() else 0, part) for part in re.split(r"(\d+)", letters)]


def naturally_sorted(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (natural_order(name), name))


def _short_names(names: Iterable[str]) -> dict[str, str]:
    """Shorten "Truck 2" to "T2", "Old Town" to "OT" and "Thursday" to "Thu", except where two would become one."""

    def shortened(name: str) -> str:
        if any(name in week for week in WEEKS):
            return name[:3]
        parts = re.findall(r"\d+|[^\W\d_]+", name)
        initials = "".join(part if part.isdecimal() else part[0].upper() for part in parts)
        return initials if len(parts) > 1 else name

    short = {name: shortened(name) for name in names}
    uses = Counter(short.values())
    return {name: label if uses[label] == 1 else name for name, label in short.items()}


def _crew_in_a_sentence(shift: Shift, words: Vocabulary) -> str:
    return shift.crew or shift.name or f"{words.vehicle} {shift.truck}"
