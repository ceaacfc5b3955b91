"""The checker holds a plan on paper to the reserves, the landfill's classes and the rules for carrying by hand."""

from dataclasses import replace

import pytest

from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step
from solver.model.street_edits.editing import edit_streets
from solver.routing.checker import check_plan
from tests.routing.checker.test_figures import PLAN, SCENARIO, STREETS, TIP, TRUCK, faults
from tests.towns import BARE, road, scenario, town


def test_a_shift_may_end_as_the_reserve_begins_and_no_later():
    """The shift lasts 1353 s of 1383."""
    assert faults(reserve={"time_min": 30 / 60}, landfills=[TIP]) == ""
    assert "lasted 1353 s, into the reserve of 31 s" in faults(reserve={"time_min": 31 / 60}, landfills=[TIP])


def test_unloading_may_end_as_the_reserve_before_closing_begins_and_no_later():
    """Unloading is over after 761 s, and the landfill closes after 840."""
    assert faults(reserve={"time_min": 79 / 60}, shift="9:00") == ""
    assert "ends 79 s before closing time" in faults(reserve={"time_min": 80 / 60}, shift="9:00")


def test_a_trip_may_fill_the_truck_up_to_its_reserve():
    truck = [TRUCK | {"payload_kg": 150}]
    assert faults(reserve={"payload_pct": 20}, vehicle_classes=truck) == ""
    assert "120.000 kg use the reserve" in faults(reserve={"payload_pct": 20.1}, vehicle_classes=truck)


def test_a_truck_unloads_only_where_its_class_is_accepted():
    plan = replace(PLAN, junctions=Junctions(1, (5, 5), (3,)))

    def accepting(name):
        tips = [TIP | {"accepts": [name]}, TIP | {"name": "Other"}]
        return faults(plan, landfills=tips, vehicle_classes=[TRUCK, {"name": "Van"}])

    assert accepting("Truck") == ""
    assert 'unloads at "Tip", which does not accept the class' in accepting("Van")


def test_a_street_whose_waste_is_carried_is_not_collected_from_the_truck():
    edits = edit_streets(SCENARIO.edits, STREETS, {"1-2": {"by_hand": True}})
    assert "whose waste is carried by hand" in faults(edits=edits)


#   1 - 2 - 3 - 4      The depot is at 1. No truck fits beyond 2, and 3-4 has eight homes.
LANE = town({n: (100 * (n - 1), 0) for n in range(1, 5)}, [road(1, 2), road(2, 3), road(3, 4, homes=4)])


def carrying_faults(junction, seconds, walk_s, **edit):
    rules = scenario(**BARE)
    changes = {"2-3": {"width_m": 1}, "3-4": {"width_m": 1, "by_hand": True, **edit}}
    rules = rules.replace(edits=edit_streets(rules.edits, LANE, changes))
    out = Step("drive", 10, 100, name="1-2", street="1-2", way=1, nodes=(1, 2))
    carry = Step("collect", seconds, kg=80, name="3-4", stops=8, junction=junction, carried_from="3-4")
    steps = [
        out,
        replace(out, nodes=(2, 1), forward=False),
        Step("unload", 1200, kg=80, name="Depot", junction=1),
    ]
    steps.insert(junction - 1, replace(carry, walk_s=walk_s, set_time="collect_min" in edit))
    shift = Shift(1, 1, rules.class_names[0], tuple(steps))
    return check_plan(rules, LANE, Plan((shift,), (), Junctions(1, (1,)), "right", LowerBound(0, 0, 0)))


@pytest.mark.parametrize(
    ("edit", "seconds", "walk_s"),
    [({}, 660, 540), ({"collect_min": 5}, 300, 180)],
    ids=["two walks of 150 m each way at 4 km/h", "a set time"],
)
def test_carrying_takes_two_minutes_of_lifting_and_the_rest_on_foot(edit, seconds, walk_s):
    assert carrying_faults(2, seconds, walk_s, **edit) == []
    for wrong in ((seconds - 1, walk_s), (seconds, walk_s - 1)):
        (fault,) = carrying_faults(2, *wrong, **edit)
        assert f"which takes {seconds} s, {walk_s} of them on foot" in fault


def test_waste_is_carried_to_the_nearest_junction_that_a_truck_reaches():
    assert "junction 1 is not the nearest" in carrying_faults(1, 660, 540)[-1]
