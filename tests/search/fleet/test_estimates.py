"""Estimates of fleets that were never solved, on a ring where a shift of n streets takes 30 n + 2 minutes."""

from functools import cache

import pytest

from solver.model.work import Watch
from solver.planning import Planner
from solver.search.construct import construct
from solver.search.costs.expected_cost import expected_cycle_cost
from solver.search.fleet.estimates import FleetEstimator
from solver.search.fleet.fit_chances import FitChances
from tests.studies.ring import RING, ring_rules
from tests.towns import SAME_DAYS


@cache
def ring(shift):
    rules = ring_rules(shift=shift, **SAME_DAYS)
    planner = Planner(rules, RING, Watch())
    problem = planner.problem(rules)
    return problem, planner.graph, construct(problem)


@pytest.mark.parametrize("shifts", [2, 3, 4, 6])
def test_the_shift_time_is_that_of_an_equal_share_of_the_work(shifts):
    estimate = FleetEstimator(*ring("3:30")).estimate((shifts,))
    assert estimate.shift_time == pytest.approx(60 * (30 * 12 / shifts + 2), rel=0.02)


@pytest.mark.parametrize(("shift", "shifts"), [("3:30", 2), ("2:10", 3), ("1:40", 4)])
def test_the_cost_is_close_to_that_of_the_solved_fleet(shift, shifts):
    problem, _, solution = ring(shift)
    assert len(solution) == shifts
    estimate = FleetEstimator(*ring("3:30")).estimate((shifts,))
    assert estimate.cost == pytest.approx(expected_cycle_cost(problem, solution), rel=0.01)


def test_a_fleet_with_time_to_spare_is_likely_to_fit_and_one_without_is_not():
    problem, graph, solution = ring("2:30")
    chances = FitChances([ring("1:30")[0], problem], graph)
    chances.reference = solution
    assert chances.chance((2,), 1) < 0.1 < 0.9 < chances.chance((3,), 1)
    assert chances.chance((3,), 0) < 0.1
    assert (3,) in [one.shifts for one in chances.candidates(1)]
