"""`CrewAssignment`, each task's crew, and helpers that add tasks to shifts or drop them without a search."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from solver.search.kernels.constants import NEVER, NONE
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute, Solution, measure, served, shift_of_task, trips_of, unserved

_MOVE_COST = 900.0  # in seconds. A change of day, which residents must be told of, costs twice as much.
_LOCK_COST = 1e8
_DROPPED_AT_ONCE = 0.02  # the share of its tasks that a shift gives up before it is measured again


class CrewAssignment(NamedTuple):
    """Which crew each task belongs to, and whether it is locked there."""

    own_crew: np.ndarray  # [task]: the crew, or NONE
    locked: np.ndarray  # [task]
    days: np.ndarray  # [crew]

    def move_costs(self, tasks: np.ndarray, shifts: Solution) -> np.ndarray:
        """[task, shift]: the cost of having it there. The last column is for a new shift."""
        crews = np.array([*(shift.crew for shift in shifts), NONE])
        return self._price(tasks[:, None], crews)

    def cost(self, problem: Problem, shifts: Solution) -> float:
        return sum(float(self._price(served(problem, [shift]), shift.crew).sum()) for shift in shifts)

    def broken_locks(self, problem: Problem, shifts: Solution) -> np.ndarray:
        """The locked tasks that could be served, and are not with their crew."""
        crews = np.array([*(shift.crew for shift in shifts), NONE])[shift_of_task(problem, shifts)[:-1]]
        return np.flatnonzero(self.locked & (crews != self.own_crew) & problem.servable)

    def _price(self, tasks: np.ndarray, crews: np.ndarray | int) -> np.ndarray:
        own, days = self.own_crew[tasks], np.append(self.days, 0)
        move = np.where(days[own] == days[crews], _MOVE_COST, 2 * _MOVE_COST)
        return np.where((own == NONE) | (own == crews), 0.0, np.where(self.locked[tasks], _LOCK_COST, move))


def keeping_only(problem: Problem, shift: ShiftRoute, keep: np.ndarray) -> ShiftRoute | None:
    """The shift with only the modes that `keep` marks, and the trips that still have a task. None if none has."""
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
    problem: Problem, assignment: CrewAssignment, places: np.ndarray, shifts: Solution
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
        belongs = (assignment.own_crew[left] == shift.crew) & problem.can_serve[shift.vehicle, left]
        taker[left[belongs]] = number
    return tuple(
        _with_tasks(problem, places, shift, added) if len(added := left[taker[left] == number]) else shift
        for number, shift in enumerate(shifts)
    )


def _with_tasks(problem: Problem, places: np.ndarray, shift: ShiftRoute, added: np.ndarray) -> ShiftRoute:
    """The shift with each added task put in after the nearest of its own."""
    own = served(problem, [shift])
    after = defaultdict(list)
    for task, anchor in zip(added, own[KDTree(places[own]).query(places[added])[1]], strict=True):
        modes = np.arange(problem.first_mode[task], problem.first_mode[task + 1])
        after[anchor].append(modes[problem.allowed_service[shift.vehicle, modes] < NEVER][0])
    merged = []
    for mode in shift.modes:
        merged += [mode, *after[problem.task_of[mode]]] if mode < problem.first_landfill else [mode]
    return measure(problem, shift.vehicle, np.array(merged, np.int32))._replace(crew=shift.crew)


def trim_to_limits(
    problem: Problem, assignment: CrewAssignment, places: np.ndarray, shift: ShiftRoute
) -> ShiftRoute | None:
    """The shift within its limits. It gives up newcomers first, then its outskirts, and locked tasks last."""
    cut: ShiftRoute | None = shift
    payload = problem.vehicles[shift.vehicle].payload
    middle = np.median(places[served(problem, [shift])], axis=0)
    while cut and not cut.feasible:
        spots = np.flatnonzero(cut.modes < problem.first_landfill)
        tasks, trip = problem.task_of[cut.modes[spots]], np.cumsum(cut.modes >= problem.first_landfill)[spots]
        overloaded = (np.bincount(trip, problem.loads[tasks]) > payload)[trip]
        remote = np.hypot(*(places[tasks] - middle).T)
        belongs = assignment.own_crew[tasks] == shift.crew
        order = np.lexsort((-remote, belongs, ~overloaded, assignment.locked[tasks]))
        keep = np.ones(len(cut.modes), bool)
        keep[spots[order[: 1 + int(_DROPPED_AT_ONCE * len(tasks))]]] = False
        cut = keeping_only(problem, cut, keep)
    return cut
