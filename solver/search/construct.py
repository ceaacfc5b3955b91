"""A first feasible solution, from nothing or from the solution of a similar problem."""

import numpy as np

from solver.search.kernels.layout import NEVER
from solver.search.neighbours import nearest_tour
from solver.search.problem import Problem
from solver.search.solution import Shift, Solution, all_modes, measure, unserved
from solver.search.splitting import Splitter


def load_per_shift(problem: Problem, vehicle: int) -> float:
    """Roughly what one shift of the class collects, were there no deadhead between tasks."""
    tasks = problem.can_serve[vehicle]
    if not tasks.any():
        return 0.0
    service = problem.least_by_task(problem.allowed_service[vehicle])[tasks]
    haul = float((problem.least_by_task(problem.alone[vehicle])[tasks] - service).mean())
    payload = problem.vehicles[vehicle].payload
    trip = haul + payload * service.sum() / max(problem.loads[tasks].sum(), 1)
    return payload * problem.limit / max(trip, 1)


def by_value(problem: Problem) -> list[int]:
    """The vehicle classes, those that collect most for their cost first."""
    value = [load_per_shift(problem, v) / (vehicle.cost or 1) for v, vehicle in enumerate(problem.vehicles)]
    return sorted(range(len(value)), key=lambda vehicle: -value[vehicle])


def chain(problem: Problem, shifts: list[Shift]) -> np.ndarray:
    """The tasks of one class's shifts as a single order, each trip followed by the nearest left."""
    modes = all_modes(shifts)
    trips = [trip[:-1] for trip in np.split(modes, np.flatnonzero(modes >= problem.first_landfill) + 1)[:-1]]
    if problem.travel.full and trips:
        network, left, trips = problem.vehicles[shifts[0].vehicle].network, trips[1:], trips[:1]
        while left:
            starts = np.array([trip[0] for trip in left])
            gaps = problem.travel.between(network, np.full(len(left), trips[-1][-1]), starts)
            trips.append(left.pop(int(gaps.argmin())))
    return np.concatenate([modes[:0], *trips])


def construct(problem: Problem, start: Solution = ()) -> Solution:
    """Recut the shifts of `start`, then give each class in turn all the work left that its count allows."""
    solution: list[Shift] = []
    order = by_value(problem)
    for turn, vehicle in enumerate(order):
        tour = chain(problem, [shift for shift in start if shift.vehicle == vehicle])
        tour = tour[problem.allowed_service[vehicle, tour] < NEVER]
        spoken_for = tuple(shift for shift in start if shift.vehicle in order[turn:])
        left = unserved(problem, (*solution, *spoken_for))
        tour = np.concatenate((tour, nearest_tour(problem, vehicle, left[problem.can_serve[vehicle, left]])))
        shifts = Splitter(problem, vehicle, tour).within_limits() if len(tour) else ()
        if len(shifts) > problem.vehicles[vehicle].most:
            # What no later class can do goes first.
            urgency = problem.loads * np.where(problem.can_serve[order[turn + 1 :]].any(axis=0), 1e-3, 1.0)
            shifts = tuple(sorted(shifts, key=lambda shift: -urgency[problem.tasks_in(shift.modes)].sum()))
        solution += shifts[: problem.vehicles[vehicle].most]
    return tuple(solution)


def carry_over(problem: Problem, solution: Solution) -> Solution:
    """The same shifts, measured under another limit."""
    return tuple(measure(problem, shift.vehicle, shift.modes) for shift in solution)
