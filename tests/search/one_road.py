"""A problem small enough to time in the head: one road of equal streets, with depot and landfill at its west end.

Street `n` leads from junction `n` to `n + 1`. Its mode `2 n` collects eastwards, and `2 n + 1` westwards.
"""

import numpy as np

from solver.search.kernels.constants import NO_LIMIT
from solver.search.problem import Problem, Vehicle
from solver.search.solution import measure
from solver.search.travel.network import TravelNetwork
from solver.search.travel.times import Travel

DRIVE, COLLECT, UNLOAD, LOAD = 10, 100, 50, 10
TRUCK = Vehicle(payload=1000, network=0, cost=1.0, most=99)


def road_problem(streets=6, vehicles=(TRUCK,), limit=10_000, closes=NO_LIMIT, **fields):
    tails = np.column_stack((np.arange(streets), np.arange(streets) + 1)).ravel()
    heads = tails[np.arange(2 * streets) ^ 1]
    network = TravelNetwork(streets + 1, tails, heads, np.full(2 * streets, DRIVE))
    return Problem(
        loads=np.full(streets, LOAD),
        first_mode=np.arange(0, 2 * streets + 1, 2),
        reverse=np.append(np.arange(2 * streets) ^ 1, [2 * streets, 2 * streets + 1]),
        service=np.array([[COLLECT] * 2 * streets + [UNLOAD, 0]] * len(vehicles), np.int32),
        passing=np.array([[DRIVE] * 2 * streets + [0, 0]] * len(vehicles), np.int32),
        vehicles=tuple(vehicles),
        travel=Travel([network], np.append(tails, [0, 0]), np.append(heads, [0, 0]), sites=2),
        limit=limit,
        closes=np.array([closes]),
        **fields,
    )


def places(problem):
    """The streets' middles, 100 m apart."""
    return np.column_stack((100.0 * np.arange(problem.tasks), np.zeros(problem.tasks)))


def shift(problem, *trips, vehicle=0, **fields):
    """Each trip is some streets, collected eastwards."""
    modes = [mode for trip in trips for mode in (*(2 * street for street in trip), problem.first_landfill)]
    return measure(problem, vehicle, np.array(modes, np.int32))._replace(**fields)


def in_blocks(problem, size):
    """A shift for each run of so many streets."""
    return tuple(shift(problem, range(first, first + size)) for first in range(0, problem.tasks, size))
