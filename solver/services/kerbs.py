"""Match the streets and sides in a sweepers' table to the kerbs of a map."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from solver.model.geometry import bearing, point_along, turn_degrees
from solver.model.plan import Kerb
from solver.model.services import KerbSide, Sweepers
from solver.model.streets import ROAD_KINDS, Street, Streets
from solver.streets.lookup.by_name import NameMatch, NameMatcher

_BEARINGS = {"north": 0, "east": 90, "south": 180, "west": 270}


class WantedKerbs(NamedTuple):
    """The kerbs to sweep, and the rows that match none."""

    by_period: dict[str, set[tuple[str, Kerb]]]  # each kerb is a street's id and a side
    unmatched: dict[str, str]  # each street as it is typed, and why it is none of the map's


class StreetLookup:
    """Finds a street as every upload does, and also a whole kind of road."""

    def __init__(self, streets: Streets) -> None:
        self._streets = streets
        self._by_word: dict[str, list[Street]] = defaultdict(list)
        for street in streets.streets:
            self._by_word[street.id.casefold()].append(street)
            for word in (street.name, street.kind) if street.inside else ():
                self._by_word[word.casefold()].append(street)

    def find(self, typed: str) -> NameMatch:
        if exact := self._by_word.get(typed.casefold()):
            return NameMatch(tuple(exact))
        if typed.casefold() in ROAD_KINDS:
            return NameMatch(why_not="The map has no road of this kind.")
        found = self._matcher.find(typed)
        inside = tuple(street for street in found.streets if street.inside)
        return NameMatch(inside, "" if inside else found.why_not or f'"{typed:.60}" lies outside the town.')

    @cached_property
    def _matcher(self) -> NameMatcher:
        return NameMatcher(self._streets)


def wanted_kerbs(sweepers: Sweepers, streets: Streets) -> WantedKerbs:
    lookup = StreetLookup(streets)
    wanted = WantedKerbs({period.name: set() for period in sweepers.periods}, {})
    for row in sweepers.kerbs:
        found = lookup.find(row.street)
        if not found.streets:
            wanted.unmatched[row.street] = found.why_not
        for street in found.streets:
            wanted.by_period[row.period] |= {(street.id, side) for side in sides(street, row.side)}
    return wanted


def sides(street: Street, side: KerbSide) -> tuple[Kerb, ...]:
    """The kerbs that a typed side means. A compass point means the one that faces that way more than the other."""
    if side == "both":
        return "left", "right"
    if side == "left" or side == "right":
        return (side,)
    start, end = street.points[0], street.points[-1]
    heading = bearing(start, point_along(street.points) if start == end else end)
    return ("right",) if 0 <= turn_degrees(heading, _BEARINGS[side]) < 180 else ("left",)
