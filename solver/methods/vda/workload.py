"""Steps B and E of vehicle decomposition: estimate how many shifts of each class the work would take."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.methods.vda.fleet_mix import mix_by_cost, mix_by_preference
from solver.model.work import Watch
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.problem import FleetPreference, Problem
from solver.search.solution import ShiftRoute


class Partition(NamedTuple):
    """The paper's word for the tasks of one shift, here with the route through them."""

    entry: int  # in the preference list
    tasks: np.ndarray
    shift: ShiftRoute


class WorkloadFigures(NamedTuple):
    """The paper's K1 to K7: what some tasks ask of one vehicle class."""

    load: float
    payload: float
    time: float  # service and deadhead
    target: float
    fixed: float  # office time, one unloading, the way to it and the way home
    further_trip: float

    @property
    def best_trips(self) -> float:
        """X*, at which payload and time call for equally many partitions."""
        divisor = max(self.load * self.further_trip + self.payload * self.time, 1e-9)
        return self.load * (self.target - self.fixed + self.further_trip) / divisor

    def time_for_work(self, trips: int) -> float:
        return self.target - self.fixed - self.further_trip * (trips - 1)

    def partitions(self, trips: int) -> float:
        left = self.time_for_work(trips)
        return max(self.load / (self.payload * trips), self.time / left) if left > 0 else math.inf

    @property
    def trips(self) -> int:
        nearest = {max(math.floor(self.best_trips), 1), max(math.ceil(self.best_trips), 1)}
        return min(nearest, key=self.partitions)


class Workload:
    """The workload matrix: how many shifts each entry of the preference list would need for each row.

    A row is the tasks that the same classes can serve. The most restricted rows come first.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, end = problem, problem.first_landfill
        self.timed = problem.limit < NO_LIMIT
        usual = [FleetPreference(number, one.most, None) for number, one in enumerate(problem.vehicles)]
        self.entries = _within_counts(problem, problem.method_settings.preferences or usual)
        listed = np.isin(np.arange(len(usual)), [entry.vehicle for entry in self.entries if entry.most])
        self.can_serve = problem.can_serve & listed[:, None]
        groups, row_of = np.unique(self.can_serve.T, axis=0, return_inverse=True)
        order = [row for row in np.argsort(groups.sum(axis=1), kind="stable").tolist() if groups[row].any()]
        self.rows = [np.flatnonzero(row_of == row) for row in order]

        networks, travel = [vehicle.network for vehicle in problem.vehicles], problem.travel
        #: [class, task]. Until paths are known, a street is taken to be driven once more without collecting.
        self.times = problem.least_by_task(problem.allowed_service + problem.passing).astype(float)
        emptying = travel.to_site[networks, :end, :-1] + problem.service[:, None, end:-1]
        home = travel.to_site[networks, end:-1, -1][:, None]
        onward = np.minimum(travel.from_site[networks, :end, :-1], NEVER)
        #: [class, task]: what a shift there takes besides its work, and what each further trip adds
        self.fixed = problem.least_by_task(problem.time_alone - problem.service[:, :end]).astype(float)
        self.further_trip = problem.least_by_task((emptying + onward).min(axis=2)).astype(float)
        reachable = emptying.min(axis=1, initial=NEVER)[:, None] < NEVER
        last = np.where(reachable, problem.closes + home, 0).max(axis=(1, 2))
        #: [class]: the longest shift, which closing time can end before the limit does
        self.longest = np.minimum(last, problem.limit)
        #: [class]: what the estimate is raised by
        self.scale = np.ones(len(usual))

    def band(self, entry: int) -> tuple[float, float]:
        """The shortest and the longest partition that counts as balanced."""
        vehicle, _, target = self.entries[entry]
        tolerance, longest = self.problem.method_settings.tolerance, float(self.longest[vehicle])
        middle = longest - tolerance if target is None else min(target, longest)
        return middle - tolerance, min(middle + tolerance, longest)

    def figures(self, tasks: np.ndarray, entry: int) -> WorkloadFigures:
        vehicle = self.entries[entry].vehicle
        return WorkloadFigures(
            float(self.problem.loads[tasks].sum()),
            self.problem.vehicles[vehicle].payload,
            self.times[vehicle, tasks].sum(),
            sum(self.band(entry)) / 2,
            self.fixed[vehicle, tasks].mean(),
            NEVER if self.problem.one_trip else self.further_trip[vehicle, tasks].mean(),
        )

    def partitions(self, tasks: np.ndarray, entry: int) -> float:
        """The paper's V: the shifts that the entry needs for the tasks. No task needs more than one of its own."""
        vehicle = self.entries[entry].vehicle
        if not self.can_serve[vehicle, tasks].all():
            return math.inf
        work = self.figures(tasks, entry)
        return min(max(self.scale[vehicle] * work.partitions(work.trips), 1e-6), len(tasks))

    def matrix(self) -> np.ndarray:
        """[row, entry]: the shifts needed."""
        every = range(len(self.entries))
        matrix = [[self.partitions(tasks, entry) for entry in every] for tasks in self.rows]
        return np.array(matrix).reshape(-1, len(every))

    def mix(self, by_cost: bool, watch: Watch) -> list[int]:
        """[entry]: the shifts to use."""
        matrix, counts = self.matrix(), [entry.most for entry in self.entries]
        if not by_cost:
            return mix_by_preference(matrix, counts)
        trips = [[self.figures(tasks, entry).trips for entry in range(len(counts))] for tasks in self.rows]
        fees = np.where(np.isfinite(matrix), matrix, 0) * trips * self.problem.method_settings.visit_cost
        costs = [self.problem.vehicles[entry.vehicle].cost or 1 for entry in self.entries]
        return mix_by_cost(matrix, counts, costs, fees, watch)

    def estimate(self, tasks: np.ndarray, vehicle: int) -> np.ndarray:
        """The time of a shift for the first task, the first two, and so on."""
        counts = np.arange(1, len(tasks) + 1)
        trips = np.ceil(np.cumsum(self.problem.loads[tasks]) / self.problem.vehicles[vehicle].payload)
        further = np.minimum(self.further_trip[vehicle, tasks], self.longest[vehicle])
        return (
            np.cumsum(self.times[vehicle, tasks])
            + np.cumsum(self.fixed[vehicle, tasks]) / counts
            + np.maximum(trips - 1, 0) * np.cumsum(further) / counts
        )

    def revise(self, partitions: Sequence[Partition]) -> list[int]:
        """Step E: take each class's true deadhead. Returns the classes with a partition that broke a limit."""
        for vehicle in range(len(self.scale)):
            if own := [one for one in partitions if one.shift.vehicle == vehicle]:
                work = sum(self.times[vehicle, one.tasks].sum() for one in own)
                error = sum(one.shift.time - self.estimate(one.tasks, vehicle)[-1] for one in own)
                self.times[vehicle] *= np.clip(1 + error / max(work, 1), 0.5, 2)
        return sorted({one.shift.vehicle for one in partitions if not one.shift.feasible})


def _within_counts(problem: Problem, entries: Sequence[FleetPreference]) -> list[FleetPreference]:
    left, kept = [vehicle.most for vehicle in problem.vehicles], []
    for entry in entries:
        kept.append(entry._replace(most=min(entry.most, left[entry.vehicle])))
        left[entry.vehicle] -= kept[-1].most
    return kept
