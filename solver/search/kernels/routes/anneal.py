"""The search loop, and the way solutions get in and out of it."""

import math

import numpy as np

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.jit import entry, inline, inner
from solver.search.kernels.rng import below, tolerance
from solver.search.kernels.routes.journal import begin, undo
from solver.search.kernels.routes.mode_choice import choose_modes
from solver.search.kernels.routes.recreate import put, recreate
from solver.search.kernels.routes.relink import relink
from solver.search.kernels.routes.ruin import ruin
from solver.search.kernels.routes.shifts import (
    anchor,
    cost,
    open_shift,
    open_trip,
    rechain,
    settle,
    trip_delay,
)
from solver.search.kernels.routes.state import BEST, NOW, Snapshot, Work
from solver.search.kernels.routes.stretches import recount
from solver.search.kernels.routes.trip_moves import move_trip

#: Iterations in a row around one task, whose surroundings then stay in the processor's cache.
_BATCH = 64
#: Tries at moving a stretch, for each ruin and recreate.
_RELINKS = 24


@inner
def _copy(work: Work, best: Snapshot) -> None:
    slots = work.dials[0].trip_slots
    for node in range(anchor(work, slots)):
        best.nodes[node] = work.nodes[node]
    for slot in range(slots):
        best.trips[slot] = work.trips[slot]
        best.shifts[slot] = work.shifts[slot]
    work.totals[BEST] = work.totals[NOW]


@inline
def _keep_if_best(work: Work, best: Snapshot, patience: int) -> None:
    """A large solution is copied only now and then, or copying would take longer than improving it."""
    totals, dials = work.totals[NOW], work.dials[0]
    feasible = totals.overload == 0 and totals.late == 0
    if feasible and dials.since_copy >= patience and cost(work) + totals.price < dials.best_cost:
        dials.best_cost, dials.since_copy = cost(work) + totals.price, 0
        _copy(work, best)


@inner
def _move_stretches(work: Work, iterations: int) -> None:
    dials = work.dials[0]
    for _ in range(0 if dials.one_trip else 1 + iterations // 16):
        move_trip(work)
    trip = work.nodes[dials.focus].trip
    if trip != NONE and below(work, work.trips[trip].size) < iterations:
        choose_modes(work, trip)
    for trip in range(dials.trip_slots):
        if work.trips[trip].shift != NONE and work.trips[trip].stale:
            recount(work, trip)
    for _ in range(iterations * _RELINKS):
        relink(work)


@inline
def _next_focus(work: Work) -> int:
    """A random task. While limits are being pressed, the one of a few whose trip is overloaded or latest."""
    dials, totals = work.dials[0], work.totals[NOW]
    focus = below(work, len(work.tasks))
    if dials.focus_draws == 0 or totals.overload + totals.late == 0:
        return focus
    task, least = focus + 0, NEVER
    for _ in range(below(work, dials.focus_draws)):
        trip = work.nodes[task].trip
        if trip != NONE:
            room = work.trips[trip].room if work.trips[trip].space >= 0 else -NEVER
            if room < least:
                focus, least = task + 0, room
        task = below(work, len(work.tasks))
    return focus


@entry
def anneal(work: Work, best: Snapshot, iterations: int) -> None:
    """Each iteration is one ruin and recreate, and some tries at moving stretches.

    The two kinds take turns in batches, because stretches need running totals that a recreate spoils.
    """
    dials, totals, patience = work.dials[0], work.totals[NOW], len(work.tasks) // 128
    _keep_if_best(work, best, 0)
    while iterations > 0:
        batch = min(iterations, _BATCH, 8 + len(work.tasks) // 16)
        iterations -= batch
        dials.focus = _next_focus(work)
        for _ in range(batch):
            ceiling = cost(work) + tolerance(work)
            begin(work)
            ruin(work)
            if recreate(work, ceiling):
                _keep_if_best(work, best, patience)
            else:
                undo(work)
            dials.since_copy += 1
            dials.overloaded += totals.overloaded
            dials.overdue += totals.overdue
        _move_stretches(work, batch)
        _keep_if_best(work, best, 0)


@entry
def load(work: Work, vehicles: np.ndarray, days: np.ndarray, ends: np.ndarray, modes: np.ndarray) -> None:
    """Add shifts, given one after the other as their tasks' modes with a landfill's after each trip."""
    start = 0
    for number in range(len(vehicles)):
        begin(work)
        shift, trip = open_shift(work, vehicles[number]), NONE
        work.shifts[shift].column = min(number, work.pull.shape[1] - 1)
        work.shifts[shift].day = days[number]
        for end in range(start, ends[number]):
            if modes[end] >= work.dials[0].first_landfill:
                trip = open_trip(work, shift, trip, modes[end])
                for place in range(start, end):
                    task = work.modes[modes[place]].task
                    put(work, task, modes[place], work.nodes[anchor(work, trip)].prev)
                    work.totals[NOW].unserved -= work.tasks[task].worth
                    begin(work)
                start = end + 1
        rechain(work, shift)


@entry
def set_reserves(work: Work, reserves: np.ndarray) -> None:
    """Make the estimate of each shift just loaded agree with the seconds that its bad day is known to add."""
    for shift in range(len(reserves)):
        record, unexplained = work.shifts[shift], reserves[shift]
        trip = record.first
        while trip != NONE:
            unexplained, trip = unexplained - trip_delay(work, trip, 0), work.trips[trip].next
        begin(work)
        record.reserve = (unexplained + 0.5) / max(record.time, 1)
        settle(work, shift)


@entry
def insert(work: Work, tasks: np.ndarray) -> None:
    """Insert unserved tasks in the given order, each where it costs least."""
    for task in tasks:
        begin(work)
        work.totals[NOW].unserved -= work.tasks[task].worth
        work.removed[0], work.dials[0].removed = task, 1
        recreate(work, math.inf)


@entry
def read_shift(state: Snapshot, tasks: int, trip: int, modes: np.ndarray) -> int:
    """Write out the modes of the shift that starts with `trip`, and return how many they are."""
    count = 0
    while trip != NONE:
        node, done = tasks + trip, False
        while not done:
            node = state.nodes[node].next
            modes[count], done = state.nodes[node].mode, node >= tasks
            count += 1
        trip = state.trips[trip].next
    return count
