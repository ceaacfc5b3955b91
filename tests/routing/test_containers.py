"""Containers in a household plan are emptied on their own street and side."""

import json
import random
from dataclasses import replace

import pytest

from solver.files.plan import plan_json
from solver.model.geometry import metres_between
from solver.model.rounds import Round
from solver.model.streets import Limits
from solver.model.work import Budget
from solver.planning import plan
from solver.revising.editing import NewShift, PlanEditor, TargetTrip
from solver.revising.sequencing import sequence_rounds
from solver.routing.checker import check_plan
from solver.studies.stress import stress_test
from tests.towns import BARE, grid, lat_lon, random_case, road, scenario, site, town

BUDGET = Budget(iterations=300, threads=1)
#: A block of 400 m. South Street runs east from the depot.
PLACES = {1: (0, 0), 2: (400, 0), 3: (400, 400), 4: (0, 400), 5: (400, -300), 6: (230, 40), 7: (0, 40)}


def block(*more, **south):
    roads = [road(1, 2, name="South Street", **south), road(2, 3), road(3, 4), road(4, 7), road(7, 1)]
    return town(PLACES, [*roads, *more])


def planned(streets, *positions, **keys):
    bins = [site(at, name=f"Bin {number}", kg=100) for number, at in enumerate(positions, 1)]
    set_up = scenario(**BARE | {"junctions": bins, "driving_side": "right"} | keys)
    return set_up, plan(set_up, streets, BUDGET)


def passes(made):
    """For each container in the order of emptying: the street that the truck is on, and whether forward."""
    found, last = {}, None
    for step in (step for shift in made.shifts for step in shift.steps):
        last = step if step.street else last
        if step.kind == "collect" and not step.street:
            found[step.name] = last.name, last.forward
    return found


def with_step(made, name, **changes):
    (shift,) = made.shifts
    steps = tuple(replace(step, **changes) if step.name == name else step for step in shift.steps)
    return replace(made, shifts=(replace(shift, steps=steps),))


@pytest.mark.parametrize(("side", "north", "eastwards"), [
    ("right", -6, True), ("right", 6, False), ("left", -6, False), ("left", 6, True),
])  # fmt: skip
def test_the_truck_has_the_container_at_its_kerb_and_not_at_a_nearer_junction(side, north, eastwards):
    _, made = planned(block(road(7, 6)), (220, north), driving_side=side)
    assert passes(made) == {"Bin 1": ("South Street", eastwards)}
    (stop,) = (one["stand"] for one in json.loads(plan_json(made))["shifts"][0]["steps"] if "stand" in one)
    assert metres_between(stop["at"], lat_lon(220, 0)) < 0.1
    assert (stop["along_m"], stop["away_m"]) == pytest.approx((220, 6), abs=0.1)


def test_containers_on_one_kerb_are_emptied_in_one_pass_in_the_order_met():
    _, made = planned(block(), (300, -5), (100, -5), (200, -5))
    assert [*passes(made)] == ["Bin 2", "Bin 3", "Bin 1"]
    assert sum(step.name == "South Street" and step.forward for step in made.shifts[0].steps) == 1


def test_a_one_way_street_has_both_its_kerbs_done_in_its_one_direction():
    _, made = planned(block(backward=False), (100, 5), (200, -5))
    assert {*passes(made).values()} == {("South Street", True)}
    assert made.metres == pytest.approx(1600)


def test_a_dead_end_has_one_kerb_done_on_the_way_in_and_the_other_on_the_way_out():
    _, made = planned(block(road(2, 5, name="Close")), (405, -100), (395, -200))
    assert [*passes(made).items()] == [("Bin 2", ("Close", True)), ("Bin 1", ("Close", False))]


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"closed": "private road"}, "It stands on Close, which is closed to trucks: private road."),
        (
            {"limits": Limits(weight_t=3)},
            "It stands on Close. Every truck is too large for its limit of 3 t.",
        ),
        ({"backward": False}, "It stands on Close, which is cut off"),
    ],
)
def test_a_container_on_a_street_that_no_truck_may_use_is_named_unless_it_is_on_the_corner(rules, words):
    _, made = planned(block(road(2, 5, name="Close", **rules)), (404, -100), (396, -7))
    assert [(item.name, item.reason[: len(words)]) for item in made.unserved] == [("Bin 1", words)]
    assert passes(made) == {"Bin 2": ("South Street", True)}


