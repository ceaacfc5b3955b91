"""Remove a few strings of consecutive tasks around a random one."""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import inline, inner
from solver.search.kernels.rng import below, nearby_task, uniform
from solver.search.kernels.routes.journal import save_node, save_trip
from solver.search.kernels.routes.shifts import rechain, settle
from solver.search.kernels.routes.state import NOW, Work
from solver.search.kernels.routes.territory import mess

MOST_REMOVED = 128
#: Strings of up to `_LONGEST` tasks are removed until there are some number up to `_WANTED`.
_WANTED, _LONGEST = 20, 15
_GAP_CHANCE = 0.3
_SECOND_STRING_CHANCE = 0.3


@inline
def _queue(work: Work, task: int) -> None:
    dials = work.dials[0]
    work.removed[dials.removed] = task
    dials.removed += 1


@inline
def _is_queued(work: Work, task: int) -> bool:
    found = False
    for place in range(work.dials[0].removed):
        found |= work.removed[place] == task
    return found


@inline
def _cut(work: Work, first: int, length: int) -> int:
    """Remove up to `length` tasks from `first` on, and return the node after them."""
    nodes, count = work.nodes, len(work.tasks)
    before = nodes[first].prev
    trip = work.trips[nodes[first].trip]
    trip.time -= nodes[before].link
    node = first
    while length > 0 and node < count:
        save_node(work, node)
        trip.time -= nodes[node].service + nodes[node].link
        trip.space += work.tasks[node].load
        trip.size -= 1
        if work.dials[0].shaped:
            work.totals[NOW].mess -= mess(work, node, trip.shift)
        nodes[node].trip = NONE
        _queue(work, node)
        node = nodes[node].next
        length -= 1
    save_node(work, before)
    save_node(work, node)
    nodes[before].next, nodes[node].prev = node, before
    nodes[before].link = work.travel[trip.network, nodes[before].exit, nodes[node].entry]
    trip.time += nodes[before].link
    return node


@inline
def _remove_string(work: Work, task: int) -> None:
    """Remove a string that spans `task`, sometimes leaving a stretch in its middle."""
    nodes, count = work.nodes, len(work.tasks)
    number = nodes[task].trip
    save_trip(work, number)
    trip = work.trips[number]
    trip.stale = True
    length = 1 + below(work, min(_LONGEST, trip.size))
    kept = 0
    if 1 < length < trip.size and uniform(work) < _GAP_CHANCE:
        kept = 1 + below(work, min(trip.size - length, _LONGEST))
    first = task
    for _ in range(below(work, length + kept)):
        if nodes[first].prev < count:
            first = nodes[first].prev
    leading = 1 + below(work, length - 1) if kept else length
    node = _cut(work, first, leading)
    if kept:
        for _ in range(kept):
            if node < count:
                node = nodes[node].next
        if node < count:
            _cut(work, node, length - leading)
    if trip.size == 0:
        rechain(work, trip.shift)
    else:
        settle(work, trip.shift)


@inner
def ruin(work: Work) -> None:
    dials = work.dials[0]
    dials.removed = 0
    seed = nearby_task(work) if below(work, 16) else below(work, len(work.tasks))
    wanted = 1 + below(work, _WANTED)
    task, rank = seed, 0
    while task != NONE and dials.removed < wanted:
        trip = work.nodes[task].trip
        if trip != NONE:
            # A second string from the same trip is only taken now and then, so that trips trade tasks.
            if work.trips[trip].stamp != work.journal[0].stamp or uniform(work) < _SECOND_STRING_CHANCE:
                _remove_string(work, task)
        elif work.totals[NOW].unserved > 0 and not _is_queued(work, task):
            work.totals[NOW].unserved -= work.tasks[task].worth
            _queue(work, task)
            if task == seed:
                # An unserved task may have no served neighbour to make room for it.
                other = below(work, len(work.tasks))
                if work.nodes[other].trip != NONE:
                    _remove_string(work, other)
        task = work.near[seed, rank] if rank < work.near.shape[1] else NONE
        rank += 1
