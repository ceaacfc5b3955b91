"""Weekdays as towns write them, and the names of a cycle's collection days."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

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


def _letters(text: str) -> str:
    """Without capitals, accents or punctuation."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text.casefold()) if letter.isalnum())


def _spellings(language: str) -> dict[str, int]:
    """Each way to write a weekday, with its place in the week. A beginning that two days share is left out."""
    days = [[_letters(form) for form in day.split("/")] for day in language.split()]
    forms = [{*short, *(full[:length] for length in range(2, len(full) + 1))} for full, *short in days]
    uses = Counter(form for own in forms for form in own)
    return {form: number for number, own in enumerate(forms) for form in own if uses[form] == 1}


_SPELLINGS = tuple(map(_spellings, _LANGUAGES))


def read_weekdays(texts: Iterable[str]) -> dict[str, tuple[int, str]]:
    """For each text that is a weekday: its place in the week, from 0 for Monday, and its name in full.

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
        number = next((spellings[letters] for spellings, _ in languages if letters in spellings), None)
        if number is not None:
            found[text] = number, main_week[number]
    return found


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
    return tuple(f"{name} of week {week}" for name, week in zip(names, _weeks(names), strict=True))


def _with_free_days(names: list[str], days: int) -> list[str]:
    week = next((week for week in WEEKS if set(names) <= set(week)), None)
    if week is None or len(set(names)) < len(names):
        return [*names, *(f"Day {day}" for day in range(len(names) + 1, days + 1))]
    # A working week that runs over the weekend, as from Sunday to Thursday, keeps its first day.
    first = 0 if names == sorted(names, key=week.index) else week.index(names[0])
    week = (*week[first:], *week[:first])
    free = [name for name in week if name not in names]
    return sorted([*names, *free[: days - len(names)]], key=week.index)


def _weeks(names: Sequence[str]) -> list[int]:
    """For each day its week, from 1. A new week begins where a weekday comes round again."""
    weeks, week, seen = [], 1, set[str]()
    for name in names:
        if name in seen:
            week, seen = week + 1, set()
        seen.add(name)
        weeks.append(week)
    return weeks
