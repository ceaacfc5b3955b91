"""Which of a staircase's plans each limit gets, where the aim is the fewest shifts."""

from solver.search.fleet.steps import StaircaseSteps, first_fit
from tests.search.one_road import in_blocks, road_problem, shift

PROBLEMS = [road_problem(limit=limit) for limit in (300, 400, 500, 800)]
#: Their longest shifts take 260, 350, 440 and 710 seconds.
SIX, THREE, TWO, ONE = (in_blocks(PROBLEMS[-1], size) for size in (1, 2, 3, 6))


def steps_with(*solutions, **marks):
    """Only the last solution gets the marks."""
    steps = StaircaseSteps(PROBLEMS, pricing=None)
    for solution in solutions:
        own = marks if solution is solutions[-1] else {}
        steps.add(solution, first_fit(PROBLEMS, solution), **{"tangled": False} | own)
    return steps


def test_routes_belong_to_the_shortest_limit_that_they_fit():
    assert [first_fit(PROBLEMS, solution) for solution in (SIX, THREE, TWO, ONE)] == [0, 1, 2, 3]


def test_a_limit_gets_the_best_plan_that_fits_it_or_any_shorter_limit():
    steps = steps_with(ONE, THREE)
    assert [plan and plan.shifts for plan in map(steps.at, range(4))] == [None, (3,), (3,), (1,)]
    assert steps.start_of_last_step([0, 1, 2]) == 1


def test_a_plan_that_collects_more_wins_whatever_its_fleet():
    partial = (shift(PROBLEMS[0], [0]),)
    assert not steps_with(partial).collects_all(0)
    assert steps_with(partial, SIX).at(0).shifts == (6,)


def test_with_the_same_fleet_a_tidy_plan_beats_a_quicker_tangled_one():
    slow = (shift(PROBLEMS[-1], [0, 1, 2]), shift(PROBLEMS[-1], [3, 4], [5]))
    assert steps_with(slow, TWO).at(3).solution is TWO
    assert steps_with(slow, TWO, tangled=True).at(3).solution is slow


def test_routes_that_were_never_shaped_do_not_settle_a_limit():
    assert steps_with(SIX).is_settled(0)
    assert not steps_with(SIX, rough=True).is_settled(0)
