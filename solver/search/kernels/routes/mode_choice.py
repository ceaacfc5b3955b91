"""Choose all of a trip's modes at once, by dynamic programming."""

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.jit import inner
from solver.search.kernels.routes.shifts import anchor
from solver.search.kernels.routes.state import Work
from solver.search.kernels.routes.stretches import commit, join, set_mode

_TIME, _FROM = 0, 1


@inner
def _cheapest_into(work: Work, network: int, node: int, entry: int) -> tuple[int, int]:
    """The least time from the trip's start through `node` to the place `entry`, and the mode of `node`."""
    if node >= len(work.tasks):
        return work.travel[network, work.nodes[node].exit, entry] + 0, NONE
    least, chosen = NEVER << 30, NONE
    for mode in range(work.tasks[node].first_mode, work.tasks[node].end_mode):
        time = work.scratch[_TIME, mode] + work.travel[network, work.modes[mode].exit, entry]
        if time < least:
            least, chosen = time, mode
    return least, chosen


@inner
def choose_modes(work: Work, trip: int) -> None:
    nodes, record, head = work.nodes, work.trips[trip], anchor(work, trip)
    node = nodes[head].next
    while node != head:
        for mode in range(work.tasks[node].first_mode, work.tasks[node].end_mode):
            time, previous = _cheapest_into(work, record.network, nodes[node].prev, work.modes[mode].entry)
            work.scratch[_TIME, mode] = time + work.service[record.vehicle, mode]
            work.scratch[_FROM, mode] = previous
        node = nodes[node].next
    node = nodes[head].prev
    time, mode = _cheapest_into(work, record.network, node, nodes[head].entry)
    if time + nodes[head].service >= record.time:
        return
    while node != head:
        set_mode(work, record.vehicle, node, mode)
        join(work, record.network, node, nodes[node].next)
        node, mode = nodes[node].prev, work.scratch[_FROM, mode]
    join(work, record.network, head, nodes[head].next)
    commit(work, trip, trip)
