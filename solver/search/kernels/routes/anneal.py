"""The simulated annealing loop over routes, and the kernels that load a solution into it and read one out."""

import math

import numpy as np

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.jit import entry, inline, inner
from solver.search.kernels.rng import below, tolerance
from solver.search.kernels.routes.costs import total_cost, trip_delay
from solver.search.kernels.routes.journal import begin, undo
from solver.search.kernels.routes.mode_choice import choose_modes
from solver.search.kernels.routes.nodes import anchor
from solver.search.kernels.routes.recreate import insert_task, recreate
from solver.search.kernels.routes.relink import relink
from solver.search.kernels.routes.ruin import ruin
from solver.search.kernels.routes.shifts import open_shift, open_trip, reconnect_trips, update_shift
from solver.search.kernels.routes.state import NOW, RouteState, Snapshot
from solver.search.kernels.routes.stretches import recount_trip
from solver.search.kernels.routes.trip_moves import move_trip

#: Iterations in a row around one task, whose surroundings then stay in the processor's cache.
_BATCH = 64
#: Tries at moving a stretch, for each ruin and recreate.
_RELINKS = 24


@inner
def _copy(state: RouteState, best: Snapshot) -> None:
    slots = state.params[0].trip_slots
    for node in range(anchor(state, slots)):
        best.nodes[node] = state.nodes[node]
    for slot in range(slots):
        best.trips[slot] = state.trips[slot]
        best.shifts[slot] = state.shifts[slot]


@inline
def _keep_if_best(state: RouteState, best: Snapshot, interval: int) -> None:
    """A large solution is copied only at an interval, or copying would take longer than improving it."""
    totals, params = state.totals[NOW], state.params[0]
    feasible = totals.overload == 0 and totals.late == 0
    if feasible and params.since_copy >= interval and total_cost(state) + totals.price < params.best_cost:
        params.best_cost, params.since_copy = total_cost(state) + totals.price, 0
        _copy(state, best)


@inner
def _local_moves(state: RouteState, iterations: int) -> None:
    """Try the moves that go with so many ruins: of trips, of modes and of stretches."""
    params = state.params[0]
    for _ in range(0 if params.one_trip else 1 + iterations // 16):
        move_trip(state)
    trip = state.nodes[params.focus].trip
    if trip != NONE and below(params, state.trips[trip].length) < iterations:
        choose_modes(state, trip)
    for trip in range(params.trip_slots):
        if state.trips[trip].shift != NONE and state.trips[trip].stale:
            recount_trip(state, trip)
    for _ in range(iterations * _RELINKS):
        relink(state)


@inline
def _next_focus(state: RouteState) -> int:
    """Draw a task. With `focus_draws`, take the one of a few whose trip is overloaded or has the least slack."""
    params, totals = state.params[0], state.totals[NOW]
    focus = below(params, len(state.tasks))
    if params.focus_draws == 0 or totals.overload + totals.late == 0:
        return focus
    task, least = focus, NEVER
    for _ in range(below(params, params.focus_draws)):
        trip = state.nodes[task].trip
        if trip != NONE:
            slack = state.trips[trip].slack if state.trips[trip].space >= 0 else -NEVER
            if slack < least:
                focus, least = task, slack
        task = below(params, len(state.tasks))
    return focus


@entry
def anneal(state: RouteState, best: Snapshot, iterations: int) -> None:
    """Search at one temperature. Each iteration is one ruin and recreate, and some tries at local moves.

    The two kinds take turns in batches, because stretches need running totals that a recreate spoils.
    """
    params, totals, copy_interval = state.params[0], state.totals[NOW], len(state.tasks) // 128
    _keep_if_best(state, best, 0)
    while iterations > 0:
        batch = min(iterations, _BATCH, 8 + len(state.tasks) // 16)
        iterations -= batch
        params.focus = _next_focus(state)
        for _ in range(batch):
            ceiling = total_cost(state) + tolerance(params)
            begin(state)
            ruin(state)
            if recreate(state, ceiling):
                _keep_if_best(state, best, copy_interval)
            else:
                undo(state)
            params.since_copy += 1
            params.overloaded += totals.overloaded
            params.overdue += totals.overdue
        _local_moves(state, batch)
        _keep_if_best(state, best, 0)


@entry
def load(
    state: RouteState, vehicles: np.ndarray, days: np.ndarray, ends: np.ndarray, modes: np.ndarray
) -> None:
    """Add shifts, given one after the other as their tasks' modes with a landfill's after each trip."""
    start = 0
    for number in range(len(vehicles)):
        begin(state)
        shift, trip = open_shift(state, vehicles[number]), NONE
        state.shifts[shift].column = min(number, state.assignment_costs.shape[1] - 1)
        state.shifts[shift].day = days[number]
        for end in range(start, ends[number]):
            if modes[end] >= state.params[0].first_landfill:
                trip = open_trip(state, shift, trip, modes[end])
                for place in range(start, end):
                    task = state.modes[modes[place]].task
                    insert_task(state, task, modes[place], state.nodes[anchor(state, trip)].prev)
                    state.totals[NOW].unserved -= state.tasks[task].prize
                    begin(state)  # empties the journal, which has no room for a whole shift
                start = end + 1
        reconnect_trips(state, shift)


@entry
def set_reserves(state: RouteState, reserves: np.ndarray) -> None:
    """Make the estimate of each shift just loaded agree with the seconds that its bad day is known to add."""
    for shift in range(len(reserves)):
        record, unexplained = state.shifts[shift], reserves[shift]
        trip = record.first
        while trip != NONE:
            unexplained, trip = unexplained - trip_delay(state, trip, 0), state.trips[trip].next
        begin(state)
        record.reserve = (unexplained + 0.5) / max(record.time, 1)
        update_shift(state, shift)


@entry
def insert(state: RouteState, tasks: np.ndarray) -> None:
    """Insert unserved tasks in the given order, each where it costs least."""
    for task in tasks:
        begin(state)
        state.totals[NOW].unserved -= state.tasks[task].prize
        state.removed[0], state.params[0].removed = task, 1
        recreate(state, math.inf)


@entry
def read_shift(snapshot: Snapshot, tasks: int, trip: int, modes: np.ndarray) -> int:
    """Write out the modes of the shift that starts with `trip`, and return how many they are."""
    count = 0
    while trip != NONE:
        node, done = tasks + trip, False
        while not done:
            node = snapshot.nodes[node].next
            modes[count], done = snapshot.nodes[node].mode, node >= tasks
            count += 1
        trip = snapshot.trips[trip].next
    return count
