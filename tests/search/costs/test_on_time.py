"""Plans finish on time as often as is asked, by the stress test's days, which the planner has not seen."""

from functools import cache

import pytest

from solver.model.errors import KerblineError
from solver.model.work import Budget, Watch
from solver.planning import Planner, plan
from solver.revising.editing import PlanEditor, TargetTrip
from solver.revising.replan import replan
from solver.routing.route_transfer import RouteTransfer
from solver.search.costs.expected_cost import shift_means
from solver.search.solution import remeasure
from solver.studies.fit import fit
from solver.studies.solving.limit_series import solution_of_plan
from solver.studies.stress import stress_test
from tests.seeds import seeds
from tests.studies.ring import RING, ring_rules
from tests.towns import SAME_DAYS, grid, random_case, scenario, site, town

GRID = town(*grid(10, 10, homes=10))
BUDGET = Budget(iterations=12_000, threads=1)


def rules(closes=None, payload_kg=3300, **keys):
    landfill = site((900, 900), extra_km=6, closes=closes)
    usual = {"shift": "3:30", "landfills": [landfill], "vehicle_classes": [{"payload_kg": payload_kg}]}
    return scenario(**usual | {"on_time_pct": 90} | keys)


@cache
def planned(set_up, method="search"):
    made = plan(set_up, GRID, BUDGET, method=method)
    assert not made.unserved
    return made, [shift.late for shift in stress_test(set_up, GRID, made, seed=7).shifts]


@pytest.mark.parametrize(
    "set_up",
    [
        rules(),
        rules(payload_kg=2200),
        rules(aim="fewest_shifts"),
        rules(costs={"currency": "JPY"}),
        rules(shift="7:00", closes="9:45", days=3),
        rules(reserve={"payload_pct": 5, "time_min": 5}),
    ],
    ids=["usual", "nearly full", "fewest shifts", "no prices", "closing time", "a reserve of the user's"],
)
def test_every_shift_is_on_time_nine_days_in_ten(set_up):
    _, late = planned(set_up)
    assert max(late) <= 0.14
    assert sum(late) / len(late) <= 0.11


def test_it_pads_no_more_than_it_must():
    average, often, nearly_always = (planned(rules(on_time_pct=share)) for share in (None, 90, 99))
    assert max(average[1]) > 0.25
    assert max(often[1]) > 0.04
    assert max(nearly_always[1]) <= 0.025
    assert average[0].trucks <= often[0].trucks <= nearly_always[0].trucks


def test_where_days_do_not_vary_nothing_is_kept_free():
    assert plan(ring_rules(shift="3:05", on_time_pct=99, **SAME_DAYS), RING, BUDGET).trucks == 2
    assert plan(ring_rules(shift="3:05", on_time_pct=99), RING, BUDGET).trucks == 3


@pytest.mark.parametrize("method", ["path-scanning", "nearest", "vda"])
def test_a_published_method_is_given_the_reserve_that_it_needs(method):
    made, late = planned(rules(), method)
    assert max(late) <= 0.14
    assert any("To finish on time" in note for note in made.notes)


def test_a_street_that_cannot_be_done_on_time_is_left_with_that_reason():
    made = plan(ring_rules(shift="0:33", on_time_pct=90), RING, BUDGET)
    assert {(item.cause, "on 90% of days" in item.reason) for item in made.unserved} == {("too_far", True)}


def test_the_planners_forecast_agrees_with_the_stress_test():
    set_up = rules(payload_kg=2600, on_time_pct=None, costs={"contracted": "3:15"})
    made, planner = planned(set_up)[0], Planner(set_up, GRID, Watch())
    problem = planner.problem(set_up)
    days = [
        shift_means(problem, remeasure(problem, one))
        for one in solution_of_plan(made, RouteTransfer(planner.builder), problem)
    ]
    replayed = stress_test(set_up, GRID, made, days=3000).shifts
    assert sum(day.extra_trips for day in days) > 0.3
    for day, risk in zip(days, replayed, strict=True):
        assert day.mean_s == pytest.approx(risk.mean_s, rel=0.01)
        assert day.overtime_s == pytest.approx(risk.overtime_s, abs=90)
        assert day.extra_trips == pytest.approx(risk.extra_trips, abs=0.03)


def test_a_move_by_hand_may_not_make_a_shift_late_too_often():
    set_up = ring_rules(shift="3:35", on_time_pct=90)
    made = plan(set_up, RING, BUDGET)
    street = next(step.street for step in made.shifts[0].steps if step.kind == "collect")
    target = TargetTrip(made.shifts[1].day, made.shifts[1].truck)
    assert PlanEditor(set_up.replace(on_time_pct=None), RING).move(made, [street], target).plan != made
    with pytest.raises(KerblineError, match="too long to finish on time on 90% of days"):
        PlanEditor(set_up, RING).move(made, [street], target)


def test_planning_again_with_few_changes_leaves_a_plan_that_is_on_time_as_it_is():
    made, _ = planned(rules())
    assert replan(rules(), GRID, made, BUDGET).shifts == made.shifts


def test_a_fix_is_on_time_too():
    found = fit(ring_rules(count=2, shift="3:05", on_time_pct=90), RING, BUDGET)
    longer = next(fix for fix in found.fixes if fix.kind == "shift")
    assert 10 <= longer.amount <= 25
    assert stress_test(longer.scenario, RING, longer.plan).late <= 0.12


@pytest.mark.parametrize("seed", seeds(12))
def test_on_a_random_town_no_shift_is_late_too_often(seed):
    set_up, streets = random_case(seed)
    set_up = set_up.replace(on_time_pct=90)
    made = plan(set_up, streets, Budget(iterations=2000, threads=1))
    assert all(shift.late <= 0.16 for shift in stress_test(set_up, streets, made, days=600).shifts)
