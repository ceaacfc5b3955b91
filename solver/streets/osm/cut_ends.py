"""What a map file says about the ends of its roads: where a truck can turn, and where only the map ends."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from solver.model.geometry import Plane
from solver.model.streets import MAIN_ROADS, MappedTurningPlace
from solver.streets.osm.extract import OsmExtract
from solver.streets.osm.network import OsmNetwork

#: A file's stated box is believed if at least this share of its roads touch it. An editor's file may hold more.
_TOUCHING_SHARE = 0.95
#: With fewer roads than this, their shapes do not show where a file was cut.
_LEAST_ROADS = 200
#: A line counts as a side of the box if so many roads cross it, each by so much both ways.
_LEAST_CROSSING, _CROSSING_M = 4, 30
#: A main road that stops this near to the rim of the map is taken to go on.
_RIM_M = 200


def mapped_turning_places(extract: OsmExtract, network: OsmNetwork) -> dict[int, MappedTurningPlace]:
    """Those that lie on a street, by node."""
    on_streets = {node for street in network.streets for node in street.nodes}
    return {node: kind for node, kind in sorted(extract.turning_places.items()) if node in on_streets}


def cut_ends(extract: OsmExtract, network: OsmNetwork) -> tuple[int, ...]:
    """The nodes beyond which a road goes on, or may go on, outside the file.

    Most exports keep a way that crosses their box whole, but none of the ways that join it outside.
    """
    arms = Counter(street.nodes[end] for street in network.streets for end in (0, -1))
    loose = {node for node, count in arms.items() if count == 1} - extract.no_exits
    cut = (_clipped(extract) & arms.keys()) | _outside_the_stated_box(extract, loose)
    if loose and len(extract.roads) >= _LEAST_ROADS:
        plane = Plane(network.streets[0].points[0])
        cut.update(_outside_the_evident_box(extract, loose, plane))
        cut.update(_main_roads_at_the_rim(network, loose, plane))
    return tuple(sorted(cut))


def _clipped(extract: OsmExtract) -> set[int]:
    """Where a way goes on to a node that the file lacks."""
    located = extract.locations
    return {
        one if one in located else other
        for way in extract.roads.values()
        for one, other in pairwise(way.nodes)
        if (one in located) != (other in located)
    }


def _outside_the_stated_box(extract: OsmExtract, ends: set[int]) -> set[int]:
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


def _outside_the_evident_box(extract: OsmExtract, ends: set[int], plane: Plane) -> Iterator[int]:
    """For a file that states no box. Its side is a line that several roads cross and none lies wholly beyond."""
    located, nodes = extract.locations, np.array(sorted(ends))
    paths = ([located[node] for node in way.nodes if node in located] for way in extract.roads.values())
    west, south, east, north = shapely.bounds(plane.lines([path for path in paths if len(path) > 1])).T
    x, y = plane.to_xy([located[node] for node in nodes.tolist()]).T

    def beyond(
        near: NDArray[np.float64], far: NDArray[np.float64], of_ends: NDArray[np.float64]
    ) -> list[int]:
        """Each is measured outwards: how far each road's two extremes, and each end, lie towards one side."""
        side = near.max()
        crossing = (near < side - _CROSSING_M) & (far > side + _CROSSING_M)
        return nodes[of_ends > side].tolist() if crossing.sum() >= _LEAST_CROSSING else []

    for towards in ((west, east, x), (-east, -west, -x), (south, north, y), (-north, -south, -y)):
        yield from beyond(*towards)


def _main_roads_at_the_rim(network: OsmNetwork, ends: set[int], plane: Plane) -> Iterator[int]:
    corners = plane.to_xy([street.points[end] for street in network.streets for end in (0, -1)])
    rim = shapely.multipoints(corners).convex_hull.boundary
    for street in network.streets:
        for end in (0, -1) if street.kind in MAIN_ROADS else ():
            if street.nodes[end] in ends and rim.distance(plane.point(street.points[end])) <= _RIM_M:
                yield street.nodes[end]
