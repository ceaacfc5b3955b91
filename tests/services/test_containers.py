"""A week of emptying containers."""

import pytest

from solver import services
from tests.services.examples import PLACES, ROADS, SET_UP, run, sites
from tests.towns import road, site, town


def days_of(plan, name):
    return sorted(one.day for one in plan.shifts for step in one.steps if step.name == name)


def test_each_site_gets_its_days_and_no_published_method_beats_the_search():
    own = {"sites": [*sites(3, 6), site((400, 400), name="Market", days="tue, thu, sat")], "shift": "2:00"}
    plans = {method: run("containers", own, method).plan for method in services.methods("containers")}
    for plan in plans.values():
        assert days_of(plan, "Market") == [2, 4, 6] and days_of(plan, "S1") == [1, 2, 3, 4, 5, 6]
        assert days_of(plan, "S2") in ([1, 3, 5], [2, 4, 6])
        assert plan.kg == 300 * (13 * 6 + 13 * 3) and not plan.unserved
        assert (plans["search"].trucks, plans["search"].seconds) <= (plan.trucks, plan.seconds)


def test_free_days_are_spread_so_that_one_truck_will_do():
    plan = run("containers", {"sites": sites(1), "shift": "2:00"}).plan
    assert plan.trucks == 1 and len({shift.day for shift in plan.shifts}) > 2


def test_a_small_fleet_serves_as_many_sites_as_it_can_and_names_the_rest():
    one, two = (run("containers", {"sites": sites(6), "shift": "2:00", "trucks": n}).plan for n in (1, 2))
    assert (one.trucks, two.trucks) == (1, 2) and len(one.unserved) > len(two.unserved) > 0
    assert {item.kg for item in one.unserved} == {1800} and one.unserved[0].name.startswith("S")


def test_a_site_that_is_cut_off_is_named():
    streets = town(PLACES | {90: (2200, 0), 91: (2400, 0)}, [*ROADS, road(90, 91)])
    for others in ([], sites(1)):
        plan = run("containers", {"sites": [*others, site((2400, 0), name="Island")]}, streets=streets).plan
        assert [(item.name, item.cause) for item in plan.unserved] == [("Island", "cut_off")]


@pytest.mark.parametrize("method", ["search", "days-first", "nearest"])
def test_sites_with_seven_or_four_visits_are_planned_on_days_evenly_apart(method):
    own = [site((200, 6), name="Daily", per_week=7), site((600, -6), name="Four", per_week=4)]
    plan = run("containers", {"sites": own}, method).plan
    assert days_of(plan, "Daily") == [1, 2, 3, 4, 5, 6, 7]
    assert days_of(plan, "Four") in ([1, 2, 4, 6], [1, 3, 4, 6], [1, 3, 5, 6])
    assert "No allowed pattern has 7 days" in plan.notes[-1]


@pytest.mark.parametrize("side", ["left", "right"])
def test_sites_are_emptied_at_their_own_kerb_and_one_out_of_reach_is_named(side):
    own = [site((150, 6), name="North"), site((250, -6), name="South"), site((9000, 0), name="Far")]
    plan = run("containers", {"sites": own}, set_up=SET_UP.replace(driving_side=side)).plan
    stops = {(step.name, step.place, step.forward) for one in plan.shifts for step in one.steps if step.stand}
    assert stops == {("North", "1-2", side == "left"), ("South", "1-2", side == "right")}
    assert [(item.name, item.kg) for item in plan.unserved] == [("Far", 900)]
    assert "7.4 km from the nearest street" in plan.unserved[0].reason
