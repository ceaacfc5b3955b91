"""Read a way's tags as a Road: its kind, directions, limits and the speed of a truck on it."""

import math
from typing import NamedTuple

from solver.model.streets import MOTORWAYS, NO_LIMITS, ROAD_KINDS, Limits
from solver.streets.osm import values
from solver.streets.osm.access import Tags, access, size_limits

HIGHWAYS = tuple(sorted(ROAD_KINDS - {"alley"}))
#: Service roads that lead only to parked cars.
NOT_STREETS = ("driveway", "parking_aisle", "drive-through", "drive_through", "parking", "slipway")

#: A truck's mean speed in km/h where no limit is mapped, and the most it reaches where one is.
SPEEDS = {
    "motorway": (80, 85),
    "trunk": (60, 75),
    "primary": (45, 65),
    "secondary": (40, 60),
    "tertiary": (35, 50),
    "motorway_link": (45, 55),
    "trunk_link": (40, 45),
    "primary_link": (30, 40),
    "secondary_link": (30, 35),
    "tertiary_link": (25, 30),
    "unclassified": (30, 40),
    "road": (25, 30),
    "residential": (25, 30),
    "service": (15, 15),
    "living_street": (10, 10),
    "alley": (10, 10),
}
#: A truck averages this share of the speed limit.
SHARE_OF_LIMIT = 0.8
ROUNDABOUT_KMH = 25
#: A road with a higher limit does not run between front doors.
BUILT_UP_KMH = 75

_ONE_WAY_KEYS = ("oneway:hgv", "oneway:motor_vehicle", "oneway:vehicle", "oneway")
_ALONG = {"yes", "true", "1", "reversible"}
_AGAINST = {"-1", "reverse", "reversible"}
_BOTH = {"no", "false", "0", "alternating"}


class Road(NamedTuple):
    """What the tags of one way mean for a truck. All the streets cut from the way share it."""

    kind: str
    name: str
    forward: bool
    backward: bool
    limits: Limits
    closed: str
    speed_kmh: float
    fast: bool  # too fast to run between front doors
    motorroad: bool  # a motorway in all but name
    roundabout: bool
    off_ground: bool  # a bridge or a tunnel
    timed: bool  # a rule that holds only at times was taken to hold always


def is_street(tags: Tags) -> bool:
    """Whether the way is a road for motor vehicles that leads to more than parked cars."""
    if tags.get("highway") not in HIGHWAYS or tags.get("area") == "yes":
        return False
    return tags["highway"] != "service" or tags.get("service") not in NOT_STREETS


def is_car_park_road(tags: Tags) -> bool:
    """Whether the way is left out of the streets but looks like a road, as a house's driveway does not."""
    service = tags.get("service")
    return tags.get("highway") == "service" and service in NOT_STREETS and service != "driveway"


def read_road(tags: Tags) -> Road:
    """Interpret the tags of a way for which `is_street` holds."""
    kind = tags["highway"]
    if kind == "service" and tags.get("service") == "alley":
        kind = "alley"
    roundabout = tags.get("junction") in ("roundabout", "circular")
    forward, backward, timed = _directions(tags, implied=roundabout or kind in MOTORWAYS)
    along, against = access(tags, "forward"), access(tags, "backward")
    usable = (forward and not along.closed, backward and not against.closed)
    limits = size_limits(tags)
    for rule, used in zip((along, against), usable, strict=True):
        limits = values.strictest(limits, rule.limits) if used else limits

    closed = ""
    if any(usable):
        forward, backward = usable
    elif forward or backward:
        closed = along.closed if forward else against.closed
    else:
        closed, forward, backward = "its direction changes during the day", True, True
    if tags.get("service") == "emergency_access" and not along.opened_by:
        closed = closed or "emergency vehicles only"
    if tags.get("impassable") == "yes" or tags.get("smoothness") == "impassable":
        closed = closed or "impassable"

    speed_keys = ("maxspeed", "maxspeed:hgv", "maxspeed:forward", "maxspeed:backward")
    limit_kmh = min((values.kmh(tags[key]) for key in speed_keys if key in tags), default=math.inf)
    usual, most = SPEEDS[kind]
    speed = usual if limit_kmh == math.inf else min(most, SHARE_OF_LIMIT * limit_kmh)
    return Road(
        kind=kind,
        name=" ".join((tags.get("name") or tags.get("ref") or "").split()),
        forward=forward,
        backward=backward,
        limits=limits,
        closed=closed,
        speed_kmh=float(round(min(speed, ROUNDABOUT_KMH) if roundabout else speed, 1)),
        fast=kind == "trunk" or BUILT_UP_KMH < limit_kmh < math.inf,
        motorroad=kind in MOTORWAYS or tags.get("motorroad") == "yes",
        roundabout=roundabout,
        off_ground=tags.get("bridge", "no") != "no" or tags.get("tunnel", "no") != "no",
        timed=timed or along.timed or against.timed or _timed_limit(tags),
    )


def _timed_limit(tags: Tags) -> bool:
    conditional = {key: text for key, text in tags.items() if key.endswith(":conditional")}
    return bool(conditional) and size_limits(conditional) != NO_LIMITS


def _directions(tags: Tags, *, implied: bool) -> tuple[bool, bool, bool]:
    """Whether the way may always be driven forward, and backward, and whether hours play a part."""
    always: set[str] = set()
    at_times: set[str] = set()
    for key in _ONE_WAY_KEYS:
        if rules := tags.get(f"{key}:conditional"):
            at_times |= {value for value, _ in values.conditionals(rules)} & (_ALONG | _AGAINST)
        if key in tags and (always := set(values.words(tags[key])) & (_ALONG | _AGAINST | _BOTH)):
            break
    stated = (always or ({"yes"} if implied else set())) | at_times
    return stated.isdisjoint(_AGAINST), stated.isdisjoint(_ALONG), bool(at_times)
