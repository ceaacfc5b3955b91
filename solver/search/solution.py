"""Solutions, which every method returns, and the functions that time, check and rank them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.search.costs.forecast import forecast
from solver.search.kernels.constants import NEVER, NONE
from solver.search.problem import Problem


class ShiftRoute(NamedTuple):
    """One shift of a solution: its vehicle class and its modes in order."""

    vehicle: int
    modes: np.ndarray  # tasks' modes, with a landfill's after each trip
    time: int  # travel and service
    feasible: bool = True
    crew: int = NONE  # which of an earlier plan's shifts it carries on, if that matters
    day: int = NONE  # from 0, once its territory lies in a day's zone
    reserve: int = 0  # how much less time it has to spare on a bad day than on the average one

    @property
    def bad_day_time(self) -> int:
        return self.time + max(self.reserve, 0)


#: Tasks that are in no shift are unserved.
Solution = tuple[ShiftRoute, ...]
#: The number of shifts of each vehicle class.
Fleet = tuple[int, ...]


class Rank(NamedTuple):
    """The aims in order of importance. A smaller rank is a better solution."""

    unserved_load: int
    unserved_tasks: int
    truck_cost: float
    shift_cost: float
    time: int  # of work: all but the breaks

    @property
    def without_time(self) -> tuple[int, int, float, float]:
        """The aims that come before time: what is left unserved, and the cost of the fleet."""
        return self[:4]


def clock_of(problem: Problem, vehicle: int, modes: np.ndarray) -> tuple[np.ndarray, int]:
    """The time at the end of each mode, and the time back at the depot."""
    depot = np.array([problem.depot])
    network = problem.vehicles[vehicle].network
    links = problem.travel.between(network, np.concatenate((depot, modes)), np.concatenate((modes, depot)))
    clock = np.cumsum(links[:-1] + problem.allowed_service[vehicle, modes])
    return clock, int(clock[-1] + links[-1])


def measure(problem: Problem, vehicle: int, modes: np.ndarray, reserve: int | None = None) -> ShiftRoute:
    """Time a sequence of modes, and check it against the payload, the limit and closing times.

    If the problem asks for shifts to be on time, the last two must hold on a bad day too. That day is forecast,
    unless its `reserve` is given.
    """
    clock, time = clock_of(problem, vehicle, modes)
    unloads = modes >= problem.first_landfill
    before_closing = problem.closes[modes[unloads] - problem.first_landfill] - clock[unloads]
    spare = min(problem.limit - time, before_closing.min())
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
    """The load of each trip in a sequence of modes."""
    unloads, loads = modes >= problem.first_landfill, np.zeros(len(modes), np.int64)
    loads[~unloads] = problem.loads[problem.tasks_in(modes)]
    return np.diff(np.cumsum(loads)[unloads], prepend=0)


def within_payload(problem: Problem, shift: ShiftRoute) -> bool:
    return bool(trip_loads(problem, shift.modes).max() <= problem.vehicles[shift.vehicle].payload)


def remeasure(problem: Problem, shift: ShiftRoute, reserve: int | None = None) -> ShiftRoute:
    """The same shift, crew and day, measured afresh."""
    return measure(problem, shift.vehicle, shift.modes, reserve)._replace(crew=shift.crew, day=shift.day)


def remeasure_all(problem: Problem, solution: Solution) -> Solution:
    return tuple(remeasure(problem, shift) for shift in solution)


def mean_violation(problem: Problem, solution: Solution) -> float:
    """The shares by which the mean shift is over its time limit and over its payload, added up."""
    total = 0.0
    for shift in (shift for shift in solution if not shift.feasible):
        fullness = trip_loads(problem, shift.modes) / problem.vehicles[shift.vehicle].payload
        total += max(shift.time / problem.limit - 1, 0)
        total += np.maximum(fullness - 1, 0).mean()
    return total / len(solution)


def all_modes(shifts: Iterable[ShiftRoute]) -> np.ndarray:
    return np.concatenate([np.empty(0, np.int32), *(shift.modes for shift in shifts)], dtype=np.int32)


def trips_of(problem: Problem, modes: np.ndarray) -> list[np.ndarray]:
    """A sequence of modes cut after each landfill."""
    return np.split(modes, np.flatnonzero(modes >= problem.first_landfill) + 1)[:-1]


def served(problem: Problem, solution: Iterable[ShiftRoute]) -> np.ndarray:
    """The tasks that these shifts serve, in order."""
    return problem.tasks_in(all_modes(solution))


def load_of(problem: Problem, shifts: Iterable[ShiftRoute]) -> int:
    return int(problem.loads[served(problem, shifts)].sum())


def shift_of_task(problem: Problem, solution: Solution) -> np.ndarray:
    """[task + 1]: the shift that serves it, or NONE. The extra element makes the index NONE give NONE."""
    owner = np.full(problem.tasks + 1, NONE)
    for number, shift in enumerate(solution):
        owner[problem.tasks_in(shift.modes)] = number
    return owner


def unserved(problem: Problem, solution: Solution) -> np.ndarray:
    """The tasks that are left out although some class could do them."""
    left = problem.servable.copy()
    left[served(problem, solution)] = False
    return np.flatnonzero(left)


def fleet_of(problem: Problem, solution: Solution) -> list[int]:
    """The number of shifts of each vehicle class."""
    return np.bincount([shift.vehicle for shift in solution], minlength=len(problem.vehicles)).tolist()


def fleet_cost(problem: Problem, shifts: Sequence[int]) -> tuple[float, float]:
    """The cost of the trucks that so many shifts of each class need, and the cost of the shifts."""

    def cost(counts: Sequence[int]) -> float:
        return round(sum(one.cost * count for one, count in zip(problem.vehicles, counts, strict=True)), 6)

    return cost(problem.trucks_for(shifts)), cost(shifts)


def rank(problem: Problem, solution: Solution) -> Rank:
    done = served(problem, solution)
    unserved_load = int(problem.loads.sum() - problem.loads[done].sum())
    time = sum(shift.time + problem.overhead for shift in solution)
    fleet = fleet_cost(problem, fleet_of(problem, solution))
    return Rank(unserved_load, problem.tasks - len(done), *fleet, time)


def is_feasible(solution: Iterable[ShiftRoute]) -> bool:
    return all(shift.feasible for shift in solution)


def has_enough_trips(problem: Problem, solution: Solution) -> bool:
    """Whether the solution's trips could carry its loads between them."""
    room = sum(problem.payloads[one.vehicle] * len(trips_of(problem, one.modes)) for one in solution)
    return bool(0.998 * room >= load_of(problem, solution))
