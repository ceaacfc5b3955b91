"""The arrays that hold one thread's problem and solution while routes are annealed.

A trip is a circular linked list of nodes. Node `i` is task `i`; after the tasks comes one node per trip, its
*anchor*, which is entered at the trip's landfill and left from where the trip starts. A shift is a linked
list of trips. Times and costs are in seconds (or a benchmark's cost units), loads in whole grams.
"""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import record

#: The rows of `RouteState.totals`: now, and before the change that is being tried.
NOW, BEFORE = range(2)

#: `least_time` is the least that inserting the task can add; `prize` is what leaving it unserved loses.
TASK = record(load="i8", prize="i8", first_mode="i4", end_mode="i4", least_time="i4", remoteness="i4")
#: `entry` is a column of the travel table and `exit` a row. `reverse` is the mode itself if it has none.
MODE = record(entry="u4", exit="u4", reverse="u4", task="i4")
VEHICLE = record(
    payload="i8",
    limit="i8",
    price="i8",  # of one shift
    lightest="i8",  # the load below which a shift costs `light_weight` for each gram
    best_time="i8",  # the time at which its row of `length_costs` is least
    least_cost="f8",  # the value there
    reserve="f8",  # of a new shift
    space_bits="i8",  # a column of `overflow_risks` spans two to the power of this
    network="i4",
    most="i4",  # shifts
)
#: The risk that a trip's waste does not fit: its delay on a bad day, and the expected cost of extra trips.
OVERFLOW_RISK = record(delay="i4", cost="f4")
#: The cost of unloading at a landfill, beside its time.
FEE = record(visit="f8", per_gram="f8")
#: A task close by, and the seconds that it costs to have the two in different shifts.
NEIGHBOUR_BOND = record(task="i4", bond="f4")

#: `link` is the travel time to the next node. `trip` is NONE for a task that is not served.
NODE = record(prev="u4", next="u4", entry="u4", exit="u4", mode="u4", trip="i4", link="i4", service="i4")
#: Running totals from the start of the trip to the end of a node. `back` is `time` with the order reversed.
#: `step_back` is the node's part of that, kept for as long as its `pair` of modes stays the same.
RUNNING = record(load="i8", time="i8", back="i8", position="i8", pair="i8", step_back="i8")
TRIP = record(
    space="i8",  # the payload left; negative if it is overloaded
    slack="i8",  # the delay that it can take before the limit or a closing time is missed; negative if one is
    time="i8",
    stamp="i8",  # the last change for which the journal saved it
    shift="i4",  # NONE if the slot is free
    prev="i4",
    next="i4",
    length="i4",  # in tasks
    vehicle="i4",
    network="i4",
    stale="i4",  # whether its nodes' running totals are out of date
)
SHIFT = record(
    time="i8",
    load="i8",
    overload="i8",  # this and `late` are weighted by `costs.excess`
    late="i8",
    price="i8",
    overloaded="i8",  # trips
    stamp="i8",
    workload_cost="f8",  # of its time and load: pay, and being uneven with the others
    fees="f8",  # of its landfill visits, planned or extra
    max_saving="f8",  # the most by which more work could lower `workload_cost`
    reserve="f8",  # the share of its time that it keeps free for a bad day
    day="i4",
    first="i4",  # trip; NONE if the slot is free
    vehicle="i4",
    column="i4",  # in `assignment_costs`
)
#: Sums over the shifts.
TOTALS = record(
    time="i8",
    overload="i8",
    late="i8",
    price="i8",
    unserved="i8",  # the prizes of the tasks that are left out
    overloaded="i8",  # trips
    overdue="i8",  # shifts
    territory_cost="f8",
    workload_cost="f8",
    fees="f8",
    max_saving="f8",
)
#: The number of the change that is being tried, and how much of each log is filled.
JOURNAL = record(stamp="i8", nodes="i8", trips="i8", shifts="i8")
#: The search's settings and counters.
PARAMS = record(
    random="u8",
    temperature="f8",
    overload_weight="f8",
    late_weight="f8",
    unserved_weight="f8",
    soft_costs="i8",  # whether territories, workloads and fees count
    on_time="i8",  # whether reserves and delays count against the limits
    short_weight="f8",  # the most by which a second lowers `workload_cost`: below 1, so that a detour never pays
    late_returning="f8",  # the share of the lateness that a ruin takes away which is taken to come back
    time_bits="i8",  # a column of `length_costs` spans two to the power of this
    other_day_factor="f8",  # a bond that is cut between two days costs so many times as much
    light_weight="f8",
    overload_bits="i8",  # two to the power of this is the excess at which its penalty has doubled its rate
    late_bits="i8",  # the same
    new_trips="i8",  # whether a shift may be given another trip
    first_landfill="i8",  # the landfills' modes follow the tasks', and the depot's comes last
    depot="i8",
    least_unload="i8",
    one_trip="i8",
    trip_slots="i8",  # no trip from this number on has been used
    removed="i8",  # how many tasks wait to be inserted
    focus="i8",  # the task around which changes are being tried
    focus_draws="i8",  # up to so many tasks compete to be the focus; 0 for none
    since_copy="i8",  # iterations since the best solution was last copied
    overloaded="i8",  # the totals of these names, added up over the iterations since the weights were adapted
    overdue="i8",
    best_cost="f8",
)


class RouteState(NamedTuple):
    """One thread's problem, current solution, undo journal and scratch space."""

    tasks: np.ndarray
    modes: np.ndarray
    service: np.ndarray  # [vehicle class, mode]
    travel: np.ndarray  # [network, exit, entry]
    near: np.ndarray  # [task, rank]: the nearest tasks, padded with NONE
    vehicles: np.ndarray
    closes: np.ndarray  # [landfill]: working time by which unloading must be over
    assignment_costs: np.ndarray  # [task, column]: of having it in a shift. The last is for new shifts.
    neighbour_bonds: np.ndarray  # [task, rank], padded with NONE
    length_costs: np.ndarray  # [vehicle class, time]: what a shift costs beside its time
    overflow_risks: np.ndarray  # [vehicle class, payload left]
    fees: np.ndarray  # [vehicle class, landfill]

    nodes: np.ndarray
    running: np.ndarray
    trips: np.ndarray
    shifts: np.ndarray
    totals: np.ndarray
    params: np.ndarray

    journal: np.ndarray
    logged: np.ndarray  # [nodes, trips or shifts; place in the log]: whose copy it is
    node_log: np.ndarray
    trip_log: np.ndarray
    shift_log: np.ndarray

    removed: np.ndarray  # tasks waiting to be inserted
    scratch: np.ndarray  # [2, mode]


class Snapshot(NamedTuple):
    """The arrays from which a solution can be read."""

    nodes: np.ndarray
    trips: np.ndarray
    shifts: np.ndarray
