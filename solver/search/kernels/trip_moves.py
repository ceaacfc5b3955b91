"""Moves of whole trips: to another shift or turn, to another landfill, or cut in two."""

from solver.search.kernels.chance import below, tolerance
from solver.search.kernels.jit import inner
from solver.search.kernels.journal import begin, save_node, save_trip, undo
from solver.search.kernels.layout import NONE, NOW, Work
from solver.search.kernels.shifts import anchor, attach, cost, detach, open_trip, rechain
from solver.search.kernels.stretches import gap, join, recount
from solver.search.kernels.territory import trip_mess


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
    if choice == 0 and dials.new_trips and record.space < 0 and work.nodes[task].next < len(work.tasks):
        _cut_after(work, task, landfill)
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
