"""Assign the routes of all periods to as few sweepers as can drive them, each with a time to leave.

A route may start at any time that lets it end within its period. Between two routes a sweeper returns to the
depot and unloads.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from solver.model.services import Period
from solver.model.text.weekdays import EVERY_DAY, EVERY_WEEK, Schedule

_DAY_S = 86_400


class RouteTimes(NamedTuple):
    """The seconds of one route."""

    there_s: int  # from the depot to the first kerb
    sweeping_s: int  # from there to the end of the last
    back_s: int  # unloading included

    @property
    def total_s(self) -> int:
        return sum(self)


class SweeperDuty(NamedTuple):
    """Which sweeper drives a route, and when."""

    sweeper: int  # from 1
    leaves_s: int  # since midnight


#: [period][route]
Duties = list[list[SweeperDuty]]


def fleet_size(duties: Duties) -> int:
    return max((duty.sweeper for own in duties for duty in own), default=0)


def _day_offsets(one: Schedule, other: Schedule) -> list[int]:
    """When days of `other` begin, in seconds from the start of a day of `one`. Only adjacent days can overlap."""
    apart = (-1, 0, 1) if one.weeks & other.weeks else (-1, 1)
    shared = [days for days in apart if any((day + days - 1) % 7 + 1 in other.days for day in one.days)]
    return [days * _DAY_S for days in shared]


class Timetable:
    """Schedules routes within parking periods, which may overlap, also across midnight."""

    def __init__(self, periods: Sequence[Period]) -> None:
        self._periods, dates = periods, [period.dates for period in periods]
        #: [period][other period]
        self._offsets = [[_day_offsets(one, other) for other in dates] for one in dates]

    def assign(self, times: Sequence[Sequence[RouteTimes]]) -> Duties:
        """Greedy scheduling: give each route to the sweeper that can start it first, in the best of four orders."""
        routes = [(period, number) for period, own in enumerate(times) for number in range(len(own))]

        def window(route: tuple[int, int]) -> tuple[int, int]:
            return self._leaving_window(route[0], times[route[0]][route[1]])

        orders = (
            sorted(routes, key=window),
            sorted(routes, key=lambda route: window(route)[::-1]),
            sorted(routes, key=lambda route: (window(route)[0], -window(route)[1])),
            sorted(routes, key=lambda route: window(route)[1] - window(route)[0]),
        )
        return min((self._assign_in_order(times, order) for order in orders), key=fleet_size)

    def sharing(self, times: Sequence[Sequence[RouteTimes]]) -> list[Period]:
        """The periods whose sweepers could be out at the same time as another period's."""
        spans = {}
        for period, own in enumerate(times):
            if own:
                first_out = min(self._leaving_window(period, timing)[0] for timing in own)
                last_back = max(self._leaving_window(period, timing)[1] + timing.total_s for timing in own)
                spans[period] = first_out, last_back
        overlapping: set[int] = set()
        for one, other in combinations(spans, 2):
            for offset in self._offsets[one][other]:
                if spans[one][0] < spans[other][1] + offset and spans[other][0] + offset < spans[one][1]:
                    overlapping |= {one, other}
        return [self._periods[number] for number in sorted(overlapping)]

    def least_together(self, work_s: Sequence[int]) -> int:
        """A lower bound on the sweepers: the work of the periods within any span of time must fit into it.

        `work_s` is by period.
        """
        least = 0
        for windows in {self._windows_on(day, week) for day, week in product(EVERY_DAY, EVERY_WEEK)}:
            for (_, first, _), (_, _, last) in product(windows, windows):
                if inside := [period for period, start, end in windows if first <= start and end <= last]:
                    least = max(least, math.ceil(sum(work_s[period] for period in inside) / (last - first)))
        return least

    def _windows_on(self, day: int, week: int) -> tuple[tuple[int, int, int], ...]:
        """Each period of that day, and of the night before, with its start and end."""
        windows = []
        for number, period in enumerate(self._periods):
            start, end, when = period.start_s, period.start_s + period.seconds, period.dates
            if day in when.days and week in when.weeks:
                windows.append((number, start, end))
            if (day - 2) % 7 + 1 in when.days and when.weeks == EVERY_WEEK and end > _DAY_S:
                windows.append((number, start - _DAY_S, end - _DAY_S))
        return tuple(windows)

    def _leaving_window(self, period: int, timing: RouteTimes) -> tuple[int, int]:
        """The first and the last time at which the sweeper may leave the depot."""
        first = self._periods[period].start_s - timing.there_s
        return first, first + self._periods[period].seconds - timing.sweeping_s

    def _assign_in_order(
        self, times: Sequence[Sequence[RouteTimes]], order: Sequence[tuple[int, int]]
    ) -> Duties:
        #: [sweeper]: each of its routes' period, leaving and return
        busy: list[list[tuple[int, int, int]]] = [[] for _ in range(max(map(len, times), default=0))]
        duties = [[SweeperDuty(0, 0)] * len(own) for own in times]
        for period, number in order:
            timing = times[period][number]
            free = [self._free_times(period, timing, own) for own in busy]
            options = [(leaves, sweeper) for sweeper, own in enumerate(free) for leaves in own]
            if not options:
                busy.append([])
            leaves, sweeper = min(options, default=(self._leaving_window(period, timing)[0], len(busy) - 1))
            busy[sweeper].append((period, leaves, leaves + timing.total_s))
            duties[period][number] = SweeperDuty(sweeper + 1, leaves)
        return duties

    def _free_times(
        self, period: int, timing: RouteTimes, busy: Sequence[tuple[int, int, int]]
    ) -> Iterator[int]:
        """Times at which a sweeper with those other routes could leave for this one. It has one route a period."""
        if any(other == period for other, _, _ in busy):
            return
        first, last = self._leaving_window(period, timing)
        offsets = self._offsets[period]
        out = [(leaves + offset, back + offset) for other, leaves, back in busy for offset in offsets[other]]
        for time in (first, *(back for _, back in out if first < back <= last)):
            if not any(time < back and leaves < time + timing.total_s for leaves, back in out):
                yield time
