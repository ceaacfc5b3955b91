"""The search aims at money: paid days, overtime, fees and mixes. And the same work gives the same plan."""

import os
from itertools import count

import pytest

from solver.model.plan_details.evenness import spread_s
from solver.model.pricing.costs import yearly_cost
from solver.model.pricing.objective import SMALLER_FLEET, aims_at_cost
from solver.model.work import Budget, Watch
from solver.planning import Planner, plan
from solver.routing.shape_preferences import shape_preferences_of
from solver.routing.tidiness import day_zone_tidiness, tidiness
from solver.search import effort
from solver.search.fleet import attempts
from solver.search.solution import is_feasible, unserved
from solver.studies.options.option import Option
from solver.studies.stress import stress_test
from tests.studies.ring import RING, ring_rules
from tests.towns import grid, scenario, site, town

GRID = town(*grid(12, 12, homes=10))
BUDGET = Budget(iterations=12_000, threads=1)


def expected(rules, streets, made):
    return Option(rules, made, stress=stress_test(rules, streets, made, days=300)).expected_cost


def test_every_day_that_is_paid_for_is_used_and_that_costs_less():
    rules = scenario(days=5, shift="9:00")
    cheapest, fewest = (plan(rules.replace(aim=aim), GRID, BUDGET) for aim in ("least_cost", "fewest_shifts"))
    assert (cheapest.trucks, len(cheapest.shifts)) == (1, 5)
    assert (fewest.trucks, len(fewest.shifts)) == (1, 4)
    assert expected(rules, GRID, cheapest) < expected(rules, GRID, fewest)
    assert spread_s(cheapest.shifts) <= 30 * 60


def test_crews_that_are_paid_by_the_shift_get_no_more_shifts_than_pay():
    rules = scenario(days=5, shift="9:00", costs={"crews_paid": "per_shift", "contracted": "9:00"})
    assert len(plan(rules, GRID, BUDGET).shifts) == 4


@pytest.mark.parametrize(("overtime_rate", "trucks"), [(1, 1), (5, 2)])
def test_another_truck_is_taken_where_overtime_costs_more(overtime_rate, trucks):
    costs = {"contracted": "3:10", "overtime_rate": overtime_rate, "cycles_per_week": 5}
    made = plan(ring_rules(shift="7:00", costs=costs), RING, BUDGET)
    assert made.trucks == trucks
    assert any(note.startswith(SMALLER_FLEET) for note in made.notes) == (trucks == 2)


@pytest.mark.parametrize("fee", ["fee_per_t", "fee_per_visit"])
def test_trucks_drive_further_to_a_landfill_that_is_cheaper_by_more_than_the_way(fee):
    def landfills_used(amount):
        sites = [site((0, 0), name="Near", **{fee: amount}), site((1100, 1100), name="Far", extra_km=4)]
        made = plan(scenario(days=5, landfills=sites), GRID, BUDGET)
        return {step.name for shift in made.shifts for step in shift.steps if step.kind == "unload"}

    assert landfills_used(0) == {"Near"}
    assert landfills_used(60) == {"Far"}


def test_the_class_that_costs_less_does_the_work():
    def classes(wage_per_h):
        rows = [{"name": "Own"}, {"name": "Hired", "costs": {"wage_per_h": wage_per_h}}]
        return {
            shift.vehicle_class for shift in plan(scenario(days=5, vehicle_classes=rows), GRID, BUDGET).shifts
        }

    assert (classes(20), classes(40)) == ({"Hired"}, {"Own"})


def test_with_a_price_missing_the_aim_is_the_fewest_shifts():
    rules = scenario(days=5, shift="9:00", costs={"currency": "JPY"})
    assert not aims_at_cost(rules)
    assert len(plan(rules, GRID, BUDGET).shifts) == 4


def test_territories_and_days_are_drawn_as_zones():
    streets = town(*grid(26, 26, homes=3))
    made = plan(scenario(days=3, shift="6:00"), streets, Budget(iterations=40_000, threads=2))
    assert made.trucks > 1
    assert tidiness(made, streets) >= 0.85
    assert day_zone_tidiness(made, streets) >= 0.93


def test_the_usual_work_depends_on_neither_the_clock_nor_the_cores(monkeypatch):
    rules, usual = scenario(days=5), Budget(effort=0.05)
    first = plan(rules, GRID, usual)
    monkeypatch.setattr(effort.time, "perf_counter", count(step=1000).__next__)
    monkeypatch.setattr(os, "cpu_count", lambda: 16)
    assert plan(rules, GRID, usual) == first


@pytest.mark.parametrize("keys", [{}, {"on_time_pct": 90}, {"aim": "fewest_shifts"}])
def test_a_budget_that_travel_times_use_up_still_gives_a_plan(keys):
    rules = scenario(days=5, **keys)
    made = plan(rules, GRID, Budget(seconds=1e-4))
    assert not made.unserved
    assert yearly_cost(rules, made).total > 0


def test_days_may_differ_by_more_than_they_last():
    rules = scenario(days=2, shift="1:00", even_days={"within_min": 600})
    assert plan(rules, town(*grid(3, 3, homes=1)), Budget(iterations=2000, threads=1)).unserved == ()


def test_a_large_fleet_that_nearly_fits_is_repaired_into_a_plan(monkeypatch):
    """Here any fleet counts as large."""
    monkeypatch.setattr(attempts, "MANY_SHIFTS", 1)
    monkeypatch.setattr(attempts, "_MOST_BROKEN", 1)
    rules = scenario(shift="7:00")
    planner = Planner(rules, GRID, Watch())
    problem = planner.problem(rules)
    routes = planner.routes(rules, problem, BUDGET).solution
    too_few = attempts.FleetAttempt("draw", (0,), (routes,), (len(routes) - 1,))
    outcome = attempts.run_attempt(
        too_few, [problem], shape_preferences_of(rules, problem), planner.graph, BUDGET, Watch()
    )
    assert not is_feasible(outcome.closest)
    assert [
        is_feasible(one.solution) and not len(unserved(problem, one.solution)) for one in outcome.found
    ] == [True]
