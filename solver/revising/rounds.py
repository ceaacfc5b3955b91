"""Lay today's table and drawn areas on a map, to get each crew's round."""

import re
from collections import defaultdict
from typing import NamedTuple

from solver.model.plan import Kerb
from solver.model.rounds import Place, Round
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.today import CrewArea, CrewRow, Today
from solver.readers.columns import header_key
from solver.streets.finder import finder
from solver.streets.matching import Match, Matcher

_WEEKDAYS = (
    "monday mon mo m montag lunes lun lundi segunda segundafeira seg maandag lunedi maanantai",
    "tuesday tue tues tu dienstag di martes mardi terca tercafeira ter dinsdag martedi tiistai",
    "wednesday wed we w mittwoch mi miercoles mie mercredi mer quarta quartafeira qua woensdag mercoledi keskiviikko",
    "thursday thu thur thurs th donnerstag jueves jue jeudi jeu quinta quintafeira qui donderdag giovedi torstai",
    "friday fri fr f freitag viernes vie vendredi ven sexta sextafeira sex vrijdag venerdi perjantai",
    "saturday sat sa samstag sabado sab samedi sam zaterdag sabato lauantai",
    "sunday sun su sonntag domingo dom dimanche dim zondag domenica sunnuntai",
)
_WEEKDAY = {word: number for number, words in enumerate(_WEEKDAYS) for word in words.split()}
_SIDES: dict[str, Kerb | None] = {
    "": None,
    "both": None,
    "b": None,
    "left": "left",
    "l": "left",
    "right": "right",
    "r": "right",
}

_Stop = tuple[Place, Kerb | None]
_Key = tuple[str, int | None]


class Laid(NamedTuple):
    rounds: tuple[Round, ...]
    unmatched: tuple[tuple[str, str], ...]  # a row or an area, and why it is not used
    notes: tuple[str, ...]


def lay_rounds(today: Today, scenario: Scenario, streets: Streets) -> Laid:
    """A row that gives an id counts before one that gives a whole street's name, and any row before an area."""
    laying = _Laying(today, scenario, streets)
    for area in today.areas:
        laying.area(area)
    for row in today.rows:
        laying.row(row)
    by_key: dict[_Key, list[_Stop]] = defaultdict(list)
    for stop, (_, key, _) in laying.owner.items():
        by_key[key].append(stop)
    rounds = tuple(
        Round(key[0], tuple(by_key[key]), key[1], laying.classes.get(key))
        for key in sorted(by_key, key=lambda key: (_naturally(key[0]), key[1] or 0))
    )
    return Laid(rounds, tuple(laying.unmatched), tuple(laying.notes))


class _Laying:
    def __init__(self, today: Today, scenario: Scenario, streets: Streets) -> None:
        self._streets, self._matcher = streets, Matcher(streets)
        self._names = {name.casefold(): name for name in scenario.class_names}
        bins = (finder(streets).junction_at((waste.lat, waste.lon)) for waste in scenario.junctions)
        self._bins = {junction for junction in bins if junction is not None}
        self._spelt: dict[str, str] = {}
        #: For each stop: how exactly it was named, by whom, and where.
        self.owner: dict[_Stop, tuple[int, _Key, str]] = {}
        self.classes: dict[_Key, str] = {}
        self.unmatched: list[tuple[str, str]] = []
        days = [row.day for row in today.rows] + [area.day for area in today.areas]
        typed = {header_key(day): day for day in days}
        weekdays = sorted({_WEEKDAY[key] for key in typed if key in _WEEKDAY})
        self._days = {key: weekdays.index(_WEEKDAY[key]) + 1 for key in typed if key in _WEEKDAY}
        named = {day: typed[key] for key, day in self._days.items()}
        self.notes = [", ".join(f"{named[day]} is day {day}" for day in sorted(named)) + "."] * bool(named)

    def area(self, area: CrewArea) -> None:
        where, find = f'The area "{area.crew}"', finder(self._streets)
        places: list[Place] = [*find.streets_within(area.rings)]
        places += find.junctions_within(area.rings, self._bins)
        if not places:
            self.unmatched.append((where, "No street of the map lies in it."))
        elif key := self._key(where, area):
            self._claim([(place, None) for place in places], 0, key, where)

    def row(self, row: CrewRow) -> None:
        where, found = f"Row {row.number}", Match(why_not="It names no street.")
        places: list[Place] = []
        if (
            row.junction.lstrip("-").isdecimal()
            and not row.street
            and int(row.junction) in self._streets.junctions
        ):
            places = [int(row.junction)]
        for text in () if places else filter(None, (row.street, row.way and f"way {row.way}", row.name)):
            if (found := self._matcher.find(text)).streets:
                places = [street.id for street in found.streets]
                break
        if not places:
            self.unmatched.append((where, found.why_not))
        elif (side := header_key(row.side)) not in _SIDES:
            self.unmatched.append((where, f'The side "{row.side:.40}" is none of: left, right, both.'))
        elif key := self._key(where, row):
            exact = 2 if len(places) == 1 else 1
            self._claim([(place, _SIDES[side]) for place in places], exact, key, where)

    def _key(self, where: str, one: CrewRow | CrewArea) -> _Key | None:
        typed, vehicle = header_key(one.day), one.vehicle_class.casefold()
        number = re.fullmatch(r"(?:day|d)?(\d\d?)", typed)
        day = self._days.get(typed) or (int(number[1]) if number else None)
        if not one.crew:
            fault = "It names no crew."
        elif typed and not 1 <= (day or 0) <= 31:
            fault = f'"{one.day:.40}" is neither one weekday nor a day from 1 to 31.'
        elif vehicle and vehicle not in self._names:
            fault = f'The set-up has no truck type "{one.vehicle_class:.40}".'
        else:
            key = self._spelt.setdefault(one.crew.casefold(), one.crew), day
            if vehicle:
                self.classes.setdefault(key, self._names[vehicle])
            return key
        self.unmatched.append((where, fault))
        return None

    def _claim(self, stops: list[_Stop], exact: int, key: _Key, where: str) -> None:
        rivals = []
        for stop in stops:
            if stop not in self.owner or self.owner[stop][0] < exact:
                self.owner[stop] = exact, key, where
            elif self.owner[stop][0] == exact and self.owner[stop][1] != key:
                rivals.append(self.owner[stop][2])
        if rivals:
            part = "this street" if len(stops) == 1 else f"{len(rivals):,} of its {len(stops):,} stretches"
            self.unmatched.append((where, f"{rivals[0]} gives {part} to another round, and comes first."))


def _naturally(name: str) -> list[tuple[int, str]]:
    """So that "Route 10" follows "Route 9"."""
    return [(len(part) * part.isdecimal(), part) for part in re.split(r"(\d+)", name.casefold())]
