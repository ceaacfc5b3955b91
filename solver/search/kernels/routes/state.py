"""The arrays that the kernels work on.

A trip is a circular linked list of nodes. Node `i` is task `i`; after the tasks comes one node per trip, its
*anchor*, which is entered at the trip's landfill and left from where the trip starts. A shift is a linked
list of trips. Times are whole seconds (or a benchmark's cost units), loads whole grams.
"""

from typing import NamedTuple

import numpy as np


def _record(**fields: str) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


#: `least_time` is the least that inserting the task can add; `worth` is what leaving it unserved loses.
TASK = _record(load="i8", worth="i8", first_mode="i4", end_mode="i4", least_time="i4", remoteness="i4")
#: `entry` is a column of the travel table and `exit` a row. `reverse` is the mode itself if it has none.
MODE = _record(entry="u4", exit="u4", reverse="u4", task="i4")
#: `price` is what one shift costs, in seconds; `most` counts shifts. A shift below `lightest` is uneven.
#: `best_time` is the time at which its row of `Work.length_costs` is least, and `least_cost` the value there.
#: `reserve` is that of a new shift.
VEHICLE = _record(
    payload="i8",
    limit="i8",
    price="i8",
    lightest="i8",
    best_time="i8",
    least_cost="f8",
    reserve="f8",
    space_bits="i8",  # a column of `Work.fullness` spans two to the power of this
    network="i4",
    most="i4",
)
#: What it means that a trip has so little payload left: a delay on a bad day, and the cost of extra trips.
FULLNESS = _record(delay="i4", cost="f4")
#: The cost of unloading at a landfill, beside its time.
FEE = _record(visit="f8", per_gram="f8")
#: A task close by, and the seconds that it costs to have the two in different shifts.
NEIGHBOUR_BOND = _record(task="i4", bond="f4")

#: `link` is the travel time to the next node. `trip` is NONE for a task that is not served.
NODE = _record(prev="u4", next="u4", entry="u4", exit="u4", mode="u4", trip="i4", link="i4", service="i4")
#: Running totals from the start of the trip to the end of a node. `back` is `time` with the order reversed.
#: `step_back` is the node's part of that, kept for as long as its `pair` of modes stays the same.
RUNNING = _record(load="i8", time="i8", back="i8", position="i8", pair="i8", step_back="i8")
#: `space` is the payload left and `room` the delay that the trip can take; either is negative when broken.
TRIP = _record(
    space="i8",
    room="i8",
    time="i8",
    stamp="i8",
    shift="i4",
    prev="i4",
    next="i4",
    size="i4",
    vehicle="i4",
    network="i4",
    stale="i4",
)
#: `column` is the shift's in `Work.pull`. `reserve` is the share of its time that it keeps free for a bad day.
#: `uneven` is the cost of its length and load, and `fees` that of its landfill visits, planned or extra.
SHIFT = _record(
    time="i8",
    load="i8",
    overload="i8",
    late="i8",
    price="i8",
    overloaded="i8",
    stamp="i8",
    uneven="f8",
    fees="f8",
    relief="f8",
    reserve="f8",
    day="i4",
    first="i4",
    vehicle="i4",
    column="i4",
)
#: `overloaded` counts trips and `overdue` shifts. `mess`, `uneven` and `fees` are costs, in seconds.
TOTALS = _record(
    time="i8",
    overload="i8",
    late="i8",
    price="i8",
    unserved="i8",
    overloaded="i8",
    overdue="i8",
    mess="f8",
    uneven="f8",
    fees="f8",
    relief="f8",  # the most by which more work could lower `uneven`
)
#: How much of each log is filled, and the number of the change that is being tried.
JOURNAL = _record(stamp="i8", nodes="i8", trips="i8", shifts="i8")
DIALS = _record(
    random="u8",
    temperature="f8",
    overload_weight="f8",
    late_weight="f8",
    unserved_weight="f8",
    shaped="i8",  # whether mess, unevenness and fees count
    on_time="i8",  # whether reserves and delays count against the limits
    short_weight="f8",  # the most by which a second lowers `uneven`: below 1, so that a detour never pays
    late_repaid="f8",  # the share of the lateness that a ruin takes away which is taken to come back
    time_bits="i8",  # a column of `Work.length_costs` spans two to the power of this
    other_day="f8",  # a bond that is cut between two days costs so many times as much
    light_weight="f8",
    load_bend="i8",  # two to the power of this is the excess at which a penalty has doubled its rate
    time_bend="i8",
    new_trips="i8",  # whether a shift may be given another trip
    first_landfill="i8",  # the landfills' modes follow the tasks', and the depot's comes last
    depot="i8",
    least_unload="i8",
    one_trip="i8",
    trip_slots="i8",  # no trip from this number on has been used
    removed="i8",
    focus="i8",  # the task around which changes are being tried
    focus_draws="i8",  # up to so many tasks compete to be the focus; 0 for none
    since_copy="i8",  # iterations since the best solution was last copied
    overloaded="i8",  # the totals of these names, added up over the iterations since the weights were adapted
    overdue="i8",
    best_cost="f8",
)


class Work(NamedTuple):
    """One thread's problem, current solution and scratch space."""

    tasks: np.ndarray
    modes: np.ndarray
    service: np.ndarray  # [vehicle class, mode]
    travel: np.ndarray  # [network, exit, entry]
    near: np.ndarray  # [task, rank]: the nearest tasks, padded with NONE
    vehicles: np.ndarray
    closes: np.ndarray  # [landfill]: working time by which unloading must be over
    pull: np.ndarray  # [task, column]: the cost of having it in a shift. The last column is for new shifts.
    mates: np.ndarray  # [task, rank], padded with NONE
    length_costs: np.ndarray  # [vehicle class, time]: what a shift costs beside its time
    fullness: np.ndarray  # [vehicle class, payload left]
    fees: np.ndarray  # [vehicle class, landfill]

    nodes: np.ndarray
    running: np.ndarray
    trips: np.ndarray
    shifts: np.ndarray
    totals: np.ndarray  # now, before the change being tried, and of the best solution
    dials: np.ndarray

    journal: np.ndarray
    logged: np.ndarray  # [nodes, trips or shifts; place in the log]: whose copy it is
    node_log: np.ndarray
    trip_log: np.ndarray
    shift_log: np.ndarray

    removed: np.ndarray  # tasks waiting to be inserted
    scratch: np.ndarray  # [2, mode]


class Snapshot(NamedTuple):
    nodes: np.ndarray
    trips: np.ndarray
    shifts: np.ndarray


NOW, BEFORE, BEST = 0, 1, 2
