"""Moves of whole trips: relocate or swap one, send it to another landfill, cut it in two, or join it to the next."""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import entry, inner
from solver.search.kernels.rng import below, tolerance
from solver.search.kernels.routes.costs import total_cost
from solver.search.kernels.routes.journal import begin, save_node, save_trip, undo
from solver.search.kernels.routes.nodes import anchor, join, travel_time
from solver.search.kernels.routes.shifts import attach, detach, open_trip, reconnect_trips
from solver.search.kernels.routes.state import NOW, RouteState
from solver.search.kernels.routes.stretches import recount_trip
from solver.search.kernels.routes.territory import trip_territory_cost

#: What a draw asks for. If the trip does not allow that, it is sent to a landfill.
_CUT_OR_JOIN, _SEND, _RELOCATE, _SWAP = range(4)


@inner
def _send_to(state: RouteState, trip: int, landfill: int) -> None:
    record, head = state.trips[trip], state.nodes[anchor(state, trip)]
    save_trip(state, trip)
    save_node(state, anchor(state, trip))
    save_node(state, head.prev)
    last = state.nodes[head.prev]
    record.time -= last.link + head.service
    head.mode, head.entry = landfill, state.modes[landfill].entry
    head.service = state.service[record.vehicle, landfill]
    last.link = travel_time(state, record.network, head.prev, anchor(state, trip))
    record.time += last.link + head.service


@inner
def _save_back_from(state: RouteState, node: int) -> None:
    """Log a node and all before it in its trip, as far as the anchor."""
    while node < len(state.tasks):
        save_node(state, node)
        node = state.nodes[node].prev
    save_node(state, node)


@inner
def _cut_after(state: RouteState, task: int, landfill: int) -> None:
    """Unload after `task`: it and the tasks before it become a trip of their own."""
    trip, following = state.nodes[task].trip, state.nodes[task].next
    record, head = state.trips[trip], anchor(state, trip)
    save_trip(state, trip)
    early = open_trip(state, record.shift, record.prev, landfill)
    _save_back_from(state, following)
    join(state, record.network, anchor(state, early), state.nodes[head].next)
    join(state, record.network, task, anchor(state, early))
    join(state, record.network, head, following)
    recount_trip(state, early)
    recount_trip(state, trip)


@inner
def _join_to_next(state: RouteState, trip: int) -> None:
    """Leave out the unloading after a trip: its tasks open the next one, and it is left empty."""
    nodes, record = state.nodes, state.trips[trip]
    head, next_head = anchor(state, trip), anchor(state, record.next)
    first, last, following = nodes[head].next, nodes[head].prev, nodes[next_head].next
    save_trip(state, trip)
    save_trip(state, record.next)
    _save_back_from(state, last)
    _save_back_from(state, following)
    join(state, record.network, next_head, first)
    join(state, record.network, last, following)
    join(state, record.network, head, head)
    recount_trip(state, record.next)
    record.length = 0


@inner
def _relocate(state: RouteState, trip: int, shift: int, after: int) -> None:
    """Put a trip after another in a shift. That may be the trip itself, which then stays where it is."""
    changes_territory = state.params[0].soft_costs and state.trips[trip].shift != shift
    if changes_territory:
        state.totals[NOW].territory_cost -= trip_territory_cost(state, trip)
    detach(state, trip)
    attach(state, trip, shift, state.trips[trip].prev if after == trip else after)
    if changes_territory:
        state.totals[NOW].territory_cost += trip_territory_cost(state, trip)


@entry
def move_trip(state: RouteState) -> None:
    """Make a random move with a random trip, and undo it if it costs too much."""
    params = state.params[0]
    task = below(params, len(state.tasks))
    trip, other = state.nodes[task].trip, below(params, params.trip_slots)
    if trip == NONE:
        return
    record, other_record = state.trips[trip], state.trips[other]
    shift, previous, following, host = record.shift, record.prev, record.next, other_record.shift
    landfill = params.first_landfill + below(params, params.depot - params.first_landfill)
    ceiling = total_cost(state) + tolerance(params)
    begin(state)
    move, payload = below(params, 4), state.vehicles[record.vehicle].payload
    # Where days vary, a truck that is nearly full may be worth unloading early too.
    full = record.space < 0 or ((params.soft_costs or params.on_time) and 8 * record.space < payload)
    may_join = params.soft_costs and following != NONE
    if move == _CUT_OR_JOIN and params.new_trips and full and state.nodes[task].next < len(state.tasks):
        _cut_after(state, task, landfill)
    elif move == _CUT_OR_JOIN and may_join and record.space + state.trips[following].space >= payload:
        _join_to_next(state, trip)
    elif move <= _SEND or trip == other or host == NONE or other_record.vehicle != record.vehicle:
        _send_to(state, trip, landfill)
    else:
        _relocate(state, trip, host, other if below(params, 2) else other_record.prev)
        if move == _SWAP and host != shift:
            _relocate(state, other, shift, previous)
        reconnect_trips(state, host)
    reconnect_trips(state, shift)
    if total_cost(state) > ceiling:
        undo(state)
        # The journal does not hold the running totals, which a cut or a join has renewed.
        state.trips[trip].stale = True
        if may_join:
            state.trips[following].stale = True