def test_a_container_far_from_every_street_is_named_and_the_rest_are_planned():
    set_up, made = planned(block(), (200, -1800), (200, -9000), (200, -160), (200, -60))
    assert [*passes(made)] == ["Bin 4"] and '"Bin 4" stands 60 m from its street' in " ".join(made.notes)
    assert [item.name for item in made.unserved] == ["Bin 1", "Bin 2", "Bin 3"]
    assert "1.8 km from the nearest street (South Street)" in made.unserved[0].reason
    assert len(plan(set_up.replace(container_reach_m=200), block(), BUDGET).unserved) == 2


def test_the_checker_finds_each_way_of_not_stopping_at_the_container():
    streets = block(road(7, 6))
    set_up, made = planned(streets, (100, -5), (200, -5))
    stand = next(step.stand for step in made.shifts[0].steps if step.name == "Bin 2")

    def faults(changed, rules=set_up):
        return " ".join(check_plan(rules, streets, changed))

    assert "has no waste" in faults(with_step(made, "Bin 2", stand=None, kerb=None))
    assert "for a container on street 7-6" in faults(
        with_step(made, "Bin 2", stand=replace(stand, street="7-6"))
    )
    assert "nearest to the container" in faults(with_step(made, "Bin 2", stand=replace(stand, along_m=250)))
    assert "wrong kerb" in faults(with_step(made, "Bin 2", stand=replace(stand, kerb="left"), kerb="left"))
    assert "near side" in faults(replace(made, driving_side="left"), set_up.replace(driving_side="left"))
    assert "5 m away" in faults(made, set_up.replace(container_reach_m=3))
    first, one, other, *rest = made.shifts[0].steps
    swapped = replace(made, shifts=(replace(made.shifts[0], steps=(first, other, one, *rest)),))
    assert "driven past it" in faults(swapped)
    moved = set_up.replace(junctions=[set_up.junctions[0], site((200, 35), name="Bin 2", kg=100)])
    from_afar = replace(stand, container=lat_lon(200, 35), away_m=35, kerb="left")
    assert "though it stands on 7-6" in faults(with_step(made, "Bin 2", stand=from_afar, kerb="left"), moved)


def test_a_plan_that_stops_at_junctions_still_opens_and_can_be_tested_and_edited():
    streets = town(*grid(3, 3, 200, homes=2))
    bins = [site((200, 0), name="Bin", kg=100), site((400, 200), name="Bin", kg=50)]
    at_junctions = scenario(junctions=bins, days=2)
    old = replace(plan(at_junctions, streets, BUDGET), has_stands=False)
    beside = at_junctions.replace(junctions=[bins[0] | site((170, -5)), bins[1] | site((405, 230))])
    assert not check_plan(beside, streets, old)
    assert stress_test(beside, streets, old, days=5, seed=0).shifts
    edited = PlanEditor(beside, streets).move(old, [2], NewShift(2, "Rear loader")).plan
    emptied = [step for step in edited.shifts[-1].steps if step.stand]
    assert [(step.kg, step.place) for step in emptied] == [(100, "1-2")]


def test_a_container_goes_with_its_side_of_the_street_in_todays_rounds_and_is_moved_with_that_street():
    set_up, _ = planned(streets := block(), (100, -5), (200, 5), days=2)
    rounds = [Round("South", (("1-2", "right"),), 1), Round("North", (("1-2", "left"),), 2)]
    today = sequence_rounds(set_up, streets, rounds, BUDGET).plan
    assert {step.name: one.day for one in today.shifts for step in one.steps if step.stand} == {
        "Bin 1": 1,
        "Bin 2": 2,
    }
    (shift,) = PlanEditor(set_up, streets).move(today, ["1-2"], TargetTrip(1, 1)).plan.shifts
    assert shift.kg == 200


@pytest.mark.parametrize("seed", range(6))
def test_containers_anywhere_in_random_towns_give_checked_plans(seed):
    (set_up, streets), chance = random_case(seed), random.Random(seed)
    spots = [(chance.uniform(-200, 650), chance.uniform(-100, 400)) for _ in range(25)]
    bins = [site(spot, name="Bin", kg=chance.choice([20, 450])) for spot in spots]
    set_up = set_up.replace(junctions=bins, waste={})
    made = plan(set_up, streets, BUDGET)
    items = [*made.unserved, *(step for shift in made.shifts for step in shift.steps)]
    assert sum(item.kg for item in items if item.name == "Bin") == pytest.approx(
        sum(one["kg"] for one in bins)
    )
