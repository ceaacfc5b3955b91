"""Share a missing truck's route among the other crews, to drive after their own."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from solver.model.plan import Plan
from solver.studies.replay.conditions import Conditions
from solver.studies.replay.crew import FixedTimes, replay_shift
from solver.studies.replay.route_tables import ReplayTrip, RouteTables

#: Each helper adds a landfill visit, so no dispatcher would cut one route any finer.
_MOST_HELPERS = 12


class Cover(NamedTuple):
    """Who collects a missing truck's streets, and what is left."""

    trips: dict[int, list[ReplayTrip]]  # by truck, for those that help: their whole day
    left: list[ReplayTrip]  # what nobody has time for


class _Helper(NamedTuple):
    truck: int
    own: list[ReplayTrip]
    missing: list[ReplayTrip]  # the missing truck's route, as this one would drive it


def covers(
    routes: RouteTables,
    times: FixedTimes,
    plan: Plan,
    missing_shift: int,
    average: Conditions,
    deadlines_s: Sequence[int],
) -> list[Cover]:
    """Share out one shift's work, once for each deadline, so that the last helper is back as early as can be."""
    missing, planned = plan.shifts[missing_shift], routes.planned[missing_shift]
    classes = {shift.truck: shift.vehicle_class for shift in plan.shifts if shift.truck != missing.truck}
    busy = {shift.truck: number for number, shift in enumerate(plan.shifts) if shift.day == missing.day}
    for truck, name in classes.items():
        if truck not in busy and name == missing.vehicle_class:
            return [Cover({truck: planned}, [])] * len(deadlines_s)

    as_class = {name: routes.driven_by(missing_shift, name) for name in set(classes.values())}
    own = {truck: routes.planned[busy[truck]] if truck in busy else [] for truck in classes}
    helpers = [
        _Helper(truck, own[truck], trips) for truck, name in classes.items() if (trips := as_class[name])
    ]
    helpers.sort(key=lambda helper: replay_shift(times, helper.own, average, 1).seconds if helper.own else 0)

    @cache
    def share(deadline_s: int) -> Cover:
        return _share(times, helpers[:_MOST_HELPERS], planned, average, deadline_s)

    def earliest(deadline_s: int) -> Cover:
        if (by_deadline := share(deadline_s)).left:
            return by_deadline
        minutes = bisect_left(range(-(-deadline_s // 60)), True, key=lambda at: not share(60 * at).left)
        return share(min(60 * minutes, deadline_s))

    return [earliest(deadline_s) for deadline_s in deadlines_s]


def _share(
    times: FixedTimes,
    helpers: Sequence[_Helper],
    planned: list[ReplayTrip],
    average: Conditions,
    deadline_s: int,
) -> Cover:
    """Each helper in turn takes the longest next stretch that it can finish in time."""
    days, done, tasks = {}, 0, planned[-1].last
    for truck, own, missing in helpers:
        fits, too_many = done, tasks + 1
        while too_many - fits > 1:
            # All the rest is tried first: a longer stretch can end nearer to the landfill.
            end = tasks if too_many > tasks else (fits + too_many) // 2
            outcome = replay_shift(times, own + _stretch(missing, done, end), average, 1)
            if outcome.seconds <= deadline_s and not outcome.left_g:
                fits = end
            else:
                too_many = end
        if fits > done:
            days[truck], done = own + _stretch(missing, done, fits), fits
    return Cover(days, _stretch(planned, done, tasks))


def _stretch(trips: Sequence[ReplayTrip], first: int, last: int) -> list[ReplayTrip]:
    cut = [ReplayTrip(trip.route, max(trip.first, first), min(trip.last, last)) for trip in trips]
    return [trip for trip in cut if trip.first < trip.last]
