"""A town's streets, as read from a map and before any scenario is applied."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

LatLon = tuple[float, float]
Ring = tuple[LatLon, ...]
Side = Literal["left", "right"]
HomesSource = Literal["addresses", "buildings", "length", "file", "edits", "none"]
MappedTurningPlace = Literal["turning_circle", "turning_loop", "mini_roundabout"]

#: Kinds of road too busy for a crew to cross on foot.
MAIN_ROADS = frozenset(
    kind + suffix
    for kind in ("motorway", "trunk", "primary", "secondary", "tertiary")
    for suffix in ("", "_link")
)
#: Kinds of road on which a truck may neither stop nor turn round.
MOTORWAYS = frozenset({"motorway", "motorway_link"})
ROAD_KINDS = MAIN_ROADS | {"unclassified", "residential", "living_street", "road", "service", "alley"}


class Limits(NamedTuple):
    """The largest vehicle that may pass. One exactly at a limit passes."""

    weight_t: float = math.inf
    width_m: float = math.inf
    height_m: float = math.inf


NO_LIMITS = Limits()
BLOCKED = Limits(0.0, 0.0, 0.0)


class Arc(NamedTuple):
    """A street driven in one direction: `forward` follows the order of its nodes."""

    street: str
    forward: bool

    @property
    def opposite(self) -> "Arc":
        return Arc(self.street, not self.forward)


@dataclass(frozen=True, slots=True)
class Street:
    """A stretch of one mapped way between two junctions. A loop starts and ends at the same one."""

    id: str
    way: int
    name: str
    kind: str  # one of ROAD_KINDS
    nodes: tuple[int, ...]
    points: tuple[LatLon, ...]  # one per node
    metres: float
    speed_kmh: float  # what a truck averages when it is not collecting
    forward: bool = True  # may be driven in the order of `nodes`
    backward: bool = True
    limits: Limits = NO_LIMITS
    closed: str = ""  # why no truck may use it ("private road"); empty if it is open
    inside: bool = True  # within the area to collect; a street outside has no homes
    homes_left: float = 0.0  # left and right as seen when driving forward
    homes_right: float = 0.0
    homes_from: HomesSource = "none"
    roundabout: bool = False  # a part of a roundabout's ring

    @property
    def homes(self) -> float:
        return self.homes_left + self.homes_right


@dataclass(frozen=True, slots=True)
class TurnBan:
    """Arcs that may not be driven one after the other: two for a turn, more for a ban via a way.

    It binds vehicles with `over_t < gross weight <= up_to_t`.
    """

    arcs: tuple[Arc, ...]
    over_t: float = 0.0
    up_to_t: float = math.inf


@dataclass(frozen=True, eq=False)
class Streets:
    """The street network of one town. Compared and hashed by identity, so it can key a cache."""

    streets: tuple[Street, ...]
    turn_bans: tuple[TurnBan, ...] = ()
    #: Junctions that only some vehicles (or, if BLOCKED, none) may pass. Any may drive up to one.
    barriers: Mapping[int, Limits] = field(default_factory=dict)
    name: str = ""
    driving_side: Side | None = None  # None if the map does not tell
    boundary: tuple[Ring, ...] = ()  # outlines of the area to collect, holes included; none for a whole file
    fetched: tuple[Ring, ...] = ()  # outlines of the area that was downloaded; none for a file
    notes: tuple[str, ...] = ()  # what a manager should know about how the map was read
    from_osm: bool = True  # so that maps carry its credit; False for a town's own file
    containers: tuple[tuple[str, float, float], ...] = ()  # on the map: name, latitude, longitude
    #: Whether `Street.roundabout` has been filled in. Early projects were stored without it.
    roundabouts_marked: bool = False
    mini_roundabouts: tuple[int, ...] = ()  # junctions
    #: Roads that are not among the streets, but that a driver counts as exits and turnings. Each is given
    #: by the node of a street at which it starts, and its next point.
    car_park_entrances: tuple[tuple[int, LatLon], ...] = ()
    #: By node, at a street's end or along it. None if the map cannot tell: a town's own file, or an early project.
    turning_places: Mapping[int, MappedTurningPlace] | None = None
    cut_ends: tuple[int, ...] = ()  # where a road stops only because the map file does

    @cached_property
    def by_id(self) -> Mapping[str, Street]:
        return {street.id: street for street in self.streets}

    @cached_property
    def junctions(self) -> Mapping[int, LatLon]:
        """Where each end of a street lies, by node id."""
        return {street.nodes[end]: street.points[end] for street in self.streets for end in (0, -1)}

    @cached_property
    def leaving(self) -> Mapping[int, list[Arc]]:
        """One arc for each street end at a junction, whether or not it may be driven."""
        arcs: dict[int, list[Arc]] = {}
        for street in self.streets:
            arcs.setdefault(street.nodes[0], []).append(Arc(street.id, True))
            arcs.setdefault(street.nodes[-1], []).append(Arc(street.id, False))
        return arcs
