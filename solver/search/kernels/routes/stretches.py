"""Price a stretch of consecutive tasks in constant time from running totals, and relink it without the journal."""

import numpy as np

from solver.search.kernels.jit import entry, inline, inner
from solver.search.kernels.routes import costs
from solver.search.kernels.routes.journal import begin
from solver.search.kernels.routes.nodes import anchor, join, set_mode, travel_time
from solver.search.kernels.routes.shifts import reconnect_trips, update_shift
from solver.search.kernels.routes.state import RouteState


@entry
def recount_trip(state: RouteState, trip: int) -> None:
    """Walk a trip and renew its nodes' running totals and its own."""
    record, nodes, head = state.trips[trip], state.nodes, anchor(state, trip)
    load = back = position = 0
    time, previous = nodes[head].link, np.int64(nodes[head].mode)
    node = nodes[head].next
    while node != head:
        here, running = nodes[node], state.running[node]
        pair = 1 + (record.vehicle << 56) + (previous << 28) + np.int64(here.mode)
        if running.pair != pair:
            reverse, goal = state.modes[here.mode].reverse, state.modes[state.modes[previous].reverse].entry
            link = state.travel[record.network, state.modes[reverse].exit, goal]
            running.pair, running.step_back = pair, state.service[record.vehicle, reverse] + link
        back += running.step_back
        previous = np.int64(here.mode)
        load += state.tasks[node].load
        time += here.service
        position += 1
        here.trip = trip
        running.load, running.time, running.back, running.position = load, time, back, position
        time += here.link
        node = here.next
    record.time, record.length, record.stale = time + nodes[head].service, position, False
    record.space = state.vehicles[record.vehicle].payload - load


@inline
def time_and_load(state: RouteState, before: int, after: int) -> tuple[int, int]:
    """The time from one node to a later one, and the load between them. Either may be the anchor."""
    if state.nodes[before].next == after:
        return state.nodes[before].link, 0
    last = state.nodes[after].prev
    time, load = state.running[last].time + state.nodes[last].link, state.running[last].load
    if before < len(state.tasks):
        return time - state.running[before].time, load - state.running[before].load
    return time, load


@inline
def time_via(state: RouteState, trip: int, start: int, end: int, before: int, after: int, flip: bool) -> int:
    """The time from node `start` to node `end` via the tasks between `before` and `after`, reversed if `flip`."""
    network, vehicle, nodes = state.trips[trip].network, state.trips[trip].vehicle, state.nodes
    first, last = nodes[before].next, nodes[after].prev
    if first == after:
        return travel_time(state, network, start, end)
    if not flip:
        inside = state.running[last].time - state.running[first].time + nodes[first].service
        return travel_time(state, network, start, first) + inside + travel_time(state, network, last, end)
    opening, closing = state.modes[nodes[last].mode].reverse, state.modes[nodes[first].mode].reverse
    inside = state.running[last].back - state.running[first].back + state.service[vehicle, closing]
    inside += state.travel[network, nodes[start].exit, state.modes[opening].entry]
    return inside + state.travel[network, state.modes[closing].exit, nodes[end].entry]


@inline
def estimate(state: RouteState, one: int, one_time: int, other: int, other_time: int, load: int) -> float:
    """What it costs, territories aside, to lengthen two trips while `load` moves from the other to the one.

    It is exact unless a trip is left empty, or closing times or the growth of a reserve change the lateness.
    """
    first, second, params = state.trips[one], state.trips[other], state.params[0]
    one_delay, other_delay, overload, soft = one_time, other_time, 0, 0.0
    if one != other:
        one_delay += costs.added_delay(state, one, load)
        other_delay += costs.added_delay(state, other, -load)
        overload += costs.added_overload(state, load, first.space)
        overload += costs.added_overload(state, -load, second.space)
    if first.shift == second.shift:
        late = costs.added_lateness(state, one_delay + other_delay, min(first.slack, second.slack))
        if params.soft_costs:
            soft = costs.added_workload_cost(state, first.shift, one_time + other_time, 0)
    else:
        late = costs.added_lateness(state, one_delay, first.slack)
        late += costs.added_lateness(state, other_delay, second.slack)
        if params.soft_costs:
            soft = costs.added_workload_cost(state, first.shift, one_time, load)
            soft += costs.added_workload_cost(state, second.shift, other_time, -load)
    if params.soft_costs and one != other:
        soft += costs.added_fees(state, one, load) + costs.added_fees(state, other, -load)
    return one_time + other_time + params.late_weight * late + params.overload_weight * overload + soft


@inner
def splice(state: RouteState, trip: int, start: int, end: int, first: int, last: int, flip: bool) -> None:
    """Link the tasks from `first` to `last` in between two nodes, reversed if `flip`."""
    network = state.trips[trip].network
    if flip:
        node, done = last, False
        while not done:
            earlier, done = state.nodes[node].prev, node == first
            set_mode(state, state.trips[trip].vehicle, node, state.modes[state.nodes[node].mode].reverse)
            join(state, network, start, node)
            start, node = node, earlier
        join(state, network, start, end)
    else:
        join(state, network, start, first)
        join(state, network, last, end)


@inner
def commit(state: RouteState, one: int, other: int) -> None:
    """Bring the totals up to date after two trips, or one, were relinked."""
    begin(state)
    recount_trip(state, one)
    if other != one:
        recount_trip(state, other)
    first, second = state.trips[one].shift, state.trips[other].shift
    if state.trips[one].length and state.trips[other].length:
        update_shift(state, first)
        update_shift(state, second)
    else:
        reconnect_trips(state, first)
        reconnect_trips(state, second)
