"""Which crew each task belongs to, what moving it costs, and the rough ways to put tasks in and take them out."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from solver.search.kernels.constants import NEVER, NONE
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute, Solution, measure, served, shift_of_task, trips_of, unserved

#: In seconds. A change of day, which residents must be told of, costs twice as much.
_A_MOVE, _A_LOCK = 900.0, 1e8
_SHED_AT_ONCE = 0.02


class CrewAssignment(NamedTuple):
    own_crew: np.ndarray  # [task]: the crew, or NONE
    locked: np.ndarray  # [task]
    days: np.ndarray  # [crew]

    def pull(self, tasks: np.ndarray, shifts: Solution) -> np.ndarray:
        crews = np.array([*(shift.crew for shift in shifts), NONE])
        return self._price(tasks[:, None], crews)

    def cost(self, problem: Problem, shifts: Solution) -> float:
        return sum(float(self._price(served(problem, [shift]), shift.crew).sum()) for shift in shifts)

    def broken_locks(self, problem: Problem, shifts: Solution) -> np.ndarray:
        """The locked tasks that could be served, and are not with their crew."""
        crews = np.array([*(shift.crew for shift in shifts), NONE])[shift_of_task(problem, shifts)[:-1]]
        return np.flatnonzero(self.locked & (crews != self.own_crew) & problem.can_serve.any(axis=0))

    def _price(self, tasks: np.ndarray, crews: np.ndarray | int) -> np.ndarray:
        home, days = self.own_crew[tasks], np.append(self.days, 0)
        price = np.where(self.locked[tasks], _A_LOCK, _A_MOVE * (1 + (days[home] != days[crews])))
        return price * ((home != NONE) & (home != crews))


def keeping_only(problem: Problem, shift: ShiftRoute, keep: np.ndarray) -> ShiftRoute | None:
    """`keep` tells by place in the shift's modes which stay. A trip with no task left goes too."""
    modes = shift.modes[keep | (shift.modes >= problem.first_landfill)]
    trips = [trip for trip in trips_of(problem, modes) if len(trip) > 1]
    if not trips:
        return None
    return measure(problem, shift.vehicle, np.concatenate(trips))._replace(crew=shift.crew)


def nearest_owner(problem: Problem, places: np.ndarray, owner: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """[task]: its owner, or else that of the nearest task whose owner's class may serve it; NONE if there is none."""
    found, metres = owner.copy(), np.where(owner == NONE, np.inf, -1)
    for vehicle in np.unique(classes):
        anchors = np.flatnonzero((owner != NONE) & (classes[owner] == vehicle))
        if len(anchors) and len(tasks := np.flatnonzero((owner == NONE) & problem.can_serve[vehicle])):
            gaps, nearest = KDTree(places[anchors]).query(places[tasks])
            closer = gaps < metres[tasks]
            found[tasks[closer]], metres[tasks[closer]] = owner[anchors[nearest[closer]]], gaps[closer]
    return found


def assign_unserved(
    problem: Problem, claims: CrewAssignment, places: np.ndarray, shifts: Solution
) -> Solution:
    """Each unserved task joins its own crew, or else the nearest that may serve it, whatever limits that breaks.

    A shift that takes none in is the same object as before.
    """
    left = unserved(problem, shifts)
    if not shifts or not len(left):
        return shifts
    classes = np.array([shift.vehicle for shift in shifts])
    taker = nearest_owner(problem, places, shift_of_task(problem, shifts)[:-1], classes)
    for number, shift in enumerate(shifts):
        taker[left[(claims.own_crew[left] == shift.crew) & problem.can_serve[shift.vehicle, left]]] = number
    return tuple(
        _with_tasks(problem, places, shift, added) if len(added := left[taker[left] == number]) else shift
        for number, shift in enumerate(shifts)
    )


def _with_tasks(problem: Problem, places: np.ndarray, shift: ShiftRoute, added: np.ndarray) -> ShiftRoute:
    own = served(problem, [shift])
    after = defaultdict(list)
    for task, anchor in zip(added, own[KDTree(places[own]).query(places[added])[1]], strict=True):
        modes = np.arange(problem.first_mode[task], problem.first_mode[task + 1])
        after[anchor].append(modes[problem.allowed_service[shift.vehicle, modes] < NEVER][0])
    merged = [
        one
        for mode in shift.modes
        for one in (mode, *(after.get(problem.task_of[mode], ()) if mode < problem.first_landfill else ()))
    ]
    return measure(problem, shift.vehicle, np.array(merged, np.int32))._replace(crew=shift.crew)


def trim_to_limits(
    problem: Problem, claims: CrewAssignment, places: np.ndarray, shift: ShiftRoute
) -> ShiftRoute | None:
    """The shift within its limits. It gives up newcomers first, then its outskirts, and locked tasks last."""
    cut: ShiftRoute | None = shift
    payload, middle = (
        problem.vehicles[shift.vehicle].payload,
        np.median(places[served(problem, [shift])], axis=0),
    )
    while cut and not cut.feasible:
        spots = np.flatnonzero(cut.modes < problem.first_landfill)
        tasks, trip = problem.task_of[cut.modes[spots]], np.cumsum(cut.modes >= problem.first_landfill)[spots]
        overloaded = (np.bincount(trip, problem.loads[tasks]) > payload)[trip]
        remote = np.hypot(*(places[tasks] - middle).T)
        order = np.lexsort((-remote, claims.own_crew[tasks] == shift.crew, ~overloaded, claims.locked[tasks]))
        keep = np.ones(len(cut.modes), bool)
        keep[spots[order[: 1 + int(_SHED_AT_ONCE * len(tasks))]]] = False
        cut = keeping_only(problem, cut, keep)
    return cut
