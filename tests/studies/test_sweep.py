"""A sweep's points are legal plans, and a longer shift never looks worse for want of search."""

from itertools import combinations

import pytest

from solver.model.errors import InputError
from solver.model.work import Budget, Watch
from solver.planning import plan
from solver.routing.checker import check_plan
from solver.search.fleet.attempts import AttemptResult
from solver.studies.kinds import find_kind
from solver.studies.options.option import Option
from solver.studies.solving import planners
from solver.studies.sweep import run_sweep
from tests.routing.brute_force import rank_of_plan
from tests.routing.reference import fleet_rules
from tests.seeds import seeds
from tests.studies.shift_sweep import sweep
from tests.towns import grid, random_case, scenario, town

#: So little search that, left to themselves, the points would differ by chance.
HASTY = Budget(iterations=60, threads=1)
GRID = town(*grid(7, 7, homes=10))


@pytest.mark.parametrize("seed", seeds(8))
def test_a_longer_shift_is_never_worse_than_a_shorter_one_whose_plan_fits_it(seed):
    rules, streets = random_case(seed, columns=6, rows=5)
    rules = rules.replace(aim="fewest_shifts")
    points = sweep(rules, streets, ["1:00", "1:05", "1:10", "1:30", "1:31"], HASTY)
    assert [point.shift_min for point in points] == [60, 65, 70, 90, 91]
    for point in points:
        assert point.scenario == rules.replace(shift=point.scenario.shift)
        assert check_plan(point.scenario, streets, point.plan) == []
    fleet = fleet_rules(rules, streets, points[0].plan.junctions)
    for shorter, longer in combinations(points, 2):
        assert rank_of_plan(fleet, longer.plan) <= rank_of_plan(fleet, shorter.plan)


def test_a_break_follows_each_shifts_own_length():
    short, longer, longest = sweep(
        scenario(), GRID, ["6:00", "6:05", "11:00"], Budget(iterations=1500, threads=1)
    )
    assert longer.plan.shifts == short.plan.shifts
    assert {shift.break_s for shift in longer.plan.shifts} == {0}
    assert [shift.break_s for shift in longest.plan.shifts] == [45 * 60]


def test_a_longer_shift_saves_a_truck():
    points = sweep(scenario(), GRID, ["4:00", "6:00", "11:00"], Budget(iterations=1500, threads=1))
    assert [point.plan.trucks for point in points] == [3, 2, 1]


def test_limits_with_the_same_fleet_share_one_solve(monkeypatch):
    run, attempts = planners.run_attempt, []

    def recorded(attempt, problems, *rest):
        attempts.append((attempt, problems[0].travel))
        return run(attempt, problems, *rest)

    monkeypatch.setattr(planners, "run_attempt", recorded)
    points = sweep(
        scenario(), GRID, ["6:00", "6:30", "7:00", "7:30", "8:00"], Budget(iterations=5000, threads=1)
    )
    assert all(point.plan.shifts is points[0].plan.shifts for point in points)
    assert [attempt.shifts for attempt, _ in attempts if attempt.kind == "draw"] == [(2,)]
    assert all(travel is attempts[0][1] for _, travel in attempts)


def test_points_come_in_order_of_length_and_once_each():
    points = sweep(scenario(), GRID, ["8:00", "6h30", "8"], HASTY)
    assert [point.scenario.shift for point in points] == ["6:30", "8:00"]


def test_the_same_budget_gives_the_same_sweep():
    first, second = (sweep(scenario(), GRID, ["4:00", "5:00"], HASTY) for _ in range(2))
    assert [point.plan for point in first] == [point.plan for point in second]


def test_points_are_shown_as_they_come_and_cancelling_keeps_them():
    watch, shown = Watch(), []

    def cancel_at_the_first(points):
        shown.append(list(points))
        watch.cancel()

    points = sweep(scenario(), GRID, ["4:00", "5:00", "6:00"], HASTY, watch, cancel_at_the_first)
    assert shown[0]
    assert {point.shift_min for point in shown[0]} <= {point.shift_min for point in points}
    assert [check_plan(point.scenario, GRID, point.plan) for point in points] == [[]] * len(points)


@pytest.mark.parametrize("shifts", [[], ["7:00", "soon"], ["0:10"]])
def test_shift_lengths_that_make_no_sense_are_refused(shifts):
    with pytest.raises(InputError):
        sweep(scenario(), GRID, shifts, HASTY)


@pytest.mark.parametrize("seed", [6, 15, 37, 60])  # towns with bans via a way, which make copies of arcs
def test_a_known_plan_is_taken_in_whole(seed, monkeypatch):
    rules, streets = random_case(seed, columns=5, rows=4)
    known = Option(rules, plan(rules, streets, HASTY))
    monkeypatch.setattr(planners, "run_attempt", lambda *_: AttemptResult([]))
    axes = [find_kind(rules, "shift").axis([rules.shift])]
    (point,) = run_sweep(rules, streets, axes, HASTY, known=[known]).points
    assert point.plan.kg == pytest.approx(known.plan.kg)
    assert point.plan.seconds <= known.plan.seconds


def test_a_known_plan_that_does_not_fit_its_scenario_is_not_shown():
    short, shown = scenario(shift="4:00"), []
    known = Option(short, plan(scenario(shift="11:00"), GRID, HASTY))
    run_sweep(
        short, GRID, [find_kind(short, "shift").axis("3:00,4:00")], HASTY, None, shown.append, known=[known]
    )
    assert {point.plan.unserved for so_far in shown for point in so_far.points} == {()}
