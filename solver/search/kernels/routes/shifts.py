"""Keeping shifts, their trips and the totals exact. Moves only estimate; these functions decide."""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import inline, inner
from solver.search.kernels.routes.journal import save_node, save_shift, save_trip
from solver.search.kernels.routes.state import NOW, Work


@inline
def anchor(work: Work, trip: int) -> int:
    return len(work.tasks) + trip


@inline
def cost(work: Work) -> float:
    """Shifts' prices are left out, or the search would shed shifts by breaking limits and never get them back."""
    totals, dials = work.totals[NOW], work.dials[0]
    broken = dials.overload_weight * totals.overload + dials.late_weight * totals.late
    soft = totals.mess + totals.uneven + totals.fees
    return totals.time + broken + dials.unserved_weight * totals.unserved + soft


@inline
def _excess(slack: int, bend: int) -> int:
    """By how much a limit is broken. Much counts extra, which spreads it until it meets shifts with room."""
    if slack >= 0:
        return 0
    return -slack + (-slack * min(-slack, 4 << bend, 1 << 24) >> bend)


@inline
def more_overload(work: Work, load: int, space: int) -> int:
    return _excess(space - load, work.dials[0].load_bend) - _excess(space, work.dials[0].load_bend)


@inline
def more_lateness(work: Work, time: int, room: int) -> int:
    return _excess(room - time, work.dials[0].time_bend) - _excess(room, work.dials[0].time_bend)


@inline
def length_cost(work: Work, vehicle: int, time: int) -> float:
    """Read off the class's table, whose last stretch goes on for ever."""
    bits, costs = work.dials[0].time_bits, work.length_costs
    column = min(max(time, 0) >> bits, costs.shape[1] - 2)
    below = costs[vehicle, column]
    return below + (costs[vehicle, column + 1] - below) * (time - (column << bits)) / (1 << bits)


@inline
def _uneven(work: Work, vehicle: int, time: int, load: int) -> float:
    lacking = max(work.vehicles[vehicle].lightest - load, 0)
    return length_cost(work, vehicle, time) + work.dials[0].light_weight * lacking


@inline
def _fullness_column(work: Work, vehicle: int, space: int) -> int:
    return min(max(space, 0) >> work.vehicles[vehicle].space_bits, work.fullness.shape[1] - 1)


@inline
def trip_delay(work: Work, trip: int, more: int) -> int:
    """What the risk of an extra trip adds to a bad day, if the trip has so much more load."""
    vehicle = work.trips[trip].vehicle
    return work.fullness[vehicle, _fullness_column(work, vehicle, work.trips[trip].space - more)].delay + 0


@inline
def more_delay(work: Work, trip: int, load: int) -> int:
    return trip_delay(work, trip, load) - trip_delay(work, trip, 0) if work.dials[0].on_time else 0


@inline
def _fees(work: Work, trip: int, more: int) -> float:
    """Of the trip with so much more load."""
    vehicle, space = work.trips[trip].vehicle, work.trips[trip].space - more
    fee = work.fees[vehicle, work.nodes[anchor(work, trip)].mode - work.dials[0].first_landfill]
    planned = fee.visit + fee.per_gram * (work.vehicles[vehicle].payload - space)
    return planned + work.fullness[vehicle, _fullness_column(work, vehicle, space)].cost


@inline
def more_fees(work: Work, trip: int, load: int) -> float:
    return _fees(work, trip, load) - _fees(work, trip, 0)


@inline
def more_uneven(work: Work, shift: int, time: int, load: int) -> float:
    record = work.shifts[shift]
    return _uneven(work, record.vehicle, record.time + time, record.load + load) - record.uneven


