"""Today's rounds, put in order as a plan. star.py has the town."""

import pytest

from solver.model.errors import InputError
from solver.model.rounds import Round
from solver.revising.sequencing import sequence_rounds
from tests.revising.star import QUICK, RULES, STAR, layout, star_plan, with_trucks

ROOMY = with_trucks(payload_kg=1000)


def round_of(name, ends, day=1, **more):
    return Round(name, tuple((f"1-{end}", None) for end in ends), day, **more)


def in_order(rules, *rounds, **keys):
    return sequence_rounds(rules, STAR, rounds, QUICK, **keys)


def test_no_street_leaves_its_round_and_a_crew_keeps_its_truck():
    rounds = round_of("A", "246"), round_of("B", "35"), round_of("C", "78", day=2, crew="B")
    needed, plan = in_order(RULES, *rounds)
    assert layout(plan) == {(1, 1): "246", (1, 2): "35", (2, 2): "78"}
    assert [(shift.name, shift.crew) for shift in plan.shifts] == [("A", "A"), ("B", "B"), ("C", "B")]
    assert (needed, plan.is_todays, plan.seconds) == (RULES, True, 7 * 70 + 3 * 1200)


def test_a_street_in_no_round_goes_to_the_nearest_crew_and_an_empty_round_is_left_out():
    plan = in_order(ROOMY, round_of("A", "23"), round_of("B", "4568"), Round("C", (("Elm", None),), 1)).plan
    assert layout(plan) == {(1, 1): "23", (1, 2): "45678"}
    assert plan.notes[0].endswith("go to the nearest crew that can collect them: 1, with 14.3% of the waste.")
    assert plan.notes[1] == 'Rounds with nothing to collect are left out: 1, such as "C".'


def test_a_street_that_the_rounds_truck_may_not_collect_goes_to_another():
    rules = with_trucks({"name": "Big", "no_collect": ["1-4"]}, payload_kg=1000)
    plan = in_order(rules, round_of("A", "234", vehicle_class="Big"), round_of("B", "5678")).plan
    assert [*layout(plan).values()] == ["23", "45678"]
    assert "out of reach of the round's own truck" in plan.notes[0]


def test_the_two_sides_of_a_street_may_belong_to_two_rounds():
    left = Round("Left", (("1-2", "left"),), 2)
    plan = in_order(ROOMY.replace(sides="one_side"), round_of("Rest", "2345678"), left).plan
    assert [(step.street, step.kerb) for step in plan.shifts[1].collections] == [("1-2", "left")]


def test_days_and_trucks_are_added_as_the_rounds_need_but_the_limit_is_kept():
    rules = with_trucks(count=1).replace(shift="0:23")
    needed, plan = in_order(rules, round_of("A", "23"), round_of("B", "45"), round_of("C", "678", day=3))
    assert (needed.days, needed.vehicle_classes[0].count, needed.limit_s) == (3, 2, 1380)
    assert [shift.overrun_s for shift in plan.shifts] == [0, 0, 30]
    assert plan.notes[:3] == (
        "The shift limit is passed by 1 of today's 3 rounds. The longest takes 0 h 24.",
        "Today's rounds take three days, and the set-up has 2.",
        'Today\'s rounds need 2 trucks of the type "Small", and the set-up has 1.',
    )


def test_a_round_that_has_not_changed_keeps_the_order_that_its_crew_knows():
    old = star_plan("5 2 7")
    plan = in_order(ROOMY, round_of("A", "257"), round_of("B", "3468"), old=old).plan
    assert plan.shifts[0].steps == old.shifts[0].steps


@pytest.mark.parametrize(
    ("rules", "rounds", "message"),
    [
        (RULES, [], "no rounds to put in order"),
        (RULES, [round_of("A", "2", vehicle_class="Big")], 'needs a "Big", and the fleet has none'),
        (RULES, [round_of("A", "")], "None of the rounds has a street with waste"),
        (with_trucks(payload_kg=1), [round_of("A", "2")], 'The round "A" would take more than 24 hours. If'),
    ],
)
def test_rounds_that_cannot_be_driven_are_refused(rules, rounds, message):
    with pytest.raises(InputError, match=message):
        in_order(rules, *rounds)
