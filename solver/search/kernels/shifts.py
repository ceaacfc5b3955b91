"""Keeping shifts, their trips and the totals exact. Moves only estimate; these functions decide."""

from solver.search.kernels.jit import inline, inner
from solver.search.kernels.journal import save_node, save_shift, save_trip
from solver.search.kernels.layout import NONE, NOW, Work


@inline
def anchor(work: Work, trip: int) -> int:
    return len(work.tasks) + trip


@inline
def cost(work: Work) -> float:
    """Shifts' prices are left out, or the search would shed shifts by breaking limits and never get them back."""
    totals, dials = work.totals[NOW], work.dials[0]
    broken = dials.overload_weight * totals.overload + dials.late_weight * totals.late
    return totals.time + broken + dials.unserved_weight * totals.unserved + totals.mess + totals.uneven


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
def _uneven(work: Work, vehicle: int, time: int, load: int) -> float:
    record, dials = work.vehicles[vehicle], work.dials[0]
    return (
        dials.short_weight * max(record.shortest - time, 0)
        + dials.long_weight * max(time - record.longest, 0)
        + dials.light_weight * max(record.lightest - load, 0)
    )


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
    clock = load = overload = overloaded = price = room = 0
    last, trip = NONE, record.first
    while trip != NONE:
        clock += work.trips[trip].time
        load += vehicle.payload - work.trips[trip].space
        overload += _excess(work.trips[trip].space, dials.load_bend)
        overloaded += work.trips[trip].space < 0
        last, trip = trip, work.trips[trip].next
    time = clock
    if last != NONE:
        landfill = work.modes[work.nodes[anchor(work, last)].mode]
        time += work.travel[vehicle.network, landfill.exit, work.modes[dials.depot].entry]
        price, room = vehicle.price, vehicle.limit - time
    while last != NONE:
        room = min(room, work.closes[work.nodes[anchor(work, last)].mode - dials.first_landfill] - clock)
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
        totals.uneven += uneven - record.uneven
        record.uneven = uneven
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
    return shift


@inner
def has_spare(work: Work, vehicle: int) -> bool:
    """Whether the class may start another shift."""
    used = 0
    for trip in range(work.dials[0].trip_slots):
        record = work.trips[trip]
        used += record.shift != NONE and record.prev == NONE and record.vehicle == vehicle
    return used < work.vehicles[vehicle].most
