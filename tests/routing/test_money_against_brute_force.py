"""On a handful of tasks the plan costs what the cheapest of all plans does, and the bound on cost is below it."""

import random
from functools import cache

import pytest

from solver.model.pricing.cost_bound import lower_bound_cost
from solver.model.pricing.costs import yearly_cost
from solver.model.pricing.rates import rates, terms
from solver.model.work import Budget
from solver.planning import plan
from tests.routing.brute_force import every_outcome, legal_shifts, length_with_break, trucks
from tests.routing.reference import fleet_rules, visits, whole_tasks
from tests.seeds import seeds
from tests.towns import SAME_DAYS, SHORTEST, random_case

SEEDS = seeds(40)


def priced_case(seed):
    """With a paid day so short, and trucks so cheap, that overtime, fees and another truck all compete."""
    rules, streets = random_case(seed, columns=3, rows=2, with_homes=3)
    chance = random.Random(seed)
    classes = [
        row.replace(shift_cost=None, costs={"price": chance.choice([0, 4000]), "upkeep_per_year": 200})
        for row in rules.vehicle_classes
    ]
    landfills = [
        site.replace(closes=None, fee_per_t=chance.choice([0, 40]), fee_per_visit=chance.choice([0, 0, 10]))
        for site in rules.landfills
    ]
    costs = {
        "contracted": chance.choice(["0:15", "0:25", "0:40"]),
        "crews_paid": chance.choice(["every_day", "every_day", "per_shift", "by_the_hour"]),
        "overtime_rate": chance.choice([1.5, 3]),
    }
    changes = {"vehicle_classes": classes, "landfills": landfills, "costs": costs}
    return rules.replace(**changes, **SHORTEST, **SAME_DAYS), streets


def cheapest_shifts(rules, tasks):
    """By set of tasks: a cycle's energy, fees, overtime and any pay that depends on the shift."""
    scenario, rate, agreed = rules.scenario, rates(rules.scenario, rules.vehicle), terms(rules.scenario)

    def step_cost(kind, km=0, standing_s=0, landfill=None, kg=0):
        if kind == "fees":
            return (landfill.fee_per_visit or 0) + (landfill.fee_per_t or 0) * kg / 1000
        per_km = rate.collecting_per_km if kind == "collect" else rate.driving_per_km
        return rate.energy_price * (km * per_km + standing_s / 3600 * rate.idling_per_h)

    def pay(work_s):
        length = length_with_break(scenario, work_s)
        paid = {
            "every_day": 0,
            "per_shift": agreed.contracted_s,
            "by_the_hour": min(length, agreed.contracted_s),
        }
        overtime = max(length - agreed.contracted_s, 0)
        return (paid[agreed.crews_paid] * rate.crew_per_h + overtime * rate.overtime_per_h) / 3600

    found = legal_shifts(rules, tasks, step_cost)
    return {done: min(pay(work_s) + cost for work_s, cost in shifts) for done, shifts in found.items()}


def a_year(fleet, outcome):
    scenario, agreed = fleet[0].scenario, terms(fleet[0].scenario)
    total = agreed.cycles_per_year * outcome.total
    for rules, count in zip(fleet, trucks(fleet, outcome.shifts), strict=True):
        rate = rates(scenario, rules.vehicle)
        total += count * (rate.purchase_per_year + rate.upkeep_per_year) * (1 + rate.spare_share)
        if agreed.crews_paid == "every_day":
            total += (
                count * scenario.days * agreed.cycles_per_year * agreed.contracted_s / 3600 * rate.crew_per_h
            )
    return total


@cache
def solved(seed):
    """The plan, and of all plans the most waste collected and the least cost of collecting as much."""
    rules, streets = priced_case(seed)
    result = plan(rules, streets, Budget(iterations=20_000, threads=1))
    fleet = fleet_rules(rules, streets, result.junctions)
    tasks = [visit for task in whole_tasks(fleet) for visit in visits(task, fleet)]
    kg, least = min(
        (-round(sum(task.kg for bit, task in enumerate(tasks) if one.done >> bit & 1), 1), a_year(fleet, one))
        for one in every_outcome(fleet, tasks, cheapest_shifts)
    )
    return rules, result, -kg, least


@pytest.mark.parametrize("seed", SEEDS)
def test_the_plan_costs_the_least_there_is(seed):
    rules, result, kg, least = solved(seed)
    assert round(result.kg, 1) == kg
    # Crews take the quickest way between two tasks, which need not burn the least fuel.
    assert least - 0.01 <= yearly_cost(rules, result).total <= 1.01 * least


@pytest.mark.parametrize("seed", SEEDS)
def test_no_plan_costs_less_than_the_bound(seed):
    rules, result, _, least = solved(seed)
    assert lower_bound_cost(rules, result) <= least + 0.01
