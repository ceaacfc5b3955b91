"""Step C of vehicle decomposition: grow partitions from seeds, over restricted streets first and then the rest."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial.distance import cdist

from solver.methods.vda.workload import Workload
from solver.model.geometry import points_from_distances
from solver.search.problem import Problem
from solver.search.shaping.bisection import order_along_widest_axis

#: Positions are worked out from the driving times to so many tasks.
_PIVOTS = 16
_DIMENSIONS = 3
#: Step C2 starts so many times the least number of partitions.
_MORE_THAN_NEEDED = 1.5
#: Step C4 fills them to this share.
_FILLED = 0.97
_RESEEDINGS = 4


def positions_by_road(problem: Problem) -> np.ndarray:
    """[task, 3]: points that lie about as far apart as the tasks do by road, so that a river parts them."""
    travel = problem.travel
    network = max(travel.networks, key=lambda one: len(one.heads))
    graph = csr_array((network.times + 1e-3, (network.tails, network.heads)), (network.vertices,) * 2)
    ends = travel.entries[problem.first_mode[:-1]], travel.exits[problem.first_mode[:-1]]
    columns, task = list[np.ndarray](), 0
    for _ in range(min(_PIVOTS, problem.tasks)):
        times = dijkstra(graph, directed=False, indices=ends[0][task])
        times[np.isinf(times)] = times[np.isfinite(times)].max()
        columns.append((times[ends[0]] + times[ends[1]]) / 2)
        task = int(np.min(columns, axis=0).argmax())
    return points_from_distances(np.column_stack(columns), _DIMENSIONS)


@dataclass
class _GrowingPartition:
    entry: int
    tasks: list[int]
    time: float = 0  # each as a share of what a partition holds
    load: float = 0

    @property
    def fill(self) -> float:
        return max(self.time, self.load)


def grow(work: Workload, positions: np.ndarray, mix: Sequence[int]) -> list[tuple[int, np.ndarray]]:
    """Each partition's entry of the preference list, and its tasks. Classes take turns from the smallest up."""
    classes = sorted(
        {entry.vehicle for entry, count in zip(work.entries, mix, strict=True) if count},
        key=lambda vehicle: (-work.can_serve[vehicle].sum(), work.problem.vehicles[vehicle].payload),
    )
    slots = np.repeat(np.arange(len(mix)), mix).tolist()
    waiting = {vehicle: [at for at in slots if work.entries[at].vehicle == vehicle] for vehicle in classes}
    free, grown = work.can_serve[classes].any(axis=0), list[_GrowingPartition]()
    for turn, vehicle in enumerate(classes):
        last = turn == len(classes) - 1
        restricted = ~work.can_serve[classes[turn + 1 :]].any(axis=0)  # no later class may serve these
        tasks = np.flatnonzero(free & restricted & work.can_serve[vehicle])
        if last:
            entries = [entry for one in classes for entry in waiting[one]]
        elif len(tasks):
            count = math.ceil(_MORE_THAN_NEEDED * work.partitions(tasks, waiting[vehicle][0]))
            entries, waiting[vehicle] = waiting[vehicle][:count], waiting[vehicle][count:]
        else:
            continue
        new = _seeded(work, positions, entries, tasks)
        for partition in new:
            free[partition.tasks] = False
        if not last:
            _fill(work, positions, new, free, _FILLED)
        grown += new
    _fill(work, positions, grown, free, math.inf)
    return [(one.entry, np.array(one.tasks)) for one in grown if one.tasks]


def _seeded(
    work: Workload, positions: np.ndarray, entries: list[int], tasks: np.ndarray
) -> list[_GrowingPartition]:
    """Seeds start evenly through the work, and move to the middles of what grows from them."""
    entries, partitions = entries[: len(tasks)], list[_GrowingPartition]()
    seeds = _bisection_seeds(positions[tasks], len(entries))
    for _ in range(_RESEEDINGS if entries else 0):
        partitions = [_GrowingPartition(entry, []) for entry in entries]
        _fill(work, positions, partitions, np.isin(np.arange(len(positions)), tasks), math.inf, seeds)
        pairs = zip(partitions, seeds, strict=True)
        seeds = np.array([positions[one.tasks].mean(axis=0) if one.tasks else old for one, old in pairs])
    return partitions


def _bisection_seeds(points: np.ndarray, count: int) -> np.ndarray:
    if count < 2:
        return points.mean(axis=0, keepdims=True) if count else points
    points, half = points[order_along_widest_axis(points)], count // 2
    cut = len(points) * half // count
    return np.vstack((_bisection_seeds(points[:cut], half), _bisection_seeds(points[cut:], count - half)))


def _fill(
    work: Workload,
    positions: np.ndarray,
    partitions: list[_GrowingPartition],
    free: np.ndarray,
    full: float,
    seeds: np.ndarray | None = None,
) -> None:
    """The emptiest partition takes the free task nearest its seed, until all are `full` or nothing is left."""
    if seeds is None:
        partitions = [one for one in partitions if one.tasks]
        seeds = np.array([positions[one.tasks].mean(axis=0) for one in partitions])
    queues, sizes = {}, {}
    for number, partition in enumerate(partitions):
        vehicle = work.entries[partition.entry].vehicle
        if len(own := np.flatnonzero(free & work.can_serve[vehicle])):
            order = own[cdist(seeds[number : number + 1], positions[own])[0].argsort(kind="stable")]
            queues[number] = iter(order.astype(np.int32))
            whole = work.figures(own, partition.entry)
            seconds = whole.time_for_work(whole.trips)
            sizes[number] = vehicle, max(seconds, 1), whole.payload * whole.trips
    heap = sorted((partitions[number].fill, number) for number in queues)
    while heap and heap[0][0] < full:
        number = heapq.heappop(heap)[1]
        if (task := next((task for task in queues[number] if free[task]), None)) is not None:
            partition, (vehicle, seconds, payloads) = partitions[number], sizes[number]
            time = partition.time + work.times[vehicle, task] / seconds
            load = partition.load + work.problem.loads[task] / payloads
            if max(time, load) <= full + 1e-9:
                partition.time, partition.load, free[task] = time, load, False
                partition.tasks.append(int(task))
                heapq.heappush(heap, (partition.fill, number))
