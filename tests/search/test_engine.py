"""The search on problems with a few hundred tasks, where shifts are divided between threads."""

from dataclasses import replace

import numpy as np
import pytest

from solver.model.work import Budget, Watch
from solver.search import parallel_annealer
from solver.search.construct import construct
from solver.search.engine import search
from solver.search.kernels.constants import NO_LIMIT
from solver.search.problem import Problem, Vehicle
from solver.search.solution import fleet_of, is_feasible, rank, remeasure_all, served, unserved
from solver.search.travel import times
from solver.search.travel.network import TravelNetwork
from solver.search.travel.times import Travel

SIDE, DRIVE, COLLECT, UNLOAD = 12, 10, 60, 300


def grid(vehicles=None, limit=3000):
    """264 two-way streets of one load each, with the landfill and the depot in one corner."""
    junctions = np.arange(SIDE**2).reshape(SIDE, SIDE)
    one = np.concatenate((junctions[:-1].ravel(), junctions[:, :-1].ravel()))
    other = np.concatenate((junctions[1:].ravel(), junctions[:, 1:].ravel()))
    tails, heads = np.stack((one, other), axis=1).ravel(), np.stack((other, one), axis=1).ravel()
    network = TravelNetwork(SIDE**2, tails, heads, np.full(len(tails), DRIVE))
    vehicles = vehicles or [Vehicle(25, 0, 1.0, len(one))]
    return Problem(
        loads=np.ones(len(one), np.int64),
        first_mode=np.arange(0, len(tails) + 1, 2),
        reverse=np.append(np.arange(len(tails)) ^ 1, [len(tails), len(tails) + 1]),
        service=np.array([[COLLECT] * len(tails) + [UNLOAD, 0]] * len(vehicles), np.int32),
        passing=np.array([[DRIVE] * len(tails) + [0, 0]] * len(vehicles), np.int32),
        vehicles=tuple(vehicles),
        travel=Travel([network], np.append(tails, [0, 0]), np.append(heads, [0, 0]), sites=2),
        limit=limit,
        closes=np.array([NO_LIMIT]),
    )


def solve(problem, iterations=30_000, starts=(), **budget):
    """The solution, once its own figures are seen to be true."""
    solution = search(problem, Budget(iterations=iterations, **budget), Watch(), starts)
    measured = remeasure_all(problem, solution)
    assert is_feasible(measured)
    assert [shift.time for shift in measured] == [shift.time for shift in solution]
    assert len(set(served(problem, solution))) == len(served(problem, solution))
    return solution


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_the_same_seed_iterations_and_threads_give_the_same_solution(threads):
    first, second = (solve(grid(), seed=4, threads=threads) for _ in range(2))
    assert [shift.modes.tolist() for shift in first] == [shift.modes.tolist() for shift in second]


def test_the_fleet_shrinks_to_what_the_loads_need():
    """A shift has time for one trip of 24 streets, and only just in the far corner."""
    problem = grid([Vehicle(24, 0, 1.0, 99)], limit=2090)
    assert len(construct(problem)) > 11
    assert fleet_of(problem, solve(problem, 100_000, threads=2)) == [11]


def test_the_mix_is_chosen_by_cost_within_the_counts():
    """Large trucks are the cheaper for each load, but there are only four."""
    problem = replace(grid([Vehicle(10, 0, 1.0, 99), Vehicle(40, 0, 2.0, 4)], limit=3300), one_trip=True)
    solution = solve(problem, threads=2)
    assert fleet_of(problem, solution) == [11, 4]
    assert not len(unserved(problem, solution))


def test_too_small_a_fleet_collects_all_that_it_can_carry():
    problem = grid([Vehicle(25, 0, 1.0, 4)], limit=2050)
    assert len(served(problem, solve(problem, threads=2))) == 4 * 25


def test_a_start_that_fits_is_never_lost():
    problem = grid()
    good = solve(problem, threads=1)
    assert rank(problem, solve(problem, 1, [good], threads=1)) <= rank(problem, good)


def test_without_a_full_table_parts_are_improved_on_tables_of_their_own(monkeypatch):
    monkeypatch.setattr(times, "FULL_TABLE_CELLS", 0)
    monkeypatch.setattr(parallel_annealer, "_PART_MODES", 150)
    problem = grid()
    solution = solve(problem, 100_000, threads=2)
    assert problem.travel.full is None
    assert not len(unserved(problem, solution))
    assert rank(problem, solution) < rank(problem, construct(problem))


def test_cancelling_keeps_the_best_solution_so_far():
    reports = []

    def cancel_soon(progress):
        reports.append(progress)
        if len(reports) == 5:
            watch.cancel()

    problem, watch = grid(), Watch(cancel_soon)
    solution = search(problem, Budget(iterations=10**9, threads=2), watch)
    assert is_feasible(remeasure_all(problem, solution))
    assert not len(unserved(problem, solution))
    assert len(solution) == reports[-1].shifts
