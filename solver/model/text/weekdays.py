"""Read weekdays as people write them, in several languages: single names, lists, and monthly schedules.

Monday is 1 and Sunday is 7.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

#: For each language, Monday to Sunday: the name in full, and after it any short forms that do not begin it.
_LANGUAGES = (
    "Monday/m Tuesday Wednesday/w/weds Thursday/r Friday/f Saturday Sunday",
    "Montag Dienstag Mittwoch Donnerstag Freitag Samstag/sonnabend Sonntag",
    "Lunes Martes Miércoles Jueves Viernes Sábado Domingo",
    "Lundi Mardi Mercredi Jeudi Vendredi Samedi Dimanche",
    "Segunda-feira Terça-feira Quarta-feira Quinta-feira Sexta-feira Sábado Domingo",
    "Maandag Dinsdag Woensdag Donderdag Vrijdag Zaterdag Zondag",
    "Lunedì Martedì Mercoledì Giovedì Venerdì Sabato Domenica",
    "Maanantai Tiistai Keskiviikko Torstai Perjantai Lauantai Sunnuntai",
    "Måndag Tisdag Onsdag Torsdag Fredag Lördag Söndag",
    "Mandag Tirsdag Onsdag Torsdag Fredag Lørdag Søndag",
    "Poniedziałek/pn Wtorek Środa Czwartek Piątek/pt Sobota/sb Niedziela/nd",
)
#: Each language's seven names.
WEEKS = tuple(tuple(day.split("/")[0] for day in language.split()) for language in _LANGUAGES)
ENGLISH = WEEKS[0]
EVERY_DAY = frozenset(range(1, 8))
EVERY_WEEK = frozenset(range(1, 6))  # of a month

_SPANS = {
    r"daily|every ?day|täglich|diario|diariamente|tous les jours": "mon-sun",
    r"weekdays?": "mon-fri",
    r"weekends?": "sat-sun",
}
_UNTIL = re.compile(r"\s*(?:[-\u2013\u2014]|\b(?:through|thru|until|bis|a|à|au|al|até|tot|t/m)\b)\s*")
#: "To" and "on" are weekdays in the Nordic languages, so they count as prepositions only before an English day.
_BEFORE_ENGLISH = r"\s+(?=(?:mon|tue|wed|thu|fri|sat|sun|week)|(?:mo|tu|we|th|sa|su|m|w|f)\b)"
_FILLERS = frozenset({"and", "every", "each", "und", "y", "e", "et", "en", "ja", "och", "og", "i"})
#: As in "MWF" and "TuTh", where a T by itself is Tuesday.
_INITIALS = re.compile(r"(m)?(tu?)?(w)?(th|r)?(f)?(sa?)?(su)?")
_ORDINALS = ("1st", "2nd", "3rd", "4th", "5th")
_ORDINAL_FORMS = (*_ORDINALS, "first", "second", "third", "fourth", "fifth")
_WEEK_OF_MONTH = re.compile(rf"\b({'|'.join(_ORDINAL_FORMS)})\b|\bweek ?([1-5])\b")
#: The words that are taken for a weekday among other words. "Mar" and "Do" may be anything.
_IN_A_NAME = {day.casefold().removesuffix("-feira") for week in WEEKS for day in week}
_IN_A_NAME |= {"mon", "tue", "tues", "wed", "weds", "thu", "thur", "thurs", "fri", "sat", "sun", "weekday"}


class Weekday(NamedTuple):
    """A day of the week, with its full name in the language that it was written in."""

    number: int
    name: str


class Schedule(NamedTuple):
    """Weekdays, and the weeks of the month in which they count."""

    days: frozenset[int] = EVERY_DAY
    weeks: frozenset[int] = EVERY_WEEK


def _letters(text: str) -> str:
    """The text without capitals, accents or punctuation."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text.casefold()) if letter.isalnum())


def _spellings(language: str) -> dict[str, int]:
    """Each way to write a weekday, with its number. A beginning that two days share is left out."""
    days = [[_letters(form) for form in day.split("/")] for day in language.split()]
    forms = [{*short, *(full[:length] for length in range(2, len(full) + 1))} for full, *short in days]
    uses = Counter(form for own in forms for form in own)
    return {form: number for number, own in enumerate(forms, 1) for form in own if uses[form] == 1}


_SPELLINGS = tuple(map(_spellings, _LANGUAGES))


