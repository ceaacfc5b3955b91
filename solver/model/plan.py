"""A plan: its shifts step by step, the waste that it leaves, and its lower bound."""

from collections import Counter
from dataclasses import dataclass
from itertools import takewhile
from operator import not_
from typing import Annotated, Literal

from pydantic import Field

from solver.model.streets import LatLon, Side

StepKind = Literal["drive", "collect", "unload", "depot", "break", "haul"]
#: The kerb that is collected, as seen when driving the street forward, in the order of its nodes.
Kerb = Literal["left", "right", "both"]
#: cut_off: no legal way there and back, whatever the truck's size. no_class: no class fits, or may collect.
#: too_far: even a shift of its own could not do it within the limit or before closing.
#: fleet: the trucks available have no time left for it.
Cause = Literal["cut_off", "no_class", "too_far", "fleet"]
#: Marks a field that is stored only where it is set, so that a plan without it is stored as it always was.
_IF_SET = Field(exclude_if=not_)


@dataclass(frozen=True, slots=True)
class Stand:
    """Where a container stands beside a street, and where a truck stops for it."""

    container: LatLon
    street: str
    along_m: float  # from the street's first node to the stop
    kerb: Kerb  # "both" if its position is in the middle of the road
    at: LatLon  # the stop, on the street's line
    away_m: float  # from the stop to the container


@dataclass(frozen=True, slots=True)
class Step:
    """One thing that a truck does: drive or collect a street, empty a container, unload, or wait.

    A "haul" is the drive between the map's edge and a depot or landfill beyond it.
    """

    kind: StepKind
    seconds: int  # `turn_s` included
    metres: float = 0.0
    kg: float = 0.0  # collected or unloaded
    name: str = ""  # of the street, the junction's waste or the landfill
    street: str | None = None
    way: int | None = None
    nodes: tuple[int, ...] = ()  # in driving order
    forward: bool = True
    turn_s: int = 0  # for turning into this street
    kerb: Kerb | None = None
    stops: float = 0.0
    junction: int | None = None  # where a step that is not along a street takes place
    carried_from: str | None = None  # the street whose waste is carried by hand to this junction
    walk_s: int = 0  # of `seconds`, for carrying it
    set_time: bool = False  # the time comes from the street's `collect_min`, and not from its stops
    #: Of a container that is emptied on the way along the street last driven. `forward` is then the direction of
    #: that pass, and `junction` is where it ends.
    stand: Annotated[Stand | None, _IF_SET] = None

    def standing_s(self, stop_s: float, collect_kmh: float) -> float:
        """The seconds of a collecting step in which a truck with this stop time and speed stands still."""
        if self.set_time:
            return max(self.seconds - self.turn_s - 3.6 * self.metres / collect_kmh, 0)
        return self.stops * stop_s + self.walk_s

    @property
    def place(self) -> str | int | None:
        """The street whose waste a collecting step takes, or the junction where that waste waits."""
        return self.stand.street if self.stand else self.carried_from or self.street or self.junction

    @property
    def serves_homes(self) -> bool:
        """Whether it collects a street's own waste, and not a container's."""
        return self.kind == "collect" and bool(self.carried_from or self.street)


