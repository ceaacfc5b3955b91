"""Match today's table and drawn areas to a map's streets, to get each crew's rounds."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from solver.model.plan import Kerb
from solver.model.rounds import Place, Round
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text.collection_days import collection_days
from solver.model.text.naming import natural_order
from solver.model.text.weekdays import read_weekdays
from solver.model.text.words import listed
from solver.model.today import CrewArea, CrewRow, Today
from solver.readers.columns import header_key
from solver.streets.lookup.by_name import NameMatch, NameMatcher
from solver.streets.lookup.by_position import street_finder

_SIDES: dict[str, Kerb | None] = {"left": "left", "l": "left", "right": "right", "r": "right"}
_SIDES |= dict.fromkeys(("", "both", "b"))
_MOST_DAYS = 31

#: How exactly a place is named. The more exact claim to it wins.
_BY_AREA, _BY_NAME, _BY_ID = range(3)

_Stop = tuple[Place, Kerb | None]


class _RoundKey(NamedTuple):
    """What tells rounds apart: a crew has one a day, and where no day is given, one for each name of a round."""

    crew: str
    day: int | None
    round: str = ""


class _Claim(NamedTuple):
    exactness: int
    key: _RoundKey
    where: str  # the row or area that makes it


class MatchedRounds(NamedTuple):
    """The rounds that today's routes come to on one map, and the rows and areas that could not be used."""

    rounds: tuple[Round, ...]
    unmatched: tuple[tuple[str, str], ...]  # a row or an area, and why it is not used
    notes: tuple[str, ...]
    weekdays: tuple[str, ...] = ()  # of day 1, day 2 and so on, if the rows or areas name any

    def with_weekdays(self, scenario: Scenario) -> Scenario:
        """The scenario with these weekdays."""
        if not self.weekdays or self.weekdays == scenario.weekdays:
            return scenario
        return scenario.replace(names=scenario.names.replace(weekdays=self.weekdays))


def match_rounds(today: Today, scenario: Scenario, streets: Streets) -> MatchedRounds:
    """Make the rounds. A row with an id overrides one with a whole street's name, and any row overrides an area."""
    builder = _RoundBuilder(today, scenario, streets)
    for area in today.areas:
        builder.add_area(area)
    for row in today.rows:
        builder.add_row(row)
    by_key: dict[_RoundKey, list[_Stop]] = defaultdict(list)
    for stop, claim in builder.claims.items():
        by_key[claim.key].append(stop)
    keys = sorted(by_key, key=lambda key: (natural_order(key.crew), key.day or 0, natural_order(key.round)))
    days, rounds = _days_for_rounds(keys), []
    for key in keys:
        name = " and ".join(builder.round_names[key]) or key.crew
        crew = key.crew if key.crew != name else ""
        rounds.append(Round(name, tuple(by_key[key]), days[key], builder.classes.get(key), crew))
    notes = [f"The collection days are {listed(builder.weekdays)}."] if builder.weekdays else []
    if any(days[key] != key.day for key in keys):
        notes.append("No days are given, so each crew does its rounds on one day after another.")
    return MatchedRounds(tuple(rounds), tuple(builder.unmatched), tuple(notes), builder.weekdays)


def _days_for_rounds(keys: Sequence[_RoundKey]) -> dict[_RoundKey, int | None]:
    """A crew with several rounds cannot leave their days to the planner, which might put two on one day."""
    days, rounds_of = {key: key.day for key in keys}, Counter(key.crew for key in keys)
    taken = {(key.crew, key.day) for key in keys}
    for key in keys:
        if key.round and rounds_of[key.crew] > 1:
            days[key] = next((day for day in range(1, _MOST_DAYS + 1) if (key.crew, day) not in taken), None)
            taken.add((key.crew, days[key]))
    return days


def todays_weekdays(today: Today, scenario: Scenario) -> tuple[str, ...]:
    """The names of day 1, day 2 and so on; none unless the rows or areas name a weekday."""
    return _weekdays(today, scenario)[0]


