"""Build a feasible solution route first, cluster second: a nearest-neighbour tour, split into trips and shifts."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.search.kernels.constants import NEVER
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute, Solution, all_modes, trips_of, unserved
from solver.search.splitting import Splitter
from solver.search.travel.neighbours import nearest_order, nearest_tour


def load_per_shift(problem: Problem, vehicle: int) -> float:
    """Roughly what one shift of the class collects, were there no deadhead between tasks."""
    tasks = problem.can_serve[vehicle]
    if not tasks.any():
        return 0.0
    service = problem.least_by_task(problem.allowed_service[vehicle])[tasks]
    haul = float((problem.least_by_task(problem.time_alone[vehicle])[tasks] - service).mean())
    payload = problem.vehicles[vehicle].payload
    trip = haul + payload * service.sum() / max(problem.loads[tasks].sum(), 1)
    return payload * problem.limit / max(trip, 1)


def _classes_by_value(problem: Problem) -> list[int]:
    """The vehicle classes, those that collect most for their cost first."""
    value = [load_per_shift(problem, v) / (vehicle.cost or 1) for v, vehicle in enumerate(problem.vehicles)]
    return sorted(range(len(value)), key=lambda vehicle: -value[vehicle])


def joined_trips(problem: Problem, shifts: Sequence[ShiftRoute]) -> np.ndarray:
    """The tasks of one class's shifts as one giant tour, each trip followed by the nearest that is left."""
    modes = all_modes(shifts)
    trips = [trip[:-1] for trip in trips_of(problem, modes)]
    return np.concatenate(nearest_order(problem, shifts[0].vehicle, trips)) if trips else modes


def _allowed_tour(problem: Problem, vehicle: int, shifts: Sequence[ShiftRoute]) -> np.ndarray:
    tour = joined_trips(problem, shifts)
    return tour[problem.allowed_service[vehicle, tour] < NEVER]


def first_solutions(problem: Problem) -> Iterator[Solution]:
    """One solution with each vehicle class given the first pick, since their values are only estimates."""
    order = _classes_by_value(problem)
    for first in order:
        yield construct(problem, order=sorted(order, key=lambda vehicle: vehicle != first))


def construct(problem: Problem, start: Solution = (), order: list[int] | None = None) -> Solution:
    """Split the shifts of `start` again, and give each class in turn all the work left that its count allows."""
    solution: list[ShiftRoute] = []
    order = order or _classes_by_value(problem)
    for turn, vehicle in enumerate(order):
        tour = _allowed_tour(problem, vehicle, [shift for shift in start if shift.vehicle == vehicle])
        later = [shift for shift in start if shift.vehicle in order[turn + 1 :]]
        left = np.setdiff1d(unserved(problem, (*solution, *later)), problem.tasks_in(tour))
        tour = np.concatenate((tour, nearest_tour(problem, vehicle, left[problem.can_serve[vehicle, left]])))
        shifts = Splitter(problem, vehicle, tour).within_limits() if len(tour) else ()
        if len(shifts) > problem.vehicles[vehicle].most:
            # What no later class can do goes first.
            urgency = problem.loads * np.where(problem.can_serve[order[turn + 1 :]].any(axis=0), 1e-3, 1.0)
            shifts = tuple(sorted(shifts, key=lambda shift: -urgency[problem.tasks_in(shift.modes)].sum()))
        solution += shifts[: problem.vehicles[vehicle].most]
    return tuple(solution)


def recut_infeasible(problem: Problem, solution: Solution) -> Solution:
    """Keep the feasible shifts and split the others again, as far as their classes' counts allow."""
    shifts: list[ShiftRoute] = []
    for number, vehicle in enumerate(problem.vehicles):
        own = [shift for shift in solution if shift.vehicle == number]
        tour = _allowed_tour(problem, number, [shift for shift in own if not shift.feasible])
        recut = Splitter(problem, number, tour).within_limits() if len(tour) else ()
        shifts += [*(shift for shift in own if shift.feasible), *recut][: vehicle.most]
    return tuple(shifts)
