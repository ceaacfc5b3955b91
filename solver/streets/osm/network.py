"""Cut ways into streets at junctions and barriers."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from solver.model.geometry import path_metres
from solver.model.streets import MAIN_ROADS, NO_LIMITS, Limits, Street
from solver.model.work import Watch
from solver.readers.limits import MOST_STREETS
from solver.streets.osm.access import barrier_limits
from solver.streets.osm.extract import OsmExtract, too_many_streets
from solver.streets.osm.roads import Road, read_road

SERVICE_ROADS = frozenset({"service", "alley"})
#: Two nodes can lie on the same spot; a street between them still needs a length.
LEAST_METRES = 0.1

Run = tuple[int, tuple[int, ...]]  # a way, and consecutive nodes of it


@dataclass
class OsmNetwork:
    """The streets that a map's ways were cut into, before they have homes, with the roads that they belong to."""

    roads: dict[int, Road]  # by way
    barriers: dict[int, Limits]
    streets: list[Street] = field(default_factory=list)
    #: The streets along each way. Where ways overlap, that may be a street of the other way.
    along: dict[int, list[Street]] = field(default_factory=dict)
    #: Streets that lie on top of another, and are kept only for the direction they add.
    overlapping: set[str] = field(default_factory=set)
    clipped: int = 0  # ways that lack some of their nodes


def build_network(extract: OsmExtract, name: str, watch: Watch) -> OsmNetwork:
    """Cut the ways into streets. `name` is what messages call the map."""
    runs = list(_runs(extract))
    uses = Counter(node for _, nodes in runs for node in nodes)
    cuts = {node for node, count in uses.items() if count > 1}

    roads = {way: read_road(extract.roads[way].tags) for way, _ in runs}
    watch.raise_if_cancelled()
    network = OsmNetwork(roads, _barriers(extract, runs, roads))
    network.clipped = sum(
        any(node not in extract.locations for node in way.nodes) for way in extract.roads.values()
    )
    cuts.update(network.barriers)

    on_same_nodes: dict[tuple[int, ...], list[Street]] = defaultdict(list)
    repeats: Counter[str] = Counter()
    for way, nodes in runs:
        ends = [0, *(i for i in range(1, len(nodes) - 1) if nodes[i] in cuts), len(nodes) - 1]
        for first, last in pairwise(ends):
            # Named after its first node, a street keeps its id when the rest of its way changes.
            key = f"w{way}n{nodes[first]}"
            repeats[key] += 1
            key += f"x{repeats[key]}" if repeats[key] > 1 else ""
            street = _street(key, way, roads[way], nodes[first : last + 1], extract)
            on_same_nodes[min(street.nodes, street.nodes[::-1])].append(street)
    if repeats.total() > MOST_STREETS:
        raise too_many_streets(name)
    for streets in on_same_nodes.values():
        _keep_once(streets, network)
    return network


def _runs(extract: OsmExtract) -> Iterator[Run]:
    """Each way in the order of ids, broken where a clipped file lacks its nodes."""
    for way in sorted(extract.roads):
        nodes = (node for node, _ in groupby(extract.roads[way].nodes))
        for located, group in groupby(nodes, key=extract.locations.__contains__):
            if located and len(run := tuple(group)) > 1:
                yield way, run


def _barriers(extract: OsmExtract, runs: list[Run], roads: dict[int, Road]) -> dict[int, Limits]:
    kinds: dict[int, list[str]] = defaultdict(list)  # of each street end at the node
    for way, nodes in runs:
        for position, node in enumerate(nodes):
            if node in extract.obstacles:
                kinds[node] += [roads[way].kind] * (2 if 0 < position < len(nodes) - 1 else 1)
    barriers = {}
    for node, ends in kinds.items():
        public = sum(kind not in SERVICE_ROADS for kind in ends)
        # A side road's gate that was drawn on the junction must not cut the public street.
        on_service_road = public < min(2, len(ends))
        limits = barrier_limits(extract.obstacles[node], on_service_road=on_service_road)
        if limits != NO_LIMITS:
            barriers[node] = limits
    return barriers


def _street(key: str, way: int, road: Road, nodes: tuple[int, ...], extract: OsmExtract) -> Street:
    points = tuple(extract.locations[node] for node in nodes)
    return Street(
        id=key,
        way=way,
        name=road.name,
        kind=road.kind,
        nodes=nodes,
        points=points,
        metres=max(round(path_metres(points), 2), LEAST_METRES),
        speed_kmh=road.speed_kmh,
        forward=road.forward,
        backward=road.backward,
        limits=road.limits,
        closed=road.closed,
        roundabout=road.roundabout,
    )


def _keep_once(streets: list[Street], network: OsmNetwork) -> None:
    """Of streets over the same nodes keep the strictest, so that its twin offers no way round its rules."""
    first, *others = sorted(streets, key=_strictest_first)
    kept = [first]
    for street in others:
        opposite = _one_way(street) is not None and _one_way(street) != _one_way(first)
        if opposite and len(kept) == 1 and not first.closed:
            kept.append(street)
            network.overlapping.add(street.id)
    network.streets += kept
    for way in {street.way for street in streets}:
        network.along.setdefault(way, []).extend(kept)


def _one_way(street: Street) -> tuple[int, ...] | None:
    """The nodes in driving order; None for a two-way street."""
    if street.forward and street.backward:
        return None
    return street.nodes if street.forward else street.nodes[::-1]


def _strictest_first(street: Street) -> tuple[object, ...]:
    two_way = street.forward and street.backward
    minor = (street.kind in SERVICE_ROADS, street.kind not in MAIN_ROADS, not street.name)
    return bool(street.closed), two_way, street.limits, minor, street.way
