"""Find the streets that a user's file means by an id, a way number, a name or an address."""

import difflib
import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from solver.model.streets import Street, Streets
from solver.streets.homes.premises import name_key

#: Short forms and what they stand for. "St" is a saint at the start of a name, and a street elsewhere.
_FULL_WORDS = {
    short: words.split()[0]
    for words in (
        "street st str",
        "road rd",
        "avenue ave av avenida avda",
        "drive dr",
        "lane ln",
        "court ct",
        "place pl",
        "square sq",
        "terrace ter terr tce",
        "close cl",
        "crescent cres",
        "boulevard blvd bd",
        "parkway pkwy",
        "highway hwy",
        "circle cir",
        "gardens gdns",
        "grove gr",
        "park pk",
        "trail trl",
        "way wy",
        "mount mt",
        "north n",
        "south s",
        "east e",
        "west w",
        "rua r",
        "travessa tv trav",
        "calle c",
        "ulica ul",
    )
    for short in words.split()
}
_HOUSE = r"(?:n[oº°r]\.? ?|#)?(\d{1,6})(?: ?[a-z]\b)?(?: ?[-/] ?\d{1,6}[a-z]?)*"
_NUMBER_ALONE = re.compile(_HOUSE, re.IGNORECASE)
_NUMBER_FIRST = re.compile(rf"{_HOUSE},? (.+)", re.IGNORECASE)
_NUMBER_LAST = re.compile(rf"(.+?),? {_HOUSE}(?: .*)?", re.IGNORECASE)
_MOST_HINTS = 300


class NameMatch(NamedTuple):
    """The streets that a text means, in the map's order; or none, and why."""

    streets: tuple[Street, ...] = ()
    why_not: str = ""
    house: int | None = None  # the number in an address


@lru_cache(maxsize=65_536)
def street_key(name: str) -> str:
    """A key that is the same for "N. Main St" and "north main street", and for "Hauptstr." and "Hauptstraße"."""
    words = [key for word in re.split(r"[\s./-]+", name) if (key := name_key(word))]
    if len(words) > 1 and words[0] == "st":
        words[0] = "saint"
    # "E Street" and "Avenue S" are named after letters.
    letters = set("nsew") if len(words) == 2 else set()
    written_out = [word if word in letters else _FULL_WORDS.get(word, word) for word in words]
    return re.sub(r"(strasse|str)$", "street", "".join(written_out))


class NameMatcher:
    """An index of a town's streets by id, way and name. A near miss is only suggested, never taken for a match."""

    def __init__(self, streets: Streets) -> None:
        self.streets = streets
        self._ids = {street.id.casefold(): street for street in streets.streets}
        #: The streets "id/1", "id/2" and so on, into which junctions cut a line of a town's own file, by its id.
        self._pieces: dict[str, list[Street]] = defaultdict(list)
        self._named: dict[str, list[Street]] = defaultdict(list)
        self._ways: dict[str, list[Street]] = defaultdict(list)
        for street in streets.streets:
            self._ways[str(street.way)].append(street)
            if stem := street.id.rpartition("/")[0]:
                self._pieces[stem.casefold()].append(street)
            if key := street_key(street.name):
                self._named[key].append(street)
        self._not_found: dict[str, str] = {}

    def find(self, text: str) -> NameMatch:
        """Look the text up as a street id, else as a name, else as a way number ("4711", "w4711" or "way/4711")."""
        text = text.strip()
        if street := self.streets.by_id.get(text) or self._ids.get(text.casefold()):
            return NameMatch((street,))
        if found := self._pieces.get(text.casefold()) or self._by_name(text):
            return NameMatch(tuple(found))
        if not self.streets.from_osm and text.isdecimal():
            return NameMatch(why_not=f'No street has the id "{text:.60}".')
        if way := re.fullmatch(r"(?i)(?:w|way[ /]?)?(-?\d+)", text):
            found = tuple(self._ways.get(way[1], ()))
            return NameMatch(found, "" if found else f'No street has the id or way number "{text:.60}".')
        return NameMatch(why_not=self._not_found_message(text))

    def address(self, text: str) -> NameMatch:
        """The street in "12 High St, Newport", "Flat 2, 12 High St" or "Hauptstr. 12a"."""
        parts = [part.strip() for part in text[:200].split(",")]
        guesses: list[tuple[str, str]] = []
        for before, part, after in zip(["", *parts], parts, [*parts[1:], ""], strict=False):
            house_part = _NUMBER_ALONE.fullmatch(before) or _NUMBER_ALONE.fullmatch(after)
            guesses.append((part, house_part[1] if house_part else ""))
            part = re.sub(r"(?i) (apt|unit|suite|ste|flat|#) ?\.? ?\w{1,5}$", "", part)
            if found := _NUMBER_FIRST.fullmatch(part):
                guesses.append((found[2], found[1]))
            if found := _NUMBER_LAST.fullmatch(part):
                guesses.append((found[1], found[2]))
        for name, house in guesses:
            if streets := self._by_name(name):
                return NameMatch(streets, house=int(house) if house else None)
        likeliest = next((name for name, house in guesses if house), parts[0])
        return NameMatch(why_not=self._not_found_message(likeliest))

    def _by_name(self, name: str) -> tuple[Street, ...]:
        return tuple(self._named.get(street_key(name), ()))

    def _not_found_message(self, name: str) -> str:
        if not name:
            return "It names no street."
        if name not in self._not_found:
            key = street_key(name)
            names = self._named if len(self._not_found) < _MOST_HINTS else ()
            near = difflib.get_close_matches(key, [other for other in names if other[:1] == key[:1]], 1, 0.8)
            near = near or [other for other in names if len(key) > 3 and other.startswith(key)]
            hint = f' Did you mean "{self._named[near[0]][0].name}"?' if near else ""
            self._not_found[name] = f'No street on the map is called "{name:.60}".{hint}'
        return self._not_found[name]
