"""The problem that the methods for tours solve, as plain arrays, and the tours that they return."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np


class Tour(NamedTuple):
    """One vehicle's day."""

    day: int  # from 0
    stops: tuple[int, ...]  # sites, with a landfill after each trip
    amounts: tuple[float, ...]  # taken at each; 0 at a landfill


Tours = tuple[Tour, ...]
#: A trip: each site with the amount that is taken there.
Trip = Sequence[tuple[int, float]]


@dataclass(frozen=True, eq=False)
class TourProblem:
    """Sites to visit on some pattern of days. Places are numbered: the sites, the landfills, then the depot."""

    times: np.ndarray  # [place, place]
    service: np.ndarray  # [place]
    loads: np.ndarray  # [site], at each visit
    patterns: tuple[tuple[int, ...], ...]  # [site]: the days that it may have, a bit for each
    capacity: np.ndarray  # [day]
    limit: np.ndarray  # [day]
    closes: np.ndarray  # [landfill]
    vehicles: int | None = None  # on each day. None: as few as can be, which then counts before time.
    tour_cost: float = 0  # the time of a vehicle's day outside `limit`
    one_trip: bool = False
    split: bool = False  # only with one day
    per_load: float = 0  # time for each unit that is taken
    may_skip: bool = False  # as many sites as the vehicles can serve
    along: np.ndarray = field(default_factory=lambda: np.zeros((0, 0)))  # [place, place], from -1 to 1
    tide: np.ndarray = field(default_factory=lambda: np.zeros((0, 2)))  # [period]: its end, and its strength

    @property
    def sites(self) -> int:
        return len(self.loads)

    @property
    def days(self) -> int:
        return len(self.limit)

    @property
    def depot(self) -> int:
        return len(self.service) - 1

    @property
    def visit_count(self) -> int:
        return sum(own[0].bit_count() for own in self.patterns)

    @property
    def full_loads(self) -> int:
        """How many of the smallest vehicle it takes to carry one visit's load from every site."""
        return math.ceil(self.loads.sum() / self.capacity.min())

    @cached_property
    def nearest_landfill(self) -> np.ndarray:
        """[site]: the number of that place."""
        landfills = slice(self.sites, self.depot)
        return self.sites + (self.times[: self.sites, landfills] + self.service[landfills]).argmin(axis=1)

    def leg(self, start: int, end: int, clock: float) -> float:
        """The time from one place to another when setting out at `clock`, with the tide if there is one."""
        left, now = float(self.times[start, end]), clock
        for until, current in self.tide.tolist() if left else ():
            if (span := until - now) > 0:
                speed = max(1 + self.along[start, end] * current, 0)
                if speed * span >= left:
                    return math.ceil(now - clock + left / speed - 1e-6)
                left, now = left - speed * span, until
        return now - clock + left

    def time(self, tour: Tour) -> float:
        """The tour's time, which is infinite if it breaks the limit or a closing time."""
        clock, here = 0.0, self.depot
        for stop, amount in zip(tour.stops, tour.amounts, strict=True):
            clock += self.leg(here, stop, clock) + self.service[stop] + self.per_load * amount
            if stop >= self.sites and clock > self.closes[stop - self.sites]:
                return math.inf
            here = stop
        clock += self.leg(here, self.depot, clock)
        return clock if clock <= self.limit[tour.day] + 1e-9 else math.inf

    def tour(self, day: int, trips: Sequence[Trip]) -> Tour:
        """The trips in that order, each ending at the landfill that is open and most on its way."""
        visits, clock, here = list[tuple[int, float]](), 0.0, self.depot
        for trip, onward in zip(trips, [*(trip[0][0] for trip in trips[1:]), self.depot], strict=True):
            landfill = self.sites
            if self.depot - self.sites > 1:
                for site, amount in trip:
                    clock = clock + self.times[here, site] + self.service[site] + self.per_load * amount
                    here = site
                empty = clock + self.times[here, self.sites : -1] + self.service[self.sites : -1]
                arrival = empty + self.times[self.sites : -1, onward]
                landfill += int(np.lexsort((arrival, empty > self.closes))[0])
                clock, here = empty[landfill - self.sites], landfill
            visits += [*trip, (landfill, 0)]
        return Tour(day, *zip(*visits, strict=True))

    def busiest(self, tours: Tours) -> int:
        """The number of tours on the day that has the most."""
        return int(np.bincount([tour.day for tour in tours], minlength=1).max())

    def rank(self, tours: Tours) -> tuple[int, int, float]:
        """Sites left out, vehicles on the busiest day as far as they count, and time."""
        served = {stop for tour in tours for stop in tour.stops if stop < self.sites}
        vehicles = max(self.busiest(tours) - (self.vehicles or 0), 0)
        return self.sites - len(served), vehicles, sum(self.time(tour) + self.tour_cost for tour in tours)

    @cached_property
    def least_vehicles(self) -> int:
        """A lower bound: each visit is reached from somewhere, and each load is unloaded."""
        visits = np.array([min(map(int.bit_count, own)) for own in self.patterns])
        arriving = np.nan_to_num(np.where(np.eye(len(self.times)), np.inf, self.times).min(axis=0))
        if len(self.tide):  # which may shorten any leg, so the legs count for nothing
            arriving[:] = 0
        trips = math.ceil(visits @ self.loads / self.capacity.max() - 1e-9)
        work = visits @ (arriving[: self.sites] + self.service[: self.sites] + self.per_load * self.loads)
        work += trips * (arriving[self.sites : -1] + self.service[self.sites : -1]).min()
        by_trips = math.ceil(trips / self.days) if self.one_trip else 1
        return max(math.ceil(work / self.limit.sum() - 1e-9), by_trips, 1)