@dataclass(frozen=True, slots=True)
class Shift:
    """One crew's day: from the depot, through one or more trips, back to the depot."""

    day: int  # from 1
    truck: int  # from 1, across all vehicle classes
    vehicle_class: str
    steps: tuple[Step, ...]
    #: What the town calls the round, the crew and the day, if anything. solver.model.text.naming puts them into words.
    name: str = ""
    crew: Annotated[str, _IF_SET] = ""
    weekday: Annotated[str, _IF_SET] = ""
    #: How far one of today's rounds passes the planned limit. It may stay that long, and get no longer.
    overrun_s: Annotated[int, _IF_SET] = 0
    #: When it leaves the depot, in seconds since midnight, if that is not the scenario's `start`: for sweepers.
    leaves_s: Annotated[int | None, Field(exclude_if=lambda seconds: seconds is None)] = None

    @property
    def seconds(self) -> int:
        return sum(step.seconds for step in self.steps)

    @property
    def metres(self) -> float:
        return sum(step.metres for step in self.steps)

    @property
    def collections(self) -> list[Step]:
        """The steps that collect waste."""
        return [step for step in self.steps if step.kind == "collect"]

    @property
    def kg(self) -> float:
        return sum(step.kg for step in self.collections)

    @property
    def break_s(self) -> int:
        return sum(step.seconds for step in self.steps if step.kind == "break")

    @property
    def start_kg(self) -> float:
        """The load on board as the truck leaves the depot."""
        first = next((step for step in self.steps if step.kind in ("collect", "unload")), None)
        return first.kg if first and first.kind == "unload" else 0.0

    @property
    def kept_kg(self) -> float:
        """The load on board as the shift ends."""
        last = takewhile(lambda step: step.kind != "unload", reversed(self.steps))
        return round(sum(step.kg for step in last), 3)

    @property
    def trips(self) -> tuple[tuple[Step, ...], ...]:
        """The steps cut after each unloading. A dump before the first trip, and the way home, count with a trip."""
        working = [index for index, step in enumerate(self.steps) if step.kind == "collect"] or [0]
        cuts = [at + 1 for at in range(working[0], working[-1]) if self.steps[at].kind == "unload"]
        return tuple(self.steps[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True))


@dataclass(frozen=True, slots=True)
class Unserved:
    """Waste that a plan does not collect, with where it is and why."""

    kg: float
    cause: Cause
    reason: str
    name: str = ""
    street: str | None = None
    way: int | None = None
    kerb: Kerb | None = None
    junction: int | None = None
    stand: Annotated[Stand | None, _IF_SET] = None  # of a container that is not at the junction itself


@dataclass(frozen=True, slots=True)
class LowerBound:
    """No plan that collects the same waste does it with less than any of these."""

    shifts: int
    trucks: int
    seconds: int

    @property
    def hours(self) -> float:
        """Rounded down to a tenth, so that it is still a bound."""
        return self.seconds // 360 / 10


@dataclass(frozen=True, slots=True)
class Junctions:
    """The junction that each of the scenario's points was attached to, in the scenario's order."""

    depot: int
    landfills: tuple[int, ...]  # with no landfill in the scenario, the depot's junction alone
    waste: tuple[int, ...] = ()  # for a container beside a street, an end of that street


@dataclass(frozen=True)
class Plan:
    """The shifts of one collection cycle for one scenario."""

    shifts: tuple[Shift, ...]
    unserved: tuple[Unserved, ...]
    junctions: Junctions
    driving_side: Side
    lower_bound: LowerBound
    notes: tuple[str, ...] = ()  # what a manager should know: assumptions made, sites moved
    #: The total time of the shortest routes that the search met, before tidying and evening; None if it did neither.
    shortest_seconds: int | None = None
    method: str = "search"
    stopped: Annotated[bool, _IF_SET] = False  # the search was stopped before it had done its work
    as_given: Annotated[bool, _IF_SET] = False  # see `is_todays`
    #: Its containers are emptied where they stand. Plans of earlier releases stop at the nearest junction.
    has_stands: Annotated[bool, _IF_SET] = False

    @property
    def is_todays(self) -> bool:
        """Whether these are the town's own rounds, put in order. Older plans tell it by their rounds' names."""
        return self.as_given or any(shift.name and not shift.crew for shift in self.shifts)

    @property
    def trucks(self) -> int:
        return len({shift.truck for shift in self.shifts})

    @property
    def trucks_by_class(self) -> Counter[str]:
        return Counter({shift.truck: shift.vehicle_class for shift in self.shifts}.values())

    @property
    def trips(self) -> int:
        """The number of trips. Dumping a load that a truck starts with is no trip of its own."""
        return sum(len(shift.trips) for shift in self.shifts)

    @property
    def seconds(self) -> int:
        return sum(shift.seconds for shift in self.shifts)

    @property
    def metres(self) -> float:
        return sum(shift.metres for shift in self.shifts)

    @property
    def kg(self) -> float:
        return sum(shift.kg for shift in self.shifts)

    @property
    def unserved_kg(self) -> float:
        return sum(item.kg for item in self.unserved)
