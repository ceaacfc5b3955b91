"""What every method returns: for each shift, its vehicle class and its modes in order."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.search.costs.forecast import forecast
from solver.search.kernels.layout import NEVER, NONE
from solver.search.problem import Problem


class ShiftRoute(NamedTuple):
    vehicle: int
    modes: np.ndarray  # tasks' modes, with a landfill's after each trip
    time: int  # travel and service
    feasible: bool = True
    crew: int = NONE  # which of an earlier plan's shifts it carries on, if that matters
    day: int = NONE  # from 0, once its territory lies in a day's zone
    reserve: int = 0  # how much less time it has to spare on a bad day than on the average one


#: Tasks that are in no shift are unserved.
Solution = tuple[ShiftRoute, ...]


class Rank(NamedTuple):
    """The aims in their order, so that a smaller rank is a better solution."""

    unserved_load: int
    unserved_tasks: int
    truck_cost: float
    shift_cost: float
    time: int  # of work: all but the breaks


def clock_of(problem: Problem, vehicle: int, modes: np.ndarray) -> tuple[np.ndarray, int]:
    """The time at the end of each mode, and back at the depot."""
    depot = np.array([problem.depot])
    network = problem.vehicles[vehicle].network
    links = problem.travel.between(network, np.concatenate((depot, modes)), np.concatenate((modes, depot)))
    clock = np.cumsum(links[:-1] + problem.allowed_service[vehicle, modes])
    return clock, int(clock[-1] + links[-1])


def measure(problem: Problem, vehicle: int, modes: np.ndarray, reserve: int | None = None) -> ShiftRoute:
    """Time a sequence of modes, and hold it against the payload, the limit and closing times.

    Where the problem asks for that, it must keep to the last two on a bad day too. That is forecast, unless its
    `reserve` is known.
    """
    clock, time = clock_of(problem, vehicle, modes)
    unloads = modes >= problem.first_landfill
    spare = min(
        problem.limit - time, (problem.closes[modes[unloads] - problem.first_landfill] - clock[unloads]).min()
    )
    if not problem.on_time or time >= NEVER:
        reserve = 0
    elif reserve is None:
        reserve = int(spare - forecast(problem, vehicle, modes, clock, time).spare(problem))
    shift = ShiftRoute(vehicle, modes, time, reserve=reserve)
    return shift._replace(feasible=bool(spare >= max(reserve, 0)) and within_payload(problem, shift))


def bad_day_excess(problem: Problem, vehicle: int, modes: np.ndarray) -> int:
    """By how much a shift is too long to be on time as often as is asked; negative if it has time to spare."""
    return -forecast(problem, vehicle, modes, *clock_of(problem, vehicle, modes)).spare(problem)


def trip_loads(problem: Problem, modes: np.ndarray) -> np.ndarray:
    unloads, loads = modes >= problem.first_landfill, np.zeros(len(modes), np.int64)
    loads[~unloads] = problem.loads[problem.tasks_in(modes)]
    return np.diff(np.cumsum(loads)[unloads], prepend=0)


def within_payload(problem: Problem, shift: ShiftRoute) -> bool:
    """Whether every trip is within the payload."""
    return bool(trip_loads(problem, shift.modes).max() <= problem.vehicles[shift.vehicle].payload)


def remeasure(problem: Problem, shift: ShiftRoute, reserve: int | None = None) -> ShiftRoute:
    """The same shift, crew and day, measured afresh."""
    return measure(problem, shift.vehicle, shift.modes, reserve)._replace(crew=shift.crew, day=shift.day)


def all_modes(shifts: Iterable[ShiftRoute]) -> np.ndarray:
    return np.concatenate([np.empty(0, np.int32), *(shift.modes for shift in shifts)], dtype=np.int32)


def trips_of(problem: Problem, modes: np.ndarray) -> list[np.ndarray]:
    """A sequence of modes cut after each landfill."""
    return np.split(modes, np.flatnonzero(modes >= problem.first_landfill) + 1)[:-1]


def served(problem: Problem, solution: Iterable[ShiftRoute]) -> np.ndarray:
    return problem.tasks_in(all_modes(solution))


def unserved(problem: Problem, solution: Solution) -> np.ndarray:
    """The tasks that are left out although some class could do them."""
    left = problem.can_serve.sum(axis=0) > 0
    left[served(problem, solution)] = False
    return np.flatnonzero(left)


def fleet_of(problem: Problem, solution: Solution) -> list[int]:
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
        *fleet_cost(problem, fleet_of(problem, solution)),
        sum(shift.time + problem.overhead for shift in solution),
    )


def is_feasible(solution: Iterable[ShiftRoute]) -> bool:
    return all(shift.feasible for shift in solution)


def has_enough_trips(problem: Problem, solution: Solution) -> bool:
    """Whether its trips could carry its loads between them."""
    payloads = (
        problem.vehicles[s.vehicle].payload * (s.modes >= problem.first_landfill).sum() for s in solution
    )
    return bool(0.998 * sum(payloads) >= problem.loads[served(problem, solution)].sum())
