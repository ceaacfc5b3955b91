"""The recreate step of ruin and recreate (SISR): insert each task where cheapest, skipping places at random."""

import math
from typing import NamedTuple

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.jit import entry, inline
from solver.search.kernels.rng import below, random_bits
from solver.search.kernels.routes import costs, shifts
from solver.search.kernels.routes.journal import save_node, save_trip
from solver.search.kernels.routes.nodes import anchor, set_mode, travel_time
from solver.search.kernels.routes.state import BEFORE, NOW, RouteState
from solver.search.kernels.routes.territory import assignment_cost, territory_cost

#: A task is tried beside so many served tasks.
_NEIGHBOURS_TRIED = 12
#: It is tried at both ends of so many trips.
_ENDS_TRIED = 10
#: A trip of its own is tried before or after so many others.
_TRIPS_TRIED = 48
#: Of 2**32: how often a place is overlooked.
_BLINK = int(0.02 * 2**32)
#: Of the fees that a ruin takes away, at least this share is taken to come back with the load.
_FEES_RETURNING = 0.7
#: Among so few tasks, one try may even the shifts out altogether.
FEW_TASKS = 60


class Insertion(NamedTuple):
    """A way to put a task into a trip. With no node `before`, it only holds the cost to beat."""

    cost: float
    before: int
    mode: int
    added_time: int


@inline
def insert_task(state: RouteState, task: int, mode: int, before: int) -> None:
    """Link a task in after a node. Its shift then needs `update_shift`."""
    nodes = state.nodes
    after, number = nodes[before].next, nodes[before].trip
    save_trip(state, number)
    save_node(state, task)
    save_node(state, before)
    save_node(state, after)
    trip, node = state.trips[number], nodes[task]
    node.prev, node.next, node.trip = before, after, number
    set_mode(state, trip.vehicle, task, mode)
    node.link = travel_time(state, trip.network, task, after)
    link = travel_time(state, trip.network, before, task)
    trip.time += link + node.service + node.link - nodes[before].link
    trip.space -= state.tasks[task].load
    trip.length += 1
    trip.stale = True
    if state.params[0].soft_costs:
        state.totals[NOW].territory_cost += territory_cost(state, task, trip.shift)
    nodes[before].link, nodes[before].next, nodes[after].prev = link, task, task


@inline
def _try_after(
    state: RouteState, task: int, before: int, fixed: float, saving: float, best: Insertion
) -> Insertion:
    """`fixed` is what the task costs anywhere in that trip, and `saving` the most that its shift can save by it."""
    params, node, load = state.params[0], state.nodes[before], state.tasks[task].load
    trip, following = state.trips[node.trip], state.nodes[node.next].entry
    least, chosen = int(min(best.cost - fixed + saving + node.link + 1, NEVER)), NONE
    if params.soft_costs and best.before != NONE and state.nodes[best.before].trip == node.trip:
        # Within one trip, only a quicker place can cost less.
        if best.added_time <= state.tasks[task].least_time:
            return best
        least = best.added_time + node.link
    for mode in range(state.tasks[task].first_mode, state.tasks[task].end_mode):
        time = state.service[trip.vehicle, mode]
        time += state.travel[trip.network, node.exit, state.modes[mode].entry]
        if time < least:
            time += state.travel[trip.network, state.modes[mode].exit, following]
            if time < least:
                least, chosen = time, mode
    added = least - node.link
    cost = added + fixed
    if chosen != NONE:
        delay = costs.added_delay(state, node.trip, load)
        cost += params.late_weight * costs.added_lateness(state, added + delay, trip.slack)
        if params.soft_costs:
            cost += costs.added_workload_cost(state, trip.shift, added, load)
        if cost < best.cost and random_bits(params) > _BLINK:
            return Insertion(cost, before, chosen, added)
    return best


