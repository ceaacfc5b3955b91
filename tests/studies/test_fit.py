"""Fixes and headroom, on a town whose shifts can be added up by hand."""

import pickle
from dataclasses import replace

import pytest

from solver.model.errors import Cancelled
from solver.model.work import Budget, Watch
from solver.routing.checker import check_plan
from solver.studies.fit import fit
from tests.studies.ring import PLACES, RING, ROADS, ring_rules
from tests.towns import random_case, road, site, town

BUDGET = Budget(iterations=20_000, threads=1)


def test_the_smallest_fixes_are_named_and_each_has_its_plan():
    result = fit(ring_rules(count=2, shift="2:30"), RING, BUDGET)
    assert (result.fits, result.plan.kg, result.headroom) == (False, 1600, ())
    assert result.sentences() == [
        "The trucks have no time for 800 kg of 2.4 t.",
        "It fits with 35 minutes more, or one more Rear loader, or one more collection day.",
    ]
    assert [fix.scenario for fix in result.fixes] == [
        ring_rules(count=2, shift="3:05"),
        ring_rules(count=3, shift="2:30"),
        ring_rules(count=2, shift="2:30", days=2),
    ]
    for fix in result.fixes:
        assert (fix.proven, fix.plan.kg, check_plan(fix.scenario, RING, fix.plan)) == (True, 2400, [])


@pytest.mark.parametrize("count", [2, 3], ids=["with fixes", "with headroom"])
def test_a_result_equals_its_pickled_copy(count):
    result = fit(ring_rules(count=count, shift="2:30"), RING, Budget(iterations=200, threads=1))
    copy = pickle.loads(pickle.dumps(result))
    assert (result.fixes or result.headroom) and copy == result and hash(copy) == hash(result)
    assert replace(result, fixes=(), headroom=()) != result


def test_a_fleet_far_too_small_needs_several_steps():
    result = fit(ring_rules(count=1, shift="1:10"), RING, BUDGET)
    assert [fix.phrase for fix in result.fixes] == [
        "4 h 55 more",
        "five more Rear loaders",
        "five more collection days",
    ]


def test_a_longer_shift_must_also_make_up_for_its_break():
    result = fit(ring_rules(count=2, shift="2:30", breaks=[{"over": "3:00", "minutes": 30}]), RING, BUDGET)
    assert result.fixes[0].phrase == "65 minutes more"


def test_when_the_landfill_closes_an_earlier_start_helps_and_a_longer_shift_does_not():
    result = fit(ring_rules(count=2, start="6:30", closes="9:00"), RING, BUDGET)
    assert [fix.phrase for fix in result.fixes] == [
        "one more Rear loader",
        "one more collection day",
        "a start 35 minutes earlier",
    ]


def test_what_is_too_far_needs_time_and_not_trucks():
    result = fit(ring_rules(count=20, shift="0:25"), RING, BUDGET)
    assert [(fix.phrase, fix.plan.kg) for fix in result.fixes] == [("10 minutes more", 2400)]


def test_a_fleet_of_none_is_told_how_many_it_needs():
    assert [(fix.kind, fix.amount) for fix in fit(ring_rules(count=0, shift="2:30"), RING, BUDGET).fixes] == [
        ("trucks", 3)
    ]


def test_one_truck_can_be_the_whole_fix_for_a_fleet_of_none():
    assert [fix.phrase for fix in fit(ring_rules(count=0), RING, BUDGET).fixes] == ["one more Rear loader"]


def test_no_fix_is_claimed_where_none_is_enough():
    rules = ring_rules().replace(landfills=[site((0, 0), extra_min=600)])
    result = fit(rules, RING, BUDGET)
    assert (result.fits, result.fixes) == (False, ())
    assert "No single change" in result.sentences()[1]


def test_headroom_is_the_growth_that_todays_trucks_can_take():
    # Six streets a shift weigh 1,200 kg. The 13 spare minutes allow 7% more stops, but no second trip.
    rules = ring_rules(shift="3:35", payload_kg=1390, landfills=[site((0, 0), unload_min=20)])
    result = fit(rules, RING, BUDGET)
    assert (result.fits, result.fixes) == (True, ())
    assert result.sentences() == [
        "The work fits, with two trucks.",
        "With two trucks there is room for at least 15% more waste from the same homes, "
        "or 7% more homes along the same streets.",
    ]
    for room in result.headroom:
        assert (room.plan.trucks, room.plan.kg) == (2, pytest.approx(24 * (100 + room.percent)))
        assert check_plan(room.scenario, RING, room.plan) == []


def test_trucks_that_stand_idle_count_as_headroom():
    result = fit(ring_rules(count=3, shift="3:05"), RING, BUDGET)
    assert result.plan.trucks == 2
    assert (result.headroom[1].percent, result.headroom[1].plan.trucks) == (50, 3)


def test_a_street_that_is_cut_off_is_set_apart():
    streets = town(PLACES | {20: (900, 0), 21: (1000, 0)}, [*ROADS, road(20, 21, homes=5)])
    result = fit(ring_rules(count=2, shift="2:30"), streets, BUDGET)
    assert (result.short_kg, result.fixes[0].amount) == (800, 35)
    assert result.sentences()[-1].startswith("Apart from that, 100 kg lies where")


@pytest.mark.parametrize("seed", range(4))
def test_whatever_is_claimed_for_a_random_town_has_a_legal_plan(seed):
    rules, streets = random_case(seed)
    rules = rules.replace(vehicle_classes=[row.replace(count=1) for row in rules.vehicle_classes])
    result = fit(rules, streets, Budget(iterations=1000, threads=1))
    assert bool(result.headroom) == (result.fits and bool(result.plan.shifts))
    for claim in (*result.fixes, *result.headroom):
        assert check_plan(claim.scenario, streets, claim.plan) == []
        assert all(item.cause != "fleet" for item in claim.plan.unserved)
        assert claim.plan.kg >= result.plan.kg - 0.01


def test_a_known_plan_is_never_lost():
    rules = ring_rules(count=2, shift="2:30")
    known = fit(rules, RING, BUDGET).plan
    again = fit(rules, RING, Budget(iterations=1, threads=1), known=known).plan
    assert (again.kg, again.seconds) == (known.kg, known.seconds)


def test_cancelling_keeps_the_plan_and_says_that_the_search_is_not_over():
    watch = Watch(lambda progress: "more" in progress.stage and watch.cancel())
    result = fit(ring_rules(count=2, shift="2:30"), RING, BUDGET, watch)
    assert (result.finished, result.plan.kg) == (False, 1600)
    assert "stopped early" in result.sentences()[-1]
    with pytest.raises(Cancelled):
        fit(ring_rules(), RING, BUDGET, watch)
