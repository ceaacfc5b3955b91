"""The arrays of the search for tours, its random numbers, and the journal by which a change is undone.

Places are numbered: the sites, then the landfills, then the depot. A tour is one vehicle's day. Its stops are
sites, with a landfill after each trip, whose amount is the trip's load.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import inline, inner

#: The layers of a tour's arrays: as it is, as it was before this change, and in the best solution.
NOW, BEFORE, BEST = 0, 1, 2
TOUR = np.dtype([("length", "i8"), ("time", "f8"), ("overload", "f8"), ("late", "f8"), ("slack", "f8")])
OPTION = np.dtype([("cost", "f8"), ("room", "f8"), ("tour", "i8"), ("place", "i8"), ("new_trip", "i8")])
DIALS = np.dtype(
    [
        ("random", "u8"),
        *(
            (name, "i8")
            for name in ("slots", "vehicles", "one_trip", "split", "touched", "waiting", "options")
        ),
        *((name, "i8") for name in ("overloaded", "overdue")),
        *((name, "f8") for name in ("temperature", "overload_weight", "late_weight", "absent_weight")),
        *((name, "f8") for name in ("tour_cost", "per_load", "best_cost")),
    ]
)
_MULTIPLIER, _INCREMENT, _HALF = np.uint64(6364136223846793005), np.uint64(1442695040888963407), np.uint64(32)


class TourWork(NamedTuple):
    times: np.ndarray  # [place, place]
    service: np.ndarray  # [place]
    loads: np.ndarray  # [site]
    first_pattern: np.ndarray  # [site + 1]
    patterns: np.ndarray  # a bit for each day
    near: np.ndarray  # [site, rank], itself first
    closes: np.ndarray  # [landfill]
    capacity: np.ndarray  # [day]
    limit: np.ndarray  # [day]
    along: np.ndarray  # [place, place]: the share of the current that helps
    tide: np.ndarray  # [period, 2]: when it ends, and the current over the speed in still water
    # A day has `slots` tours, of which the first `vehicles` may be used.
    stops: np.ndarray  # [layer, tour, position]
    amounts: np.ndarray
    tours: np.ndarray  # [layer, tour]
    days: np.ndarray  # [layer, site]: the days on which it is visited
    holds: np.ndarray  # [site, tour]: how often
    touched: np.ndarray  # the tours that this change has touched
    marks: np.ndarray  # [3, tour]: touched; changed since the best; ruined
    waiting: np.ndarray  # the sites to put back
    owed: np.ndarray  # [site]: the amount to put back
    options: np.ndarray  # places to put a site in
    choices: np.ndarray  # [day]: the best of them
    dials: np.ndarray


@inline
def below(work: TourWork, count: int) -> int:
    dials = work.dials[0]
    dials.random = dials.random * _MULTIPLIER + _INCREMENT
    return (np.int64(dials.random >> _HALF) * count) >> 32  # type: ignore[return-value]


@inline
def uniform(work: TourWork) -> float:
    return (below(work, 1 << 30) + 0.5) / 2.0**30


@inner
def copy_tour(work: TourWork, tour: int, source: int, target: int) -> None:
    work.tours[target, tour] = work.tours[source, tour]
    for at in range(work.tours[source, tour].length):
        work.stops[target, tour, at] = work.stops[source, tour, at]
        work.amounts[target, tour, at] = work.amounts[source, tour, at]


@inner
def touch(work: TourWork, tour: int) -> None:
    if not work.marks[0, tour]:
        dials = work.dials[0]
        work.marks[0, tour], work.touched[dials.touched] = 1, tour
        dials.touched += 1
        copy_tour(work, tour, NOW, BEFORE)


@inner
def _count(work: TourWork, tour: int, step: int) -> None:
    for at in range(work.tours[NOW, tour].length):
        if work.stops[NOW, tour, at] < len(work.loads):
            work.holds[work.stops[NOW, tour, at], tour] += step


@inner
def settle(work: TourWork, keep: bool) -> None:
    """Keep the change, or undo it."""
    dials = work.dials[0]
    for tour in work.touched[: dials.touched]:
        work.marks[0, tour] = work.marks[2, tour] = 0
        if keep:
            work.marks[1, tour] = 1
        else:
            _count(work, tour, -1)
            copy_tour(work, tour, BEFORE, NOW)
            _count(work, tour, 1)
    dials.touched = 0
    source, target = (NOW, BEFORE) if keep else (BEFORE, NOW)
    for site in range(len(work.loads)):
        work.days[target, site] = work.days[source, site]


@inner
def leg_time(work: TourWork, start: int, end: int, clock: float) -> float:
    """With a tide, whole seconds: the leg is sailed at each period's speed for as long as the period lasts."""
    left = work.times[start, end]
    if not len(work.tide) or not left:
        return left
    now = clock
    for period in range(len(work.tide)):
        span = work.tide[period, 0] - now
        if span > 0:
            speed = max(1 + work.along[start, end] * work.tide[period, 1], 0.0)
            if speed * span >= left:
                return math.ceil(now - clock + left / speed - 1e-6)
            left, now = left - speed * span, now + span
    return now - clock + left


@inner
def refresh(work: TourWork, tour: int) -> None:
    """Drop empty trips, choose each trip's landfill, and add the tour up."""
    dials, record, sites, depot = work.dials[0], work.tours[NOW, tour], len(work.loads), len(work.service) - 1
    stops, amounts, day = work.stops[NOW, tour], work.amounts[NOW, tour], tour // dials.slots
    length = 0
    for at in range(record.length):
        if stops[at] < sites or (length and stops[length - 1] < sites):
            stops[length], amounts[length] = stops[at], amounts[at]
            length += 1
    clock, load, overload, slack, here = 0.0, 0.0, 0.0, np.inf, depot
    for at in range(length):
        if stops[at] < sites:
            load += amounts[at]
            clock += (
                leg_time(work, here, stops[at], clock)
                + work.service[stops[at]]
                + dials.per_load * amounts[at]
            )
        else:
            onward, least = stops[at + 1] if at + 1 < length else depot, np.inf
            for landfill in range(sites, depot):
                visit = work.times[here, landfill] + work.service[landfill]
                cost = (
                    visit
                    + work.times[landfill, onward]
                    + 1000 * max(clock + visit - work.closes[landfill - sites], 0.0)
                )
                if cost < least:
                    least, stops[at] = cost, landfill
            clock += leg_time(work, here, stops[at], clock) + work.service[stops[at]]
            slack = min(slack, work.closes[stops[at] - sites] - clock)
            overload += max(load - work.capacity[day], 0.0)
            amounts[at], load = load, 0.0
        here = stops[at]
    clock += leg_time(work, here, depot, clock) if length else 0.0
    record.length, record.time, record.overload = length, clock, overload
    record.slack = min(slack, work.limit[day] - clock)
    record.late = max(-record.slack, 0.0)
