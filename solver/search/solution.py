"""What every method returns: for each shift, its vehicle class and its modes in order."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.search.kernels.layout import NONE
from solver.search.problem import Problem


class Shift(NamedTuple):
    vehicle: int
    modes: np.ndarray  # tasks' modes, with a landfill's after each trip
    time: int  # travel and service
    feasible: bool = True
    crew: int = NONE  # which of an earlier plan's shifts it carries on, if that matters


#: Tasks that are in no shift are unserved.
Solution = tuple[Shift, ...]


class Rank(NamedTuple):
    """The aims in their order, so that a smaller rank is a better solution."""

    unserved_load: int
    unserved_tasks: int
    truck_cost: float
    shift_cost: float
    time: int


def measure(problem: Problem, vehicle: int, modes: np.ndarray) -> Shift:
    """Time a sequence of modes, and hold it against the payload, the limit and closing times."""
    depot = np.array([problem.depot])
    network = problem.vehicles[vehicle].network
    links = problem.travel.between(network, np.concatenate((depot, modes)), np.concatenate((modes, depot)))
    clock = np.cumsum(links[:-1] + problem.allowed_service[vehicle, modes])
    time = int(clock[-1] + links[-1])
    unloads = modes >= problem.first_landfill
    loads = np.zeros(len(modes), np.int64)
    loads[~unloads] = problem.loads[problem.tasks_in(modes)]
    feasible = (
        time <= problem.limit
        and np.diff(np.cumsum(loads)[unloads], prepend=0).max() <= problem.vehicles[vehicle].payload
        and (clock[unloads] <= problem.closes[modes[unloads] - problem.first_landfill]).all()
    )
    return Shift(vehicle, modes, time, bool(feasible))


def all_modes(shifts: Iterable[Shift]) -> np.ndarray:
    return np.concatenate([np.empty(0, np.int32), *(shift.modes for shift in shifts)], dtype=np.int32)


def trips_of(problem: Problem, modes: np.ndarray) -> list[np.ndarray]:
    """A sequence of modes cut after each landfill."""
    return np.split(modes, np.flatnonzero(modes >= problem.first_landfill) + 1)[:-1]


def served(problem: Problem, solution: Iterable[Shift]) -> np.ndarray:
    return problem.tasks_in(all_modes(solution))


def unserved(problem: Problem, solution: Solution) -> np.ndarray:
    """The tasks that are left out although some class could do them."""
    left = problem.can_serve.sum(axis=0) > 0
    left[served(problem, solution)] = False
    return np.flatnonzero(left)


def fleet(problem: Problem, solution: Solution) -> list[int]:
    """The shifts of each vehicle class."""
    return np.bincount([shift.vehicle for shift in solution], minlength=len(problem.vehicles)).tolist()


def fleet_cost(problem: Problem, shifts: Sequence[int]) -> tuple[float, float]:
    pairs = list(zip(problem.vehicles, shifts, strict=True))
    trucks = sum(vehicle.cost * -(-count // problem.days) for vehicle, count in pairs)
    return round(trucks, 6), round(sum(vehicle.cost * count for vehicle, count in pairs), 6)


def rank(problem: Problem, solution: Solution) -> Rank:
    done = served(problem, solution)
    return Rank(
        int(problem.loads.sum() - problem.loads[done].sum()),
        problem.tasks - len(done),
        *fleet_cost(problem, fleet(problem, solution)),
        sum(shift.time + problem.overhead for shift in solution),
    )


def is_feasible(solution: Iterable[Shift]) -> bool:
    return all(shift.feasible for shift in solution)


def has_the_payload(problem: Problem, solution: Solution) -> bool:
    """Whether its trips could carry its loads between them."""
    payloads = (
        problem.vehicles[s.vehicle].payload * (s.modes >= problem.first_landfill).sum() for s in solution
    )
    return bool(0.998 * sum(payloads) >= problem.loads[served(problem, solution)].sum())
