"""Re-walks a plan.json on the raw OpenStreetMap file, with none of Kerbline's code.

The checker trusts the streets as they were read; this does not. It reports only what the tags plainly
forbid, and leaves out conditional and ambiguous ones.
"""

import math
import re
from collections import defaultdict
from itertools import groupby, pairwise
from typing import NamedTuple

import osmium

#: Most specific first.
TRUCK_MODES = ("hgv", "motorcar", "motor_vehicle", "vehicle", "access")
VAN_MODES = ("goods", *TRUCK_MODES[1:])
SOLID_BARRIERS = {"bollard", "block", "wall", "fence", "turnstile", "cycle_barrier", "jersey_barrier"}
NOT_FOR_TRUCKS = {"footway", "path", "cycleway", "steps", "bridleway", "construction", "proposed", "busway"}
UNITS = {"": 1, "t": 1, "m": 1, "st": 0.907185, "kg": 0.001, "lbs": 0.000453592}


class Restriction(NamedTuple):
    id: int
    tags: dict
    via_node: int | None
    via_ways: list
    to: set


class Hop(NamedTuple):
    way: int
    start: int
    end: int


class RawMap:
    def __init__(self, path):
        self.ways, self.places, self.barriers = {}, {}, {}
        self.restrictions = defaultdict(list)  # by the way that they start from
        wanted = osmium.filter.KeyFilter("highway", "barrier", "restriction", "restriction:hgv")
        for item in osmium.FileProcessor(str(path)).with_locations().with_filter(wanted):
            if item.is_node() and "barrier" in item.tags:
                self.barriers[item.id] = dict(item.tags)
            elif item.is_way() and "highway" in item.tags:
                self.ways[item.id] = (list(pairwise(node.ref for node in item.nodes)), dict(item.tags))
                self.places |= {
                    node.ref: (node.lat, node.lon) for node in item.nodes if node.location.valid()
                }
            elif item.is_relation():
                roles = defaultdict(list)
                for member in item.members:
                    roles[member.role, member.type].append(member.ref)
                via_node = next(iter(roles["via", "n"]), None)
                found = Restriction(
                    item.id, dict(item.tags), via_node, roles["via", "w"], set(roles["to", "w"])
                )
                for way in roles["from", "w"]:
                    self.restrictions[way].append(found)

    def ends(self, way):
        hops = self.ways[way][0]
        return hops[0][0], hops[-1][1]


def audit(plan, osm_file, sizes):
    """The faults in a parsed plan.json. `sizes` gives each class's (tonnes, width, height)."""
    raw, faults = RawMap(osm_file), set()
    for shift in plan["shifts"]:
        size = sizes[shift["vehicle_class"]]
        if sum(step["seconds"] for step in shift["steps"]) != shift["seconds"]:
            faults.add("the steps do not add up to the shift")
        legs = [[]]
        for step in shift["steps"]:
            if step["kind"] == "unload":
                legs.append([])
            elif "way" in step:
                faults.update(f"way {step['way']}: {fault}" for fault in _audit_step(raw, step, size))
                legs[-1] += [Hop(step["way"], *pair) for pair in pairwise(step["nodes"])]
        hops = [hop for leg in legs for hop in leg]
        for one, other in pairwise([*hops, *hops[:1]]):
            if one.end != other.start:
                faults.add(f"a jump from node {one.end} to node {other.start}")
        for leg in legs:
            faults.update(_audit_turns(raw, leg, size))
    return sorted(faults)


def _audit_step(raw, step, size):
    if step["way"] not in raw.ways:
        yield "is not a road"
        return
    hops, tags = raw.ways[step["way"]]
    driven = list(pairwise(step["nodes"]))
    along, against = all(hop in hops for hop in driven), all(hop[::-1] in hops for hop in driven)
    if not driven or not (along or against):
        yield "the nodes are not the way's"
        return
    implied = tags.get("junction") in ("roundabout", "circular") or tags["highway"] == "motorway"
    oneway = _most_specific(tags, size, "oneway:") or tags.get("oneway", "yes" if implied else "no")
    if (oneway in ("yes", "1", "true") and not along) or (oneway == "-1" and not against):
        yield "driven against the one-way"
    access = _most_specific(tags, size)
    if access in ("no", "private") or (tags["highway"] in NOT_FOR_TRUCKS and not access):
        yield "is closed to trucks"
    yield from _over_limits(tags, size)
    metres = sum(_metres(raw.places[one], raw.places[other]) for one, other in driven)
    if not math.isclose(step["metres"], metres, rel_tol=0.006, abs_tol=0.1):
        yield f"is {metres:.1f} m long, not {step['metres']}"


def _audit_turns(raw, hops, size):
    for index, (last, hop) in enumerate(pairwise(hops), 1):
        tags = raw.barriers.get(hop.start)
        if tags and hop.end != last.start:
            access = _most_specific(tags, size)
            solid = tags["barrier"] in SOLID_BARRIERS and not access
            if solid or access in ("no", "private") or any(_over_limits(tags, size)):
                yield f"node {hop.start}: driven through a {tags['barrier']}"
        for restriction in raw.restrictions.get(last.way, ()):
            if last.end in raw.ends(last.way) and _breaks(
                raw, restriction, last, hops[index : index + 300], size
            ):
                yield f"restriction {restriction.id} is broken"


def _breaks(raw, restriction, last, onward, size):
    tags, modes = restriction.tags, _modes(size)
    kind = _most_specific(tags, size, "restriction:") or tags.get("restriction", "")
    excepted = {word.strip() for word in tags.get("except", "").split(";")} & set(modes)
    if excepted or not {*restriction.to, *restriction.via_ways} <= raw.ways.keys():
        return False
    if restriction.via_node is not None:
        if last.end != restriction.via_node or not any(last.end in raw.ends(way) for way in restriction.to):
            return False
        hop = onward[0]
        follows = hop.way in restriction.to and (hop.way != last.way or hop.end == last.start)
    else:
        ways = [way for way, _ in groupby(hop.way for hop in onward)]
        count = len(restriction.via_ways)
        if not 0 < count < len(ways) or set(ways[:count]) != set(restriction.via_ways):
            return False
        follows = ways[count] in restriction.to
    return follows if kind.startswith("no_") else kind.startswith("only_") and not follows


def _modes(size):
    return TRUCK_MODES if size[0] > 3.5 else VAN_MODES


def _most_specific(tags, size, prefix=""):
    return next((tags[prefix + mode] for mode in _modes(size) if prefix + mode in tags), None)


def _over_limits(tags, size):
    for key, own in zip(("maxweight", "maxwidth", "maxheight"), size, strict=True):
        text = tags.get(key, "").replace(",", ".")
        if found := re.fullmatch(r"(\d+)'(\d*)\"?", text):
            limit = 0.3048 * int(found[1]) + 0.0254 * int(found[2] or 0)
        elif found := re.fullmatch(r"(\d+(?:\.\d+)?) ?(t|m|st|kg|lbs|)", text):
            limit = float(found[1]) * UNITS[found[2]]
        else:
            continue
        if own > limit:
            yield f"the truck is over {key}={tags[key]}"


def _metres(one, other):
    east = (other[1] - one[1]) * math.cos(math.radians((one[0] + other[0]) / 2))
    return 111_195 * math.hypot(east, other[0] - one[0])
