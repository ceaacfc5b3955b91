"""The lower bound on the yearly cost: by hand, and against other plans for the same waste."""

import math
import random
from dataclasses import replace
from itertools import product

import pytest
from pytest import approx

from solver.model.plan import LowerBound
from solver.model.pricing.cost_bound import lower_bound_cost
from solver.model.work import Budget
from solver.planning import plan
from solver.studies.costs import yearly_cost
from solver.studies.options.option import Option
from solver.studies.stress import stress_test
from tests.seeds import seeds
from tests.studies.priced import TRUCK, plan_of, priced, shift
from tests.towns import SHORTEST, random_case

WAYS_OF_PAYING = ("every_day", "per_shift", "by_the_hour")


def bounded(shifts, trucks, hours):
    """10 t from 700 homes on 20 km: 20 litres to collect and 14 standing, which is 3,536 a year."""
    return replace(plan_of(shift(1, 7)), lower_bound=LowerBound(shifts, trucks, round(3600 * hours)))


#: With 20 minutes of unloading, at 4 litres an hour.
ENERGY = (20 + 14 + 4 / 3) * 2 * 52


@pytest.mark.parametrize(
    ("paid", "hours", "expected"),
    [
        ("every_day", 16, 30_000 + 52 * (15 * 50 + 75)),
        ("every_day", 40, 30_000 + 52 * (15 * 50 + 25 * 75)),  # a second truck would save less than it costs
        ("per_shift", 9, 30_000 + 52 * (7.5 * 50 + 1.5 * 75)),
        ("per_shift", 14, 30_000 + 52 * 15 * 50),  # a second shift beats 6.5 hours of overtime
        ("by_the_hour", 9, 30_000 + 52 * 9 * 50),
        ("by_the_hour", 16, 30_000 + 52 * (15 * 50 + 75)),
    ],
)
def test_by_hand_over_two_days(paid, hours, expected):
    set_up = priced({"crews_paid": paid}, days=2)
    assert lower_bound_cost(set_up, bounded(1, 1, hours)) == approx(expected + ENERGY)


def test_the_cheapest_trucks_are_taken_as_far_as_there_are_any():
    cheap = {"name": "Cheap", "count": 1, "stop_s": 18, "costs": TRUCK | {"price": 0}}
    absent = {"name": "Absent", "count": 0, "costs": dict.fromkeys(("price", "wage_per_h"), 0)}
    set_up = priced(fees={"fee_per_t": 30, "fee_per_visit": 15})
    set_up = set_up.replace(vehicle_classes=[*set_up.vehicle_classes, cheap, absent])
    trucks, fees, second_unloading = 49_500 + 29_500, 52 * (10 * 30 + 2 * 15), 4 / 3 * 2 * 52
    assert lower_bound_cost(set_up, bounded(2, 2, 10)) == approx(trucks + fees + ENERGY + second_unloading)
    assert lower_bound_cost(set_up, plan_of(left_kg=100)) == 0


def at_random_prices(set_up, chance, paid):
    def truck():
        amounts = {"price": [0, 2000, 250_000], "wage_per_h": [5, 30], "spare_trucks": [None, 1]}
        return {"upkeep_per_year": 0} | {key: chance.choice(values) for key, values in amounts.items()}

    return set_up.replace(
        costs={
            "crews_paid": paid,
            "contracted": chance.choice(["0:10", "0:30", "7:30"]),
            "overtime_rate": chance.choice([1, 1.5, 5]),
            "spare_crew_pct": chance.choice([0, 60]),
        },
        vehicle_classes=[row.replace(costs=truck()) for row in set_up.vehicle_classes],
        landfills=[
            site.replace(fee_per_t=chance.choice([0, 90]), fee_per_visit=chance.choice([0, 20]))
            for site in set_up.landfills
        ],
    )


def collected(result):
    steps = (step for one in result.shifts for step in one.steps if step.kind == "collect")
    return sorted((str(step.place), str(step.kerb), round(step.kg, 1)) for step in steps)


@pytest.mark.parametrize("seed", seeds(25))
def test_no_plan_for_a_tiny_town_costs_less_at_any_prices(seed):
    """The rivals are the search's plan, a hasty one, and each with a truck for every shift."""
    set_up, streets = random_case(seed, columns=3, rows=2, with_homes=3)
    set_up, chance = set_up.replace(**SHORTEST), random.Random(seed)
    found = plan(set_up, streets, Budget(iterations=2000, threads=1))
    rough = plan(set_up, streets, Budget(iterations=1, threads=1, seed=1))
    rivals = [one for one in (found, rough) if collected(one) == collected(found)]
    if all(row.count is None for row in set_up.vehicle_classes):
        for one in [*rivals]:
            spread = (replace(each, truck=number) for number, each in enumerate(one.shifts, 1))
            rivals.append(replace(one, shifts=tuple(spread)))
    for paid in WAYS_OF_PAYING * 4:
        prices = at_random_prices(set_up, chance, paid)
        bound = lower_bound_cost(prices, found)
        assert all(bound <= yearly_cost(prices, one).total + 1e-6 for one in rivals)
    tested = Option(prices, found, stress=stress_test(prices, streets, found, days=100))
    assert tested.lower_bound_cost <= tested.expected_cost
    assert tested.lower_bound_cost == approx(bound, rel=0.02)


@pytest.mark.parametrize("paid", WAYS_OF_PAYING)
@pytest.mark.parametrize("hours", [6, 9, 14, 17, 26])
def test_the_bound_is_the_least_of_every_way_to_share_the_hours(paid, hours):
    """With no energy to pay for, and trucks cheap enough that one more can be worth it."""
    set_up = priced({"crews_paid": paid, "diesel_per_l": 0, "overtime_rate": 2}, {"price": 0}, days=2)
    least = math.inf
    for trucks, shifts in product(range(1, 5), range(1, 9)):
        if trucks <= shifts <= 2 * trucks:
            even = (shift(1 + n % trucks, hours / shifts, day=1 + n // trucks) for n in range(shifts))
            least = min(least, yearly_cost(set_up, plan_of(*even)).total)
    assert lower_bound_cost(set_up, bounded(1, 1, hours)) == approx(least, abs=5)
