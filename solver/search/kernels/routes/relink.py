"""Moves that put two near tasks next to each other by moving whole stretches.

In a street network many of these are free, where two trips, or two passes of one, meet at a junction.
"""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import inline, inner
from solver.search.kernels.rng import below, nearby_task, tolerance
from solver.search.kernels.routes.shifts import anchor
from solver.search.kernels.routes.state import NOW, Work
from solver.search.kernels.routes.stretches import bridge, commit, extent, gap, join, lay, price
from solver.search.kernels.routes.territory import hand_over, take_back

#: How many tasks along a stretch, and how many of each one's neighbours, are looked at for its other end.
_REACH = 40
_NEIGHBOURS = 5
#: How many of a task's nearest it may be put next to.
_RANKS = 16
#: So many temperatures of mess may be met along a stretch, in the hope that its rest makes up for them.
_PATIENCE = 8

#: The tasks between two nodes of a trip, which may be none.
Stretch = tuple[int, int]


@inner
def _is_tidy(work: Work, one: Stretch, other: Stretch, spare: float) -> bool:
    """Whether swapping two stretches adds at most `spare` of mess. If so, that is booked."""
    trip, rival = work.nodes[one[0]].trip, work.nodes[other[0]].trip
    if not work.dials[0].shaped or work.trips[trip].shift == work.trips[rival].shift:
        return True
    most = spare + _PATIENCE * work.dials[0].temperature
    added = hand_over(work, one[0], one[1], rival, most)
    if added <= most:
        added += hand_over(work, other[0], other[1], trip, most - added)
    if added > spare:
        take_back(work, one[0], one[1])
        take_back(work, other[0], other[1])
        return False
    work.totals[NOW].mess += added
    return True


@inner
def _exchange(work: Work, one: Stretch, other: Stretch, flip: bool, allowed: float) -> bool:
    """Swap two stretches of different trips, if that costs at most `allowed`."""
    nodes = work.nodes
    trip, rival = nodes[one[0]].trip, nodes[other[0]].trip
    time, load = extent(work, one[0], one[1])
    rival_time, rival_load = extent(work, other[0], other[1])
    added = bridge(work, trip, one[0], one[1], other[0], other[1], flip) - time
    rival_added = bridge(work, trip, other[0], other[1], one[0], one[1], flip) - rival_time
    empty, rival_empty = nodes[one[0]].next == one[1], nodes[other[0]].next == other[1]
    if rival_empty and one[0] == one[1]:
        added = -work.trips[trip].time
    if empty and other[0] == other[1]:
        rival_added = -work.trips[rival].time
    spare = allowed - price(work, trip, added, rival, rival_added, rival_load - load)
    if spare < 0 or not _is_tidy(work, one, other, spare):
        return False
    first, last = nodes[one[0]].next, nodes[one[1]].prev
    if rival_empty:
        join(work, work.trips[trip].network, one[0], one[1])
    else:
        lay(work, trip, one[0], one[1], nodes[other[0]].next, nodes[other[1]].prev, flip)
    if empty:
        join(work, work.trips[trip].network, other[0], other[1])
    else:
        lay(work, trip, other[0], other[1], first, last, flip)
    commit(work, trip, rival)
    return True


@inner
def _cross(work: Work, task: int, other: int, flip: bool, allowed: float) -> None:
    """Follow `task` with `other` of another trip: swap the trips' tails, or stretches up to where they meet again."""
    nodes = work.nodes
    trip, rival = nodes[task].trip, nodes[other].trip
    end, rival_end = anchor(work, trip), anchor(work, rival)
    cut = (nodes[other].next if flip else nodes[other].prev) + 0
    if _exchange(work, (task, end), (rival_end, cut) if flip else (cut, rival_end), flip, allowed):
        return
    position, node = work.running[other].position, nodes[task].next + 0
    for _ in range(_REACH):
        if node == end:
            return
        for rank in range(min(_NEIGHBOURS, work.near.shape[1])):
            meeting = work.near[node, rank] + 0
            if meeting != NONE and nodes[meeting].trip == rival:
                ahead = work.running[meeting].position - position
                if ahead <= 0 if flip else ahead >= 0:
                    stretch = (meeting, cut) if flip else (cut, meeting)
                    if _exchange(work, (task, nodes[node].next + 0), stretch, flip, allowed):
                        return
        node = nodes[node].next + 0


