"""Find the mapped features on the streets: mini-roundabouts, turning places and the entrances of car parks."""

from itertools import pairwise

from solver.model.streets import LatLon, MappedTurningPlace
from solver.streets.osm.extract import OsmExtract
from solver.streets.osm.network import OsmNetwork
from solver.streets.osm.roads import read_road


def mini_roundabouts(extract: OsmExtract, network: OsmNetwork) -> tuple[int, ...]:
    """The junctions that are mapped as mini-roundabouts."""
    ends = {street.nodes[end] for street in network.streets for end in (0, -1)}
    return tuple(sorted(node for node in ends if extract.turning_places.get(node) == "mini_roundabout"))


def mapped_turning_places(extract: OsmExtract, network: OsmNetwork) -> dict[int, MappedTurningPlace]:
    """The turning places that lie on a street, by node."""
    on_streets = {node for street in network.streets for node in street.nodes}
    return {node: kind for node, kind in sorted(extract.turning_places.items()) if node in on_streets}


def car_park_entrances(extract: OsmExtract, network: OsmNetwork) -> tuple[tuple[int, LatLon], ...]:
    """Each node of a street where a car park's road may be entered, with that road's next point."""
    on_streets = {node for street in network.streets for node in street.nodes}
    entrances = set()
    for way in extract.car_park_roads:
        if on_streets.isdisjoint(way.nodes):
            continue
        road = read_road(way.tags)
        for allowed, nodes in ((road.forward, way.nodes), (road.backward, way.nodes[::-1])):
            for node, following in pairwise(nodes):
                if allowed and node in on_streets and following in extract.locations:
                    entrances.add((node, extract.locations[following]))
    return tuple(sorted(entrances))
