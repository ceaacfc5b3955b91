"""Dividing a solution among threads loses and doubles nothing, and keeps neighbours together."""

import numpy as np
import pytest

from solver.search.annealer import Subproblem
from solver.search.decomposition import decompose
from solver.search.solution import served, unserved
from solver.search.travel.neighbours import find_neighbours
from tests.search.one_road import in_blocks, road_problem


@pytest.mark.parametrize("seed", range(5))
def test_every_shift_unserved_task_and_spare_shift_goes_to_exactly_one_part(seed):
    problem = road_problem(streets=130)
    shifts = in_blocks(problem, 10)[:-1]
    whole = Subproblem(shifts, unserved(problem, shifts), [5])
    parts = decompose(problem, find_neighbours(problem).near, whole, 3, np.random.default_rng(seed))
    assert [len(part.shifts) for part in parts] == [4, 4, 4]
    assert sorted(task for part in parts for task in served(problem, part.shifts)) == [*range(120)]
    assert sorted(part.spare[0] for part in parts) == [1, 2, 2]
    taker = next(part for part in parts if len(part.unserved))
    assert taker.unserved.tolist() == [*range(120, 130)]
    assert 119 in served(problem, taker.shifts)


@pytest.mark.parametrize("seed", range(5))
def test_a_part_is_grown_from_shifts_that_touch(seed):
    problem = road_problem(streets=120)
    whole = Subproblem(in_blocks(problem, 10), np.empty(0, int), [0])
    first = decompose(problem, find_neighbours(problem).near, whole, 3, np.random.default_rng(seed))[0]
    assert np.ptp(served(problem, first.shifts)) == 39
