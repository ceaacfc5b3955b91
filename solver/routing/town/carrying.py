"""Find where waste that is carried by hand meets a truck, and how long the walking takes."""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from solver.model.street_edits.edits import Edits
from solver.routing.town.roads import RoadArrays


class Carry(NamedTuple):
    """The walk between a street whose waste is carried by hand and the junction where the truck waits."""

    street: int
    junction: int
    metres: float  # from the street's middle
    seconds: float  # all the walks, there and back


def carries(roads: RoadArrays, edits: Edits, reached: np.ndarray) -> list[Carry]:
    """A walk for each hand-carried street that has a way on foot to a truck. `reached` tells by arc where trucks go."""
    walkable = ~roads.motorway.repeat(2)
    stops = np.unique(roads.head[reached & walkable])
    if not len(stops):
        return []
    away, _, nearest = dijkstra(
        _footways(roads, np.flatnonzero(walkable)), indices=stops, min_only=True, return_predecessors=True
    )
    found = []
    for street in np.flatnonzero(roads.by_hand).tolist():
        end = min(roads.tail[2 * street], roads.head[2 * street], key=lambda junction: away[junction])
        if away[end] < np.inf:
            metres = float(away[end] + roads.metres[street] / 2)
            walks = math.ceil(round(roads.homes[street].sum() / edits.homes_per_walk, 6))
            found.append(Carry(street, int(nearest[end]), metres, walks * 2 * 3.6 * metres / edits.walk_kmh))
    return found


def _footways(roads: RoadArrays, arcs: np.ndarray) -> csr_array:
    """[junction, junction]: the shortest street between them, since a sparse array would add them up."""
    arcs = arcs[np.argsort(roads.metres[arcs // 2], kind="stable")]
    arcs = arcs[np.unique(roads.tail[arcs] * len(roads.nodes) + roads.head[arcs], return_index=True)[1]]
    return csr_array((roads.metres[arcs // 2], (roads.tail[arcs], roads.head[arcs])), (len(roads.nodes),) * 2)
