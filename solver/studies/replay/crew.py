"""Simulate one crew's day on its route, when the waste and the traffic are not as planned."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from solver.routing.town.town import Town
from solver.studies.replay.conditions import Conditions
from solver.studies.replay.route_tables import DEPOT, ReplayTrip

_SLACK_G = 0.5  # a smaller weight is only the rounding of a sum


class CrewOutcome(NamedTuple):
    """How one crew's simulated day went."""

    seconds: int
    extra_trips: int  # because the truck was full
    missed_closing: bool
    kept_g: float  # on the truck overnight
    left_g: float  # at the kerb


class FixedTimes:
    """The scenario's times, worked out once for all replays."""

    def __init__(self, town: Town) -> None:
        scenario = town.scenario
        self.start_s, self.end_s = scenario.depot_start_s, scenario.depot_end_s
        self.breaks = scenario.break_steps
        #: [site]
        self.haul_s = [site.haul_s for site in (*town.landfills, town.depot)]
        self.unload_s = [round(60 * landfill.unload_min) for landfill in town.landfills]
        closing = [scenario.closes_after_s(landfill) for landfill in town.landfills]
        self.closes_s = [math.inf if seconds is None else seconds for seconds in closing]


def replay_shift(
    times: FixedTimes, trips: Sequence[ReplayTrip], conditions: Conditions, pace: float, kept_g: float = 0
) -> CrewOutcome:
    """Drive the trips, after dumping `kept_g` from the day before."""
    return _CrewDay(times, trips, conditions, pace).work(kept_g)


def grams_in(trips: Sequence[ReplayTrip], conditions: Conditions) -> float:
    """The waste that the trips hold under these conditions."""
    return sum(
        conditions.grams[route.offset + last] - conditions.grams[route.offset + first]
        for route, first, last, *_ in trips
    )


class _CrewDay:
    """The clock, place and load of one truck while its day is simulated."""

    def __init__(
        self, times: FixedTimes, trips: Sequence[ReplayTrip], conditions: Conditions, pace: float
    ) -> None:
        self._times, self._trips, self._conditions, self._pace = times, trips, conditions, pace
        self._route, self._truck = trips[0].route, trips[0].route.truck
        #: Seconds since the start, without the break. The break delays whatever starts after it is due.
        self._clock = times.start_s + pace * times.haul_s[DEPOT]
        self._site = DEPOT
        self._aboard = self._collected = 0.0
        self._extra_trips = 0

    def work(self, kept_g: float) -> CrewOutcome:
        times, last = self._times, self._trips[-1]
        self._aboard = kept_g = kept_g or self._trips[0].route.start_g
        starts_empty = not kept_g or self._unload(self._truck.from_depot)
        in_time = starts_empty and all(map(self._collect, self._trips))
        if in_time:
            as_planned = last.stays or (self._site == last.landfill and last.to_depot_s is not None)
            self._drive((last.to_depot_s or 0) if as_planned else self._truck.to_depot[self._site])
        self._drive(times.haul_s[DEPOT])
        left_g = 0.0 if in_time else grams_in(self._trips, self._conditions) - self._collected
        left_g = left_g if left_g > _SLACK_G else 0.0
        # A day that grows may be due a longer break than the plan has. The rest of it is taken at the depot.
        work_s, breaks = round(self._clock) + times.end_s, times.breaks
        seconds = work_s + max(self._route.break_s, breaks.rests[bisect_left(breaks.most_work, work_s)])
        return CrewOutcome(seconds, self._extra_trips, not in_time, self._aboard, left_g)

    def _collect(self, trip: ReplayTrip) -> bool:
        """Collect a trip's tasks and unload them. False if the truck has gone home loaded."""
        route, payload = trip.route, self._truck.payload
        grams, stood = self._conditions.grams, self._stood_before
        first, last = route.offset + trip.first, route.offset + trip.last
        moved, taken, stopped = route.starts[trip.first], grams[first], stood(first)
        self._drive(moved if self._site == trip.origin else route.from_site[trip.first][self._site])
        while grams[last] - taken > payload + _SLACK_G:
            taken += payload
            full_at = bisect_right(grams, taken, first, last) - 1
            share = (taken - grams[full_at]) / (grams[full_at + 1] - grams[full_at])
            task = full_at - route.offset
            by_now = stood(full_at) + share * (stood(full_at + 1) - stood(full_at))
            self._load(payload, route.ends[task] - moved, by_now - stopped)
            moved, stopped = route.ends[task], by_now
            if not self._unload(route.to_site[task]):
                return False
            self._extra_trips += 1
            self._drive(route.from_site[task][self._site] + route.again[task])
        task = trip.last - 1
        self._load(grams[last] - taken, route.ends[task] - moved, stood(last) - stopped)
        if trip.stays and trip is self._trips[-1]:
            self._aboard = 0.0  # the next shift's plan has it
            return True
        if trip.landfill is not None and self._unload_at(trip.landfill, trip.to_landfill_s):
            return True
        return self._unload(route.to_site[task])

    def _stood_before(self, task: int) -> float:
        """The seconds that this truck would stand at all the plan's tasks before this one."""
        return self._conditions.stops[task] * self._truck.vehicle.stop_s + self._conditions.standing_s[task]

    def _load(self, grams: float, moving_s: float, standing_s: float) -> None:
        self._aboard += grams
        self._collected += grams
        self._clock += self._pace * moving_s + standing_s

    def _drive(self, seconds: float) -> None:
        self._clock += self._pace * seconds

    def _unload(self, to_site: Sequence[int]) -> bool:
        """Unload at the quickest landfill that is open for long enough. False, at the depot, if there is none."""
        times = self._times
        nearest_first = sorted(
            self._truck.landfills,
            key=lambda site: to_site[site] + times.haul_s[site] + times.unload_s[site] / 2,
        )
        if any(self._unload_at(landfill, to_site[landfill]) for landfill in nearest_first):
            return True
        self._drive(to_site[DEPOT])
        return False

    def _unload_at(self, landfill: int, way_s: float) -> bool:
        """Drive there and unload. False, with nothing changed, if that would not be over by closing time."""
        times = self._times
        arrives = self._clock + self._pace * (way_s + times.haul_s[landfill])
        rested_s = self._route.break_s if round(arrives) >= self._route.break_due_s else 0
        if round(arrives) + rested_s + times.unload_s[landfill] > times.closes_s[landfill]:
            return False
        self._clock = arrives + times.unload_s[landfill] + self._pace * times.haul_s[landfill]
        self._site, self._aboard = landfill, 0.0
        return True