def _weekdays(today: Today, scenario: Scenario) -> tuple[tuple[str, ...], dict[str, int]]:
    """The collection days' names, and the day that each typed weekday is. The set-up's hold if they have them all."""
    given = read_weekdays(dict.fromkeys([row.day for row in today.rows] + [area.day for area in today.areas]))
    if not given:
        return (), {}
    names, known = scenario.weekdays, read_weekdays(scenario.weekdays)
    if not {day.number for day in given.values()} <= {day.number for day in known.values()}:
        own = [day.name for day in sorted(set(given.values()))]
        names = collection_days(own, max(len(own), scenario.days if scenario.days <= 7 else 0))
        known = read_weekdays(names)
    numbers = {known[name].number: day for day, name in enumerate(names, 1) if name in known}
    return names, {text: numbers[day.number] for text, day in given.items()}


class _RoundBuilder:
    def __init__(self, today: Today, scenario: Scenario, streets: Streets) -> None:
        self._streets, self._matcher = streets, NameMatcher(streets)
        self._class_names = {name.casefold(): name for name in scenario.class_names}
        nearest = (street_finder(streets).junction_at((waste.lat, waste.lon)) for waste in scenario.junctions)
        self._container_junctions = {junction for junction in nearest if junction is not None}
        self._spellings: dict[str, str] = {}  # each name as it was first written
        self.claims: dict[_Stop, _Claim] = {}
        self.classes: dict[_RoundKey, str] = {}
        self.unmatched: list[tuple[str, str]] = []
        self.round_names: dict[_RoundKey, dict[str, None]] = defaultdict(dict)  # in the order that they came
        self.weekdays, self._days = _weekdays(today, scenario)

    def add_area(self, area: CrewArea) -> None:
        where, find = f'The area "{area.crew}"', street_finder(self._streets)
        places: list[Place] = [*find.streets_within(area.rings)]
        places += find.junctions_within(area.rings, self._container_junctions)
        if not places:
            self.unmatched.append((where, "No street of the map lies in it."))
        elif key := self._key(where, area):
            self._claim([(place, None) for place in places], _Claim(_BY_AREA, key, where))

    def add_row(self, row: CrewRow) -> None:
        where, found = f"Row {row.number}", NameMatch(why_not="It names no street.")
        places: list[Place] = []
        names_junction = row.junction.lstrip("-").isdecimal() and not row.street
        if names_junction and int(row.junction) in self._streets.junctions:
            places = [int(row.junction)]
        for text in (row.street, row.way and f"way {row.way}", row.name):
            if text and not places:
                found = self._matcher.find(text)
                places = [street.id for street in found.streets]
        if not places:
            self.unmatched.append((where, found.why_not))
        elif (side := header_key(row.side)) not in _SIDES:
            self.unmatched.append((where, f'The side "{row.side:.40}" is none of: left, right, both.'))
        elif key := self._key(where, row):
            claim = _Claim(_BY_ID if len(places) == 1 else _BY_NAME, key, where)
            self._claim([(place, _SIDES[side]) for place in places], claim)

    def _key(self, where: str, one: CrewRow | CrewArea) -> _RoundKey | None:
        typed, vehicle = header_key(one.day), one.vehicle_class.casefold()
        number = re.fullmatch(r"(?:day|d)?(\d\d?)", typed)
        day = self._days.get(one.day) or (int(number[1]) if number else None)
        if not one.crew:
            fault = "It names no crew."
        elif typed and not 1 <= (day or 0) <= _MOST_DAYS:
            fault = f'"{one.day:.40}" is neither one weekday nor a day from 1 to {_MOST_DAYS}.'
        elif vehicle and vehicle not in self._class_names:
            fault = f'The set-up has no truck type "{one.vehicle_class:.40}".'
        else:
            crew, name = (self._spellings.setdefault(text.casefold(), text) for text in (one.crew, one.round))
            key = _RoundKey(crew, day, "" if day else name)
            if name:
                self.round_names[key][name] = None
            if vehicle:
                self.classes.setdefault(key, self._class_names[vehicle])
            return key
        self.unmatched.append((where, fault))
        return None

    def _claim(self, stops: list[_Stop], claim: _Claim) -> None:
        rivals = []
        for stop in stops:
            held = self.claims.setdefault(stop, claim)
            if held.exactness < claim.exactness:
                self.claims[stop] = claim
            elif held.exactness == claim.exactness and held.key != claim.key:
                rivals.append(held.where)
        if rivals:
            part = "this street" if len(stops) == 1 else f"{len(rivals):,} of its {len(stops):,} stretches"
            why = f"{rivals[0]} gives {part} to another round, and comes first."
            self.unmatched.append((claim.where, why))
