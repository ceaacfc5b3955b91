"""The inputs of the other services: containers, barges and street sweepers. The names are a scenario file's keys."""

from collections import Counter
from functools import cache
from itertools import combinations, pairwise
from operator import not_
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from solver.model.scenario import Minutes, Name, Point, Time
from solver.model.text.clock import DAY_MIN, format_minutes, parse_minutes
from solver.model.text.days_of_week import (
    EVERY_DAY,
    Schedule,
    days_in_words,
    parse_schedule,
    parse_weekdays,
    schedule_in_name,
    schedule_in_words,
)
from solver.model.validation import Settings, suggest

Key = Literal["containers", "barges", "sweepers"]
WEEK = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MOST_SITES, MOST_STATIONS, MOST_LOADS = 3000, 300, 5000
MOST_PERIODS = 31
KerbSide = Literal["both", "left", "right", "north", "east", "south", "west"]


def _refuse_repeats(names: list[str], what: str) -> None:
    if repeated := next((name for name, uses in Counter(names).items() if uses > 1), None):
        raise ValueError(f'two {what} "{repeated}".')


Days = Annotated[str, BeforeValidator(lambda typed: days_in_words(parse_weekdays(str(typed))))]
#: Such as "1st 3rd Mon".
DaysOfMonth = Annotated[
    str,
    BeforeValidator(
        lambda typed: schedule_in_words(parse_schedule(str(typed))) if str(typed or "").strip() else ""
    ),
]


class ContainerSite(Point):
    name: str = Field("", max_length=200)
    kg: float | None = Field(None, ge=0.001, le=1e6)  # at each visit
    per_week: int | None = Field(None, ge=1, le=7)
    days: Days = ""  # if they are fixed


class Containers(Settings):
    sites: tuple[ContainerSite, ...] = Field((), max_length=MOST_SITES)
    kg: float = Field(300, ge=0.001, le=1e6)  # this and the next, for sites that give none
    per_week: int = Field(3, ge=1, le=7)
    patterns: tuple[Days, ...] = (
        *("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Mon Thu", "Tue Fri", "Wed Sat"),
        *("Mon Wed Fri", "Tue Thu Sat", "Mon Tue Wed Thu Fri", "Mon Tue Wed Thu Fri Sat"),
    )
    stop_s: float = Field(120, ge=0, le=3600)
    shift: Time = "7:30"
    truck_type: Name | None = None  # None: the scenario's first
    trucks: int | None = Field(None, ge=1, le=500)  # None: as few as can be

    def with_limit(self, minutes: int) -> Self:
        return self.replace(shift=format_minutes(minutes))

    @property
    def names(self) -> list[str]:
        """No two alike."""
        names = [site.name or f"Site {number}" for number, site in enumerate(self.sites, 1)]
        while max((uses := Counter(names)).values(), default=0) > 1:
            names = [name + f" ({number})" * (uses[name] > 1) for number, name in enumerate(names, 1)]
        return names

    def visits(self, site: ContainerSite) -> int:
        return site.per_week or len(site.days.split()) or self.per_week

    def allowed_days(self, site: ContainerSite) -> list[frozenset[int]]:
        """Its fixed days; else the patterns with as many days as it has visits; else days evenly apart."""
        visits = self.visits(site)
        patterns = [site.days] if site.days else dict.fromkeys(self.patterns)
        fitting = [_days_of(days) for days in patterns if len(days.split()) == visits]
        if fitting or site.days:
            return fitting
        return [*_evenly_apart(visits, frozenset().union(*map(_days_of, self.patterns)))]


@cache
def _days_of(pattern: str) -> frozenset[int]:
    return parse_weekdays(pattern)


@cache
def _evenly_apart(visits: int, worked: frozenset[int]) -> tuple[frozenset[int], ...]:
    """The sets of so many days with the shortest waits, on the days that are worked if those are enough."""
    days = sorted(worked)
    days += sorted(EVERY_DAY - worked)[: max(visits - len(days), 0)]

    def waits(chosen: tuple[int, ...]) -> list[int]:
        return sorted((after - before for before, after in pairwise((*chosen, chosen[0] + 7))), reverse=True)

    options = [*combinations(sorted(days), visits)]
    shortest = min(map(waits, options))
    return tuple(frozenset(option) for option in options if waits(option) == shortest)


class Berth(Settings):
    name: Name = "Landfill"
    lat: float | None = Field(None, ge=-90, le=90)
    lon: float | None = Field(None, ge=-180, le=180)


