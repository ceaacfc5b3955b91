"""Timing, checking and ranking solutions, against sums done by hand."""

import numpy as np
import pytest

from solver.search.solution import fleet_cost, mean_violation, rank, shift_of_task, trip_loads, unserved
from tests.search.one_road import TRUCK, in_blocks, road_problem, shift


def test_a_shift_takes_its_deadhead_its_collecting_and_its_unloading():
    problem = road_problem()
    two_trips = shift(problem, [0, 1], [4])
    assert two_trips.time == (2 * 100 + 20 + 50) + (40 + 100 + 50 + 50)
    assert trip_loads(problem, two_trips.modes).tolist() == [20, 10]


@pytest.mark.parametrize("slack", [0, -1])
def test_a_shift_may_meet_each_limit_exactly_but_not_pass_it(slack):
    problems = (
        road_problem(limit=270 + slack),
        road_problem(closes=270 + slack),
        road_problem(vehicles=[TRUCK._replace(payload=20 + slack)]),
    )
    assert [shift(problem, [0, 1]).feasible for problem in problems] == [slack == 0] * 3


def test_waste_left_counts_before_trucks_and_shifts_and_those_before_time():
    problem = road_problem(days=2)
    best_first = [
        (shift(problem, range(6)),),
        (shift(problem, *([street] for street in range(6))),),  # slower than any of those below
        in_blocks(problem, 3),  # the same truck on a second day
        in_blocks(problem, 2),  # a second truck
        (shift(problem, range(5)),),
    ]
    ranks = [rank(problem, solution) for solution in best_first]
    assert sorted(set(ranks)) == ranks
    assert ranks[0].without_time == ranks[1].without_time == (0, 0, 1, 1)
    assert ranks[-1].without_time == (10, 1, 1, 1)


def test_each_class_needs_whole_trucks_for_its_shifts():
    problem = road_problem(vehicles=[TRUCK, TRUCK._replace(cost=2.5)], days=5)
    assert problem.trucks_for([6, 5]) == (2, 1)
    assert fleet_cost(problem, [6, 5]) == (2 + 2.5, 6 + 5 * 2.5)


def test_a_task_that_no_shift_could_reach_does_not_count_as_unserved():
    """Street n alone takes 160 + 20 n seconds."""
    problem = road_problem(limit=220)
    solution = (shift(problem, [2]), shift(problem, [0]))
    assert unserved(problem, solution).tolist() == [1, 3]
    assert unserved(problem.without(np.array([1])), solution).tolist() == [3]
    assert shift_of_task(problem, solution).tolist() == [1, -1, 0, -1, -1, -1, -1]


def test_the_violation_adds_lateness_to_overload_and_is_a_mean_over_all_shifts():
    problem = road_problem(vehicles=[TRUCK._replace(payload=20)], limit=304)
    late_and_heavy = shift(problem, [0, 1, 2])
    assert late_and_heavy.time == 380
    assert mean_violation(problem, (late_and_heavy, shift(problem, [3]))) == pytest.approx((0.25 + 0.5) / 2)
