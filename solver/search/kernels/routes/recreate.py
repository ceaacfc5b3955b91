"""Insert the removed tasks one by one, each where it costs least."""

import math

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.jit import inline, inner
from solver.search.kernels.rng import below, bits
from solver.search.kernels.routes.journal import save_node, save_trip
from solver.search.kernels.routes.shifts import (
    anchor,
    cost,
    has_spare,
    length_cost,
    more_delay,
    more_fees,
    more_lateness,
    more_overload,
    more_uneven,
    open_shift,
    open_trip,
    rechain,
    settle,
)
from solver.search.kernels.routes.state import BEFORE, NOW, Work
from solver.search.kernels.routes.territory import mess, pull

#: For each task: the served tasks beside which, and the trips at whose ends, it is tried.
_NEIGHBOURS, _ENDS_TRIED = 12, 10
#: The trips before or after which a new one is tried.
_TRIPS_TRIED = 48
#: Of 2**32: how often a place is overlooked.
_BLINK = int(0.02 * 2**32)

#: Of the fees that a ruin takes away, at least this share is taken to come back with the load.
_FEES_REPAID = 0.7
#: Among so few tasks, one try may even the shifts out altogether.
_FEW_TASKS = 60

#: What a place costs, the node to insert after, the mode, and the time that it adds.
Place = tuple[float, int, int, int]


@inline
def put(work: Work, task: int, mode: int, before: int) -> None:
    nodes = work.nodes
    after, number = nodes[before].next, nodes[before].trip
    save_trip(work, number)
    save_node(work, task)
    save_node(work, before)
    save_node(work, after)
    trip, node = work.trips[number], nodes[task]
    node.prev, node.next, node.trip, node.mode = before, after, number, mode
    node.entry, node.exit = work.modes[mode].entry, work.modes[mode].exit
    node.service = work.service[trip.vehicle, mode]
    node.link = work.travel[trip.network, node.exit, nodes[after].entry]
    link = work.travel[trip.network, nodes[before].exit, node.entry]
    trip.time += link + node.service + node.link - nodes[before].link
    trip.space -= work.tasks[task].load
    trip.size += 1
    trip.stale = True
    if work.dials[0].shaped:
        work.totals[NOW].mess += mess(work, task, trip.shift)
    nodes[before].link, nodes[before].next, nodes[after].prev = link, task, task


@inline
def _try_place(work: Work, task: int, before: int, fee: float, relief: float, best: Place) -> Place:
    """`fee` is what the task costs anywhere in that trip, and `relief` the most that it can lower `uneven` by."""
    node = work.nodes[before]
    trip, following = work.trips[node.trip], work.nodes[node.next].entry
    least, chosen = int(min(best[0] - fee + relief + node.link + 1, NEVER)), NONE
    if work.dials[0].shaped and best[1] != NONE and work.nodes[best[1]].trip == node.trip:
        # Within one trip, only a quicker place can cost less.
        if best[3] <= work.tasks[task].least_time:
            return best
        least = best[3] + node.link
    for mode in range(work.tasks[task].first_mode, work.tasks[task].end_mode):
        time = work.service[trip.vehicle, mode] + work.travel[trip.network, node.exit, work.modes[mode].entry]
        if time < least:
            time += work.travel[trip.network, work.modes[mode].exit, following]
            if time < least:
                least, chosen = time, mode
    added = least - node.link
    price = added + fee
    if chosen != NONE:
        delay = more_delay(work, node.trip, work.tasks[task].load)
        price += work.dials[0].late_weight * more_lateness(work, added + delay, trip.room)
        if work.dials[0].shaped:
            price += more_uneven(work, trip.shift, added, work.tasks[task].load)
        if price < best[0] and bits(work) > _BLINK:
            return price, before + 0, chosen, added
    return best


