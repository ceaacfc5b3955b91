"""An undo journal: whatever a tried change touches is copied to a log first."""

from solver.search.kernels.jit import entry, inline
from solver.search.kernels.routes.state import BEFORE, NOW, RouteState

NODES, TRIPS, SHIFTS = range(3)


@inline
def begin(state: RouteState) -> None:
    """Start a change. What came before can no longer be undone."""
    journal = state.journal[0]
    journal.stamp += 1
    journal.nodes = journal.trips = journal.shifts = 0
    state.totals[BEFORE] = state.totals[NOW]


@inline
def save_node(state: RouteState, node: int) -> None:
    journal = state.journal[0]
    state.logged[NODES, journal.nodes] = node
    state.node_log[journal.nodes] = state.nodes[node]
    journal.nodes += 1


@inline
def save_trip(state: RouteState, trip: int) -> None:
    journal = state.journal[0]
    if state.trips[trip].stamp != journal.stamp:
        state.logged[TRIPS, journal.trips] = trip
        state.trip_log[journal.trips] = state.trips[trip]
        journal.trips += 1
        state.trips[trip].stamp = journal.stamp


@inline
def save_shift(state: RouteState, shift: int) -> None:
    journal = state.journal[0]
    if state.shifts[shift].stamp != journal.stamp:
        state.logged[SHIFTS, journal.shifts] = shift
        state.shift_log[journal.shifts] = state.shifts[shift]
        journal.shifts += 1
        state.shifts[shift].stamp = journal.stamp


@entry
def undo(state: RouteState) -> None:
    journal = state.journal[0]
    for place in range(journal.nodes - 1, -1, -1):
        state.nodes[state.logged[NODES, place]] = state.node_log[place]
    for place in range(journal.trips):
        state.trips[state.logged[TRIPS, place]] = state.trip_log[place]
    for place in range(journal.shifts):
        state.shifts[state.logged[SHIFTS, place]] = state.shift_log[place]
    state.totals[NOW] = state.totals[BEFORE]
