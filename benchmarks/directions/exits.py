"""Count a roundabout's exits on the raw map."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely

from benchmarks.directions.roads import MapRoads, Node, leftward, vector


class Exit(NamedTuple):
    """The exit by which a route leaves a roundabout."""

    number: int  # 0 if the route ends on the ring, or leaves it across the island
    leaves_at: int  # the place in the route of its last node on the roundabout


def exit_taken(roads: MapRoads, route: Sequence[Node], at: int, driving_side: str) -> Exit | None:
    """For a route that comes to a roundabout at `route[at]`. None if it does not."""
    here, after = route[at], route[at + 1]
    before = route[at - 1] if at else None
    if before and (before == after or roads.is_ring(before, here)):
        return None
    if roads.is_ring(here, after):
        last = at + 1
        while last + 1 < len(route) and roads.is_ring(route[last], route[last + 1]):
            last += 1
        if last + 1 == len(route):
            return Exit(0, last)
        return Exit(_count(roads, before, route[at : last + 1], route[last + 1]), last)
    if before is None:
        return None
    if here in roads.islands:
        if not (_is_outside(roads, here, before) and _is_outside(roads, here, after)):
            return None
        ring = [here]
        if _downstream(roads, here, after) < _downstream(roads, here, before):
            while len(ring) == 1 or ring[-1] != here:
                ring.append(_next_on_ring(roads, ring[-1]))
        return Exit(_count(roads, before, ring, after), at)
    if here in roads.mini_roundabouts and roads.streets_at(here, before, after):
        ways = {arm.to for arm in roads.arms[here] if arm.outward and arm.to != before} | {after}
        in_order = sorted(ways, key=lambda to: leftward(before, here, to), reverse=driving_side == "left")
        return Exit(in_order.index(after) + 1, at)
    return None


def _count(roads: MapRoads, before: Node | None, ring: Sequence[Node], after: Node) -> int:
    if not _is_outside(roads, ring[-1], after):
        return 0
    passed = 0
    for at, node in enumerate(ring):
        ways = {arm.to for arm in roads.arms[node] if arm.outward and _is_outside(roads, node, arm.to)}
        places = [_downstream(roads, node, to) for to in ways]
        if at == 0 and before is None:
            continue
        if at == 0 and before and _is_outside(roads, node, before):
            places = [place for place in places if place > _downstream(roads, node, before)]
        if at == len(ring) - 1:
            places = [place for place in places if place < _downstream(roads, node, after)]
        passed += len(places)
    return passed + 1


def _is_outside(roads: MapRoads, node: Node, to: Node) -> bool:
    """Whether a road from a ring's node starts off away from the island."""
    near = shapely.LineString([node, to]).interpolate(0.05, normalized=True)
    return not roads.is_ring(node, to) and not roads.islands[node].contains(near)


def _downstream(roads: MapRoads, node: Node, to: Node) -> float:
    """From -1 for a road that points back along the ring to 1 for one that points along it."""
    road, along = vector(node, to), vector(node, _next_on_ring(roads, node))
    return (road * along.conjugate()).real / abs(road * along)


def _next_on_ring(roads: MapRoads, node: Node) -> Node:
    return next(arm.to for arm in roads.arms[node] if arm.outward and roads.is_ring(node, arm.to))
