"""Add, change and remove the areas of today's routes, without ever merging two crews under one name unasked."""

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
    """Today's routes with something added, and the crews that had to be renamed for it."""

    today: Today
    renamed: dict[str, str]  # the new name by the old, which was taken


def crew_days(today: Today) -> list[CrewDay]:
    """The crews and days of the areas, each once, in the order that they came."""
    return list(dict.fromkeys(CrewDay(area.crew, area.day) for area in today.areas))


def crews_of(today: Today) -> list[str]:
    """The crews of the table and of the areas, each once."""
    names = [area.crew for area in today.areas] + [row.crew for row in today.rows]
    return naturally_sorted({name.casefold(): name for name in reversed(names) if name}.values())


def unused_name(today: Today) -> str:
    """A crew's name for an area that was given none."""
    taken = {crew.casefold() for crew in crews_of(today)}
    return next(name for number in count(1) if (name := f"Crew {number}").casefold() not in taken)


def is_at_work(today: Today, crew_day: CrewDay, weekdays: Sequence[str] = ()) -> bool:
    """Whether the crew has an area already that is on that day, or may come to be. `weekdays` are the set-up's."""
    day = _day(crew_day.day, weekdays)
    own = [other for other in crew_days(today) if other.crew.casefold() == crew_day.crew.casefold()]
    return any(not day or _day(other.day, weekdays) in ("", day) for other in own)


def with_drawn_area(
    today: Today, ring: Ring, crew_day: CrewDay, weekdays: Sequence[str] = (), *, same_round: bool = False
) -> AddedAreas:
    """Add one area. With `same_round`, it joins the round that its crew has on that day already."""
    area = CrewArea(" ".join(crew_day.crew.split()) or unused_name(today), (ring,), crew_day.day)
    if same_round:
        return AddedAreas(replace(today, areas=(*today.areas, area)), {})
    return with_file_added(today, Today(areas=(area,)), weekdays)


def with_file_added(today: Today, new: Today, weekdays: Sequence[str] = ()) -> AddedAreas:
    """Add a file's rows and areas. A new area's crew gets a number after its name if it is at work on that day."""
    taken, renamed = {crew.casefold() for crew in (*crews_of(today), *crews_of(new))}, dict[str, str]()
    for crew_day in crew_days(new):
        if crew_day.crew not in renamed and is_at_work(today, crew_day, weekdays):
            numbered = (f"{crew_day.crew} ({number})" for number in count(2))
            renamed[crew_day.crew] = next(name for name in numbered if name.casefold() not in taken)
            taken.add(renamed[crew_day.crew].casefold())
    areas = (replace(area, crew=renamed.get(area.crew, area.crew)) for area in new.areas)
    tables = " and ".join(dict.fromkeys(filter(None, (today.table_name, new.table_name))))
    return AddedAreas(Today((*today.rows, *new.rows), (*today.areas, *areas), tables), renamed)


def replaced_by(today: Today, new: Today) -> Today:
    """The part of today's routes that `with_file_instead` removes."""
    return Today(areas=today.areas) if new.areas else replace(today, areas=())


def with_file_instead(today: Today, new: Today) -> Today:
    """Use a file in place of its own kind: areas replace the areas, and a table the table."""
    return replace(today, areas=new.areas) if new.areas else replace(new, areas=today.areas)


def without_crew_day(today: Today, crew_day: CrewDay) -> Today:
    return replace(today, areas=tuple(area for area in today.areas if (area.crew, area.day) != crew_day))


def with_crew_day_changed(
    today: Today, crew_day: CrewDay, new: CrewDay, weekdays: Sequence[str] = ()
) -> Today:
    """Give a round's areas to another crew or day. Raises InputError if that would merge two rounds."""
    new = new._replace(crew=" ".join(new.crew.split()))
    if not new.crew:
        raise InputError("An area needs the name of its crew.")
    if is_at_work(without_crew_day(today, crew_day), new, weekdays):
        raise InputError(
            f'"{new.crew}" has another area already. Give this one another name, or each its own day.'
        )
    areas = (
        replace(area, crew=new.crew, day=new.day) if (area.crew, area.day) == crew_day else area
        for area in today.areas
    )
    return replace(today, areas=tuple(areas))


def _day(typed: str, weekdays: Sequence[str]) -> str:
    """The same text for a day, whether it was given by its number or by its weekday."""
    if typed.isdecimal() and 0 < int(typed) <= len(weekdays):
        typed = weekdays[int(typed) - 1]
    known = read_weekdays([typed])
    return f"weekday {known[typed].number}" if known else typed.casefold()