def read_weekdays(texts: Iterable[str]) -> dict[str, Weekday]:
    """The weekday of each text that names a single one. The other texts are left out.

    The language that knows most of the texts is asked first, since "Do" is Thursday beside "Di" and Sunday
    beside "Lu". Two ways to write one day get one name.
    """
    typed = {text: _letters(text) for text in texts}
    languages = sorted(
        zip(_SPELLINGS, WEEKS, strict=True),
        key=lambda language: -sum(letters in language[0] for letters in typed.values()),
    )
    main_week, found = languages[0][1], {}
    for text, letters in typed.items():
        if number := next((spellings[letters] for spellings, _ in languages if letters in spellings), None):
            found[text] = Weekday(number, main_week[number - 1])
    return found


def day_words(typed: str) -> list[str]:
    """The words of a list of days, in small letters and without those that join them."""
    return [word for part in _parts(typed) for word in part.split("-")]


def parse_weekdays(typed: str, context: Collection[str] = ()) -> frozenset[int]:
    """The days in a list such as "Mon Wed Fri", "Monday-Friday", "MWF" or "Di und Do". Raises ValueError.

    `context` holds the `day_words` of the rest of a table's column, which tell its language.
    """
    words = {*day_words(typed), *context}
    known = read_weekdays({*words, *(word.removesuffix("s") for word in words)})

    def days_in(word: str) -> list[int]:
        if found := known.get(word) or (len(word) > 4 and known.get(word.removesuffix("s"))):
            return [found.number]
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
    """Write days as in "Mon Wed Fri"."""
    return " ".join(ENGLISH[day - 1][:3] for day in sorted(days))


def parse_schedule(typed: str, context: Collection[str] = ()) -> Schedule:
    """Read weekdays, perhaps of some weeks only, as in "1st and 3rd Monday". Raises ValueError."""
    rest = re.sub(r"\b(of|in) (the|each|every) month\b", " ", _WEEK_OF_MONTH.sub(" ", typed.casefold()))
    return Schedule(parse_weekdays(rest, context) or EVERY_DAY, _weeks_of_month(typed))


def schedule_in_words(when: Schedule) -> str:
    weeks = [_ORDINALS[week - 1] for week in sorted(when.weeks) if when.weeks != EVERY_WEEK]
    return " ".join([*weeks, days_in_words(when.days)])


@lru_cache(maxsize=256)
def schedule_in_name(name: str) -> Schedule | None:
    """The schedule in a name such as "Mon zone A", "North side, 2nd Tuesday" or "Day 3". None if it has none."""
    weeks = _weeks_of_month(name)
    if numbered := re.search(r"\bday ?([1-7])\b", name.casefold()):
        return Schedule(frozenset({int(numbered[1])}), weeks)
    try:
        return parse_schedule(name)
    except ValueError:
        pass
    parts = re.findall(r"[^\W\d]+(?:-[^\W\d]+)*", _with_dashes(name))
    if named := [span for part in parts for span in _day_spans(part)]:
        return Schedule(parse_weekdays(" ".join(named)), weeks)
    return Schedule(weeks=weeks) if "week" in name.casefold() and weeks != EVERY_WEEK else None


def _day_spans(part: str) -> list[str]:
    """The weekdays among words that dashes join. Neighbours stay joined, as in "mon-fri"."""
    words = part.split("-")
    days = [word for word in words if word in _IN_A_NAME or word.removesuffix("s") in _IN_A_NAME]
    return ["-".join(days)] if len(days) > 1 and "-".join(days) in part else days


def _weeks_of_month(typed: str) -> frozenset[int]:
    found = _WEEK_OF_MONTH.findall(typed.casefold())
    weeks = frozenset(int(number or _ORDINAL_FORMS.index(word) % 5 + 1) for word, number in found)
    return weeks or EVERY_WEEK


def _parts(typed: str) -> list[str]:
    """Split a list into single days, and spans such as "mon-fri"."""
    text = _with_dashes(typed)
    for words, span in _SPANS.items():
        text = re.sub(rf"\b({words})\b", span, text)
    return [part for part in re.findall(r"[^\s,;/+&|]+", text) if part not in _FILLERS and part != "-"]


def _with_dashes(typed: str) -> str:
    """The text in small letters, with a dash for each word that means "until"."""
    text = typed.casefold().replace("-feira", "").replace(".", " ")
    text = re.sub(rf"\bon{_BEFORE_ENGLISH}", " ", text)
    return _UNTIL.sub("-", re.sub(rf"\bto{_BEFORE_ENGLISH}|(?<=\bmo )to(?= fr\b)", "-", text))
