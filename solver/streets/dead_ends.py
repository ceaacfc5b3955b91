"""What a map file says about the ends of its roads: where a truck can turn, and where only the map ends."""

from collections import Counter
from itertools import pairwise

import shapely

from solver.model.streets import MappedTurningPlace
from solver.streets.extract import Extract
from solver.streets.network import Network

#: A file's stated box is believed if at least this share of its roads touch it. An editor's file may hold more.
_TOUCHING_SHARE = 0.95


def mapped_turning_places(extract: Extract, network: Network) -> dict[int, MappedTurningPlace]:
    """Those that lie on a street, by node."""
    on_streets = {node for street in network.streets for node in street.nodes}
    return {node: kind for node, kind in sorted(extract.turning_places.items()) if node in on_streets}


def cut_ends(extract: Extract, network: Network) -> tuple[int, ...]:
    """The nodes beyond which a road goes on, or may go on, outside the file."""
    arms = Counter(street.nodes[end] for street in network.streets for end in (0, -1))
    loose_ends = {node for node, count in arms.items() if count == 1} - extract.no_exits
    return tuple(sorted((_clipped(extract) & arms.keys()) | _outside_the_box(extract, loose_ends)))


def _clipped(extract: Extract) -> set[int]:
    """Where a way goes on to a node that the file lacks."""
    located = extract.locations
    return {
        one if one in located else other
        for way in extract.roads.values()
        for one, other in pairwise(way.nodes)
        if (one in located) != (other in located)
    }


def _outside_the_box(extract: Extract, ends: set[int]) -> set[int]:
    """An export keeps a way that crosses its box whole, but none of the ways that join it outside."""
    box, located = extract.box, extract.locations
    if box is None:
        return set()
    shapely.prepare(box)

    def is_inside(node: int) -> bool:
        return node in located and bool(shapely.intersects_xy(box, *located[node]))

    touching = sum(any(map(is_inside, way.nodes)) for way in extract.roads.values())
    if touching < _TOUCHING_SHARE * len(extract.roads):
        return set()
    return {node for node in ends if not is_inside(node)}