@inline
def settle(work: Work, shift: int) -> None:
    """Recompute a shift's time, overload and lateness from its trips, and each trip's room."""
    save_shift(work, shift)
    record, dials, totals = work.shifts[shift], work.dials[0], work.totals[NOW]
    vehicle = work.vehicles[record.vehicle]
    clock = load = overload = overloaded = price = room = reserve = 0
    last, trip, fees = NONE, record.first, 0.0
    while trip != NONE:
        clock += work.trips[trip].time
        load += vehicle.payload - work.trips[trip].space
        overload += _excess(work.trips[trip].space, dials.load_bend)
        overloaded += work.trips[trip].space < 0
        if dials.shaped:
            fees += _fees(work, trip, 0)
        if dials.on_time:
            reserve += trip_delay(work, trip, 0)
        last, trip = trip, work.trips[trip].next
    time = clock
    if last != NONE:
        landfill = work.modes[work.nodes[anchor(work, last)].mode]
        time += work.travel[vehicle.network, landfill.exit, work.modes[dials.depot].entry]
        if dials.on_time:
            reserve = max(reserve + int(record.reserve * time), 0)
        price, room = vehicle.price, vehicle.limit - time - reserve
    while last != NONE:
        closes = work.closes[work.nodes[anchor(work, last)].mode - dials.first_landfill]
        room = min(room, closes - clock - reserve)
        save_trip(work, last)
        work.trips[last].room = room
        clock -= work.trips[last].time
        last = work.trips[last].prev
    late = _excess(room, dials.time_bend)
    totals.time += time - record.time
    totals.overload += overload - record.overload
    totals.late += late - record.late
    totals.price += price - record.price
    totals.overloaded += overloaded - record.overloaded
    totals.overdue += min(late, 1) - min(record.late, 1)
    if dials.shaped:
        uneven = _uneven(work, record.vehicle, time, load) if record.first != NONE else 0.0
        relief = dials.light_weight * max(vehicle.lightest - load, 0)
        if record.first != NONE and time < vehicle.best_time:
            relief = uneven - vehicle.least_cost
        relief = relief if record.first != NONE else 0.0
        totals.uneven += uneven - record.uneven
        totals.fees += fees - record.fees
        totals.relief += relief - record.relief
        record.uneven, record.fees, record.relief = uneven, fees, relief
    record.overloaded, record.load = overloaded, load
    record.time, record.overload, record.late, record.price = time, overload, late, price


@inner
def rechain(work: Work, shift: int) -> None:
    """Drop a shift's empty trips, start each other where the one before ends, and settle it."""
    origin = work.modes[work.dials[0].depot].exit
    trip = work.shifts[shift].first
    while trip != NONE:
        record, head = work.trips[trip], work.nodes[anchor(work, trip)]
        following = record.next
        if record.size == 0:
            detach(work, trip)
        else:
            if head.exit != origin:
                save_trip(work, trip)
                save_node(work, anchor(work, trip))
                link = work.travel[record.network, origin, work.nodes[head.next].entry]
                record.time += link - head.link
                record.stale = True
                head.exit, head.link = origin, link
            origin = work.modes[head.mode].exit
        trip = following
    settle(work, shift)


@inner
def detach(work: Work, trip: int) -> None:
    """Take a trip out of its shift, which then needs rechaining."""
    save_trip(work, trip)
    record = work.trips[trip]
    if record.prev == NONE:
        save_shift(work, record.shift)
        work.shifts[record.shift].first = record.next
    else:
        save_trip(work, record.prev)
        work.trips[record.prev].next = record.next
    if record.next != NONE:
        save_trip(work, record.next)
        work.trips[record.next].prev = record.prev
    record.shift = NONE


@inner
def attach(work: Work, trip: int, shift: int, after: int) -> None:
    """Put a trip into a shift after another, or first; the shift then needs rechaining."""
    save_trip(work, trip)
    record = work.trips[trip]
    record.shift, record.prev = shift, after
    if after == NONE:
        save_shift(work, shift)
        record.next, work.shifts[shift].first = work.shifts[shift].first, trip
    else:
        save_trip(work, after)
        record.next, work.trips[after].next = work.trips[after].next, trip
    if record.next != NONE:
        save_trip(work, record.next)
        work.trips[record.next].prev = trip


@inner
def open_trip(work: Work, shift: int, after: int, landfill: int) -> int:
    """An empty trip that ends in the mode `landfill`. There is a slot for every task, and one more."""
    trip = 0
    while work.trips[trip].shift != NONE:
        trip += 1
    work.dials[0].trip_slots = max(work.dials[0].trip_slots, trip + 1)
    attach(work, trip, shift, after)
    record, node = work.trips[trip], anchor(work, trip)
    record.vehicle = work.shifts[shift].vehicle
    vehicle = work.vehicles[record.vehicle]
    save_node(work, node)
    head = work.nodes[node]
    head.prev = head.next = node
    head.trip, head.mode, head.link = trip, landfill, 0
    head.entry, head.exit = work.modes[landfill].entry, work.modes[landfill].exit
    head.service = work.service[record.vehicle, landfill]
    record.network, record.space, record.time, record.size = vehicle.network, vehicle.payload, head.service, 0
    return trip


@inner
def open_shift(work: Work, vehicle: int) -> int:
    shift = 0
    while work.shifts[shift].first != NONE:
        shift += 1
    save_shift(work, shift)
    work.shifts[shift].vehicle, work.shifts[shift].column = vehicle, work.pull.shape[1] - 1
    work.shifts[shift].reserve, work.shifts[shift].day = work.vehicles[vehicle].reserve, NONE
    return shift


@inner
def has_spare(work: Work, vehicle: int) -> bool:
    """Whether the class may start another shift."""
    used = 0
    for trip in range(work.dials[0].trip_slots):
        record = work.trips[trip]
        used += record.shift != NONE and record.prev == NONE and record.vehicle == vehicle
    return used < work.vehicles[vehicle].most
