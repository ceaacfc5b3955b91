"""Step D of vehicle decomposition: route each partition, and move the borders until their times are alike."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from solver.methods.vda.workload import Partition, Workload
from solver.model.work import Watch
from solver.search.kernels.constants import NO_LIMIT
from solver.search.problem import Problem
from solver.search.shaping.town_graph import nearest_points
from solver.search.solution import measure
from solver.search.splitting import Splitter
from solver.search.travel.neighbours import nearest_tour
from solver.search.trip_ordering import TripOrderer

_PASSES = 6
_SWEEPS = 12
_NEIGHBOURS = 6
_ITERATIONS_PER_TASK = 25


def goodness(work: Workload, partitions: Sequence[Partition]) -> float:
    """The paper's SG: the squares of the times by which partitions miss their band."""
    if not work.timed:
        return 0.0
    return sum((one.shift.time - np.clip(one.shift.time, *work.band(one.entry))) ** 2 for one in partitions)


class Balancer:
    """Turns grown partitions into shifts whose times lie within their bands."""

    def __init__(
        self, problem: Problem, work: Workload, positions: np.ndarray, pool: Executor, watch: Watch
    ) -> None:
        self._problem, self._work, self._positions = problem, work, positions
        self._pool, self._watch = pool, watch
        problem.travel.prepare(_PASSES * 2 * _ITERATIONS_PER_TASK * problem.tasks, pool, watch)
        self._orderer = TripOrderer(problem, watch)
        counted = replace(problem, vehicles=tuple(one._replace(cost=1) for one in problem.vehicles))
        untimed = replace(counted, limit=NO_LIMIT, closes=np.full(len(problem.closes), NO_LIMIT))
        #: The limits under which landfill trips are put into a path: the true ones, or failing that none on time.
        self._splitting_problems = () if problem.one_trip else (counted, untimed)

    def balance(self, grown: Sequence[tuple[int, np.ndarray]]) -> list[Partition]:
        """`grown` is what `grow` returns. Each pass moves borders, routes, and corrects the estimated times."""
        entries, sets = [entry for entry, _ in grown], [tasks for _, tasks in grown]
        errors, passes = np.zeros(len(sets)), list[list[Partition]]()
        for _ in range(_PASSES):
            # Later passes only trim the borders, so that what was measured still holds.
            sets = self._swapped(entries, sets, errors, 1 if len(passes) > 1 else _SWEEPS)
            passes.append(partitions := list(self._pool.map(self._with_path, entries, sets)))
            too_few = sum(one.shift.time - self._work.band(one.entry)[1] for one in partitions) > 0
            if self._watch.cancelled or too_few or self._badness(partitions) == (0, 0):
                break
            estimates = [self._work.estimate(one.tasks, one.shift.vehicle)[-1] for one in partitions]
            errors = np.subtract([one.shift.time for one in partitions], estimates)
        return min(passes, key=self._badness)

    def _badness(self, partitions: list[Partition]) -> tuple[int, float]:
        return sum(not one.shift.feasible for one in partitions), goodness(self._work, partitions)

    def _with_path(self, entry: int, tasks: np.ndarray) -> Partition:
        """A rural postman's path, into which the landfill trips are then put."""
        problem, vehicle = self._problem, self._work.entries[entry].vehicle
        tour = nearest_tour(problem, vehicle, tasks)
        trip = self._orderer.shortened(vehicle, tour, _ITERATIONS_PER_TASK * len(tour))
        for limits in self._splitting_problems:
            if len(cut := Splitter(limits, vehicle, trip[:-1]).within_limits()) == 1:
                trip = cut[0].modes
                break
        shift = measure(problem, vehicle, trip)
        return Partition(entry, tasks, shift._replace(time=min(shift.time, 3 * problem.limit)))

    def _swapped(
        self, entries: list[int], sets: list[np.ndarray], errors: np.ndarray, sweeps: int
    ) -> list[np.ndarray]:
        """The partitions' tasks after so many sweeps over all pairs of neighbours. `errors` correct their estimates."""
        sets = [*sets]
        for _ in range(sweeps if len(sets) > 1 else 0):
            middles = np.array([self._positions[tasks].mean(axis=0) for tasks in sets])
            _, near = nearest_points(middles, _NEIGHBOURS + 1)
            pairs = {(min(a, b), max(a, b)) for a, row in enumerate(near.tolist()) for b in row if a != b}
            for a, b in sorted(pairs):
                both = [entries[a], entries[b]]
                sets[a], sets[b] = self._with_best_border(both, sets[a], sets[b], errors[[a, b]])
        return sets

    def _with_best_border(
        self, entries: list[int], first: np.ndarray, second: np.ndarray, errors: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Move the border between two partitions to where they miss their targets least."""
        work, positions, problem = self._work, self._positions, self._problem
        tasks, vehicles = np.concatenate((first, second)), [work.entries[entry].vehicle for entry in entries]
        only_first, only_second = (~work.can_serve[vehicle, tasks] for vehicle in reversed(vehicles))
        across = positions[tasks] @ (positions[second].mean(axis=0) - positions[first].mean(axis=0))
        tasks = tasks[np.lexsort((across, only_second.astype(int) - only_first))]
        misses = []
        for order, entry, vehicle, error in zip((tasks, tasks[::-1]), entries, vehicles, errors, strict=True):
            if problem.one_trip and not work.timed:
                misses.append((np.cumsum(problem.loads[order]) / problem.vehicles[vehicle].payload)[:-1] ** 2)
            else:
                misses.append((work.estimate(order, vehicle)[:-1] + error - sum(work.band(entry)) / 2) ** 2)
        least, most = max(only_first.sum(), 1), len(tasks) - max(only_second.sum(), 1)
        cut = least + int((misses[0] + misses[1][::-1])[least - 1 : most].argmin())
        return tasks[:cut], tasks[cut:]
