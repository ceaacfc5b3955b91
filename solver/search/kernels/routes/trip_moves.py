"""Moves of whole trips: to another shift or turn, to another landfill, cut in two, or joined to the next."""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import inner
from solver.search.kernels.rng import below, tolerance
from solver.search.kernels.routes.journal import begin, save_node, save_trip, undo
from solver.search.kernels.routes.shifts import anchor, attach, cost, detach, open_trip, rechain
from solver.search.kernels.routes.state import NOW, Work
from solver.search.kernels.routes.stretches import gap, join, recount
from solver.search.kernels.routes.territory import trip_mess


@inner
def _send_to(work: Work, trip: int, landfill: int) -> None:
    record, head = work.trips[trip], work.nodes[anchor(work, trip)]
    save_trip(work, trip)
    save_node(work, anchor(work, trip))
    save_node(work, head.prev)
    last = work.nodes[head.prev]
    record.time -= last.link + head.service
    head.mode, head.entry = landfill, work.modes[landfill].entry
    head.service = work.service[record.vehicle, landfill]
    last.link = gap(work, record.network, head.prev, anchor(work, trip))
    record.time += last.link + head.service


@inner
def _cut_after(work: Work, task: int, landfill: int) -> None:
    """Unload after `task`: it and the tasks before it become a trip of their own."""
    nodes = work.nodes
    trip = nodes[task].trip
    record, head, following = work.trips[trip], anchor(work, trip), nodes[task].next
    save_trip(work, trip)
    early = open_trip(work, record.shift, record.prev, landfill)
    node = following
    while node != head:
        save_node(work, node)
        node = nodes[node].prev
    save_node(work, head)
    join(work, record.network, anchor(work, early), nodes[head].next)
    join(work, record.network, task, anchor(work, early))
    join(work, record.network, head, following)
    recount(work, early)
    recount(work, trip)


@inner
def _join_to_next(work: Work, trip: int) -> None:
    """Leave out the unloading after a trip: its tasks open the next one, and it is left empty."""
    nodes, record = work.nodes, work.trips[trip]
    head, next_head = anchor(work, trip), anchor(work, record.next)
    first, last, following = nodes[head].next, nodes[head].prev, nodes[next_head].next
    save_trip(work, trip)
    save_trip(work, record.next)
    node = first
    while node != head:
        save_node(work, node)
        node = nodes[node].next
    save_node(work, head)
    save_node(work, next_head)
    save_node(work, following)
    join(work, record.network, next_head, first)
    join(work, record.network, last, following)
    join(work, record.network, head, head)
    recount(work, record.next)
    record.size = 0


@inner
def _put_after(work: Work, trip: int, shift: int, after: int) -> None:
    """`after` may be the trip itself, which then stays where it is."""
    shaped = work.dials[0].shaped and work.trips[trip].shift != shift
    if shaped:
        work.totals[NOW].mess -= trip_mess(work, trip)
    detach(work, trip)
    attach(work, trip, shift, work.trips[trip].prev if after == trip else after)
    if shaped:
        work.totals[NOW].mess += trip_mess(work, trip)


@inner
def move_trip(work: Work) -> None:
    dials = work.dials[0]
    task = below(work, len(work.tasks))
    trip, other = work.nodes[task].trip, below(work, dials.trip_slots)
    if trip == NONE:
        return
    record, rival = work.trips[trip], work.trips[other]
    shift, previous, host = record.shift, record.prev, rival.shift
    landfill = dials.first_landfill + below(work, dials.depot - dials.first_landfill)
    ceiling = cost(work) + tolerance(work)
    begin(work)
    choice = below(work, 4)
    following, payload = record.next + 0, work.vehicles[record.vehicle].payload
    # Where days vary, a truck that is nearly full may be worth unloading early too.
    full = record.space < 0 or ((dials.shaped or dials.on_time) and 8 * record.space < payload)
    if choice == 0 and dials.new_trips and full and work.nodes[task].next < len(work.tasks):
        _cut_after(work, task, landfill)
    elif (
        choice == 0
        and dials.shaped
        and following != NONE
        and record.space + work.trips[following].space >= payload
    ):
        _join_to_next(work, trip)
    elif choice <= 1 or trip == other or host == NONE or rival.vehicle != record.vehicle:
        _send_to(work, trip, landfill)
    else:
        _put_after(work, trip, host, other if below(work, 2) else rival.prev)
        if choice == 3 and host != shift:
            _put_after(work, other, shift, previous)
        rechain(work, host)
    rechain(work, shift)
    if cost(work) > ceiling:
        undo(work)
        work.trips[trip].stale = True
        if dials.shaped and following != NONE:
            work.trips[following].stale = True
