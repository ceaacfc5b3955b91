"""Which cheaper fleets are worth a trial."""

from solver.search.fleet.cheaper_fleets import cheaper_fleets
from tests.search.one_road import TRUCK, in_blocks, road_problem


def worth_a_trial(problem, solution):
    return [fleet for fleet, _ in cheaper_fleets(problem, solution, solution, shrinkage=1)]


def test_the_cheapest_fleet_that_has_the_hours_comes_first_and_none_that_lacks_them_is_listed():
    """The six shifts take 1,260 seconds."""
    problem = road_problem(limit=450)
    assert worth_a_trial(problem, in_blocks(problem, 1)) == [(3,), (4,), (5,)]


def test_with_one_trip_a_shift_the_fleet_must_carry_all_the_waste():
    problem = road_problem(vehicles=[TRUCK._replace(payload=15)], one_trip=True)
    assert worth_a_trial(problem, in_blocks(problem, 1)) == [(4,), (5,)]


def test_while_work_is_unserved_only_the_largest_fleet_is_tried():
    problem = road_problem(vehicles=[TRUCK._replace(most=4)], limit=450)
    assert worth_a_trial(problem, in_blocks(problem, 1)[:3]) == [(4,)]