@inline
def best_insertion(state: RouteState, task: int, ceiling: float) -> Insertion:
    """The cheapest below `ceiling`, among the places beside the nearest served tasks and at the ends of trips.

    Its cost is exact but for lateness, which ignores earlier trips' closing times and the growth of a reserve.
    """
    params, nodes, best = state.params[0], state.nodes, Insertion(ceiling, NONE, NONE, 0)
    load, least = state.tasks[task].load, state.tasks[task].least_time
    left, shift, trip = _NEIGHBOURS_TRIED, NONE, NONE
    territory = saving = fixed = 0.0
    for rank in range(state.near.shape[1]):
        other = state.near[task, rank]
        if other == NONE or left == 0:
            break
        if nodes[other].trip != NONE:
            left -= 1
            if nodes[other].trip != trip:
                trip = nodes[other].trip
                host = state.trips[trip]
                fixed = params.overload_weight * costs.added_overload(state, load, host.space)
                if params.soft_costs:
                    if host.shift != shift:
                        shift = host.shift
                        territory, saving = territory_cost(state, task, shift), state.shifts[shift].max_saving
                    fixed += territory + costs.added_fees(state, trip, load)
            if fixed + least - saving < best.cost:
                best = _try_after(state, task, other, fixed, saving, best)
                best = _try_after(state, task, nodes[other].prev, fixed, saving, best)
    trip = below(params, params.trip_slots)
    for _ in range(min(params.trip_slots, _ENDS_TRIED)):
        trip = trip + 1 if trip + 1 < params.trip_slots else 0
        owner = state.trips[trip].shift
        if owner != NONE:
            fixed = params.overload_weight * costs.added_overload(state, load, state.trips[trip].space)
            if params.soft_costs and fixed + least < best.cost:
                if fixed + assignment_cost(state, task, owner) + least >= best.cost:
                    continue  # too far away, whatever its bonds
                fixed += territory_cost(state, task, owner) + costs.added_fees(state, trip, load)
            if fixed + least < best.cost:
                best = _try_after(state, task, anchor(state, trip), fixed, 0.0, best)
                best = _try_after(state, task, nodes[anchor(state, trip)].prev, fixed, 0.0, best)
    return best


@inline
def _lone_trip(
    state: RouteState, task: int, vehicle: int, origin: int, goal: int, clock: int, slack: int
) -> tuple[float, int, int]:
    """The cheapest trip for `task` alone between two places, as its cost, landfill and mode."""
    params, network = state.params[0], state.vehicles[vehicle].network
    best = (math.inf, NONE, NONE)
    for mode in range(state.tasks[task].first_mode, state.tasks[task].end_mode):
        served = state.travel[network, origin, state.modes[mode].entry] + state.service[vehicle, mode]
        for landfill in range(params.first_landfill, params.depot):
            unloaded = served + state.travel[network, state.modes[mode].exit, state.modes[landfill].entry]
            unloaded += state.service[vehicle, landfill]
            time = unloaded + state.travel[network, state.modes[landfill].exit, goal]
            late = max(time - slack, clock + unloaded - state.closes[landfill - params.first_landfill], 0)
            fee = state.fees[vehicle, landfill - params.first_landfill]
            cost = time + params.late_weight * late + fee.visit + fee.per_gram * state.tasks[task].load
            if time < NEVER and cost < best[0]:
                best = (cost, landfill, mode)
    return best


@entry
def try_new_trip(state: RouteState, task: int, ceiling: float) -> bool:
    """Give the task a trip or a shift of its own, if that is estimated to cost less than `ceiling`."""
    params, nodes, load = state.params[0], state.nodes, state.tasks[task].load
    depot = state.modes[params.depot]
    shift = after = vehicle = landfill = mode = NONE
    for number in range(len(state.vehicles)):
        limit = state.vehicles[number].limit
        cost, its_landfill, its_mode = _lone_trip(state, task, number, depot.exit, depot.entry, 0, limit)
        if params.soft_costs and its_mode != NONE:
            cost += state.assignment_costs[task, -1] + costs.length_cost(state, number, int(min(cost, NEVER)))
        if cost < ceiling and shifts.may_open_shift(state, number):
            ceiling, vehicle, landfill, mode = cost, number, its_landfill, its_mode
    tries = min(2 * params.trip_slots, _TRIPS_TRIED) if params.new_trips and not params.one_trip else 0
    for _ in range(tries):
        number = below(params, params.trip_slots)
        trip, head = state.trips[number], nodes[anchor(state, number)]
        if trip.shift == NONE:
            continue
        origin, goal, previous = head.exit, nodes[head.next].entry, trip.prev
        if trip.next == NONE and below(params, 2):
            origin, goal, previous = state.modes[head.mode].exit, depot.entry, number
        clock, earlier = 0, previous
        while earlier != NONE:
            clock, earlier = clock + state.trips[earlier].time, state.trips[earlier].prev
        direct = state.travel[trip.network, origin, goal]
        slack = max(trip.slack, 0) + direct
        cost, its_landfill, its_mode = _lone_trip(state, task, trip.vehicle, origin, goal, clock, slack)
        if params.soft_costs and its_mode != NONE:
            cost += costs.added_workload_cost(state, trip.shift, int(min(cost, NEVER)) - direct, load)
            cost += territory_cost(state, task, trip.shift)
        if cost - direct < ceiling:
            ceiling, landfill, mode = cost - direct, its_landfill, its_mode
            shift, after = trip.shift, previous
    if mode == NONE:
        return False
    if shift == NONE:
        shift = shifts.open_shift(state, vehicle)
    insert_task(state, task, mode, anchor(state, shifts.open_trip(state, shift, after, landfill)))
    shifts.reconnect_trips(state, shift)
    return True


