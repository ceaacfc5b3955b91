"""The aim of planning, and what varying days add to a year's cost. tests/studies/priced.py has the prices."""

from types import SimpleNamespace

import pytest
from pytest import approx

from solver.model.pricing.objective import aims_at_cost, cost_of_variation, expected_cost
from tests.studies.priced import plan_of, priced, shift
from tests.towns import scenario

HOUR = 3600


def mean_day(hours, overtime_h=0, extra_trips=0):
    return SimpleNamespace(mean_s=HOUR * hours, overtime_s=HOUR * overtime_h, extra_trips=extra_trips)


@pytest.mark.parametrize(
    ("keys", "at_cost"),
    [
        ({}, True),
        ({"aim": "fewest_shifts"}, False),
        ({"costs": {"currency": "JPY"}}, False),
        ({"vehicle_classes": [{"shift_cost": 5}, {}]}, False),
        ({"vehicle_classes": [{"shift_cost": 5}, {"count": 0}]}, True),
    ],
)
def test_cost_is_the_aim_unless_a_price_is_missing_or_the_user_weighs_the_classes(keys, at_cost):
    assert aims_at_cost(scenario(**keys)) == at_cost


def test_only_overtime_beyond_the_planned_is_added():
    # The plan has half an hour of overtime. A quarter more, at 75 an hour, in 52 weeks.
    added = cost_of_variation(priced(), plan_of(shift(1, 8)), [mean_day(8.1, overtime_h=0.75)])
    assert added == approx({"overtime": 975, "extra_trips": 0})


def test_crews_paid_by_the_hour_earn_less_on_the_short_days():
    # The mean stays 7 h, of which 0.2 h are now overtime: 75 an hour in place of 50.
    rules = priced({"crews_paid": "by_the_hour"})
    assert cost_of_variation(rules, plan_of(shift(1, 7)), [mean_day(7, 0.2)])["overtime"] == approx(260)


def test_an_extra_trip_drives_the_last_leg_twice_more_and_pays_for_a_visit():
    # 80 km burn 40 litres and unloading 2, at 2 each, and the fee is 16: 100 a trip, on one day in ten.
    rules, plan = priced(fees={"fee_per_visit": 16}), plan_of(shift(1, 7))
    days = [mean_day(7, extra_trips=0.1)]
    assert cost_of_variation(rules, plan, days) == approx({"overtime": 0, "extra_trips": 520})
    # The truck, wages, fuel and visits of the average day come first.
    assert expected_cost(rules, plan, days) == approx(30_000 + 19_500 + 5_824 + 832 + 520)
