"""The notes on days that are less even than the scenario asks."""

import pytest

from solver.model.plan_details.evenness import (
    evenness_notes,
    shared_break_limit,
    spread_s,
    with_evenness_notes,
)
from tests.model.plans import collect, plan_of, shift
from tests.towns import scenario


def lasting(*minutes, **more):
    return [shift(1, truck, collect(seconds=60 * one), **more) for truck, one in enumerate(minutes, 1)]


def test_a_spread_exactly_at_the_rule_is_even():
    assert evenness_notes(scenario(), lasting(400, 430)) == []
    assert evenness_notes(scenario(), lasting(400, 431)) == [
        "Even days are not met: the shifts last from 6:40 to 7:11, more than 30 minutes apart."
    ]
    assert evenness_notes(scenario(even_days={"rule": "off"}), lasting(1, 431)) == []


def test_each_vehicle_class_is_judged_by_itself():
    rules = scenario(vehicle_classes=[{"name": "Big"}, {"name": "Mini"}])
    shifts = [*lasting(400, 410, vehicle_class="Big"), *lasting(100, 160, vehicle_class="Mini")]
    (note,) = evenness_notes(rules, shifts)
    assert 'the shifts of "Mini" last from 1:40 to 2:40' in note
    assert (spread_s(shifts), spread_s([])) == (3600, 0)


@pytest.mark.parametrize(
    ("minutes", "ending"),
    [
        ((344, 375), "1 of the 2 shifts, which last from 5:44 to 6:15."),
        ((300, 345), "from 5:00 to 5:45. There is too little work to fill such days."),
        ((376, 400), "from 6:16 to 6:40. A target adds no trucks; a shorter shift limit does."),
    ],
)
def test_a_missed_target_day_comes_with_advice_if_the_mean_misses_it_too(minutes, ending):
    rules = scenario(even_days={"target": "6:00", "tolerance_min": 15})
    assert evenness_notes(rules, lasting(345, 375)) == []
    (note,) = evenness_notes(rules, lasting(*minutes))
    assert note.startswith("The target day of 5:45 to 6:15 is not met by")
    assert note.endswith(ending)


def test_the_lightest_load_is_held_against_the_mean():
    rules = scenario(even_days={"min_load_pct": 80})
    assert evenness_notes(rules, [shift(1, 1, collect(80)), shift(1, 2, collect(120))]) == []
    (note,) = evenness_notes(rules, [shift(1, 1, collect(79.9)), shift(1, 2, collect(120.1))])
    assert "collects 79% of the mean, and 80% is asked for" in note


def test_the_note_of_the_plan_before_an_edit_is_replaced():
    before = with_evenness_notes(scenario(), plan_of(*lasting(300, 400), notes=("Other.",)))
    stale = evenness_notes(scenario(), before.shifts)
    after = with_evenness_notes(scenario(), plan_of(*lasting(350, 350), notes=before.notes), stale)
    assert (len(before.notes), after.notes) == (2, ("Other.",))


def test_a_longer_break_is_shared_only_in_paid_time_and_for_the_sake_of_even_hours():
    paid = {"contracted": "7:00", "crews_paid": "every_day"}
    assert shared_break_limit(scenario(costs=paid)) == 7 * 3600
    assert shared_break_limit(scenario(costs=paid | {"crews_paid": "by_the_hour"})) == 0
    assert shared_break_limit(scenario(costs=paid, even_days={"rule": "load"})) == 0
