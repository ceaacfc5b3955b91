"""What every method solves: tasks with modes, sites, vehicle classes and travel times, as plain arrays."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.breaks import BreakSteps
from solver.search.costs.prices import CyclePrices
from solver.search.costs.varying_days import FOR_OLD_ROUTES, VaryingDays
from solver.search.kernels.layout import NEVER
from solver.search.travel.network import concatenated_ranges
from solver.search.travel.times import Travel


class Vehicle(NamedTuple):
    payload: int
    network: int
    cost: float  # of one shift, against the other classes; 0 if the number of shifts does not matter
    most: int  # shifts


class FleetPreference(NamedTuple):
    """Of a preference list."""

    vehicle: int
    most: int  # shifts
    target: int | None  # travel and service


class MethodSettings(NamedTuple):
    """What only the published methods use."""

    grace: int = 0  # the last part of `limit`
    preferences: tuple[FleetPreference, ...] = ()
    tolerance: int = 0  # either side of a target
    visit_cost: float = 0  # of one unloading, beside a shift's cost
    least_load: float = 0  # of a shift, as a share of the mean


@dataclass(frozen=True, eq=False)
class Problem:
    """Modes are numbered task by task; then comes one for each landfill, and last the depot's."""

    loads: np.ndarray  # [task]
    first_mode: np.ndarray  # [task + 1]
    reverse: np.ndarray  # [mode]: the same task in the other direction, or the mode itself
    service: (
        np.ndarray
    )  # [vehicle class, mode]; NEVER where the class may not. A landfill's is the unloading.
    passing: np.ndarray  # [vehicle class, mode]: the time to drive the same way without collecting
    vehicles: tuple[Vehicle, ...]
    travel: Travel
    limit: int  # on a shift's travel and service
    closes: np.ndarray  # [landfill]: the travel and service after which unloading must be over
    overhead: int = 0  # every shift's time outside `limit`, but for its break
    days: int = 1
    one_trip: bool = False
    terms: MethodSettings = field(default_factory=MethodSettings)
    breaks: BreakSteps = field(default_factory=BreakSteps)
    days_vary: VaryingDays | None = None
    prices: CyclePrices | None = None  # None if the aim is the fewest shifts

    @property
    def on_time(self) -> bool:
        """Whether shifts must keep to the limits on bad days too."""
        return bool(self.days_vary and self.days_vary.on_time)

    @property
    def longest_shift(self) -> int:
        """Roughly the most travel and service in a shift, by the limit and by closing times."""
        home = self.travel.to_site[:, self.first_landfill : self.depot, -1].min(axis=0)
        return int(min(self.limit, (self.closes + np.minimum(home, self.limit)).max()))

    def length(self, times: np.ndarray | float) -> np.ndarray:
        """How long shifts with so much travel and service last."""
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
        """[task's mode]"""
        return np.repeat(np.arange(self.tasks, dtype=np.int32), np.diff(self.first_mode))

    @cached_property
    def alone(self) -> np.ndarray:
        """[vehicle class, task's mode]: the time of a shift for that alone; NEVER if closing or payload forbid it."""
        end = self.first_landfill
        times = np.empty((len(self.vehicles), end), np.int64)
        for number, vehicle in enumerate(self.vehicles):
            service, to_site = self.service[number].astype(np.int64), self.travel.to_site[vehicle.network]
            served = self.travel.from_site[vehicle.network, :end, -1] + service[:end]
            empty = served[:, None] + to_site[:end, :-1] + service[end:-1]
            home = np.where(empty <= self.closes, empty + to_site[end:-1, -1], NEVER).min(axis=1)
            times[number] = np.where(
                self.loads[self.task_of] <= vehicle.payload, np.minimum(home, NEVER), NEVER
            )
        return times

    @cached_property
    def allowed_service(self) -> np.ndarray:
        """`service`, with NEVER also for modes that would not fit even a shift of their own."""
        service = self.service.astype(np.int32)
        service[:, : self.first_landfill][self.alone > self.limit] = NEVER
        if self.on_time:
            service[:, : self.first_landfill][self._late_alone()] = NEVER
        return service

    def _late_alone(self) -> np.ndarray:
        """[vehicle class, task's mode]: whether a shift for it alone could be late too often. It errs towards yes."""
        assert self.days_vary
        days, end, late = self.days_vary, self.first_landfill, []
        (waste, pace), unloading = days.worst_factors, np.append(days.unloading, 0)[: len(self.closes)]
        for number, vehicle in enumerate(self.vehicles):
            service, to_site = self.service[number].astype(float), self.travel.to_site[vehicle.network]
            from_site, standing = (
                self.travel.from_site[vehicle.network, :end],
                days.standing[number, self.task_of],
            )
            out = pace * (from_site[:, -1] + service[:end] - standing + days.depot_hauls / 2)
            out += standing * (1 + days.loading * (waste - 1)) - days.depot_hauls / 2
            visit = pace * (to_site[:end, :-1] + service[end:-1] - unloading) + unloading
            again = (visit + pace * (from_site[:, :-1] + self.passing[number, :end, None])).min(axis=1)
            extra_trips = np.maximum(np.ceil(self.loads[self.task_of] * waste / days.payloads[number]) - 1, 0)
            empty = (out + extra_trips * again)[:, None] + visit
            home = empty + pace * to_site[end:-1, -1] + (pace - 1) * days.depot_hauls / 2
            late.append(~((empty <= days.closes) & (home <= days.limit)).any(axis=1))
        return np.array(late, bool).reshape(len(self.vehicles), end)

    @cached_property
    def can_serve(self) -> np.ndarray:
        """[vehicle class, task]"""
        return self.least_by_task(self.allowed_service) < NEVER

    @cached_property
    def least_time(self) -> np.ndarray:
        """[task]: the least that serving it adds to a shift that would drive past anyway."""
        return np.maximum(self.least_by_task(self.allowed_service - self.passing).min(axis=0), 0)

    @cached_property
    def remoteness(self) -> np.ndarray:
        """[task]: the time from the depot to it and on to a landfill."""
        travel = self.travel
        return self.least_by_task(travel.from_site[:, :, -1] + travel.to_site[:, :, :-1].min(axis=2)).min(
            axis=0
        )

    @cached_property
    def shift_price(self) -> int:
        """A time that outweighs any saving that one more shift could bring."""
        return min(self.limit, 20 * int(self.alone[self.alone < NEVER].max(initial=1)))

    def for_old_routes(self) -> "Problem":
        """With the little more lateness allowed that routes which exist already are judged by."""
        if not (self.days_vary and self.on_time):
            return self
        return replace(self, days_vary=replace(self.days_vary, allowance=FOR_OLD_ROUTES))

    def without(self, tasks: np.ndarray) -> "Problem":
        """In the same numbering, but no class may serve these tasks."""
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
        return concatenated_ranges(
            self.first_mode[tasks], self.first_mode[tasks + 1] - self.first_mode[tasks]
        )

    def tasks_in(self, modes: np.ndarray) -> np.ndarray:
        """The tasks of a sequence of modes, passing over its landfills."""
        return self.task_of[modes[modes < self.first_landfill]]
