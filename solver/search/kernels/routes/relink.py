"""Moves that put two near tasks next to each other: 2-opt*, CROSS-exchange, 2-opt, and a variant of Or-opt.

In a street network many of these are free, where two trips, or two passes of one, meet at a junction.
A move must be within its allowance before its territory costs are looked at, so no saving on them pays for it.
"""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import entry, inline, inner
from solver.search.kernels.rng import below, tolerance
from solver.search.kernels.routes.nodes import anchor, join, task_near_focus, travel_time
from solver.search.kernels.routes.state import NOW, RouteState
from solver.search.kernels.routes.stretches import commit, estimate, splice, time_and_load, time_via
from solver.search.kernels.routes.territory import relabel, undo_relabel

#: How many tasks along a stretch, and how many of each one's neighbours, are looked at for its other end.
_REACH = 40
_NEIGHBOURS = 5
#: How many of a task's nearest it may be put next to.
_RANKS = 16
#: Along a stretch, territory costs may run so many times the temperature too high, since its rest may lower them.
_PATIENCE = 8

#: The tasks between two nodes of a trip, which may be none.
Stretch = tuple[int, int]


@inner
def _swap_territories(state: RouteState, one: Stretch, other: Stretch, spare: float) -> bool:
    """Book the territory cost of swapping two stretches, if it is at most `spare`, and say whether it was."""
    trip, other_trip = state.nodes[one[0]].trip, state.nodes[other[0]].trip
    if not state.params[0].soft_costs or state.trips[trip].shift == state.trips[other_trip].shift:
        return True
    most = spare + _PATIENCE * state.params[0].temperature
    added = relabel(state, one[0], one[1], other_trip, most)
    if added <= most:
        added += relabel(state, other[0], other[1], trip, most - added)
    if added > spare:
        undo_relabel(state, one[0], one[1])
        undo_relabel(state, other[0], other[1])
        return False
    state.totals[NOW].territory_cost += added
    return True


@entry
def exchange(state: RouteState, one: Stretch, other: Stretch, flip: bool, allowed: float) -> bool:
    """Swap two stretches of different trips, reversing both if `flip`, if that costs at most `allowed`."""
    nodes, (before, after), (other_before, other_after) = state.nodes, one, other
    trip, other_trip = nodes[before].trip, nodes[other_before].trip
    time, load = time_and_load(state, before, after)
    other_time, other_load = time_and_load(state, other_before, other_after)
    added = time_via(state, trip, before, after, other_before, other_after, flip) - time
    other_added = time_via(state, trip, other_before, other_after, before, after, flip) - other_time
    empty, other_empty = nodes[before].next == after, nodes[other_before].next == other_after
    # A trip that gives up all of its tasks and gets none is dropped.
    if other_empty and before == after:
        added = -state.trips[trip].time
    if empty and other_before == other_after:
        other_added = -state.trips[other_trip].time
    spare = allowed - estimate(state, trip, added, other_trip, other_added, other_load - load)
    if spare < 0 or not _swap_territories(state, one, other, spare):
        return False
    first, last = nodes[before].next, nodes[after].prev
    if other_empty:
        join(state, state.trips[trip].network, before, after)
    else:
        splice(state, trip, before, after, nodes[other_before].next, nodes[other_after].prev, flip)
    if empty:
        join(state, state.trips[trip].network, other_before, other_after)
    else:
        splice(state, trip, other_before, other_after, first, last, flip)
    commit(state, trip, other_trip)
    return True


@inner
def _cross(state: RouteState, task: int, other: int, flip: bool, allowed: float) -> None:
    """Follow `task` with `other` of another trip: swap tails (2-opt*), or stretches up to where they meet again."""
    nodes = state.nodes
    trip, other_trip = nodes[task].trip, nodes[other].trip
    end, other_end = anchor(state, trip), anchor(state, other_trip)
    cut = nodes[other].next if flip else nodes[other].prev
    if exchange(state, (task, end), (other_end, cut) if flip else (cut, other_end), flip, allowed):
        return
    position, node = state.running[other].position, nodes[task].next
    for _ in range(_REACH):
        if node == end:
            return
        for rank in range(min(_NEIGHBOURS, state.near.shape[1])):
            meeting = state.near[node, rank]
            if meeting != NONE and nodes[meeting].trip == other_trip:
                ahead = state.running[meeting].position - position
                if ahead <= 0 if flip else ahead >= 0:
                    stretch = (meeting, cut) if flip else (cut, meeting)
                    if exchange(state, (task, nodes[node].next), stretch, flip, allowed):
                        return
        node = nodes[node].next


