"""Choose how to serve each task of a trip (its mode, such as a direction) by dynamic programming, in a fixed order."""

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.jit import entry, inner
from solver.search.kernels.routes.nodes import anchor, join, set_mode
from solver.search.kernels.routes.state import RouteState
from solver.search.kernels.routes.stretches import commit

#: The rows of the scratch space: the least time to the end of a mode, and the mode before it on that way.
_TIME, _FROM = range(2)


@inner
def _quickest_to(state: RouteState, network: int, node: int, goal: int) -> tuple[int, int]:
    """The least time from the trip's start through `node` to the place `goal`, and the mode of `node`."""
    if node >= len(state.tasks):
        return state.travel[network, state.nodes[node].exit, goal], NONE
    least, chosen = NEVER << 30, NONE
    for mode in range(state.tasks[node].first_mode, state.tasks[node].end_mode):
        time = state.scratch[_TIME, mode] + state.travel[network, state.modes[mode].exit, goal]
        if time < least:
            least, chosen = time, mode
    return least, chosen


@entry
def choose_modes(state: RouteState, trip: int) -> None:
    nodes, record, head = state.nodes, state.trips[trip], anchor(state, trip)
    node = nodes[head].next
    while node != head:
        for mode in range(state.tasks[node].first_mode, state.tasks[node].end_mode):
            time, previous = _quickest_to(state, record.network, nodes[node].prev, state.modes[mode].entry)
            state.scratch[_TIME, mode] = time + state.service[record.vehicle, mode]
            state.scratch[_FROM, mode] = previous
        node = nodes[node].next
    node = nodes[head].prev
    time, mode = _quickest_to(state, record.network, node, nodes[head].entry)
    if time + nodes[head].service >= record.time:
        return
    while node != head:
        set_mode(state, record.vehicle, node, mode)
        join(state, record.network, node, nodes[node].next)
        node, mode = nodes[node].prev, state.scratch[_FROM, mode]
    join(state, record.network, head, nodes[head].next)
    commit(state, trip, trip)