class Station(Berth):
    name: Name
    loads: int = Field(1, ge=0, le=MOST_LOADS)


class Crossing(Settings):
    """In still water. It holds both ways, unless the way back has a row of its own."""

    start: Name
    end: Name
    minutes: Minutes


class Tide(Settings):
    start: Time  # it lasts until the next row's
    current_kmh: float = Field(ge=-30, le=30)  # above 0 on the flood, below on the ebb


class Barges(Settings):
    stations: tuple[Station, ...] = Field((), max_length=MOST_STATIONS)
    landfill: Berth = Berth()  # where the tugs start, unload and end
    tug_loads: int = Field(4, ge=1, le=1000)
    split: bool = True
    shift: Time = "8:00"
    start: Time = "6:00"
    speed_kmh: float = Field(10, ge=1, le=130)
    load_min: Minutes = 0  # for each load
    unload_min: Minutes = 0  # for each tour
    times: tuple[Crossing, ...] = Field((), max_length=100_000)
    tides: tuple[Tide, ...] = Field((), max_length=100)
    flood_towards: float = Field(0, ge=0, le=360)  # degrees clockwise from north

    def with_limit(self, minutes: int) -> Self:
        return self.replace(shift=format_minutes(minutes))

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        _refuse_repeats([berth.name for berth in (*self.stations, self.landfill)], "places are named")
        _refuse_repeats([tide.start for tide in self.tides], "rows of the tide table start at")
        if sum(station.loads for station in self.stations) > MOST_LOADS:
            raise ValueError(
                f"the stations have more than {MOST_LOADS:,} loads. Count whole barges, not tonnes."
            )
        return self


class Period(Settings):
    name: Name
    start: Time = "8:00"
    end: Time = "11:00"
    days: DaysOfMonth = Field("", exclude_if=not_)  # left out, those that the name tells

    @property
    def stated_dates(self) -> Schedule | None:
        return parse_schedule(self.days) if self.days else schedule_in_name(self.name)

    @property
    def dates(self) -> Schedule:
        """A period with no days may fall on the same day as any other."""
        return self.stated_dates or Schedule()

    @property
    def start_s(self) -> int:
        return 60 * parse_minutes(self.start)

    @property
    def seconds(self) -> int:
        return 60 * ((parse_minutes(self.end) - parse_minutes(self.start)) % DAY_MIN)


class Kerbs(Settings):
    period: Name
    street: Annotated[Name, BeforeValidator(str)]  # an id, a name or a kind of road
    side: KerbSide = "both"  # left and right are as seen along the street's nodes


class Sweepers(Settings):
    periods: tuple[Period, ...] = Field((Period(name="Morning"),), max_length=MOST_PERIODS)
    kerbs: tuple[Kerbs, ...] = Field((), max_length=200_000)
    sweep_kmh: float = Field(8, ge=1, le=60)
    truck_type: Name | None = None  # a sweeper may drive where this type may. None: the scenario's first.

    def with_limit(self, minutes: int) -> Self:
        """Every period keeps its start."""
        ends = (format_minutes((parse_minutes(one.start) + minutes) % DAY_MIN) for one in self.periods)
        return self.replace(
            periods=[one.replace(end=end) for one, end in zip(self.periods, ends, strict=True)]
        )

    def replace(self, **changes: Any) -> Self:
        """Kerbs follow a period that is renamed."""
        new = super().replace(kerbs=(), periods=changes.get("periods", self.periods))
        if "kerbs" not in changes and len(new.periods) == len(self.periods):
            kept = {one.name for one in new.periods}
            pairs = zip(self.periods, new.periods, strict=True)
            names = {old.name: now.name for old, now in pairs if old.name not in kept}
            changes["kerbs"] = [
                row.replace(period=names[row.period]) if row.period in names else row for row in self.kerbs
            ]
        return super().replace(**changes)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        _refuse_repeats(names := [period.name for period in self.periods], "periods are named")
        if empty := next((period for period in self.periods if not period.seconds), None):
            raise ValueError(f'the period "{empty.name}" ends as it starts.')
        if lost := next((row.period for row in self.kerbs if row.period not in names), None):
            raise ValueError(
                f'some kerbs belong to "{lost}", which is not among the periods. {suggest(lost, names)}'
            )
        return self


class Services(Settings):
    containers: Containers = Containers()
    barges: Barges = Barges()
    sweepers: Sweepers = Sweepers()


NO_SERVICES = Services()
