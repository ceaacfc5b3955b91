"""Open, move and drop trips and shifts, and keep their totals exact. Moves only estimate; these totals decide."""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import inline, inner
from solver.search.kernels.routes.costs import excess, trip_delay, trip_fees, workload_cost
from solver.search.kernels.routes.journal import save_node, save_shift, save_trip
from solver.search.kernels.routes.nodes import anchor, set_mode
from solver.search.kernels.routes.state import NOW, RouteState


@inline
def update_shift(state: RouteState, shift: int) -> None:
    """Recompute a shift's time, overload, lateness and costs from its trips, and each trip's slack."""
    save_shift(state, shift)
    record, params, totals = state.shifts[shift], state.params[0], state.totals[NOW]
    vehicle = state.vehicles[record.vehicle]
    clock = load = overload = overloaded = price = slack = reserve = 0
    last, trip, fees = NONE, record.first, 0.0
    while trip != NONE:
        clock += state.trips[trip].time
        load += vehicle.payload - state.trips[trip].space
        overload += excess(state.trips[trip].space, params.overload_bits)
        overloaded += state.trips[trip].space < 0
        if params.soft_costs:
            fees += trip_fees(state, trip, 0)
        if params.on_time:
            reserve += trip_delay(state, trip, 0)
        last, trip = trip, state.trips[trip].next
    time = clock
    if last != NONE:
        landfill = state.modes[state.nodes[anchor(state, last)].mode]
        time += state.travel[vehicle.network, landfill.exit, state.modes[params.depot].entry]
        if params.on_time:
            reserve = max(reserve + int(record.reserve * time), 0)
        price, slack = vehicle.price, vehicle.limit - time - reserve
    while last != NONE:
        closes = state.closes[state.nodes[anchor(state, last)].mode - params.first_landfill]
        slack = min(slack, closes - clock - reserve)
        save_trip(state, last)
        state.trips[last].slack = slack
        clock -= state.trips[last].time
        last = state.trips[last].prev
    late = excess(slack, params.late_bits)
    totals.time += time - record.time
    totals.overload += overload - record.overload
    totals.late += late - record.late
    totals.price += price - record.price
    totals.overloaded += overloaded - record.overloaded
    totals.overdue += min(late, 1) - min(record.late, 1)
    if params.soft_costs:
        cost = saving = 0.0
        if record.first != NONE:
            cost = workload_cost(state, record.vehicle, time, load)
            saving = params.light_weight * max(vehicle.lightest - load, 0)
            if time < vehicle.best_time:
                saving = cost - vehicle.least_cost
        totals.workload_cost += cost - record.workload_cost
        totals.fees += fees - record.fees
        totals.max_saving += saving - record.max_saving
        record.workload_cost, record.fees, record.max_saving = cost, fees, saving
    record.overloaded, record.load = overloaded, load
    record.time, record.overload, record.late, record.price = time, overload, late, price


@inner
def reconnect_trips(state: RouteState, shift: int) -> None:
    """Drop a shift's empty trips, start each other where the one before ends, and update the shift."""
    origin = state.modes[state.params[0].depot].exit
    trip = state.shifts[shift].first
    while trip != NONE:
        record, head = state.trips[trip], state.nodes[anchor(state, trip)]
        following = record.next
        if record.length == 0:
            detach(state, trip)
        else:
            if head.exit != origin:
                save_trip(state, trip)
                save_node(state, anchor(state, trip))
                link = state.travel[record.network, origin, state.nodes[head.next].entry]
                record.time += link - head.link
                record.stale = True
                head.exit, head.link = origin, link
            origin = state.modes[head.mode].exit
        trip = following
    update_shift(state, shift)


@inner
def detach(state: RouteState, trip: int) -> None:
    """Take a trip out of its shift, which then needs `reconnect_trips`."""
    save_trip(state, trip)
    record = state.trips[trip]
    if record.prev == NONE:
        save_shift(state, record.shift)
        state.shifts[record.shift].first = record.next
    else:
        save_trip(state, record.prev)
        state.trips[record.prev].next = record.next
    if record.next != NONE:
        save_trip(state, record.next)
        state.trips[record.next].prev = record.prev
    record.shift = NONE


@inner
def attach(state: RouteState, trip: int, shift: int, after: int) -> None:
    """Put a trip into a shift after another, or first; the shift then needs `reconnect_trips`."""
    save_trip(state, trip)
    record = state.trips[trip]
    record.shift, record.prev = shift, after
    if after == NONE:
        save_shift(state, shift)
        record.next, state.shifts[shift].first = state.shifts[shift].first, trip
    else:
        save_trip(state, after)
        record.next, state.trips[after].next = state.trips[after].next, trip
    if record.next != NONE:
        save_trip(state, record.next)
        state.trips[record.next].prev = trip


@inner
def open_trip(state: RouteState, shift: int, after: int, landfill: int) -> int:
    """Add an empty trip that ends in the mode `landfill`. There is a slot for every task, and one more."""
    trip = 0
    while state.trips[trip].shift != NONE:
        trip += 1
    state.params[0].trip_slots = max(state.params[0].trip_slots, trip + 1)
    attach(state, trip, shift, after)
    record, node = state.trips[trip], anchor(state, trip)
    record.vehicle = state.shifts[shift].vehicle
    vehicle, head = state.vehicles[record.vehicle], state.nodes[node]
    save_node(state, node)
    set_mode(state, record.vehicle, node, landfill)
    head.prev, head.next, head.trip, head.link = node, node, trip, 0
    record.network, record.space = vehicle.network, vehicle.payload
    record.time, record.length = head.service, 0
    return trip


@inner
def open_shift(state: RouteState, vehicle: int) -> int:
    shift = 0
    while state.shifts[shift].first != NONE:
        shift += 1
    save_shift(state, shift)
    record = state.shifts[shift]
    record.vehicle, record.column = vehicle, state.assignment_costs.shape[1] - 1
    record.reserve, record.day = state.vehicles[vehicle].reserve, NONE
    return shift


@inner
def may_open_shift(state: RouteState, vehicle: int) -> bool:
    used = 0
    for trip in range(state.params[0].trip_slots):
        record = state.trips[trip]
        used += record.shift != NONE and record.prev == NONE and record.vehicle == vehicle
    return used < state.vehicles[vehicle].most