@inline
def _sort_removed(state: RouteState) -> None:
    """Sort by insertion: at random, heaviest, farthest or nearest first, or not at all, with odds of 4:4:2:1:1."""
    order, keys = below(state.params[0], 12), state.scratch[0]
    for place in range(state.params[0].removed if order < 11 else 0):
        task = state.removed[place]
        if order < 4:
            key = random_bits(state.params[0])
        elif order < 8:
            key = -state.tasks[task].load
        else:
            key = state.tasks[task].remoteness * (-1 if order < 10 else 1)
        while place > 0 and keys[place - 1] > key:
            keys[place], state.removed[place] = keys[place - 1], state.removed[place - 1]
            place -= 1
        keys[place], state.removed[place] = key, task


@inline
def _still_to_pay(state: RouteState, time: int, load: int, time_share: float, load_share: float) -> float:
    """About the least that the tasks still to be inserted add beside their time. It lets a bad try end early.

    They have so much time and load, which are these shares of all that the ruin took.
    """
    now, before, params = state.totals[NOW], state.totals[BEFORE], state.params[0]
    in_reach = max(now.max_saving - before.max_saving, 0) + min(before.max_saving, params.temperature)
    if len(state.tasks) <= FEW_TASKS:
        in_reach = now.max_saving
    saving = min(params.short_weight * time + params.light_weight * load, in_reach)
    late = params.late_returning * params.late_weight * max(before.late - now.late, 0) * time_share
    return late + _FEES_RETURNING * max(before.fees - now.fees, 0) * load_share - saving


@entry
def recreate(state: RouteState, ceiling: float) -> bool:
    """Insert `state.removed`, and say whether the result costs at most `ceiling`. Give up as soon as it cannot."""
    params = state.params[0]
    _sort_removed(state)
    time = load = 0  # of the tasks that are still to come
    for place in range(params.removed):
        time += state.tasks[state.removed[place]].least_time
        load += state.tasks[state.removed[place]].load
    all_time, all_load = max(time, 1), max(load, 1)
    for place in range(params.removed):
        task = state.removed[place]
        record = state.tasks[task]
        time -= record.least_time
        load -= record.load
        affordable = ceiling - costs.total_cost(state) - time + 1e-6
        if params.soft_costs:
            affordable -= _still_to_pay(state, time, load, time / all_time, load / all_load)
        if_unserved = params.unserved_weight * record.prize
        best = best_insertion(state, task, min(affordable, if_unserved))
        # Where time within the paid day is cheap, even a shift of its own can cost less than an unloading takes.
        always = params.soft_costs and len(state.tasks) <= FEW_TASKS
        worth_a_trip = always or best.cost > record.least_time + params.least_unload
        if worth_a_trip and try_new_trip(state, task, best.cost):
            continue
        if best.before != NONE:
            insert_task(state, task, best.mode, best.before)
            shifts.update_shift(state, state.trips[state.nodes[task].trip].shift)
        elif if_unserved < affordable:
            state.totals[NOW].unserved += record.prize
        else:
            return False
    return costs.total_cost(state) <= ceiling
