"""Shifts are dealt into days that are each one zone, and need no more trucks than they must."""

import numpy as np
import pytest

from solver.search.shaping.day_zones import with_days
from tests.search.one_road import TRUCK, in_blocks, places, road_problem


def days_of(problem, shifts):
    return [shift.day for shift in with_days(problem, places(problem), tuple(shifts))]


@pytest.mark.parametrize("seed", range(3))
def test_each_day_is_one_stretch_of_the_road_and_fuller_days_come_first(seed):
    problem = road_problem(streets=80, days=3)
    blocks, order = in_blocks(problem, 10), np.random.default_rng(seed).permutation(8)
    from_the_west = np.array(days_of(problem, [blocks[number] for number in order]))[order.argsort()]
    assert np.bincount(from_the_west).tolist() == [3, 3, 2]
    assert np.count_nonzero(np.diff(from_the_west)) == 2


def test_each_class_is_spread_over_the_days_even_if_that_splits_a_zone():
    problem = road_problem(streets=40, vehicles=[TRUCK, TRUCK], days=2)
    days = days_of(problem, [one._replace(vehicle=n // 2) for n, one in enumerate(in_blocks(problem, 10))])
    assert sorted(days[:2]) == sorted(days[2:]) == [0, 1]


def test_given_days_are_kept_unless_they_take_an_extra_truck():
    problem = road_problem(streets=40, days=2)

    def dealt(*days):
        return days_of(
            problem, (one._replace(day=d) for one, d in zip(in_blocks(problem, 10), days, strict=True))
        )

    assert dealt(1, 0, 1, 0) == [1, 0, 1, 0]
    assert dealt(0, 0, 0, 1) in ([0, 0, 1, 1], [1, 1, 0, 0])
