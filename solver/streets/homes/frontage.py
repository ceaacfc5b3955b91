"""Assign each home to the street, and the side of it, on which it puts out its bin."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from solver.model.streets import BLOCKED, Street
from solver.streets.homes.premises import Premises, name_key
from solver.streets.osm.network import SERVICE_ROADS, OsmNetwork

#: A home farther than this from every open street is left out, and counted in the notes.
REACH_M = 250
#: A home goes to the street in its address if that is at most this much farther than the nearest.
NAMED_DETOUR_M = 100
#: Homes back on to alleys and bypasses: those take one only if this much nearer than any other street.
BACK_ROAD_MARGIN_M = 40
#: The carriageways of a divided road are at most this far apart.
DIVIDED_M = 40

Lines = NDArray[np.object_]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def may_have_homes(network: OsmNetwork) -> Mask:
    """The streets on which a truck can stop for a bin."""
    joined = _joined_to_a_street(network)
    allowed = []
    for index, street in enumerate(network.streets):
        road = network.roads[street.way]
        no_stopping = street.closed or road.motorroad or road.roundabout or street.kind.endswith("_link")
        is_detached = street.kind in SERVICE_ROADS and not joined[index]
        allowed.append(not (no_stopping or is_detached or street.id in network.overlapping))
    return np.array(allowed)


def _joined_to_a_street(network: OsmNetwork) -> Mask:
    """False for the service roads behind a gate or inside a car park, whose bins come out to the street."""
    numbers: dict[object, int] = {}

    def number(street: Street, end: int) -> int:
        node = street.nodes[end]
        key = (street.id, end) if network.barriers.get(node) == BLOCKED else node
        return numbers.setdefault(key, len(numbers))

    streets = network.streets
    ends = np.array([(number(street, 0), number(street, -1)) for street in streets])
    is_open = np.array([not street.closed for street in streets])
    forward = is_open & [street.forward for street in streets]
    backward = is_open & [street.backward for street in streets]
    arcs = np.concatenate([ends[forward], ends[backward, ::-1]])
    graph = coo_array((np.ones(len(arcs)), tuple(arcs.T)), shape=(len(numbers),) * 2)
    parts = connected_components(graph, connection="strong")[1][ends]
    public = is_open & [street.kind not in SERVICE_ROADS for street in streets]
    return (parts[:, 0] == parts[:, 1]) & np.isin(parts[:, 0], parts[public])


def assign_to_streets(
    premises: Sequence[Premises], network: OsmNetwork, lines: Lines, usable: Mask
) -> tuple[Indices, Mask]:
    """For each home the index of its street (-1 if none is in reach), and whether it is on the left."""
    streets = network.streets
    points = shapely.points(np.array([home[:2] for home in premises]).reshape(-1, 2))
    on_ground = usable & [not network.roads[street.way].off_ground for street in streets]
    at_back = np.array([street.kind in SERVICE_ROADS or network.roads[street.way].fast for street in streets])

    chosen, metres = _nearest(points, lines, np.flatnonzero(on_ground & ~at_back))
    back, back_metres = _nearest(points, lines, np.flatnonzero(on_ground & at_back))
    chosen = np.where(back_metres + BACK_ROAD_MARGIN_M < metres, back, chosen)

    streets_named, homes_named = defaultdict(list), defaultdict(list)
    for index in np.flatnonzero(usable).tolist():
        streets_named[name_key(streets[index].name)].append(index)
    for index, home in enumerate(premises):
        if home.street and home.street in streets_named:
            homes_named[home.street].append(index)
    for name, indices in homes_named.items():
        homes = np.array(indices)
        named, named_metres = _nearest(points[homes], lines, np.array(streets_named[name]))
        near = (named >= 0) & (named_metres <= metres[homes] + NAMED_DETOUR_M)
        chosen[homes[near]] = named[near]

    left = np.zeros(len(points), dtype=bool)
    found = chosen >= 0
    left[found] = _direction_and_offset(lines[chosen[found]], points[found])[1] > 0
    return chosen, left


def _nearest(points: Lines, lines: Lines, candidates: Indices) -> tuple[Indices, NDArray[np.float64]]:
    """For each point, the nearest of the candidate lines within reach and its distance; else -1 and infinity."""
    chosen, metres = np.full(len(points), -1), np.full(len(points), np.inf)
    tree = shapely.STRtree(lines[candidates])
    (found, nearest), distances = tree.query_nearest(points, return_distance=True, all_matches=False)
    near = distances <= REACH_M
    chosen[found[near]], metres[found[near]] = candidates[nearest[near]], distances[near]
    return chosen, metres


def _direction_and_offset(lines: Lines, points: Lines) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each line's direction where it passes its point, and how far to its left that point lies."""
    along = shapely.line_locate_point(lines, points)
    behind = shapely.get_coordinates(shapely.line_interpolate_point(lines, np.maximum(along - 1, 0)))
    ahead = shapely.get_coordinates(shapely.line_interpolate_point(lines, along + 1))
    direction = (ahead - behind) / np.maximum(np.hypot(*(ahead - behind).T), 1e-9)[:, None]
    offset = shapely.get_coordinates(points) - (ahead + behind) / 2
    return direction, direction[:, 0] * offset[:, 1] - direction[:, 1] * offset[:, 0]


def facing_a_median(streets: Sequence[Street], lines: Lines) -> NDArray[np.bool_]:
    """For each street, whether its left and its right side face the other half of a divided road."""
    facing = np.zeros((len(streets), 2), dtype=bool)
    one_way = np.flatnonzero([street.forward != street.backward for street in streets])
    lines = lines[one_way]
    middles = shapely.line_interpolate_point(lines, 0.5, normalized=True)
    labels = [name_key(streets[index].name) or f" {streets[index].kind}" for index in one_way.tolist()]
    road = np.unique(labels, return_inverse=True)[1]
    this, other = shapely.STRtree(lines).query(middles, "dwithin", DIVIDED_M)
    same_road = (road[this] == road[other]) & (this != other)
    this, other = this[same_road], other[same_road]

    along_other = shapely.line_locate_point(lines[other], middles[this])
    opposite = shapely.line_interpolate_point(lines[other], along_other)
    direction = _direction_and_offset(lines[this], middles[this])[0]
    offset = shapely.get_coordinates(opposite) - shapely.get_coordinates(middles[this])
    to_left = direction[:, 0] * offset[:, 1] - direction[:, 1] * offset[:, 0]
    flow = np.array([1 if streets[index].forward else -1 for index in one_way.tolist()])
    other_direction = _direction_and_offset(lines[other], opposite)[0]
    agreement = (direction * other_direction).sum(axis=1) * flow[this] * flow[other]
    # The other half runs the other way, and lies abreast rather than farther along the road.
    paired = (agreement < -0.8) & (np.abs(to_left) > 0.7 * np.hypot(*offset.T))
    facing[one_way[this[paired]], (to_left[paired] < 0).astype(int)] = True
    return facing
