"""The arc-routing problem that every method solves: tasks, sites, vehicle classes and travel times, as arrays."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.breaks import BreakSteps
from solver.search.costs.prices import CyclePrices
from solver.search.costs.varying_days import OLD_ROUTES_ALLOWANCE, VaryingDays
from solver.search.kernels.constants import NEVER
from solver.search.travel.network import concatenated_ranges
from solver.search.travel.times import Travel


class Vehicle(NamedTuple):
    """A vehicle class, as the search sees it."""

    payload: int
    network: int  # which of `Travel.networks` it drives on
    cost: float  # of one shift, against the other classes; 0 if the number of shifts does not matter
    most: int  # the most shifts allowed


class FleetPreference(NamedTuple):
    """One entry of the preference list that vehicle decomposition works down."""

    vehicle: int
    most: int  # the most shifts allowed
    target: int | None  # a shift's travel and service


class MethodSettings(NamedTuple):
    """Settings that only the published methods use."""

    grace: int = 0  # the last part of `limit`, kept for finishing a trip
    preferences: tuple[FleetPreference, ...] = ()
    tolerance: int = 0  # either side of a target
    visit_cost: float = 0  # of one unloading, beside a shift's cost
    least_load: float = 0  # of a shift, as a share of the mean


@dataclass(frozen=True, eq=False)
class Problem:
    """A capacitated arc-routing problem with landfills, a shift limit and several vehicle classes.

    A mode is one way to serve a task, such as one direction of a street. Modes are numbered task by task; then comes
    one for each landfill, and last the depot's. Times are whole seconds, and loads whole grams.
    """

    loads: np.ndarray  # [task]
    first_mode: np.ndarray  # [task + 1]: a task's modes end where the next task's begin
    reverse: np.ndarray  # [mode]: the same task in the other direction, or the mode itself
    service: np.ndarray  # [vehicle class, mode]: NEVER where it may not. A landfill's is the unloading.
    passing: np.ndarray  # [vehicle class, mode]: the time to drive the same way without collecting
    vehicles: tuple[Vehicle, ...]
    travel: Travel
    limit: int  # on a shift's travel and service
    closes: np.ndarray  # [landfill]: the travel and service after which unloading must be over
    overhead: int = 0  # every shift's time outside `limit`, but for its break
    days: int = 1  # collection days
    one_trip: bool = False  # whether a shift unloads only once
    method_settings: MethodSettings = field(default_factory=MethodSettings)
    breaks: BreakSteps = field(default_factory=BreakSteps)
    varying_days: VaryingDays | None = None
    prices: CyclePrices | None = None  # None if the aim is the fewest shifts

    @property
    def on_time(self) -> bool:
        """Whether shifts must keep to the limits on bad days too."""
        return bool(self.varying_days and self.varying_days.on_time)

    @property
    def longest_shift(self) -> int:
        """Roughly the most travel and service in a shift, by the limit and by closing times."""
        home = self.travel.to_site[:, self.first_landfill : self.depot, -1].min(axis=0)
        return int(min(self.limit, (self.closes + np.minimum(home, self.limit)).max()))

    def length(self, times: np.ndarray | float) -> np.ndarray:
        """How long shifts with so much travel and service last, with depot time and breaks."""
        return times + self.overhead + self.breaks.after(times + self.overhead)

    @property
    def tasks(self) -> int:
        return len(self.loads)

    @property
    def first_landfill(self) -> int:
        return int(self.first_mode[-1])

    @property
    def depot(self) -> int:
        return len(self.reverse) - 1

    @cached_property
    def task_of(self) -> np.ndarray:
        """[task's mode]: its task."""
        return np.repeat(np.arange(self.tasks, dtype=np.int32), np.diff(self.first_mode))

    @cached_property
    def time_alone(self) -> np.ndarray:
        """[vehicle class, task's mode]: the time of a shift for that alone; NEVER if closing or payload forbid it."""
        end = self.first_landfill
        times = np.empty((len(self.vehicles), end), np.int64)
        for number, vehicle in enumerate(self.vehicles):
            service, to_site = self.service[number].astype(np.int64), self.travel.to_site[vehicle.network]
            served = self.travel.from_site[vehicle.network, :end, -1] + service[:end]
            empty = served[:, None] + to_site[:end, :-1] + service[end:-1]
            home = np.where(empty <= self.closes, empty + to_site[end:-1, -1], NEVER).min(axis=1)
            fits = self.loads[self.task_of] <= vehicle.payload
            times[number] = np.where(fits, np.minimum(home, NEVER), NEVER)
        return times

    @cached_property
    def allowed_service(self) -> np.ndarray:
        """`service`, with NEVER also for modes that would not fit even a shift of their own."""
        service = self.service.astype(np.int32)
        service[:, : self.first_landfill][self.time_alone > self.limit] = NEVER
        if self.on_time:
            service[:, : self.first_landfill][self._late_alone()] = NEVER
        return service

    def _late_alone(self) -> np.ndarray:
        """[vehicle class, task's mode]: whether a shift for it alone could be late too often. It errs towards yes."""
        assert self.varying_days
        days, end, late = self.varying_days, self.first_landfill, []
        (waste, pace), unloading = days.worst_factors, days.unloading_at_every_site
        for number, vehicle in enumerate(self.vehicles):
            service, to_site = self.service[number].astype(float), self.travel.to_site[vehicle.network]
            from_site = self.travel.from_site[vehicle.network, :end]
            standing = days.standing[number, self.task_of]
            until_served = pace * (from_site[:, -1] + service[:end] - standing + days.depot_hauls / 2)
            until_served += standing * (1 + days.loading * (waste - 1)) - days.depot_hauls / 2
            visit = pace * (to_site[:end, :-1] + service[end:-1] - unloading) + unloading
            extra_trip = (visit + pace * (from_site[:, :-1] + self.passing[number, :end, None])).min(axis=1)
            extra_trips = np.maximum(np.ceil(self.loads[self.task_of] * waste / days.payloads[number]) - 1, 0)
            empty = (until_served + extra_trips * extra_trip)[:, None] + visit
            home = empty + pace * to_site[end:-1, -1] + (pace - 1) * days.depot_hauls / 2
            late.append(~((empty <= days.closes) & (home <= days.limit)).any(axis=1))
        return np.array(late, bool).reshape(len(self.vehicles), end)

    @cached_property
    def can_serve(self) -> np.ndarray:
        """[vehicle class, task]: whether the class may serve the task within the limits."""
        return self.least_by_task(self.allowed_service) < NEVER

    @cached_property
    def servable(self) -> np.ndarray:
        """[task]: whether any class can serve it."""
        return np.any(self.can_serve, axis=0)

    def can_serve_all(self, shifts: tuple[int, ...]) -> bool:
        """Whether a fleet with so many shifts of each class has a class for every servable task."""
        return bool((self.can_serve[np.flatnonzero(shifts)].any(axis=0) == self.servable).all())

    @cached_property
    def payloads(self) -> np.ndarray:
        return np.array([vehicle.payload for vehicle in self.vehicles])

    def trucks_for(self, shifts: Iterable[int]) -> tuple[int, ...]:
        """The trucks of each class that it takes to drive so many shifts on the collection days."""
        return tuple(-(-count // self.days) for count in shifts)

    @cached_property
    def least_time(self) -> np.ndarray:
        """[task]: the least that serving it adds to a shift that would drive past anyway."""
        return np.maximum(self.least_by_task(self.allowed_service - self.passing).min(axis=0), 0)

    @cached_property
    def remoteness(self) -> np.ndarray:
        """[task]: the time from the depot to it and on to a landfill."""
        by_mode = self.travel.from_site[:, :, -1] + self.travel.to_site[:, :, :-1].min(axis=2)
        return self.least_by_task(by_mode).min(axis=0)

    @cached_property
    def shift_price(self) -> int:
        """A time that outweighs any saving that one more shift could bring."""
        return min(self.limit, 20 * int(self.time_alone[self.time_alone < NEVER].max(initial=1)))

    def for_old_routes(self) -> "Problem":
        """The same problem, allowing the slightly more late days by which existing routes are judged."""
        if not (self.varying_days and self.on_time):
            return self
        return replace(self, varying_days=replace(self.varying_days, allowance=OLD_ROUTES_ALLOWANCE))

    def without(self, tasks: np.ndarray) -> "Problem":
        """The same problem in the same numbering, but no class may serve these tasks."""
        service = self.service.copy()
        service[:, self.modes_of(tasks)] = NEVER
        return replace(self, service=service)

    def least_by_task(self, by_mode: np.ndarray) -> np.ndarray:
        """The minimum over each task's modes, along the last axis."""
        if not self.tasks:
            return by_mode[..., :0]
        return np.minimum.reduceat(by_mode[..., : self.first_landfill], self.first_mode[:-1], axis=-1)

    def modes_of(self, tasks: np.ndarray) -> np.ndarray:
        """All the modes of these tasks, in their order."""
        first = self.first_mode[tasks]
        return concatenated_ranges(first, self.first_mode[tasks + 1] - first)

    def tasks_in(self, modes: np.ndarray) -> np.ndarray:
        """The tasks of a sequence of modes, passing over its landfills."""
        return self.task_of[modes[modes < self.first_landfill]]
