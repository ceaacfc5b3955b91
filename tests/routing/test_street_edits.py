"""Street edits change the plan as a manager would expect, and outlive a new map."""

import random
from dataclasses import replace

import pytest

from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import AS_ON_THE_MAP, edit_streets, edit_turns
from solver.model.street_edits.matching.turns import Turn
from solver.model.work import Budget
from solver.planning import plan
from solver.routing.checker import check_plan
from tests.seeds import seeds
from tests.towns import BARE, grid, lat_lon, random_case, road, scenario, site, town

QUICK = Budget(iterations=2000, threads=1)
GRID = town(*grid(3, 3, homes=2))


def planned(changes, streets=GRID, **keys):
    rules = scenario(**BARE, **keys)
    rules = rules.replace(edits=edit_streets(rules.edits, streets, changes))
    return rules, plan(rules, streets, QUICK)


def steps(result, street=None, kind=None):
    every = (step for shift in result.shifts for step in shift.steps)
    return [step for step in every if street in (None, step.street) and kind in (None, step.kind)]


def test_waste_homes_times_and_sides():
    changes = {"1-2": {"kg": 333}, "2-3": {"homes": 10}, "4-5": {"collect": False}}
    _, result = planned(changes | {"5-6": {"sides": "one_side"}, "7-8": {"collect_min": 9}})
    assert [sum(step.kg for step in steps(result, key, "collect")) for key in changes] == [333, 100, 0]
    assert sorted(step.kerb for step in steps(result, "5-6", "collect")) == ["left", "right"]
    assert [step.seconds for step in steps(result, "7-8", "collect")] == [540]
    assert not result.unserved


def test_one_way_closed_and_classes_bind_the_plan_and_the_checker():
    fleet = [{"name": "Big"}, {"name": "Mini", "payload_kg": 900}]
    changes = {"4-5": {"direction": "backward"}, "5-6": {"closed": True}, "7-8": {"driven_by": ("Mini",)}}
    rules, result = planned(changes, vehicle_classes=fleet)
    assert {step.forward for step in steps(result, "4-5")} == {False}
    assert [item.street for item in result.unserved] == ["5-6"]
    assert {one.vehicle_class for one in result.shifts if any(s.street == "7-8" for s in one.steps)} == {
        "Mini"
    }
    for key, rule in (
        ("4-5", {"direction": "forward"}),
        ("1-2", {"closed": True}),
        ("7-8", {"collected_by": ()}),
    ):
        assert check_plan(rules.replace(edits=edit_streets(rules.edits, GRID, {key: rule})), GRID, result)


def test_a_turn_can_be_banned_and_a_mapped_ban_lifted():
    places, roads = (
        {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (100, 100)},
        [road(1, 2), road(2, 3), road(2, 4, homes=1)],
    )
    free, banned, rules = town(places, roads), town(places, roads, [(1, 2, 4)]), scenario(**BARE)

    def metres(streets, rule):
        edits = edit_turns(rules.edits, streets, {Turn(2, "1-2", "2-4"): rule})
        return round(plan(rules.replace(edits=edits), streets, QUICK).metres)

    assert [metres(free, None), metres(free, False), metres(banned, None), metres(banned, True)] == [
        400,
        600,
        600,
        400,
    ]


def test_waste_is_carried_by_hand_from_a_street_that_no_truck_fits():
    streets = town({1: (0, 0), 2: (100, 0), 3: (200, 0)}, [road(1, 2, homes=1), road(2, 3, homes=4)])
    assert planned({"2-3": {"width_m": 1}}, streets)[1].unserved_kg == 80
    _, result = planned({"2-3": {"width_m": 1, "by_hand": True}}, streets)
    (carried,) = (step for step in steps(result) if step.carried_from)
    # Eight homes are two walks, each 50 m there and 50 m back at 4 km/h.
    assert (result.kg, carried.junction, carried.walk_s) == (100, 2, 180)


def test_a_transfer_point_takes_only_the_mini_truck():
    tips = [site((0, 0), name="Transfer", accepts=["Mini"]), site((200, 200), name="Tip", extra_km=20)]
    changes = {"1-2": {"collected_by": ("Mini",)}, "8-9": {"collected_by": ("Big",)}}
    _, result = planned(
        changes, landfills=tips, vehicle_classes=[{"name": "Big"}, {"name": "Mini", "payload_kg": 900}]
    )
    used = {(one.vehicle_class, s.name) for one in result.shifts for s in one.steps if s.kind == "unload"}
    assert used == {("Mini", "Transfer"), ("Big", "Tip")}


def test_only_the_drawn_area_is_collected():
    corners = [lat_lon(*at) for at in ((-9, -9), (109, -9), (109, 109), (-9, 109))]
    result = plan(scenario(edits={"area": [corners]}), GRID, QUICK)
    assert {step.street for step in steps(result, kind="collect")} == {"1-2", "1-4", "2-5", "4-5"}


def test_edits_follow_a_street_that_is_split_or_renumbered_and_the_lost_are_listed():
    places = {1: (0, 0), 2: (200, 0), 3: (200, 100), 4: (0, 100), 9: (100, 0), 7: (200, 100)}
    old = town(places, [road(1, 2, homes=2), road(2, 3, homes=2), road(1, 4, homes=2)])
    edits = edit_streets(
        scenario().edits, old, {"1-2": {"kg": 90}, "2-3": {"direction": "forward"}, "1-4": {"kg": 5}}
    )
    now = edited(town(places, [road(1, 9, homes=1), road(9, 2, homes=1), road(7, 2, homes=2)]), edits)
    assert [sum(now.weighed[key].kg) for key in ("1-9", "9-2")] == pytest.approx([45, 45], abs=2)
    assert now.by_street["7-2"].direction == "backward"
    assert [item.where for item in now.unmatched] == ["1-4"]
    assert not edit_streets(edits, old, dict.fromkeys(old.by_id, AS_ON_THE_MAP))


@pytest.mark.parametrize("seed", seeds(40))
def test_any_edits_give_a_legal_plan_in_which_nothing_vanishes(seed):
    (rules, streets), chance = random_case(seed), random.Random(seed)
    some = tuple(rules.class_names[:1])
    options = [
        *(
            {"kg": 77.7},
            {"kg_left": 0},
            {"homes": 9},
            {"collect": False},
            {"sides": "zigzag"},
            {"collect_min": 2.5},
        ),
        *(
            {"drive_min": 1},
            {"direction": "backward"},
            {"closed": True},
            {"closed": False},
            {"weight_t": "none"},
        ),
        *({"driven_by": some}, {"collected_by": some}, {"by_hand": True}, {"by_hand": True, "width_m": 1}),
    ]
    changes = {one.id: chance.choice(options) | chance.choice(options[2:]) for one in streets.streets[4:]}
    rules = rules.replace(edits=edit_streets(rules.edits, streets, changes), waste={})
    result = plan(rules, streets, QUICK)
    assert check_plan(rules, streets, result) == []
    assert not result.shifts or check_plan(rules, streets, replace(result, shifts=result.shifts[1:]))