@inline
def _best_place(work: Work, task: int, best: Place) -> Place:
    """Among the places beside the nearest served tasks and at the ends of trips."""
    dials, nodes = work.dials[0], work.nodes
    load, least = work.tasks[task].load, work.tasks[task].least_time
    left, shift, trip, untidy, relief, fee = _NEIGHBOURS, NONE, NONE, 0.0, 0.0, 0.0
    for rank in range(work.near.shape[1]):
        other = work.near[task, rank]
        if other == NONE or left == 0:
            break
        if nodes[other].trip != NONE:
            left -= 1
            if nodes[other].trip != trip:
                trip = nodes[other].trip + 0
                host = work.trips[trip]
                fee = dials.overload_weight * more_overload(work, load, host.space)
                if dials.shaped:
                    if host.shift != shift:
                        shift = host.shift + 0
                        untidy, relief = mess(work, task, shift), work.shifts[shift].relief
                    fee += untidy + more_fees(work, trip, load)
            if fee + least - relief < best[0]:
                best = _try_place(work, task, other, fee, relief, best)
                best = _try_place(work, task, nodes[other].prev, fee, relief, best)
    trip = below(work, dials.trip_slots)
    for _ in range(min(dials.trip_slots, _ENDS_TRIED)):
        trip = trip + 1 if trip + 1 < dials.trip_slots else 0
        owner = work.trips[trip].shift
        if owner != NONE:
            fee = dials.overload_weight * more_overload(work, load, work.trips[trip].space)
            if dials.shaped and fee + least < best[0]:
                untidy = pull(work, task, owner)
                near_enough = fee + untidy + least < best[0]
                fee += mess(work, task, owner) + more_fees(work, trip, load) if near_enough else untidy
            if fee + least < best[0]:
                best = _try_place(work, task, anchor(work, trip), fee, 0.0, best)
                best = _try_place(work, task, nodes[anchor(work, trip)].prev, fee, 0.0, best)
    return best


@inline
def _lone_trip(
    work: Work, task: int, vehicle: int, origin: int, goal: int, clock: int, room: int
) -> tuple[float, int, int]:
    """The cheapest trip for `task` alone between two places, as its cost, landfill and mode."""
    dials, network = work.dials[0], work.vehicles[vehicle].network
    best = (math.inf, NONE, NONE)
    for mode in range(work.tasks[task].first_mode, work.tasks[task].end_mode):
        served = work.travel[network, origin, work.modes[mode].entry] + work.service[vehicle, mode]
        for landfill in range(dials.first_landfill, dials.depot):
            unloaded = served + work.travel[network, work.modes[mode].exit, work.modes[landfill].entry]
            unloaded += work.service[vehicle, landfill]
            time = unloaded + work.travel[network, work.modes[landfill].exit, goal]
            late = max(time - room, clock + unloaded - work.closes[landfill - dials.first_landfill], 0)
            fee = work.fees[vehicle, landfill - dials.first_landfill]
            price = time + dials.late_weight * late + fee.visit + fee.per_gram * work.tasks[task].load
            if time < NEVER and price < best[0]:
                best = (price, landfill, mode)
    return best


@inner
def _try_new_trip(work: Work, task: int, ceiling: float) -> bool:
    """Give the task a trip or a shift of its own, if that costs less than `ceiling`."""
    dials, nodes = work.dials[0], work.nodes
    depot = work.modes[dials.depot]
    shift = after = vehicle = landfill = mode = NONE
    for number in range(len(work.vehicles)):
        record = work.vehicles[number]
        price, end, way = _lone_trip(work, task, number, depot.exit, depot.entry, 0, record.limit)
        if dials.shaped and way != NONE:
            price += work.pull[task, -1] + length_cost(work, number, int(min(price, NEVER)))
        if price < ceiling and has_spare(work, number):
            ceiling, vehicle, landfill, mode = price, number, end, way
    for _ in range(min(2 * dials.trip_slots, _TRIPS_TRIED) if dials.new_trips and not dials.one_trip else 0):
        number = below(work, dials.trip_slots)
        trip, head = work.trips[number], nodes[anchor(work, number)]
        if trip.shift == NONE:
            continue
        origin, goal, previous = head.exit, nodes[head.next].entry, trip.prev + 0
        if trip.next == NONE and below(work, 2):
            origin, goal, previous = work.modes[head.mode].exit, depot.entry, number
        clock, earlier = 0, previous
        while earlier != NONE:
            clock, earlier = clock + work.trips[earlier].time, work.trips[earlier].prev
        direct = work.travel[trip.network, origin, goal]
        price, end, way = _lone_trip(
            work, task, trip.vehicle, origin, goal, clock, max(trip.room, 0) + direct
        )
        if dials.shaped and way != NONE:
            price += more_uneven(work, trip.shift, int(min(price, NEVER)) - direct, work.tasks[task].load)
            price += mess(work, task, trip.shift)
        if price - direct < ceiling:
            ceiling, shift, after, landfill, mode = price - direct, trip.shift, previous, end, way
    if mode == NONE:
        return False
    if shift == NONE:
        shift = open_shift(work, vehicle)
    put(work, task, mode, anchor(work, open_trip(work, shift, after, landfill)))
    rechain(work, shift)
    return True


