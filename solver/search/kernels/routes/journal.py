"""Undo: whatever a tried change touches is copied to a log first."""

from solver.search.kernels.jit import inline, inner
from solver.search.kernels.routes.state import BEFORE, NOW, Work

NODES, TRIPS, SHIFTS = 0, 1, 2


@inline
def begin(work: Work) -> None:
    journal = work.journal[0]
    journal.stamp += 1
    journal.nodes = journal.trips = journal.shifts = 0
    work.totals[BEFORE] = work.totals[NOW]


@inline
def save_node(work: Work, node: int) -> None:
    journal = work.journal[0]
    work.logged[NODES, journal.nodes] = node
    work.node_log[journal.nodes] = work.nodes[node]
    journal.nodes += 1


@inline
def save_trip(work: Work, trip: int) -> None:
    journal = work.journal[0]
    if work.trips[trip].stamp != journal.stamp:
        work.logged[TRIPS, journal.trips] = trip
        work.trip_log[journal.trips] = work.trips[trip]
        journal.trips += 1
        work.trips[trip].stamp = journal.stamp


@inline
def save_shift(work: Work, shift: int) -> None:
    journal = work.journal[0]
    if work.shifts[shift].stamp != journal.stamp:
        work.logged[SHIFTS, journal.shifts] = shift
        work.shift_log[journal.shifts] = work.shifts[shift]
        journal.shifts += 1
        work.shifts[shift].stamp = journal.stamp


@inner
def undo(work: Work) -> None:
    journal = work.journal[0]
    for place in range(journal.nodes - 1, -1, -1):
        work.nodes[work.logged[NODES, place]] = work.node_log[place]
    for place in range(journal.trips):
        work.trips[work.logged[TRIPS, place]] = work.trip_log[place]
    for place in range(journal.shifts):
        work.shifts[work.logged[SHIFTS, place]] = work.shift_log[place]
    work.totals[NOW] = work.totals[BEFORE]
