"""The first solution, and splitting shifts again that break a limit."""

from solver.search.construct import construct, recut_infeasible
from solver.search.solution import fleet_of, is_feasible, served, unserved
from tests.search.one_road import TRUCK, road_problem, shift


def test_the_class_that_collects_most_for_its_cost_goes_first_as_far_as_its_count_allows():
    small, large = TRUCK._replace(payload=10), TRUCK._replace(payload=30, cost=1.5, most=1)
    problem = road_problem(vehicles=[small, large], one_trip=True)
    solution = construct(problem)
    assert fleet_of(problem, solution) == [3, 1]
    assert is_feasible(solution)
    assert not len(unserved(problem, solution))


def test_only_the_shifts_that_break_a_limit_are_split_again():
    problem = road_problem(limit=400)
    fine, too_long = shift(problem, [0, 1]), shift(problem, [2, 3, 4, 5])
    solution = recut_infeasible(problem, (too_long, fine))
    assert solution[0] is fine
    assert is_feasible(solution)
    assert [served(problem, [one]).tolist() for one in solution[1:]] == [[2, 3], [4, 5]]
