"""Whatever the town and the prices, a longer limit never costs more, and each has the cheapest plan that fits."""

from itertools import pairwise, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.model.pricing.costs import yearly_cost
from solver.model.pricing.objective import SMALLER_FLEET, TANGLED
from solver.model.text.clock import format_minutes
from solver.model.work import Budget
from solver.planning import plan
from solver.routing.checker import check_plan
from solver.search.fleet.staircase import MOST_STEPS
from solver.search.shaping import shaper
from solver.search.shaping.town_graph import BorderShares
from solver.studies.answer import recommend
from solver.studies.kinds import find_kind
from solver.studies.options.stress_testing import sweep_options
from solver.studies.sweep import run_sweep
from tests.seeds import seeds
from tests.studies.ring import RING, ring_rules
from tests.studies.shift_sweep import sweep
from tests.towns import SAME_DAYS, grid, random_case, scenario, town

GRID = town(*grid(12, 12, homes=10))


@settings(derandomize=True, deadline=None, max_examples=len(seeds(25)), database=None)
@given(
    seed=st.integers(0, 500),
    limits=st.sets(st.integers(40, 200), min_size=2, max_size=5),
    contracted=st.integers(30, 120),
    crews_paid=st.sampled_from(["every_day", "per_shift", "by_the_hour"]),
    iterations=st.sampled_from([100, 1500]),
)
def test_a_longer_limit_never_costs_more(seed, limits, contracted, crews_paid, iterations):
    rules, streets = random_case(seed, columns=5, rows=4)
    classes = [row.replace(shift_cost=None) for row in rules.vehicle_classes]
    costs = {"contracted": format_minutes(contracted), "crews_paid": crews_paid, "cycles_per_week": 2}
    rules = rules.replace(vehicle_classes=classes, costs=costs, **SAME_DAYS)
    points = sweep(rules, streets, sorted(limits), Budget(iterations=iterations, threads=1))
    cost = {id(point): yearly_cost(point.scenario, point.plan).total for point in points}
    for shorter, longer in pairwise(points):
        assert longer.plan.kg >= shorter.plan.kg - 1e-6
        if longer.plan.unserved_kg == pytest.approx(shorter.plan.unserved_kg):
            assert cost[id(longer)] <= cost[id(shorter)] + 1e-6
    for one, other in permutations(points, 2):
        if one.plan.unserved == other.plan.unserved == () and not check_plan(
            one.scenario, streets, other.plan
        ):
            assert cost[id(one)] <= 1.01 * cost[id(other)]


@pytest.mark.parametrize("on_time_pct", [None, 90])
def test_the_expected_cost_is_a_staircase_and_the_choice_is_the_start_of_its_lowest_step(on_time_pct):
    rules = scenario(shift="5:00", on_time_pct=on_time_pct, costs={"cycles_per_week": 5})
    axis = find_kind(rules, "shift").axis("5:00,6:00,7:00,8:00,9:00,10:00,11:00")
    made = run_sweep(rules, GRID, [axis], Budget(iterations=30_000, threads=1))
    options = sweep_options(made, GRID, rules, days=200)
    costs = [option.expected_cost for option in options]
    assert costs == sorted(costs, reverse=True)
    assert 1 < len(set(costs)) < len(costs)
    assert recommend(options, options[0]).choice is options[costs.index(min(costs))]


def test_a_smaller_fleet_that_costs_more_is_mentioned_and_not_chosen():
    rules = ring_rules(costs={"contracted": "3:10", "overtime_rate": 5, "cycles_per_week": 5})
    short, long = sweep(rules, RING, ["3:30", "7:00"], Budget(iterations=20_000, threads=1))
    assert long.plan.shifts == short.plan.shifts
    assert [note for note in long.plan.notes if note.startswith(SMALLER_FLEET)] == [
        f"{SMALLER_FLEET} one truck can do the work within this limit too, but the plan costs no less."
    ]
    assert not any(note.startswith(SMALLER_FLEET) for note in short.plan.notes)


def test_a_fleet_that_is_only_tangled_is_mentioned_and_used_only_if_there_is_no_other(monkeypatch):
    """Here any plan with four shifts counts as tangled."""

    def allowed(preferences, graph, shifts, drawn):
        return BorderShares(1e-6, 1) if shifts == 4 else BorderShares(1, 1)

    for module in ("attempts", "staircase"):
        monkeypatch.setattr(f"solver.search.fleet.{module}.allowed_borders", allowed)
    monkeypatch.setattr(shaper, "_MOST_BOND_STRENGTH", 1)
    budget = Budget(iterations=20_000, threads=1)
    free, bound = (
        plan(scenario(shift="8:30", vehicle_classes=[{"count": n}]), GRID, budget) for n in (None, 4)
    )
    assert (free.trucks, bound.trucks, bound.unserved) == (5, 4, ())
    assert any(note.startswith(SMALLER_FLEET) and "tangled" in note for note in free.notes)
    assert any(note.startswith(TANGLED) for note in bound.notes)


def test_a_town_with_many_fleets_gets_a_handful_of_break_evens():
    rules = scenario(costs={"cycles_per_week": 5})
    axis = find_kind(rules, "shift").axis("1:45,8:30")
    made = run_sweep(rules, GRID, [axis], Budget(iterations=30_000, threads=1), break_even=True)
    first, last = (point.plan.trucks for point in made.points)
    assert first - last > 2 * MOST_STEPS
    assert 1 < len(made.break_evens) <= MOST_STEPS
    assert made.break_evens[-1].trucks == last
