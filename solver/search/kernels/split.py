"""The Split algorithm (Ulusoy, Prins): cut a fixed order of tasks into shifts and trips by dynamic programming."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.jit import entry, inner, record

#: A task in the order. The first five fields are given, and the others worked out.
STOP = record(
    clock="i8",  # this and `load` run along the whole order, to the end of the task
    load="i8",
    service="i8",
    weight="i8",
    from_depot="i8",
    ready="i8",  # when a trip can start with this task, less its `clock`
    via="i8",  # the landfill before that trip
    start="i8",  # the first task of the best trip that ends here
    last="i8",  # the landfill if the shift ends here
    cost="i8",  # the least for all tasks up to here
    opening="i8",  # the first task of the last shift in that
    queue="i8",  # a place in the sliding window
)
#: The landfill that ends a trip here, and whether the shift ends too.
CUT = record(landfill="i4", ends_shift="i4")


class TaskOrder(NamedTuple):
    """The tasks in their order, and their times to and from the landfills."""

    stops: np.ndarray
    unloaded: np.ndarray  # [task, landfill]: from the end of the task until the truck is empty
    resumed: np.ndarray  # [task, landfill]: from the landfill to the task
    home: np.ndarray  # [landfill]
    closes: np.ndarray


class SplitRules(NamedTuple):
    """The limits on a shift, and its price."""

    payload: int
    limit: int
    reserve: int  # before the limit and closing times
    price: int
    one_trip: bool


@inner
def _extend_shift(order: TaskOrder, rules: SplitRules, first: int, end: int) -> None:
    """Offer every shift that starts at task `first` and stops before `end`, each with its best landfill visits."""
    stops = order.stops
    before = stops[first - 1].cost if first else 0
    ready, front, back = stops[first].from_depot, 0, 0
    for task in range(first, end):
        stop = stops[task]
        # A monotone queue, as in Vidal's linear Split, holds the trip starts that fit the payload, the best in front.
        if ready < NEVER:
            stop.ready = ready + stop.service - stop.clock
            while back > front and stops[stops[back - 1].queue].ready >= stop.ready:
                back -= 1
            stops[back].queue = task
            back += 1
        while back > front:
            start = stops[stops[front].queue]
            if stop.load - start.load + start.weight <= rules.payload or stops[front].queue == task:
                break
            front += 1
        if back == front:
            return
        stop.start = stops[front].queue
        clock = stops[stop.start].ready + stop.clock
        if clock > rules.limit:
            return
        # A task alone needs no reserve, so that the reserve may be raised until bad days fit.
        reserve = rules.reserve if task > first else 0
        ready = finished = NEVER
        for landfill in range(len(order.home)):
            empty = clock + order.unloaded[task, landfill]
            if empty > order.closes[landfill] - reserve:
                continue
            if empty + order.home[landfill] < finished:
                finished, stop.last = empty + order.home[landfill], landfill
            if not rules.one_trip and task + 1 < end and empty + order.resumed[task + 1, landfill] < ready:
                ready, stops[task + 1].via = empty + order.resumed[task + 1, landfill], landfill
        if finished <= rules.limit - reserve and before + rules.price + finished < stop.cost:
            stop.cost, stop.opening = before + rules.price + finished, first


@entry
def split(order: TaskOrder, rules: SplitRules, cuts: np.ndarray) -> int:
    """Fill in `cuts` and return the number of shifts. Every task must fit a shift of its own."""
    stops = order.stops
    for task in range(len(stops)):
        stops[task].cost, cuts[task].landfill, cuts[task].ends_shift = 1 << 62, NONE, False
    for first in range(len(stops)):
        _extend_shift(order, rules, first, len(stops))
    shifts, task = 0, len(stops) - 1
    while task >= 0:
        first = stops[task].opening
        _extend_shift(order, rules, first, task + 1)
        cuts[task].landfill, cuts[task].ends_shift = stops[task].last, True
        while stops[task].start != first:
            task = stops[task].start - 1
            cuts[task].landfill = stops[task + 1].via
        shifts, task = shifts + 1, first - 1
    return shifts
