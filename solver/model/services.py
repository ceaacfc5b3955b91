"""The inputs of the other services: containers, barges and street sweepers. The names are a scenario file's keys."""

from collections import Counter
from functools import cache
from itertools import combinations, pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from solver.model.descriptions import DURATION, declare
from solver.model.scenario import Minutes, Name, Point, Time
from solver.model.text.clock import DAY_MIN, format_minutes, parse_minutes
from solver.model.text.weekdays import (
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
MOST_SITES = 3000
MOST_STATIONS = 300
MOST_LOADS = 5000
MOST_PERIODS = 31
_SET_UP = "Truck types, the depot and the landfills are those of Set-up."
KerbSide = Literal["both", "left", "right", "north", "east", "south", "west"]
_days_of = cache(parse_weekdays)


def _refuse_repeats(names: list[str], what: str) -> None:
    if repeated := next((name for name, uses in Counter(names).items() if uses > 1), None):
        raise ValueError(f'two {what} "{repeated}".')


#: Weekdays, kept as "Mon Thu" however they were typed.
Days = Annotated[str, BeforeValidator(lambda typed: days_in_words(parse_weekdays(str(typed))))]
#: Such as "1st 3rd Mon".
DaysOfMonth = Annotated[
    str,
    BeforeValidator(
        lambda typed: schedule_in_words(parse_schedule(str(typed))) if str(typed or "").strip() else ""
    ),
]


class ContainerSite(Point):
    """A place with containers. A load or a number of visits that is left out is the service's usual one."""

    name: str = declare("", "Name", max_length=200)
    kg: float | None = declare(None, "Load at each visit", "kg", ge=0.001, le=1e6)
    per_week: int | None = declare(None, "Visits a week", ge=1, le=7)
    days: Days = declare("", "Fixed days", help="Such as Mon Wed Fri. Leave it empty to have them chosen.")


class Containers(Settings):
    """A weekly service that empties each site on some days of the week."""

    sites: tuple[ContainerSite, ...] = declare((), "Sites", max_length=MOST_SITES)
    kg: float = declare(300, "Usual load at a visit", "kg", ge=0.001, le=1e6)
    per_week: int = declare(3, "Usual visits a week", ge=1, le=7)
    patterns: tuple[Days, ...] = declare(
        (
            *("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Mon Thu", "Tue Fri", "Wed Sat"),
            *("Mon Wed Fri", "Tue Thu Sat", "Mon Tue Wed Thu Fri", "Mon Tue Wed Thu Fri Sat"),
        ),
        "A site takes one of those with as many days as it has visits",
        section="days",
    )
    stop_s: float = declare(120, "Time at a site", "s", ge=0, le=3600)
    shift: Time = declare("7:30", "Shift length", DURATION)
    truck_type: Name | None = declare(
        None, "Truck type", help=_SET_UP, picks="truck types", empty="the first in use"
    )
    trucks: int | None = declare(
        None,
        "Trucks",
        help="With too few, as many sites are served as can be.",
        empty="as few as can be",
        ge=1,
        le=500,
    )

    def with_limit(self, minutes: int) -> Self:
        return self.replace(shift=format_minutes(minutes))

    @property
    def names(self) -> list[str]:
        """A name for each site, with no two alike."""
        names = [site.name or f"Site {number}" for number, site in enumerate(self.sites, 1)]
        while max((uses := Counter(names)).values(), default=0) > 1:
            names = [f"{name} ({at})" if uses[name] > 1 else name for at, name in enumerate(names, 1)]
        return names

    def visits(self, site: ContainerSite) -> int:
        return site.per_week or len(site.days.split()) or self.per_week

    def allowed_days(self, site: ContainerSite) -> list[frozenset[int]]:
        """The choice of days for a site: its fixed days; else the patterns that fit; else days evenly apart."""
        visits = self.visits(site)
        patterns = [site.days] if site.days else dict.fromkeys(self.patterns)
        fitting = [_days_of(days) for days in patterns if len(days.split()) == visits]
        if fitting or site.days:
            return fitting
        return [*_evenly_apart(visits, frozenset().union(*map(_days_of, self.patterns)))]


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
    """A place where tugs tie up. Its position may be unknown if the travel times are given."""

    name: Name = declare("Landfill", "Landfill")
    lat: float | None = declare(None, "Latitude", empty="unknown", ge=-90, le=90, section="position")
    lon: float | None = declare(None, "Longitude", empty="unknown", ge=-180, le=180, section="position")


class Station(Berth):
    """A transfer station, with the barge loads that it fills in a day."""

    name: Name = declare(..., "Name")
    loads: int = declare(1, "Loads", ge=0, le=MOST_LOADS)


class Crossing(Settings):
    """The travel time between two berths in still water. It holds both ways, unless the way back has its own row."""

    start: Name = declare(..., "From")
    end: Name = declare(..., "To")
    minutes: Minutes = declare(..., "Travel time", "min")


class Tide(Settings):
    """The current from one time of day until the next row's: above 0 on the flood, below on the ebb."""

    start: Time = declare(..., "From", DURATION)
    current_kmh: float = declare(..., "Current", "km/h", ge=-30, le=30)


class Barges(Settings):
    """A day of tug tours, which bring whole loads from the transfer stations to the landfill."""

    stations: tuple[Station, ...] = declare((), "Stations", max_length=MOST_STATIONS)
    landfill: Berth = Berth()  # where the tugs start, unload and end
    tug_loads: int = declare(4, "Loads a tug takes", ge=1, le=1000)
    split: bool = declare(True, "A station's loads may be split between tours")
    shift: Time = declare("8:00", "Shift length", DURATION)
    start: Time = declare("6:00", "Start", DURATION)
    speed_kmh: float = declare(10, "Speed", "km/h", ge=1, le=130)
    load_min: Minutes = declare(0, "For each load", "min")
    unload_min: Minutes = declare(0, "Unloading", "min")  # once for each tour
    times: tuple[Crossing, ...] = declare((), "Travel times", max_length=100_000)
    tides: tuple[Tide, ...] = declare((), "Tide table", max_length=100)
    #: Clockwise.
    flood_towards: float = declare(
        0, "The flood runs towards", "degrees from north", ge=0, le=360, section="tide"
    )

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
    """A time in which parking is banned along some kerbs, so that they can be swept."""

    name: Name = declare(..., "Parking period")
    start: Time = declare("8:00", "From", DURATION)
    end: Time = declare("11:00", "Until", DURATION)
    days: DaysOfMonth = declare(
        "",
        "Days",
        help="Such as Mon Thu, or 1st 3rd Wed. Left empty, they are read from the period's name.",
        omit_default=True,
    )

    @property
    def stated_dates(self) -> Schedule | None:
        return parse_schedule(self.days) if self.days else schedule_in_name(self.name)

    @property
    def dates(self) -> Schedule:
        """When it falls. A period that states no days may fall on the same day as any other."""
        return self.stated_dates or Schedule()

    @property
    def start_s(self) -> int:
        return 60 * parse_minutes(self.start)

    @property
    def seconds(self) -> int:
        return 60 * ((parse_minutes(self.end) - parse_minutes(self.start)) % DAY_MIN)


class Kerbs(Settings):
    """The kerbs of one street, or of all streets of a name or a kind, that are swept in a period."""

    period: Name = declare(..., "Period")
    street: Annotated[Name, BeforeValidator(str)] = declare(
        ..., "Street", help="A name, an id, or a kind of road such as residential."
    )
    side: KerbSide = declare("both", "Side")  # left and right are as seen along the street's nodes


class Sweepers(Settings):
    """Street sweeping, which must be done within each parking period."""

    periods: tuple[Period, ...] = declare(
        (Period(name="Morning"),), "Parking periods", max_length=MOST_PERIODS
    )
    kerbs: tuple[Kerbs, ...] = declare((), "Kerbs", max_length=200_000)
    sweep_kmh: float = declare(8, "Sweeping speed", "km/h", ge=1, le=60)
    truck_type: Name | None = declare(
        None, "Fits the same streets as", help=_SET_UP, picks="truck types", empty="the first in use"
    )

    def with_limit(self, minutes: int) -> Self:
        """A copy in which every period lasts so long, from the same start."""
        ends = (format_minutes((parse_minutes(one.start) + minutes) % DAY_MIN) for one in self.periods)
        return self.replace(
            periods=[one.replace(end=end) for one, end in zip(self.periods, ends, strict=True)]
        )

    def replace(self, **changes: Any) -> Self:
        """A validated copy. Kerbs follow a period that is renamed."""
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
    """The inputs of all three services, which a project keeps beside its scenario."""

    containers: Containers = Containers()
    barges: Barges = Barges()
    sweepers: Sweepers = Sweepers()


NO_SERVICES = Services()
