"""How sure a recommendation is, on a ring whose shifts can be added up by hand."""

from dataclasses import replace
from functools import cache

import pytest

from solver.model.errors import Cancelled
from solver.model.work import Budget, Watch
from solver.planning import Planner
from solver.search.costs.expected_cost import expected_cycle_cost
from solver.search.costs.scaled_problem import with_speed, with_stop_time, with_waste
from solver.search.solution import remeasure
from solver.studies.answer import recommend
from solver.studies.kinds import find_kind
from solver.studies.options.stress_testing import sweep_options
from solver.studies.sensitivity import how_sure
from solver.studies.sweep import run_sweep
from tests.studies.ring import RING, ring_rules
from tests.towns import SAME_DAYS, grid, scenario, site, town

BUDGET = Budget(iterations=20_000, threads=1)


@cache
def weighed(rules, values, key="shift"):
    made = run_sweep(rules, RING, [find_kind(rules, key).axis(values)], BUDGET)
    options = sweep_options(made, RING, rules, days=20)
    today = next(one for one in options if one.scenario == rules)
    return recommend(options, today), today


def ranges(*arguments):
    return {one.assumption: one for one in how_sure(*weighed(*arguments), RING, BUDGET).ranges}


def test_the_time_at_each_home_overturns_the_answer_where_the_sums_say():
    """Two trucks take 120 stops and two minutes each: 3:30 holds up to 104 s a stop, and 2:45 from 81 s down."""
    rules = ring_rules(shift="2:45", **SAME_DAYS)
    assert weighed(rules, "2:45,3:30")[0].sentences[0].startswith("Choose 3 h 30: two trucks")
    found = ranges(rules, "2:45,3:30")
    stop = found["stop_s"]
    assert (stop.low.fails, stop.low.holds, stop.high.holds, stop.high.fails) == (78, 84, 102, 108)
    assert "no longer fit" in stop.high.instead
    assert "today's 2 h 45" in stop.low.instead
    assert all(
        end.fails is None for key in ("tonnage", "speed", "wage") for end in (found[key].low, found[key].high)
    )


def test_the_tonnage_overturns_it_once_the_trucks_are_full():
    """Each carries 1,200 kg, and has no time for a second trip."""
    rules = ring_rules(shift="2:45", payload_kg=1290, landfills=[site((0, 0), unload_min=20)], **SAME_DAYS)
    tonnage = ranges(rules, "2:45,3:30")["tonnage"]
    assert (tonnage.high.holds, tonnage.high.fails, tonnage.low.fails) == (105, 110, None)


def test_a_wage_overturns_it_where_overtime_comes_to_cost_more_than_a_truck():
    costs = {"contracted": "3:10", "overtime_rate": 2.0, "cycles_per_week": 5}
    rules = ring_rules(shift="3:30", costs=costs, **SAME_DAYS)
    assert weighed(rules, "3:30,7:00")[0].choice.plan.trucks == 1
    found = ranges(rules, "3:30,7:00")
    assert found["wage"].high.fails
    assert found["wage"].low.fails is None


def test_options_that_differ_in_more_than_the_limit_are_tested_too():
    rules = ring_rules(shift="3:30", **SAME_DAYS)
    assert weighed(rules, "1,2", "days")[0].choice.scenario.days == 2
    assert ranges(rules, "1,2", "days")["stop_s"].high.holds == 102


def test_it_can_be_cancelled_and_has_nothing_to_say_without_a_choice():
    watch = Watch(lambda progress: progress.share and watch.cancel())
    with pytest.raises(Cancelled):
        how_sure(*weighed(ring_rules(shift="2:45", **SAME_DAYS), "2:45,3:30"), RING, BUDGET, watch)
    assert how_sure(*weighed(ring_rules(count=1, shift="2:45"), "2:45,3:30"), RING, BUDGET) is None


def test_a_changed_assumption_gives_the_times_and_costs_of_a_town_that_is_really_so():
    places, roads = grid(6, 6, metres=400, homes=10)
    landfill, turns = site((2000, 2000), extra_min=5), {"u_turn_s": 0, "across_s": 0, "kerbside_s": 0}
    rules = scenario(
        shift="9:00", landfills=[landfill], turns=turns, costs={"contracted": "3:00"}, on_time_pct=90
    )
    streets, truck = town(places, roads), rules.vehicle_classes[0]

    def problem(set_up, on=streets):
        return Planner(set_up, on, Watch()).problem(set_up)

    planner = Planner(rules, streets, Watch())
    usual = planner.problem(rules)
    routes = planner.routes(rules, usual, Budget(iterations=2000, threads=1)).solution
    faster = replace(streets, streets=tuple(replace(one, speed_kmh=45) for one in streets.streets))
    quick = rules.replace(
        vehicle_classes=[truck.replace(collect_kmh=15)], landfills=[landfill | {"extra_min": 4}]
    )
    for changed, real, unit in (
        (with_stop_time(usual, 1.2), problem(rules.replace(vehicle_classes=[truck.replace(stop_s=18)])), 1),
        (with_waste(usual, 1.2), problem(rules.replace(waste={"kg_per_home": 12})), 1),
        (with_speed(usual, 1.25), problem(quick, faster), 1.25),
    ):
        ours, theirs = ([remeasure(one, shift) for shift in routes] for one in (changed, real))
        for own, true in zip(ours, theirs, strict=True):
            assert changed.length(own.time + own.reserve) / unit == pytest.approx(
                real.length(true.time + true.reserve), rel=0.003
            )
        assert expected_cycle_cost(changed, ours) == pytest.approx(
            expected_cycle_cost(real, theirs), rel=0.01
        )
