"""Territory costs: a task's cost of being in a given shift, plus a penalty for each neighbour in another shift."""

import numpy as np

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import inline, inner
from solver.search.kernels.routes.nodes import anchor
from solver.search.kernels.routes.state import RouteState


@inline
def assignment_cost(state: RouteState, task: int, shift: int) -> float:
    """Widened from the table's 32 bits, so that sums of them keep their precision."""
    return np.float64(state.assignment_costs[task, state.shifts[shift].column])


@inline
def territory_cost(state: RouteState, task: int, shift: int) -> float:
    """What the task costs in that shift, with all others where they are."""
    total = assignment_cost(state, task, shift)
    for rank in range(state.neighbour_bonds.shape[1]):
        neighbour = state.neighbour_bonds[task, rank]
        if neighbour.task == NONE:
            break
        trip = state.nodes[neighbour.task].trip
        if trip != NONE and state.trips[trip].shift != shift:
            same_day = state.shifts[state.trips[trip].shift].day == state.shifts[shift].day
            total += neighbour.bond if same_day else neighbour.bond * state.params[0].other_day_factor
    return total


@inner
def trip_territory_cost(state: RouteState, trip: int) -> float:
    total, node = 0.0, state.nodes[anchor(state, trip)].next
    while node != anchor(state, trip):
        total += territory_cost(state, node, state.trips[trip].shift)
        node = state.nodes[node].next
    return total


@inner
def relabel(state: RouteState, before: int, after: int, trip: int, most: float) -> float:
    """Label the tasks between two nodes as `trip`'s, and return the cost that adds. Stop once it is above `most`."""
    total, node, taker = 0.0, state.nodes[before].next, state.trips[trip].shift
    giver = state.trips[state.nodes[before].trip].shift
    while node != after and total <= most:
        total += territory_cost(state, node, taker) - territory_cost(state, node, giver)
        state.nodes[node].trip = trip
        node = state.nodes[node].next
    return total


@inner
def undo_relabel(state: RouteState, before: int, after: int) -> None:
    trip, node = state.nodes[before].trip, state.nodes[before].next
    while node != after and state.nodes[node].trip != trip:
        state.nodes[node].trip = trip
        node = state.nodes[node].next
