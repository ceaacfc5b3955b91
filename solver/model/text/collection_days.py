"""Name each collection day of a cycle, from the weekdays that a town gives."""

from collections.abc import Iterator, Sequence

from solver.model.text.weekdays import ENGLISH, WEEKS


def collection_days(weekdays: Sequence[str], days: int) -> tuple[str, ...]:
    """A name for each of so many collection days; none at all if no weekday is known.

    Fewer days than weekdays take the first ones. More take in the free days of the week, and more than seven
    go on into further weeks.
    """
    if not weekdays:
        return ()
    names = list(weekdays[:days])
    if len(names) < days <= len(ENGLISH):
        names = _with_free_days(names, days)
    elif len(names) < days:
        names = [names[day % len(names)] for day in range(days)]
    if len(set(names)) == len(names):
        return tuple(names)
    return tuple(_with_week_numbers(names))


def _with_free_days(names: list[str], days: int) -> list[str]:
    week = next((week for week in WEEKS if set(names) <= set(week)), None)
    if week is None or len(set(names)) < len(names):
        return [*names, *(f"Day {day}" for day in range(len(names) + 1, days + 1))]
    # A working week that runs over the weekend, as from Sunday to Thursday, keeps its first day.
    first = 0 if names == sorted(names, key=week.index) else week.index(names[0])
    week = (*week[first:], *week[:first])
    free = [name for name in week if name not in names]
    return sorted([*names, *free[: days - len(names)]], key=week.index)


def _with_week_numbers(names: Sequence[str]) -> Iterator[str]:
    """A new week begins where a weekday comes up again."""
    week, seen = 1, set[str]()
    for name in names:
        if name in seen:
            week, seen = week + 1, set()
        seen.add(name)
        yield f"{name} of week {week}"