@entry
def reverse(state: RouteState, before: int, after: int, allowed: float) -> None:
    """Reverse the tasks between two nodes (2-opt), if that costs at most `allowed`."""
    trip = state.nodes[before].trip
    time, _ = time_and_load(state, before, after)
    added = time_via(state, trip, before, after, before, after, True) - time
    if estimate(state, trip, added, trip, 0, 0) <= allowed:
        splice(state, trip, before, after, state.nodes[before].next, state.nodes[after].prev, True)
        commit(state, trip, trip)


@entry
def move_loop(state: RouteState, before: int, after: int, allowed: float) -> None:
    """Cut out the tasks between two nodes, close them into a loop, and open it again beside another task.

    This is Or-opt, but the stretch may start at any of its tasks. The first place within `allowed` is taken.
    """
    nodes, running = state.nodes, state.running
    trip = nodes[before].trip
    network, vehicle = state.trips[trip].network, state.trips[trip].vehicle
    first, last = nodes[before].next, nodes[after].prev
    time, load = time_and_load(state, before, after)
    saved = time - travel_time(state, network, before, after)
    around = time - nodes[before].link - nodes[last].link + travel_time(state, network, last, first)
    length = running[last].position - running[first].position + 1
    node = last
    for step in range(min(length, _REACH)):
        onward = first if node == last else nodes[node].next
        opened = around - travel_time(state, network, node, onward)
        for rank in range(min(_NEIGHBOURS, state.near.shape[1])):
            end = state.near[node, rank]
            if end == NONE or nodes[end].trip == NONE or state.trips[nodes[end].trip].vehicle != vehicle:
                continue
            host, start = nodes[end].trip, nodes[end].prev
            if host == trip and 0 <= running[end].position - running[first].position <= length:
                continue
            links = travel_time(state, network, start, onward) + travel_time(state, network, node, end)
            spare = allowed - estimate(state, host, opened + links - nodes[start].link, trip, -saved, load)
            if spare >= 0 and _swap_territories(state, (before, after), (start, end), spare):
                join(state, network, before, after)
                join(state, network, last, first)
                splice(state, trip, start, end, onward, node, False)
                commit(state, trip, host)
                return
        node = onward
        if step == 0:  # of a loop that is too long to try all, a random part is tried
            for _ in range(below(state.params[0], max(length - _REACH, 0) + 1)):
                node = nodes[node].next


@inline
def relink(state: RouteState) -> None:
    """Try to follow a random task with one of its nearest."""
    nodes, modes, params = state.nodes, state.modes, state.params[0]
    task = task_near_focus(state)
    other = state.near[task, below(params, 1 + below(params, min(_RANKS, state.near.shape[1])))]
    if other == NONE or nodes[task].trip == NONE or nodes[other].trip == NONE:
        return
    trip, other_trip = nodes[task].trip, nodes[other].trip
    if state.trips[trip].vehicle != state.trips[other_trip].vehicle:
        return
    network, following = state.trips[trip].network, nodes[task].next
    forwards = travel_time(state, network, task, other)
    backwards = state.travel[network, nodes[task].exit, modes[modes[nodes[other].mode].reverse].entry]
    flip = backwards < forwards or (backwards == forwards and below(params, 2) == 0)
    if other == following and not flip:
        return
    # A first look at the two links that every one of the moves cuts, and the two that replace them.
    if flip:
        leaving, arriving = modes[modes[nodes[following].mode].reverse].exit, nodes[nodes[other].next].entry
        added = backwards + state.travel[network, leaving, arriving] - nodes[other].link
    else:
        preceding = nodes[other].prev
        added = forwards + travel_time(state, network, preceding, following) - nodes[preceding].link
    added -= nodes[task].link
    if added > 8 * params.temperature:  # all but hopeless, which saves drawing a tolerance
        return
    allowed = tolerance(params)
    if added > allowed:
        return
    later = state.running[other].position > state.running[task].position
    if trip != other_trip:
        _cross(state, task, other, flip, allowed)
    elif flip and later:
        reverse(state, task, nodes[other].next, allowed)
    elif flip:
        reverse(state, other, following, allowed)
    elif later:
        move_loop(state, task, other, allowed)
    else:
        move_loop(state, nodes[other].prev, following, allowed)
