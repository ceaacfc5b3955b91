"""What every method solves: tasks with modes, sites, vehicle classes and travel times, as plain arrays."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.search.kernels.layout import NEVER
from solver.search.network import spans
from solver.search.travel import Travel


class Vehicle(NamedTuple):
    payload: int
    network: int
    cost: float  # of one shift, against the other classes; 0 if the number of shifts does not matter
    most: int  # shifts


class Entry(NamedTuple):
    """Of a preference list."""

    vehicle: int
    most: int  # shifts
    target: int | None  # travel and service


class Terms(NamedTuple):
    """What only the published methods use."""

    grace: int = 0  # the last part of `limit`
    preferences: tuple[Entry, ...] = ()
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
    overhead: int = 0  # every shift's time outside `limit`
    days: int = 1
    one_trip: bool = False
    terms: Terms = field(default_factory=Terms)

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
        return service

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
        return spans(self.first_mode[tasks], self.first_mode[tasks + 1] - self.first_mode[tasks])

    def tasks_in(self, modes: np.ndarray) -> np.ndarray:
        """The tasks of a sequence of modes, passing over its landfills."""
        return self.task_of[modes[modes < self.first_landfill]]
