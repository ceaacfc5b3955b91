"""How many sweepers the routes of all periods need together, and which sweeper drives each route, and when.

A route may start at any time that lets it end within its period. Between two routes a sweeper returns to the
depot and unloads.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from solver.model.services import Period
from solver.model.text.weekdays import EVERY_DAY, EVERY_WEEK

_DAY_S = 86_400


class RouteTimes(NamedTuple):
    """The seconds of one route."""

    there_s: int  # from the depot to the first kerb
    sweeping_s: int  # from there to the end of the last
    back_s: int  # unloading included


class SweeperDuty(NamedTuple):
    sweeper: int  # from 1
    leaves_s: int  # since midnight


#: [period][route]
Duties = list[list[SweeperDuty]]


def fleet_size(duties: Duties) -> int:
    return max((duty.sweeper for own in duties for duty in own), default=0)


class Timetable:
    def __init__(self, periods: Sequence[Period]) -> None:
        self._periods, dates = periods, [period.dates for period in periods]
        #: [period][other period]: when a day of the other begins, counted from the beginning of a day of the first
        self._offsets = [
            [
                [
                    days * _DAY_S
                    for days in (-1, 0, 1)
                    if any((day + days - 1) % 7 + 1 in other.days for day in one.days)
                    and (days or one.weeks & other.weeks)
                ]
                for other in dates
            ]
            for one in dates
        ]

    def assign(self, outings: Sequence[Sequence[RouteTimes]]) -> Duties:
        """The best of several orders of giving each route to the sweeper that can start it first."""
        routes = [(period, number) for period, own in enumerate(outings) for number in range(len(own))]

        def window(route: tuple[int, int]) -> tuple[int, int]:
            return self._window(route[0], outings[route[0]][route[1]])

        orders = (
            sorted(routes, key=window),
            sorted(routes, key=lambda route: window(route)[::-1]),
            sorted(routes, key=lambda route: (window(route)[0], -window(route)[1])),
            sorted(routes, key=lambda route: window(route)[1] - window(route)[0]),
        )
        return min((self._in_order(outings, order) for order in orders), key=fleet_size)

    def sharing(self, outings: Sequence[Sequence[RouteTimes]]) -> list[tuple[int, int]]:
        """The pairs of periods whose sweepers could be out at the same time."""
        spans = {
            period: (
                min(self._window(period, outing)[0] for outing in own),
                max(self._window(period, outing)[1] + sum(outing) for outing in own),
            )
            for period, own in enumerate(outings)
            if own
        }
        return [
            (one, other)
            for one, other in product(spans, spans)
            if one < other
            and any(
                spans[one][0] < spans[other][1] + offset and spans[other][0] + offset < spans[one][1]
                for offset in self._offsets[one][other]
            )
        ]

    def least_together(self, work_s: Sequence[int]) -> int:
        """No fewer sweepers can do the periods that lie within some span of time: their work must fit into it.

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
            start, when = period.start_s, period.dates
            if day in when.days and week in when.weeks:
                windows.append((number, start, start + period.seconds))
            if (
                (day - 2) % 7 + 1 in when.days
                and when.weeks == EVERY_WEEK
                and start + period.seconds > _DAY_S
            ):
                windows.append((number, start - _DAY_S, start + period.seconds - _DAY_S))
        return tuple(windows)

    def _window(self, period: int, outing: RouteTimes) -> tuple[int, int]:
        """The first and the last time at which the sweeper may leave the depot."""
        first = self._periods[period].start_s - outing.there_s
        return first, first + self._periods[period].seconds - outing.sweeping_s

    def _in_order(self, outings: Sequence[Sequence[RouteTimes]], order: Sequence[tuple[int, int]]) -> Duties:
        #: [sweeper]: each of its routes' period, leaving and return
        busy: list[list[tuple[int, int, int]]] = [[] for _ in range(max(map(len, outings), default=0))]
        duties = [[SweeperDuty(0, 0)] * len(own) for own in outings]
        for period, number in order:
            outing = outings[period][number]
            options = [
                (leaves, sweeper)
                for sweeper, own in enumerate(busy)
                for leaves in self._free_times(period, outing, own)
            ]
            if not options:
                busy.append([])
            leaves, sweeper = min(options, default=(self._window(period, outing)[0], len(busy) - 1))
            busy[sweeper].append((period, leaves, leaves + sum(outing)))
            duties[period][number] = SweeperDuty(sweeper + 1, leaves)
        return duties

    def _free_times(
        self, period: int, outing: RouteTimes, busy: Sequence[tuple[int, int, int]]
    ) -> Iterator[int]:
        """Times at which a sweeper with those other routes could leave for this one. It has one route a period."""
        if any(other == period for other, _, _ in busy):
            return
        first, last = self._window(period, outing)
        out = [
            (leaves + offset, back + offset)
            for other, leaves, back in busy
            for offset in self._offsets[period][other]
        ]
        for time in (first, *(back for _, back in out if first < back <= last)):
            if not any(time < back and leaves < time + sum(outing) for leaves, back in out):
                yield time
