"""Stretches of consecutive tasks: priced from running totals, and relinked without an undo log."""

import numpy as np

from solver.search.kernels.jit import inline, inner
from solver.search.kernels.routes.journal import begin
from solver.search.kernels.routes.shifts import (
    anchor,
    more_delay,
    more_fees,
    more_lateness,
    more_overload,
    more_uneven,
    rechain,
    settle,
)
from solver.search.kernels.routes.state import Work


@inner
def recount(work: Work, trip: int) -> None:
    """Walk a trip and renew its nodes' running totals and its own."""
    record, nodes, head = work.trips[trip], work.nodes, anchor(work, trip)
    load = back = position = 0
    time, previous = nodes[head].link + 0, np.int64(nodes[head].mode)
    node = nodes[head].next
    while node != head:
        here, running = nodes[node], work.running[node]
        pair = 1 + (record.vehicle << 56) + (previous << 28) + np.int64(here.mode)
        if running.pair != pair:
            reverse, goal = work.modes[here.mode].reverse, work.modes[work.modes[previous].reverse].entry
            link = work.travel[record.network, work.modes[reverse].exit, goal]
            running.pair, running.step_back = pair, work.service[record.vehicle, reverse] + link
        back += running.step_back
        previous = np.int64(here.mode)
        load += work.tasks[node].load
        time += here.service
        position += 1
        here.trip = trip
        running.load, running.time, running.back, running.position = load, time, back, position
        time += here.link
        node = here.next
    record.time, record.size, record.stale = time + nodes[head].service, position, False
    record.space = work.vehicles[record.vehicle].payload - load


@inline
def gap(work: Work, network: int, before: int, after: int) -> int:
    return work.travel[network, work.nodes[before].exit, work.nodes[after].entry]


@inline
def extent(work: Work, before: int, after: int) -> tuple[int, int]:
    """The time from one node to a later one, and the load between them. Either may be the anchor."""
    if work.nodes[before].next == after:
        return work.nodes[before].link + 0, 0
    last = work.nodes[after].prev
    time, load = work.running[last].time + work.nodes[last].link, work.running[last].load
    if before < len(work.tasks):
        return time - work.running[before].time, load - work.running[before].load
    return time, load


@inline
def bridge(work: Work, trip: int, start: int, end: int, before: int, after: int, flip: bool) -> int:
    """The time from node `start` to node `end` by way of the tasks between `before` and `after`."""
    network, nodes = work.trips[trip].network, work.nodes
    first, last = nodes[before].next, nodes[after].prev
    if first == after:
        return gap(work, network, start, end) + 0
    if not flip:
        inside = work.running[last].time - work.running[first].time + nodes[first].service
        return gap(work, network, start, first) + inside + gap(work, network, last, end)
    opening, closing = work.modes[nodes[last].mode].reverse, work.modes[nodes[first].mode].reverse
    inside = (
        work.running[last].back - work.running[first].back + work.service[work.trips[trip].vehicle, closing]
    )
    inside += work.travel[network, nodes[start].exit, work.modes[opening].entry]
    return inside + work.travel[network, work.modes[closing].exit, nodes[end].entry]


@inline
def price(work: Work, one: int, one_time: int, other: int, other_time: int, load: int) -> float:
    """What it costs to lengthen two trips while `load` moves from the other to the one."""
    first, second, dials = work.trips[one], work.trips[other], work.dials[0]
    one_delay = one_time + (more_delay(work, one, load) if one != other else 0)
    other_delay = other_time + (more_delay(work, other, -load) if one != other else 0)
    if first.shift == second.shift:
        late = more_lateness(work, one_delay + other_delay, min(first.room, second.room))
    else:
        late = more_lateness(work, one_delay, first.room) + more_lateness(work, other_delay, second.room)
    overload = (
        0
        if one == other
        else more_overload(work, load, first.space) + more_overload(work, -load, second.space)
    )
    uneven = 0.0
    if dials.shaped and first.shift == second.shift:
        uneven = more_uneven(work, first.shift, one_time + other_time, 0)
    elif dials.shaped:
        uneven = more_uneven(work, first.shift, one_time, load) + more_uneven(
            work, second.shift, other_time, -load
        )
    if dials.shaped and one != other:
        uneven += more_fees(work, one, load) + more_fees(work, other, -load)
    return one_time + other_time + dials.late_weight * late + dials.overload_weight * overload + uneven


@inline
def join(work: Work, network: int, before: int, after: int) -> None:
    work.nodes[before].next, work.nodes[after].prev = after, before
    work.nodes[before].link = gap(work, network, before, after)


@inline
def set_mode(work: Work, vehicle: int, node: int, mode: int) -> None:
    here = work.nodes[node]
    here.mode, here.entry, here.exit = mode, work.modes[mode].entry, work.modes[mode].exit
    here.service = work.service[vehicle, mode]


@inner
def lay(work: Work, trip: int, start: int, end: int, first: int, last: int, flip: bool) -> None:
    """Link the tasks from `first` to `last` in between two nodes."""
    network = work.trips[trip].network
    if flip:
        node, done = last, False
        while not done:
            earlier, done = work.nodes[node].prev, node == first
            set_mode(work, work.trips[trip].vehicle, node, work.modes[work.nodes[node].mode].reverse)
            join(work, network, start, node)
            start, node = node, earlier
        join(work, network, start, end)
    else:
        join(work, network, start, first)
        join(work, network, last, end)


@inner
def commit(work: Work, one: int, other: int) -> None:
    """Bring the totals up to date after two trips, or one, were relinked."""
    begin(work)
    recount(work, one)
    if other != one:
        recount(work, other)
    first, second = work.trips[one].shift, work.trips[other].shift
    if work.trips[one].size and work.trips[other].size:
        settle(work, first)
        settle(work, second)
    else:
        rechain(work, first)
        rechain(work, second)