@inline
def _sort_removed(work: Work) -> None:
    """Into one of five orders: random, heaviest, farthest, nearest, or as removed."""
    order, keys = below(work, 12), work.scratch[0]
    for place in range(work.dials[0].removed if order < 11 else 0):
        task = work.removed[place]
        if order < 4:
            key = bits(work)
        elif order < 8:
            key = -work.tasks[task].load
        else:
            key = work.tasks[task].remoteness * (-1 if order < 10 else 1)
        while place > 0 and keys[place - 1] > key:
            keys[place], work.removed[place] = keys[place - 1], work.removed[place - 1]
            place -= 1
        keys[place], work.removed[place] = key, task


@inline
def _still_to_pay(work: Work, pending: int, load: int, of_time: float, of_load: float) -> float:
    """About the least that the tasks still to be inserted add beside their time. It lets a bad try end early.

    They have so much time and load, which are these shares of all that the ruin took.
    """
    now, before, dials = work.totals[NOW], work.totals[BEFORE], work.dials[0]
    gap = max(now.relief - before.relief, 0) + min(before.relief, dials.temperature)
    if len(work.tasks) <= _FEW_TASKS:
        gap = now.relief
    relief = min(dials.short_weight * pending + dials.light_weight * load, gap)
    late = dials.late_repaid * dials.late_weight * max(before.late - now.late, 0) * of_time
    return late + _FEES_REPAID * max(before.fees - now.fees, 0) * of_load - relief


@inner
def recreate(work: Work, ceiling: float) -> bool:
    """Whether the result costs at most `ceiling`. Gives up as soon as it cannot."""
    dials = work.dials[0]
    _sort_removed(work)
    pending = load = 0
    for place in range(dials.removed):
        pending += work.tasks[work.removed[place]].least_time
        load += work.tasks[work.removed[place]].load
    all_pending, all_load = max(pending, 1), max(load, 1)
    for place in range(dials.removed):
        task = work.removed[place]
        record = work.tasks[task]
        pending -= record.least_time
        load -= record.load
        affordable = ceiling - cost(work) - pending + 1e-6
        if dials.shaped:
            affordable -= _still_to_pay(work, pending, load, pending / all_pending, load / all_load)
        forgone = dials.unserved_weight * record.worth
        price, before, mode, _ = _best_place(work, task, (min(affordable, forgone), NONE, NONE, 0))
        # Where time within the paid day is cheap, even a shift of its own can cost less than an unloading takes.
        worth_a_trip = price > record.least_time + dials.least_unload or (
            dials.shaped and len(work.tasks) <= _FEW_TASKS
        )
        if worth_a_trip and _try_new_trip(work, task, price):
            continue
        if before != NONE:
            put(work, task, mode, before)
            settle(work, work.trips[work.nodes[before].trip].shift)
        elif forgone < affordable:
            work.totals[NOW].unserved += record.worth
        else:
            return False
    return cost(work) <= ceiling