@inner
def _reverse(work: Work, before: int, after: int, allowed: float) -> None:
    trip = work.nodes[before].trip
    added = bridge(work, trip, before, after, before, after, True) - extent(work, before, after)[0]
    if price(work, trip, added, trip, 0, 0) <= allowed:
        lay(work, trip, before, after, work.nodes[before].next, work.nodes[after].prev, True)
        commit(work, trip, trip)


@inner
def _move_loop(work: Work, before: int, after: int, allowed: float) -> None:
    """Cut out the tasks between two nodes, close them into a loop, and open it again beside another task."""
    nodes, running = work.nodes, work.running
    trip = nodes[before].trip
    network, vehicle = work.trips[trip].network, work.trips[trip].vehicle
    first, last = nodes[before].next, nodes[after].prev
    time, load = extent(work, before, after)
    saved = time - gap(work, network, before, after)
    around = time - nodes[before].link - nodes[last].link + gap(work, network, last, first)
    size = running[last].position - running[first].position + 1
    node = last
    for step in range(min(size, _REACH)):
        onward = first if node == last else nodes[node].next
        opened = around - gap(work, network, node, onward)
        for rank in range(min(_NEIGHBOURS, work.near.shape[1])):
            end = work.near[node, rank]
            if end == NONE or nodes[end].trip == NONE or work.trips[nodes[end].trip].vehicle != vehicle:
                continue
            host, start = nodes[end].trip, nodes[end].prev
            if host == trip and 0 <= running[end].position - running[first].position <= size:
                continue
            added = (
                gap(work, network, start, onward) + opened + gap(work, network, node, end) - nodes[start].link
            )
            spare = allowed - price(work, host, added, trip, -saved, load)
            if spare >= 0 and _is_tidy(work, (before, after), (start + 0, end + 0), spare):
                join(work, network, before, after)
                join(work, network, last, first)
                lay(work, trip, start, end, onward, node, False)
                commit(work, trip, host)
                return
        node = onward
        if step == 0:
            for _ in range(below(work, max(size - _REACH, 0) + 1)):
                node = nodes[node].next


@inline
def relink(work: Work) -> None:
    """Try to follow a random task with one of its nearest."""
    nodes = work.nodes
    task = nearby_task(work)
    other = work.near[task, below(work, 1 + below(work, min(_RANKS, work.near.shape[1])))]
    if other == NONE or nodes[task].trip == NONE or nodes[other].trip == NONE:
        return
    trip, rival = nodes[task].trip, nodes[other].trip
    if work.trips[trip].vehicle != work.trips[rival].vehicle:
        return
    network, following = work.trips[trip].network, nodes[task].next
    turned = work.modes[work.modes[nodes[other].mode].reverse]
    ahead, backwards = gap(work, network, task, other), work.travel[network, nodes[task].exit, turned.entry]
    flip = backwards < ahead or (backwards == ahead and below(work, 2) == 0)
    if other == following and not flip:
        return
    # A first look at the two links that every one of the moves cuts, and the two that replace them.
    if flip:
        leaving = work.modes[work.modes[nodes[following].mode].reverse].exit
        added = backwards + work.travel[network, leaving, nodes[nodes[other].next].entry] - nodes[other].link
    else:
        added = ahead + gap(work, network, nodes[other].prev, following) - nodes[nodes[other].prev].link
    added -= nodes[task].link
    if added > 8 * work.dials[0].temperature:
        return
    allowed = tolerance(work)
    if added > allowed:
        return
    later = work.running[other].position > work.running[task].position
    if trip != rival:
        _cross(work, task, other, flip, allowed)
    elif flip and later:
        _reverse(work, task, nodes[other].next, allowed)
    elif flip:
        _reverse(work, other, following, allowed)
    elif later:
        _move_loop(work, task, other, allowed)
    else:
        _move_loop(work, nodes[other].prev, following, allowed)
