"""The objective of the annealing, and what more time or load adds to each of its terms."""

from solver.search.kernels.jit import inline
from solver.search.kernels.routes.nodes import anchor
from solver.search.kernels.routes.state import NOW, RouteState


@inline
def total_cost(state: RouteState) -> float:
    """Shifts' prices are left out, or the search would shed shifts by breaking limits and never get them back."""
    totals, params = state.totals[NOW], state.params[0]
    broken = params.overload_weight * totals.overload + params.late_weight * totals.late
    soft = totals.territory_cost + totals.workload_cost + totals.fees
    return totals.time + broken + params.unserved_weight * totals.unserved + soft


@inline
def excess(slack: int, bits: int) -> int:
    """By how much a limit is broken. A large excess counts extra, which spreads it to shifts that have room."""
    if slack >= 0:
        return 0
    return -slack + (-slack * min(-slack, 4 << bits, 1 << 24) >> bits)


@inline
def added_overload(state: RouteState, load: int, space: int) -> int:
    return excess(space - load, state.params[0].overload_bits) - excess(space, state.params[0].overload_bits)


@inline
def added_lateness(state: RouteState, time: int, slack: int) -> int:
    return excess(slack - time, state.params[0].late_bits) - excess(slack, state.params[0].late_bits)


@inline
def length_cost(state: RouteState, vehicle: int, time: int) -> float:
    """What a shift of that time costs, interpolated in the class's table. Its last slope goes on for ever."""
    bits, costs = state.params[0].time_bits, state.length_costs
    column = min(max(time, 0) >> bits, costs.shape[1] - 2)
    lower = costs[vehicle, column]
    return lower + (costs[vehicle, column + 1] - lower) * (time - (column << bits)) / (1 << bits)


@inline
def workload_cost(state: RouteState, vehicle: int, time: int, load: int) -> float:
    lacking = max(state.vehicles[vehicle].lightest - load, 0)
    return length_cost(state, vehicle, time) + state.params[0].light_weight * lacking


@inline
def added_workload_cost(state: RouteState, shift: int, time: int, load: int) -> float:
    now = state.shifts[shift]
    return workload_cost(state, now.vehicle, now.time + time, now.load + load) - now.workload_cost


@inline
def _risk_column(state: RouteState, vehicle: int, space: int) -> int:
    return min(max(space, 0) >> state.vehicles[vehicle].space_bits, state.overflow_risks.shape[1] - 1)


@inline
def trip_delay(state: RouteState, trip: int, more_load: int) -> int:
    """What the risk of an extra trip adds to a bad day."""
    vehicle, space = state.trips[trip].vehicle, state.trips[trip].space - more_load
    return state.overflow_risks[vehicle, _risk_column(state, vehicle, space)].delay


@inline
def added_delay(state: RouteState, trip: int, load: int) -> int:
    return trip_delay(state, trip, load) - trip_delay(state, trip, 0) if state.params[0].on_time else 0


@inline
def trip_fees(state: RouteState, trip: int, more_load: int) -> float:
    """What the trip's landfill visit costs, with the extra visits that it can expect."""
    vehicle, space = state.trips[trip].vehicle, state.trips[trip].space - more_load
    fee = state.fees[vehicle, state.nodes[anchor(state, trip)].mode - state.params[0].first_landfill]
    planned = fee.visit + fee.per_gram * (state.vehicles[vehicle].payload - space)
    return planned + state.overflow_risks[vehicle, _risk_column(state, vehicle, space)].cost


@inline
def added_fees(state: RouteState, trip: int, load: int) -> float:
    return trip_fees(state, trip, load) - trip_fees(state, trip, 0)
