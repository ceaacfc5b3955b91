"""The ruin step of SISR (Christiaens and Vanden Berghe): remove strings of consecutive tasks around a random one."""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import entry, inline
from solver.search.kernels.rng import below, uniform
from solver.search.kernels.routes.journal import save_node, save_trip
from solver.search.kernels.routes.nodes import join, task_near_focus
from solver.search.kernels.routes.shifts import reconnect_trips, update_shift
from solver.search.kernels.routes.state import NOW, RouteState
from solver.search.kernels.routes.territory import territory_cost

#: The room that is needed for the tasks of one ruin.
MOST_REMOVED = 128
#: Strings are removed until a random number of tasks, up to this, are out.
_MOST_WANTED = 20
_LONGEST_STRING = 15
_GAP_CHANCE = 0.3
#: A second string from the same trip is only taken now and then, so that trips trade tasks.
_SECOND_STRING_CHANCE = 0.3


@inline
def _queue(state: RouteState, task: int) -> None:
    state.removed[state.params[0].removed] = task
    state.params[0].removed += 1


@inline
def _is_queued(state: RouteState, task: int) -> bool:
    found = False
    for place in range(state.params[0].removed):
        found |= state.removed[place] == task
    return found


@inline
def _remove_tasks(state: RouteState, first: int, length: int) -> int:
    """Remove up to `length` tasks from `first` on, and return the node after them."""
    nodes, count = state.nodes, len(state.tasks)
    before = nodes[first].prev
    trip = state.trips[nodes[first].trip]
    trip.time -= nodes[before].link
    node = first
    while length > 0 and node < count:
        save_node(state, node)
        trip.time -= nodes[node].service + nodes[node].link
        trip.space += state.tasks[node].load
        trip.length -= 1
        if state.params[0].soft_costs:
            state.totals[NOW].territory_cost -= territory_cost(state, node, trip.shift)
        nodes[node].trip = NONE
        _queue(state, node)
        node = nodes[node].next
        length -= 1
    save_node(state, before)
    save_node(state, node)
    join(state, trip.network, before, node)
    trip.time += nodes[before].link
    return node


@inline
def _remove_string(state: RouteState, task: int) -> None:
    """Remove a string that spans `task`, sometimes keeping a stretch in its middle (a split string)."""
    nodes, params, count = state.nodes, state.params[0], len(state.tasks)
    save_trip(state, nodes[task].trip)
    trip = state.trips[nodes[task].trip]
    trip.stale = True
    length = 1 + below(params, min(_LONGEST_STRING, trip.length))
    kept = 0
    if 1 < length < trip.length and uniform(params) < _GAP_CHANCE:
        kept = 1 + below(params, min(trip.length - length, _LONGEST_STRING))
    first = task
    for _ in range(below(params, length + kept)):
        if nodes[first].prev < count:
            first = nodes[first].prev
    leading = 1 + below(params, length - 1) if kept else length
    node = _remove_tasks(state, first, leading)
    if kept:
        for _ in range(kept):
            if node < count:
                node = nodes[node].next
        if node < count:
            _remove_tasks(state, node, length - leading)
    if trip.length == 0:
        reconnect_trips(state, trip.shift)
    else:
        update_shift(state, trip.shift)


@entry
def ruin(state: RouteState) -> None:
    """Fill `state.removed`. The unserved tasks that are met on the way get another chance too."""
    params = state.params[0]
    params.removed = 0
    seed = task_near_focus(state) if below(params, 16) else below(params, len(state.tasks))
    wanted = 1 + below(params, _MOST_WANTED)
    task, rank = seed, 0
    while task != NONE and params.removed < wanted:
        trip = state.nodes[task].trip
        if trip != NONE:
            untouched = state.trips[trip].stamp != state.journal[0].stamp
            if untouched or uniform(params) < _SECOND_STRING_CHANCE:
                _remove_string(state, task)
        elif state.totals[NOW].unserved > 0 and not _is_queued(state, task):
            state.totals[NOW].unserved -= state.tasks[task].prize
            _queue(state, task)
            if task == seed:
                # An unserved task may have no served neighbour to make room for it.
                other = below(params, len(state.tasks))
                if state.nodes[other].trip != NONE:
                    _remove_string(state, other)
        task = state.near[seed, rank] if rank < state.near.shape[1] else NONE
        rank += 1
