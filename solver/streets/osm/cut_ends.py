"""Find false dead ends: roads that stop only because the map file was cut off there."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from osmium.osm import Location

from solver.model.geometry import Plane
from solver.model.streets import MAIN_ROADS
from solver.streets.osm.extract import OsmExtract
from solver.streets.osm.network import OsmNetwork

#: A file's stated box is believed if at least this share of its roads touch it. An editor's file may hold more.
_TOUCHING_SHARE = 0.95
#: With fewer roads than this, their shapes do not show where a file was cut.
_LEAST_ROADS = 200
#: A line counts as a side of the box if this many roads cross it,
_LEAST_CROSSING = 4
#: each reaching this far on both sides.
_CROSSING_M = 30
#: A main road that stops this near to the rim of the map is taken to go on.
_RIM_M = 200


def cut_ends(extract: OsmExtract, network: OsmNetwork) -> tuple[int, ...]:
    """The nodes beyond which a road goes on, or may go on, outside the file.

    Most exports keep a way that crosses their box whole, but none of the ways that join it outside.
    """
    arms = Counter(street.nodes[end] for street in network.streets for end in (0, -1))
    dead_ends = {node for node, count in arms.items() if count == 1} - extract.no_exits
    cut = (_clipped(extract) & arms.keys()) | _outside_the_stated_box(extract, dead_ends)
    if dead_ends and len(extract.roads) >= _LEAST_ROADS:
        plane = Plane(network.streets[0].points[0])
        cut.update(_outside_the_inferred_box(extract, dead_ends, plane))
        cut.update(_main_roads_at_the_rim(network, dead_ends, plane))
    return tuple(sorted(cut))


def _clipped(extract: OsmExtract) -> set[int]:
    """The nodes from which a way goes on to a node that the file lacks."""
    located = extract.locations
    pairs = (pair for way in extract.roads.values() for pair in pairwise(way.nodes))
    cut = ((one, other) for one, other in pairs if (one in located) != (other in located))
    return {node for pair in cut for node in pair if node in located}


def _outside_the_stated_box(extract: OsmExtract, ends: set[int]) -> set[int]:
    box, located = extract.box, extract.locations
    if box is None:
        return set()

    def is_inside(node: int) -> bool:
        return node in located and box.contains(Location(*located[node][::-1]))

    touching = sum(any(map(is_inside, way.nodes)) for way in extract.roads.values())
    if touching < _TOUCHING_SHARE * len(extract.roads):
        return set()
    return {node for node in ends if not is_inside(node)}


def _outside_the_inferred_box(extract: OsmExtract, ends: set[int], plane: Plane) -> Iterator[int]:
    """Infer the box of a file that states none: a side is a line that several roads cross and none lies beyond."""
    located, nodes = extract.locations, np.array(sorted(ends))
    paths = ([located[node] for node in way.nodes if node in located] for way in extract.roads.values())
    west, south, east, north = shapely.bounds(plane.lines([path for path in paths if len(path) > 1])).T
    x, y = plane.to_xy([located[node] for node in nodes.tolist()]).T

    # For each side, measured outwards: how far each road's two extremes, and each end, lie towards it.
    for near, far, of_ends in ((west, east, x), (-east, -west, -x), (south, north, y), (-north, -south, -y)):
        side = near.max()
        if ((near < side - _CROSSING_M) & (far > side + _CROSSING_M)).sum() >= _LEAST_CROSSING:
            yield from nodes[of_ends > side].tolist()


def _main_roads_at_the_rim(network: OsmNetwork, ends: set[int], plane: Plane) -> Iterator[int]:
    corners = plane.to_xy([street.points[end] for street in network.streets for end in (0, -1)])
    rim = shapely.multipoints(corners).convex_hull.boundary
    for street in network.streets:
        for end in (0, -1) if street.kind in MAIN_ROADS else ():
            if street.nodes[end] in ends and rim.distance(plane.point(street.points[end])) <= _RIM_M:
                yield street.nodes[end]
