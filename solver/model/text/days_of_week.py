"""The days on which a container is emptied or a kerb is swept, read as people write them. Monday is 1."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

from solver.model.text.weekdays import ENGLISH, WEEKS, read_weekdays

EVERY_DAY = frozenset(range(1, 8))
EVERY_WEEK = frozenset(range(1, 6))
_SPANS = {
    r"daily|every ?day|täglich|diario|diariamente|tous les jours": "mon-sun",
    r"weekdays?": "mon-fri",
    r"weekends?": "sat-sun",
}
_UNTIL = re.compile(r"\s*(?:[-\u2013\u2014]|\b(?:through|thru|until|bis|a|à|au|al|até|tot|t/m)\b)\s*")
#: "To" and "on" are weekdays in the Nordic languages, so they are only small words before an English day.
_BEFORE_ENGLISH = r"\s+(?=(?:mon|tue|wed|thu|fri|sat|sun|week)|(?:mo|tu|we|th|sa|su|m|w|f)\b)"
_FILLERS = frozenset({"and", "every", "each", "und", "y", "e", "et", "en", "ja", "och", "og", "i"})
#: As in "MWF" and "TuTh", where a T by itself is Tuesday.
_INITIALS = re.compile(r"(m)?(tu?)?(w)?(th|r)?(f)?(sa?)?(su)?")
_ORDINALS = ("1st", "2nd", "3rd", "4th", "5th")
_WEEK_OF_MONTH = re.compile(r"\b(1st|2nd|3rd|4th|5th|first|second|third|fourth|fifth)\b|\bweek ?([1-5])\b")
_ORDINAL_WORDS = ("first", "second", "third", "fourth", "fifth")
#: The words that are taken for a weekday among other words. "Mar" and "Do" may be anything.
_IN_A_NAME = {day.casefold().removesuffix("-feira") for week in WEEKS for day in week}
_IN_A_NAME |= {"mon", "tue", "tues", "wed", "weds", "thu", "thur", "thurs", "fri", "sat", "sun", "weekday"}


class Schedule(NamedTuple):
    """Weekdays, and the weeks of the month in which they count."""

    days: frozenset[int] = EVERY_DAY
    weeks: frozenset[int] = EVERY_WEEK


def day_words(typed: str) -> list[str]:
    return [word for part in _parts(typed) for word in part.split("-")]


def parse_weekdays(typed: str, beside: Collection[str] = ()) -> frozenset[int]:
    """From "Mon Wed Fri", "Monday-Friday", "MWF" or "Di und Do". Raises ValueError.

    `beside` are the `day_words` of the rest of a column, which tell its language.
    """
    words = {*day_words(typed), *beside}
    known = read_weekdays({*words, *(word.removesuffix("s") for word in words)})

    def days_in(word: str) -> list[int]:
        if found := known.get(word) or (len(word) > 4 and known.get(word.removesuffix("s"))):
            return [found[0] + 1]
        if word == "t" and words & {"th", "r"}:
            return [2]
        if len(word) > 1 and (initials := _INITIALS.fullmatch(word)):
            return [day for day, given in enumerate(initials.groups(), 1) if given]
        raise ValueError(f'"{word:.20}" is not a day of the week. Write days as in "Mon Wed Fri".')

    days: set[int] = set()
    for part in _parts(typed):
        named = [day for word in part.split("-") for day in days_in(word)]
        if part.count("-") == 1 and len(named) == 2:
            named = [(named[0] - 1 + step) % 7 + 1 for step in range((named[1] - named[0]) % 7 + 1)]
        days.update(named)
    return frozenset(days)


def days_in_words(days: Iterable[int]) -> str:
    return " ".join(ENGLISH[day - 1][:3] for day in sorted(days))


def parse_schedule(typed: str, beside: Collection[str] = ()) -> Schedule:
    """Weekdays, perhaps of some weeks only, as in "1st and 3rd Monday". Raises ValueError."""
    rest = re.sub(r"\b(of|in) (the|each|every) month\b", " ", _WEEK_OF_MONTH.sub(" ", typed.casefold()))
    return Schedule(parse_weekdays(rest, beside) or EVERY_DAY, _weeks(typed))


def schedule_in_words(when: Schedule) -> str:
    weeks = [_ORDINALS[week - 1] for week in sorted(when.weeks) if when.weeks != EVERY_WEEK]
    return " ".join([*weeks, days_in_words(when.days)])


@lru_cache(maxsize=256)
def schedule_in_name(name: str) -> Schedule | None:
    """Those of "Mon zone A", "North side, 2nd Tuesday" or "Day 3". None if the name tells none."""
    if numbered := re.search(r"\bday ?([1-7])\b", name.casefold()):
        return Schedule(frozenset({int(numbered[1])}), _weeks(name))
    try:
        return parse_schedule(name)
    except ValueError:
        pass
    named = [
        part
        for part in re.findall(r"[^\W\d]+(?:-[^\W\d]+)*", _with_dashes(name))
        for part in _day_spans(part)
    ]
    if named:
        return Schedule(parse_weekdays(" ".join(named)), _weeks(name))
    return Schedule(weeks=_weeks(name)) if "week" in name.casefold() and _weeks(name) != EVERY_WEEK else None


def _day_spans(part: str) -> list[str]:
    """Of words that dashes join: the whole if all are weekdays, as in "mon-fri", else those that are."""
    words = part.split("-")
    days = [word for word in words if word in _IN_A_NAME or word.removesuffix("s") in _IN_A_NAME]
    return ["-".join(days)] if len(days) > 1 and "-".join(days) in part else days


def _weeks(typed: str) -> frozenset[int]:
    found = _WEEK_OF_MONTH.findall(typed.casefold())
    ordinals = (*_ORDINALS, *_ORDINAL_WORDS)
    return frozenset(int(number or ordinals.index(word) % 5 + 1) for word, number in found) or EVERY_WEEK


def _parts(typed: str) -> list[str]:
    """Single days, and spans such as "mon-fri"."""
    text = _with_dashes(typed)
    for words, span in _SPANS.items():
        text = re.sub(rf"\b({words})\b", span, text)
    return [part for part in re.findall(r"[^\s,;/+&|]+", text) if part not in _FILLERS and part != "-"]


def _with_dashes(typed: str) -> str:
    """In small letters, with a dash for each word that means "until"."""
    text = typed.casefold().replace("-feira", "").replace(".", " ")
    text = re.sub(rf"\bon{_BEFORE_ENGLISH}", " ", text)
    return _UNTIL.sub("-", re.sub(rf"\bto{_BEFORE_ENGLISH}|(?<=\bmo )to(?= fr\b)", "-", text))
