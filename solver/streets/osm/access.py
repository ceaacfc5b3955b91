"""Read access, size and barrier tags: whether a truck may pass a way or a node, and how large it may be."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from solver.model.streets import BLOCKED, NO_LIMITS, Limits
from solver.streets.osm import values

Tags = Mapping[str, str]

#: Above this gross weight a truck is a heavy goods vehicle.
HGV_T = 3.5
#: What a height restrictor with no signed height is taken to allow: cars and small vans.
USUAL_RESTRICTOR_M = 2.2

_OPEN = {"yes", "designated", "official", "permissive", "public", "discouraged"}
_OPEN_FOR_ERRANDS = {"destination", "delivery", "local", "customers", "residents", "service"}
_CLOSED = {
    "no": "closed to motor vehicles",
    "private": "private road",
    "military": "military road",
    **dict.fromkeys(("permit", "restricted", "license"), "permit holders only"),
    **dict.fromkeys(("agricultural", "forestry"), "farm and forest traffic only"),
    **dict.fromkeys(("psv", "bus", "taxi"), "buses and taxis only"),
    **dict.fromkeys(("emergency", "emergency_access"), "emergency vehicles only"),
}
_MOST_SPECIFIC_FIRST = ("hgv", "motorcar", "motor_vehicle", "vehicle", "access")
_SIZES = {
    **dict.fromkeys(("maxweight", "maxweightrating", "maxgcweight"), "weight_t"),
    "maxwidth": "width_m",
    "maxheight": "height_m",
}
_SIZE_QUALIFIERS = {"hgv", "goods", "physical", "legal", "forward", "backward", "conditional"}

_PASSABLE = {"no", "toll_booth", "border_control", "cattle_grid", "entrance", "sally_port", "arch"}
_PASSABLE |= {"height_restrictor", "kerb", "chicane", "checkpoint", "bump_gate", "coupure"}
_FIXED = {"bollard", "block", "jersey_barrier", "planter", "log", "debris", "rock", "boulder", "tank_trap"}
_FIXED |= {"wall", "fence", "hedge", "ditch", "guard_rail", "retaining_wall", "chain", "rope", "post"}
_FIXED |= {"cycle_barrier", "motorcycle_barrier", "bus_trap", "sump_buster", "stile", "horse_stile"}
_FIXED |= {"turnstile", "full-height_turnstile", "kissing_gate", "wicket_gate", "barrier_board"}


class AccessRule(NamedTuple):
    """Whether trucks may use a way or pass a node, by its access tags."""

    closed: str = ""  # the reason; empty if it is open
    limits: Limits = NO_LIMITS
    opened_by: str = ""  # the key that lets trucks in, if any says so
    timed: bool = False  # a rule that holds only at times was taken to hold always


def _closing_reason(text: str) -> str | None:
    """The reason a value shuts trucks out; empty if it lets them in; None if it says neither."""
    words = values.words(text)
    if not _OPEN_FOR_ERRANDS.isdisjoint(words):
        return ""
    if "no" not in words and "private" not in words and not _OPEN.isdisjoint(words):
        return ""
    return next((_CLOSED[word] for word in words if word in _CLOSED), None)


def access(tags: Tags, direction: str = "") -> AccessRule:
    """What the access tags say for `direction`: "forward", "backward", or "" for a node."""
    limits, timed = NO_LIMITS, False
    for key in _MOST_SPECIFIC_FIRST:
        verdict = _closing_reason(text) if (text := tags.get(f"{key}:{direction}") or tags.get(key)) else None
        rules = tags.get(f"{key}:{direction}:conditional") or tags.get(f"{key}:conditional")
        for value, condition in values.conditionals(rules) if rules and not verdict else ():
            if not (reason := _closing_reason(value)):
                continue
            timed = True
            if exempt := values.exempt_size(condition):
                limits = values.strictest(limits, exempt)
            else:
                verdict = f"{reason} at times"
        if verdict and key == "hgv":
            limits = values.strictest(limits, Limits(weight_t=HGV_T))
            if _closing_reason(tags.get("goods", "")):
                return AccessRule("closed to goods vehicles", limits, timed=timed)
        elif verdict:
            return AccessRule(verdict, limits, timed=timed)
        elif verdict == "" and key != "motorcar":  # a ban on cars binds trucks; a permission does not
            return AccessRule("", limits, key, timed)
    return AccessRule("", limits, timed=timed)


def size_limits(tags: Tags) -> Limits:
    """The strictest signed or physical limits, whichever direction or hours they are for."""
    limits = NO_LIMITS
    for key, text in tags.items():
        if not key.startswith("max"):
            continue
        measure, *qualifiers = key.split(":")
        if (field := _SIZES.get(measure)) and _SIZE_QUALIFIERS.issuperset(qualifiers):
            parse = values.tonnes if field == "weight_t" else values.clearance
            least = min((parse(value) for value, _ in values.conditionals(text)), default=math.inf)
            if field == "weight_t" and "hgv" in qualifiers:
                least = max(least, HGV_T)
            limits = values.strictest(limits, Limits(**{field: least}))
    # A carriageway of under a metre is a typing error, or the width of something else.
    if (width := values.metres(tags.get("width", ""))) >= 1 and width < limits.width_m:
        limits = limits._replace(width_m=width)
    return limits


def barrier_limits(tags: Tags, *, on_service_road: bool) -> Limits:
    """The largest vehicle that may pass a node."""
    limits = size_limits(tags)
    kinds = set(values.words(tags.get("barrier", "")))
    if not kinds:
        return limits
    rule = access(tags)
    if rule.closed or tags.get("locked") == "yes" or ("kerb" in kinds and tags.get("kerb") == "raised"):
        return BLOCKED
    if kinds & _FIXED:
        # On a bollard, a plain access=yes is usually meant for walkers and cyclists.
        for_errands = _OPEN_FOR_ERRANDS.intersection(values.words(tags.get("access", "")))
        if not rule.opened_by or (rule.opened_by == "access" and not for_errands):
            return BLOCKED
    elif kinds - _PASSABLE and on_service_road and not rule.opened_by and tags.get("locked") != "no":
        return BLOCKED
    if "height_restrictor" in kinds and limits.height_m == math.inf:
        height = values.metres(tags.get("height", ""))
        limits = limits._replace(height_m=height if height < math.inf else USUAL_RESTRICTOR_M)
    return values.strictest(limits, rule.limits)
