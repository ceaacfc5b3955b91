"""Hold the kerbs that the directions say to collect against the side of the road and the buildings."""

from collections import Counter
from collections.abc import Iterator, Sequence

import shapely

from benchmarks.directions.printed import PrintedLine, hops
from benchmarks.directions.roads import MapRoads, Node, leftward, vector

#: A building belongs to the nearest kerb within this distance.
_REACH_M = 60
_LEAST_BUILDINGS = 3

#: The kerb to the left of the way from one node to the next.
Kerb = tuple[Node, Node]


def kerb_faults(
    roads: MapRoads, lines: Sequence[PrintedLine], driving_side: str
) -> Iterator[tuple[PrintedLine, str]]:
    collected = Counter(kerb for line in lines for kerb in _kerbs(line))
    buildings = _buildings_by_kerb(roads)
    for line in lines:
        side, kerbs = line.do.split()[-1], _kerbs(line)
        if any(collected[kerb] > 1 for kerb in kerbs):
            yield line, "its kerb is collected twice"
        if side not in ("left", "right"):
            continue
        if side != driving_side and all(arm.two_way for hop in hops(line) for arm in roads.between(*hop)):
            yield line, "the kerb is across the oncoming traffic"
        opposite = [(end, start) for start, end in kerbs if (end, start) not in collected]
        missed, served = (sum(buildings[kerb] for kerb in own) for own in (opposite, kerbs))
        if missed >= _LEAST_BUILDINGS and not served:
            yield line, "the buildings are on the other side, which nobody collects"


def _kerbs(line: PrintedLine) -> list[Kerb]:
    side = line.do.split()[-1]
    on_left = hops(line) if side in ("left", "both") else []
    on_right = [(end, start) for start, end in hops(line)] if side in ("right", "both") else []
    return on_left + on_right


def _buildings_by_kerb(roads: MapRoads) -> Counter[Kerb]:
    counts = Counter[Kerb]()
    if not roads.buildings:
        return counts
    origin = roads.buildings[0]

    def flat(node: Node) -> tuple[float, float]:
        place = vector(origin, node)
        return place.real, place.imag

    segments = sorted(
        {(node, arm.to) for node in roads.arms for arm in roads.streets_at(node) if node < arm.to}
    )
    tree = shapely.STRtree(shapely.linestrings([[flat(start), flat(end)] for start, end in segments]))
    points = shapely.points([flat(building) for building in roads.buildings])
    for building, segment in tree.query_nearest(points, _REACH_M, all_matches=False).T.tolist():
        start, end = segments[segment]
        counts[(start, end) if leftward(start, end, roads.buildings[building]) > 0 else (end, start)] += 1
    return counts
