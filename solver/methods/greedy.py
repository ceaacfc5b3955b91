"""Greedy construction of shifts, one nearest task at a time. Path scanning and the nearest procedure share it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.model.work import Watch
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.kernels.travel.nearest_fitting import nearest_fitting
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute, Solution, measure, served
from solver.search.travel.neighbours import entrances_to


class TruckState(NamedTuple):
    """The truck that is choosing its next task: its vehicle class, and the load on board."""

    vehicle: int
    load: int


#: Picks one of several modes that are equally near.
Choose = Callable[[np.ndarray, TruckState], int]


def build_greedily(problem: Problem, choose: Choose, watch: Watch, *, looks_further: bool) -> Solution:
    """Larger classes take all that they may, and smaller ones the rest, such as the narrow streets.

    When the nearest task does not fit, a truck that `looks_further` takes the nearest that does. Another unloads.
    """
    order = sorted(range(len(problem.vehicles)), key=lambda vehicle: -problem.vehicles[vehicle].payload)
    solution: list[ShiftRoute] = []
    for turn, vehicle in enumerate(order):
        left = problem.can_serve[vehicle].copy()
        left[served(problem, solution)] = False
        most = problem.vehicles[vehicle].most
        own = left & ~problem.can_serve[order[turn + 1 :]].any(axis=0)
        builder = partial(_Builder, problem, vehicle, choose, looks_further)
        shifts, shared = builder(left).shifts(most, watch), left & ~own
        if shared.any() and not np.isin(np.flatnonzero(own), served(problem, shifts)).all():
            # The class has run out of trucks, so what no later class can do has to go first.
            shifts = builder(own).shifts(most, watch)
            shifts += builder(shared).shifts(most - len(shifts), watch)
        solution += shifts
    return tuple(solution)


class _Builder:
    def __init__(
        self, problem: Problem, vehicle: int, choose: Choose, looks_further: bool, tasks: np.ndarray
    ) -> None:
        self._problem, self._vehicle = problem, vehicle
        self._choose, self._looks_further = choose, looks_further
        travel, end, network = problem.travel, problem.first_landfill, problem.vehicles[vehicle].network
        self._graph = travel.networks[network].graph
        self._service = problem.allowed_service[vehicle].astype(np.int64)
        #: [task's mode, landfill]: from the end of the task until the truck is empty
        self._emptying = travel.to_site[network, :end, :-1] + self._service[end:-1]
        self._home = travel.to_site[network, end:-1, -1]
        #: [landfill]: whether a truck can go on collecting from there
        self._onward = travel.from_site[network, :end, :-1].min(axis=0, initial=NEVER) < NEVER
        wanted = tasks[problem.task_of] & (self._service[:end] < NEVER)
        self._entrances, self._frontier = entrances_to(problem, np.flatnonzero(wanted))
        self._found = np.empty(end, np.int32)

        def latest(limit: int) -> np.ndarray:
            slack = (np.minimum(problem.closes, limit - self._home) - self._emptying).max(axis=1)
            return np.where(wanted, slack - self._service[:end], -1)

        #: [task's mode]: the latest that it may start: within the limit, with the grace, and at all
        self._latest = (
            latest(problem.limit - problem.method_settings.grace),
            latest(problem.limit),
            np.where(wanted, NO_LIMIT, -1),
        )

    def shifts(self, most: int, watch: Watch) -> list[ShiftRoute]:
        shifts: list[ShiftRoute] = []
        while len(shifts) < most and (modes := self._shift()):
            watch.raise_if_cancelled()
            shifts.append(measure(self._problem, self._vehicle, np.array(modes, np.int32)))
        return shifts

    def _shift(self) -> list[int]:
        """After each trip the truck goes to the nearest landfill; after the last, to the best on its way home."""
        problem, modes = self._problem, list[int]()
        site, last, clock = problem.depot, problem.depot, 0
        while True:
            trip, ends = self._trip(site, clock)
            if not trip:
                break
            modes += [site, *trip]
            empty = ends + self._emptying[trip[-1]]
            back = np.where(empty <= problem.closes, empty + self._home, NEVER)
            open_ones = np.where((back <= problem.limit) & self._onward, empty, NEVER)
            site, last = (problem.first_landfill + int(times.argmin()) for times in (open_ones, back))
            if problem.one_trip or (clock := int(open_ones.min())) >= NEVER:
                break
        return [*modes[1:], last] if modes else []

    def _trip(self, site: int, clock: int) -> tuple[list[int], int]:
        """The modes of one trip from `site`, and the time at its end.

        The grace is for one more task on a trip that is under way, or for one that needs a shift to itself.
        """
        problem, (usual, with_grace, ever) = self._problem, self._latest
        trip, room = list[int](), problem.vehicles[self._vehicle].payload
        while True:
            latest, at = with_grace if trip else usual, trip[-1] if trip else site
            if trip and not self._looks_further:
                modes, way = self._nearest(ever, at, 0, np.iinfo(np.int64).max)
                has_room = problem.loads[problem.task_of[modes]] <= room
                modes = modes[has_room & (clock + way <= latest[modes])]
            else:
                modes, way = self._nearest(latest, at, clock, room)
            if not len(modes) and at == problem.depot:
                modes, way = self._nearest(with_grace, at, clock, room)
            if not len(modes):
                return trip, clock
            truck = TruckState(self._vehicle, problem.vehicles[self._vehicle].payload - room)
            mode = int(modes[0]) if len(modes) == 1 else self._choose(np.sort(modes), truck)
            in_the_grace = clock + way > usual[mode]
            trip.append(mode)
            clock, room = clock + way + int(self._service[mode]), room - self._take(mode)
            if in_the_grace:
                return trip, clock

    def _nearest(self, latest: np.ndarray, after: int, clock: int, room: int) -> tuple[np.ndarray, int]:
        """The nearest modes that fit `room` and can start by `latest`, and the time to reach them."""
        state = int(self._problem.travel.exits[after]), int(clock), int(room)
        count, way = nearest_fitting(
            self._graph, self._frontier, self._entrances, self._problem.loads, latest, state, self._found
        )
        return self._found[:count], way

    def _take(self, mode: int) -> int:
        """Mark the mode's task as served, and return its load."""
        problem = self._problem
        task = problem.task_of[mode]
        for other in range(problem.first_mode[task], problem.first_mode[task + 1]):
            self._frontier.weight[problem.travel.entries[other]] -= self._latest[-1][other] > 0
            for latest in self._latest:
                latest[other] = -1
        return int(problem.loads[task])
