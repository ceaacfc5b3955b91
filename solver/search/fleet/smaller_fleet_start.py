"""Build the start of a fleet-reduction trial: the same work in fewer shifts or trips, whatever limits that breaks."""

from collections.abc import Sequence

import numpy as np

from solver.search.annealer import RouteAnnealer, Subproblem
from solver.search.construct import joined_trips
from solver.search.parallel_annealer import ParallelAnnealer
from solver.search.penalties import Penalties
from solver.search.problem import Problem
from solver.search.solution import (
    ShiftRoute,
    Solution,
    all_modes,
    fleet_of,
    has_enough_trips,
    measure,
    served,
    trip_loads,
    trips_of,
    unserved,
)
from solver.search.splitting import Splitter
from solver.search.travel.neighbours import nearest_tour

#: Trips of fewer tasks than this come and go in single iterations, and need no trial.
_LONG_TRIP = 20
#: How full the other trips may become for one to be given up.
_FULLEST = 0.995
#: Tasks are reinserted under penalties this low, so that they go somewhere near, and not to wherever there is room.
_INSERTION_PENALTY = 0.1


def smaller_fleet_start(
    annealer: ParallelAnnealer, solution: Solution, counts: Sequence[int]
) -> Solution | None:
    """All the work in so many shifts of each class."""
    problem = annealer.problem
    left = unserved(problem, solution)
    if len(counts) > 1:
        return _insert_unserved(annealer, _kept_shifts(problem, solution, counts, annealer.rng))
    if problem.travel.full and not len(left) and len(solution) - counts[0] <= 1:
        start = _insert_unserved(annealer, _kept_shifts(problem, solution, counts, annealer.rng))
        if start and has_enough_trips(problem, start):
            return start
    return _recut(problem, 0, solution, left, counts[0])


def fewer_trips_start(annealer: ParallelAnnealer, solution: Solution) -> Solution | None:
    """The lightest trip shared out among the others, if they have the room."""
    problem = annealer.problem
    trips = [(owner, trip) for owner, shift in enumerate(solution) for trip in trips_of(problem, shift.modes)]
    if not problem.travel.full or problem.tasks < _LONG_TRIP * len(trips) or len(unserved(problem, solution)):
        return None
    owners = np.array([owner for owner, _ in trips], int)
    loads = trip_loads(problem, all_modes(solution))
    payloads = problem.payloads[[solution[owner].vehicle for owner in owners]]
    # Where shifts are counted, a shift's only trip goes with the fleet.
    spare = np.bincount(owners)[owners] > (0 if problem.one_trip else 1)
    spare &= loads.sum() <= _FULLEST * (payloads.sum() - payloads)
    if not spare.any():
        return None
    number, trip = trips[int(np.where(spare, loads / payloads, np.inf).argmin())]
    rest = [other for owner, other in trips if owner == number and other is not trip]
    shorter = [measure(problem, solution[number].vehicle, np.concatenate(rest))] if rest else []
    without_trip = (*solution[:number], *shorter, *solution[number + 1 :])
    return _insert_unserved(annealer, without_trip, new_trips=False)


def _kept_shifts(
    problem: Problem, solution: Solution, counts: Sequence[int], rng: np.random.Generator
) -> Solution:
    """So many shifts of each class: the old ones most worth keeping, and new ones cut from what they leave."""
    kept: list[ShiftRoute] = []
    for vehicle, count in enumerate(counts):
        own = [shift for shift in solution if shift.vehicle == vehicle]
        others = [other for other, number in enumerate(counts) if number and other != vehicle]
        # Shifts with work that no other class can do stay, and of the rest the longer ones.
        needed = problem.can_serve[others].sum(axis=0) == 0 if others else np.zeros(problem.tasks, bool)
        worth = [(needed[served(problem, [shift])].sum(), shift.time * rng.uniform(0.9, 1)) for shift in own]
        kept += [own[place] for place in sorted(range(len(own)), key=worth.__getitem__, reverse=True)[:count]]
    for vehicle, (wanted, has) in enumerate(zip(counts, fleet_of(problem, tuple(kept)), strict=True)):
        left = unserved(problem, tuple(kept))
        if wanted > has and len(own_left := left[problem.can_serve[vehicle, left]]):
            kept += _recut(problem, vehicle, (), own_left, wanted - has)[: wanted - has]
    return tuple(kept)


def _recut(
    problem: Problem, vehicle: int, shifts: Sequence[ShiftRoute], more: np.ndarray, count: int
) -> Solution:
    """One class's shifts and some more tasks, as one order that is cut into `count` shifts."""
    tour = np.concatenate((joined_trips(problem, shifts), nearest_tour(problem, vehicle, more)))
    return Splitter(problem, vehicle, tour).into_shifts(count)


def _insert_unserved(
    annealer: ParallelAnnealer, solution: Solution, new_trips: bool = True
) -> Solution | None:
    """The solution with every unserved task forced into its shifts, if they can all be done by them."""
    problem = annealer.problem
    left = unserved(problem, solution)
    if not len(left):
        return solution
    if not problem.travel.full:
        return _with_tasks_appended(problem, solution, left)
    part = Subproblem(solution, annealer.rng.permutation(left), [0] * len(problem.vehicles), new_trips)
    inserter = RouteAnnealer(problem, annealer.neighbours, part, 0, annealer.watch)
    inserter.insert_unserved(Penalties(_INSERTION_PENALTY * annealer.weights.overload, _INSERTION_PENALTY))
    return None if len(unserved(problem, inserter.current)) else inserter.current


def _with_tasks_appended(problem: Problem, solution: Solution, tasks: np.ndarray) -> Solution | None:
    """Without a full table there is no inserting: each class's shifts are cut anew, with what it can add."""
    shifts: list[ShiftRoute] = []
    for vehicle, count in enumerate(fleet_of(problem, solution)):
        own = tuple(shift for shift in solution if shift.vehicle == vehicle)
        taken = problem.can_serve[vehicle, tasks]
        if own and taken.any():
            own, tasks = _recut(problem, vehicle, own, tasks[taken], count), tasks[~taken]
        shifts += own
    return None if len(tasks) else tuple(shifts)
