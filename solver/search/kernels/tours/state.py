"""The arrays that hold tours while they are annealed, the journal that undoes a change, and a tour's totals.

Places are numbered: the sites, then the landfills, then the depot. A tour is one vehicle's day. Its stops are
sites, with a landfill after each trip, whose amount is the trip's load.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import entry, inline, inner, record
from solver.search.kernels.rng import below

#: The layers of a tour's arrays: as it is, as it was before this change, and in the best solution.
NOW, BEFORE, BEST = range(3)
#: The rows of `marks`: touched by this change, changed since the best solution, and ruined in this change.
TOUCHED, CHANGED, RUINED = range(3)
TOUR = record(length="i8", time="f8", overload="f8", late="f8", slack="f8")
#: A place to put a site in. `space` is the capacity left in its trip.
OPTION = record(cost="f8", space="f8", tour="i8", place="i8", new_trip="i8")
#: The search's settings and counters. See `TourProblem` for those that have its names.
PARAMS = record(
    random="u8",
    slots="i8",  # a day has so many tours
    vehicles="i8",  # of which so many may be used
    one_trip="i8",
    split="i8",
    touched="i8",  # this and the next two say how much of the array of that name is filled
    waiting="i8",
    options="i8",
    overloaded="i8",  # this and the next count iterations since the weights were adapted
    overdue="i8",
    temperature="f8",
    overload_weight="f8",
    late_weight="f8",
    skip_weight="f8",  # the cost of leaving a site out; 0 if none may be
    tour_cost="f8",
    per_load="f8",
    best_cost="f8",
)


class TourState(NamedTuple):
    """One thread's problem, tours, undo journal and scratch space."""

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

    stops: np.ndarray  # [layer, tour, position]
    amounts: np.ndarray
    tours: np.ndarray  # [layer, tour]
    days: np.ndarray  # [layer, site]: the days on which it is visited
    visits: np.ndarray  # [site, tour]: how often
    touched: np.ndarray  # the tours that this change has touched
    marks: np.ndarray  # [row, tour]
    waiting: np.ndarray  # the sites to put back
    owed: np.ndarray  # [site]: the amount to put back; -1 if it is not waiting
    options: np.ndarray  # places to put a site in
    choices: np.ndarray  # [day]: the best of them
    params: np.ndarray


@inline
def uniform(params: np.record) -> float:
    """A random number strictly between 0 and 1, from 30 bits."""
    return (below(params, 1 << 30) + 0.5) / 2.0**30


@inner
def copy_tour(state: TourState, tour: int, source: int, target: int) -> None:
    state.tours[target, tour] = state.tours[source, tour]
    for at in range(state.tours[source, tour].length):
        state.stops[target, tour, at] = state.stops[source, tour, at]
        state.amounts[target, tour, at] = state.amounts[source, tour, at]


@inner
def save_tour(state: TourState, tour: int) -> None:
    """Copy a tour before this change first touches it."""
    if not state.marks[TOUCHED, tour]:
        params = state.params[0]
        state.marks[TOUCHED, tour], state.touched[params.touched] = 1, tour
        params.touched += 1
        copy_tour(state, tour, NOW, BEFORE)


@inner
def _count_visits(state: TourState, tour: int, step: int) -> None:
    for at in range(state.tours[NOW, tour].length):
        if state.stops[NOW, tour, at] < len(state.loads):
            state.visits[state.stops[NOW, tour, at], tour] += step


@entry
def finish_change(state: TourState, keep: bool) -> None:
    """Keep the change, or undo it."""
    params = state.params[0]
    for tour in state.touched[: params.touched]:
        state.marks[TOUCHED, tour] = state.marks[RUINED, tour] = 0
        if keep:
            state.marks[CHANGED, tour] = 1
        else:
            _count_visits(state, tour, -1)
            copy_tour(state, tour, BEFORE, NOW)
            _count_visits(state, tour, 1)
    params.touched = 0
    source, target = (NOW, BEFORE) if keep else (BEFORE, NOW)
    for site in range(len(state.loads)):
        state.days[target, site] = state.days[source, site]


@inner
def leg_time(state: TourState, start: int, end: int, clock: float) -> float:
    """With a tide, whole seconds: the leg is sailed at each period's speed for as long as the period lasts."""
    left = state.times[start, end]
    if not len(state.tide) or not left:
        return left
    now = clock
    for period in range(len(state.tide)):
        span = state.tide[period, 0] - now
        if span > 0:
            speed = max(1 + state.along[start, end] * state.tide[period, 1], 0.0)
            if speed * span >= left:
                return math.ceil(now - clock + left / speed - 1e-6)
            left, now = left - speed * span, now + span
    return now - clock + left


@inner
def update_tour(state: TourState, tour: int) -> None:
    """Drop empty trips, choose each trip's landfill, and add the tour up."""
    params, totals = state.params[0], state.tours[NOW, tour]
    sites, depot = len(state.loads), len(state.service) - 1
    stops, amounts, day = state.stops[NOW, tour], state.amounts[NOW, tour], tour // params.slots
    length = 0
    for at in range(totals.length):
        if stops[at] < sites or (length and stops[length - 1] < sites):
            stops[length], amounts[length] = stops[at], amounts[at]
            length += 1
    clock, load, overload, slack, here = 0.0, 0.0, 0.0, np.inf, depot
    for at in range(length):
        if stops[at] < sites:
            load += amounts[at]
            leg = leg_time(state, here, stops[at], clock)
            clock += leg + state.service[stops[at]] + params.per_load * amounts[at]
        else:
            onward, least = stops[at + 1] if at + 1 < length else depot, np.inf
            for landfill in range(sites, depot):
                visit = state.times[here, landfill] + state.service[landfill]
                after_closing = max(clock + visit - state.closes[landfill - sites], 0.0)
                cost = visit + state.times[landfill, onward] + 1000 * after_closing
                if cost < least:
                    least, stops[at] = cost, landfill
            clock += leg_time(state, here, stops[at], clock) + state.service[stops[at]]
            slack = min(slack, state.closes[stops[at] - sites] - clock)
            overload += max(load - state.capacity[day], 0.0)
            amounts[at], load = load, 0.0
        here = stops[at]
    clock += leg_time(state, here, depot, clock) if length else 0.0
    totals.length, totals.time, totals.overload = length, clock, overload
    totals.slack = min(slack, state.limit[day] - clock)
    totals.late = max(-totals.slack, 0.0)
