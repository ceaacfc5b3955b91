"""Parity and capacity cuts for the flow bound: sets of junctions whose border every plan must cross so often."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from solver.routing.bounds.demand import Demand
from solver.routing.town.access import adjacency
from solver.search.kernels.constants import NEVER

_RINGS = 40
_TINY = 1e-6


class Cuts(NamedTuple):
    """Sets of arcs, each with the least number of passes that any plan makes over it."""

    arcs: csr_array  # [cut, arc]
    least: np.ndarray  # [cut]: passes over those arcs


def first_cuts(demand: Demand) -> Iterator[Cuts]:
    """The cuts to start with: around odd junctions and junctions with waste, and rings around the landfills."""
    roads = demand.town.roads
    yield _parity_cuts(demand, np.arange(len(roads.nodes)))
    entering = csr_array((np.ones(len(roads.arcs)), (roads.head, roads.arcs)))  # [junction, arc]
    yield Cuts(entering[demand.stops], np.ones(len(demand.stops)))

    drivable = demand.drive_s < NEVER
    links = csr_array(
        (demand.drive_s[drivable], (roads.head[drivable], roads.tail[drivable])), (len(roads.nodes),) * 2
    )
    away = dijkstra(links, indices=demand.town.sites[:-1], min_only=True)
    reached = away[demand.ends[0]]
    for radius in np.linspace(0, reached[reached < np.inf].max(initial=0), _RINGS, endpoint=False):
        beyond = (away[roads.tail] > radius) & (away[roads.head] > radius) & drivable
        cuts = _capacity_cuts(demand, _groups(demand, beyond))
        several = np.flatnonzero(cuts.least > 1)
        yield Cuts(cuts.arcs[several], cuts.least[several])


def broken_cuts(demand: Demand, passes: np.ndarray) -> Iterator[Cuts]:
    """Cuts that `passes` fall short of: odd groups joined by deadhead, and circuits that reach no landfill."""
    both_ways = passes.reshape(-1, 2).sum(axis=1)
    deadhead = (both_ways - demand.passes).repeat(2)
    candidates = [
        _parity_cuts(demand, _groups(demand, deadhead > _TINY)),
        _parity_cuts(demand, _groups(demand, deadhead > 0.5)),
        _capacity_cuts(demand, _groups(demand, (both_ways > _TINY).repeat(2))),
        _capacity_cuts(demand, _groups(demand, (demand.passes > 0).repeat(2))),
    ]
    for cuts in candidates:
        broken = np.flatnonzero(cuts.arcs @ passes < cuts.least - 0.01)
        yield Cuts(cuts.arcs[broken], cuts.least[broken])


def _groups(demand: Demand, arcs: np.ndarray) -> np.ndarray:
    """[junction]: a number shared by those that the arcs join."""
    roads = demand.town.roads
    links = adjacency(len(roads.nodes), roads.tail[arcs], roads.head[arcs])
    return connected_components(links, directed=False)[1]


def _border(demand: Demand, group: np.ndarray) -> csr_array:
    """[group, arc]: whether the arc leads out of it."""
    roads = demand.town.roads
    crossing = np.flatnonzero(group[roads.tail] != group[roads.head])
    return csr_array(
        (np.ones(len(crossing)), (group[roads.tail[crossing]], crossing)), (group.max() + 1, len(roads.arcs))
    )


def _parity_cuts(demand: Demand, group: np.ndarray) -> Cuts:
    """Trucks leave a group with no site as often as they enter, so an odd number of crossings needs one more."""
    leaving = _border(demand, group)
    needed = leaving @ demand.passes.repeat(2)
    odd = needed % 2 == 1
    odd[group[demand.town.sites]] = False
    return Cuts(leaving[np.flatnonzero(odd)], (needed[odd] + 1) / 2)


def _capacity_cuts(demand: Demand, group: np.ndarray) -> Cuts:
    """Every trip that touches a group with no landfill must leave it."""
    one, other = group[demand.ends]
    size = group.max() + 1
    load = np.bincount(one, demand.loads, size) + np.bincount(other, demand.loads * (one != other), size)
    touched = np.isin(np.arange(size), (one, other))
    touched[group[demand.town.sites[:-1]]] = False
    trips = np.maximum(np.ceil(load[touched] / demand.payload - _TINY), 1)
    return Cuts(_border(demand, group)[np.flatnonzero(touched)], trips)
