"""What the map says about roundabouts besides their rings: mini-roundabouts, and exits that are no streets."""

from solver.streets.extract import Extract
from solver.streets.network import Network
from solver.streets.roads import read_road


def mini_roundabouts(extract: Extract, network: Network) -> tuple[int, ...]:
    """The junctions that are mapped as one."""
    ends = {street.nodes[end] for street in network.streets for end in (0, -1)}
    return tuple(sorted(extract.mini_roundabouts & ends))


def car_park_exits(extract: Extract, network: Network) -> tuple[int, ...]:
    """The nodes of roundabouts at which a driver sees an exit that is not one of the streets."""
    on_rings = {node for street in network.streets if street.roundabout for node in street.nodes}
    on_rings |= extract.mini_roundabouts
    exits = set()
    for way in extract.car_park_roads:
        if not on_rings.isdisjoint(way.nodes):
            road = read_road(way.tags)
            if road.forward:
                exits.update(way.nodes[:-1])
            if road.backward:
                exits.update(way.nodes[1:])
    return tuple(sorted(exits & on_rings))
