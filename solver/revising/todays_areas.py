"""Add to today's routes, or replace part of them, so that two crews never merge under one name unasked."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from solver.model.errors import InputError
from solver.model.streets import Ring
from solver.model.text.naming import naturally_sorted
from solver.model.text.weekdays import read_weekdays
from solver.model.today import CrewArea, Today


class CrewDay(NamedTuple):
    """A crew and its day, as typed. The areas that share one make one round."""

    crew: str
    day: str


class AddedAreas(NamedTuple):
    today: Today
    renamed: dict[str, str]  # the crews that were given another name, since theirs was taken


def crew_days(today: Today) -> list[CrewDay]:
    """Those of the areas, each once, in the order that they came."""
    return list(dict.fromkeys(CrewDay(area.crew, area.day) for area in today.areas))


def crews_of(today: Today) -> list[str]:
    """Of the table and the areas, each once."""
    names = [area.crew for area in today.areas] + [row.crew for row in today.rows]
    return naturally_sorted({name.casefold(): name for name in reversed(names) if name}.values())


def unused_name(today: Today) -> str:
    """For an area that was given none."""
    taken = {crew.casefold() for crew in crews_of(today)}
    return next(name for number in count(1) if (name := f"Crew {number}").casefold() not in taken)


def is_at_work(today: Today, patch: CrewDay, weekdays: Sequence[str] = ()) -> bool:
    """Whether the crew has an area already that is on that day, or may come to be. `weekdays` are the set-up's."""
    day = _day(patch.day, weekdays)
    return any(
        other.crew.casefold() == patch.crew.casefold() and (not day or _day(other.day, weekdays) in ("", day))
        for other in crew_days(today)
    )


def with_drawn_area(
    today: Today, ring: Ring, patch: CrewDay, weekdays: Sequence[str] = (), *, same_round: bool = False
) -> AddedAreas:
    """With `same_round`, an area whose crew is at work on that day joins that crew's round."""
    area = CrewArea(" ".join(patch.crew.split()) or unused_name(today), (ring,), patch.day)
    if same_round:
        return AddedAreas(replace(today, areas=(*today.areas, area)), {})
    return with_file_added(today, Today(areas=(area,)), weekdays)


def with_file_added(today: Today, new: Today, weekdays: Sequence[str] = ()) -> AddedAreas:
    """A new area's crew gets a number if it is at work on that day. A table's rows go to the crews that they name."""
    taken, renamed = {crew.casefold() for crew in (*crews_of(today), *crews_of(new))}, dict[str, str]()
    for patch in crew_days(new):
        if patch.crew not in renamed and is_at_work(today, patch, weekdays):
            numbered = (f"{patch.crew} ({number})" for number in count(2))
            renamed[patch.crew] = next(name for name in numbered if name.casefold() not in taken)
            taken.add(renamed[patch.crew].casefold())
    areas = (replace(area, crew=renamed.get(area.crew, area.crew)) for area in new.areas)
    tables = " and ".join(dict.fromkeys(filter(None, (today.table_name, new.table_name))))
    return AddedAreas(Today((*today.rows, *new.rows), (*today.areas, *areas), tables), renamed)


def replaced_by(today: Today, new: Today) -> Today:
    """What goes if the file replaces its own kind: areas replace areas, and a table the table."""
    return Today(areas=today.areas) if new.areas else replace(today, areas=())


def with_file_instead(today: Today, new: Today) -> Today:
    return replace(today, areas=new.areas) if new.areas else replace(new, areas=today.areas)


def without_crew_day(today: Today, patch: CrewDay) -> Today:
    return replace(today, areas=tuple(area for area in today.areas if not _is_of(area, patch)))


def with_crew_day_changed(today: Today, patch: CrewDay, new: CrewDay, weekdays: Sequence[str] = ()) -> Today:
    """Its areas go to another crew or day. Raises InputError if that would merge two rounds."""
    new = new._replace(crew=" ".join(new.crew.split()))
    if not new.crew:
        raise InputError("An area needs the name of its crew.")
    if is_at_work(without_crew_day(today, patch), new, weekdays):
        raise InputError(
            f'"{new.crew}" has another area already. Give this one another name, or each its own day.'
        )
    areas = (
        replace(area, crew=new.crew, day=new.day) if _is_of(area, patch) else area for area in today.areas
    )
    return replace(today, areas=tuple(areas))


def _is_of(area: CrewArea, patch: CrewDay) -> bool:
    return (area.crew, area.day) == patch


def _day(typed: str, weekdays: Sequence[str]) -> str:
    """The same text for a day, whether it was given by its number or by its weekday."""
    if typed.isdecimal() and 0 < int(typed) <= len(weekdays):
        typed = weekdays[int(typed) - 1]
    known = read_weekdays([typed])
    return f"weekday {known[typed][0]}" if known else typed.casefold()
