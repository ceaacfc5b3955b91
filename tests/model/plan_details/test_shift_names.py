"""Giving shifts the town's weekdays and crews."""

import pytest

from solver.model.plan_details.shift_names import (
    crews_go_by_rounds,
    next_crew_name,
    with_names,
    with_other_names,
)
from tests.model.plans import plan_of, shift
from tests.towns import scenario

NAMED = scenario(days=2, names={"weekdays": "Mon, Thu", "crews": ["Ana", "Ben"]})
BARE_PLAN = plan_of(shift(1, 1), shift(1, 2), shift(1, 3), shift(2, 2))


def names(plan):
    return [f"{one.weekday} {one.crew}".strip() for one in plan.shifts]


def test_crews_follow_their_trucks_and_a_truck_beyond_the_list_keeps_its_number():
    assert names(with_names(NAMED, BARE_PLAN)) == ["Monday Ana", "Monday Ben", "Monday", "Thursday Ben"]
    assert with_names(scenario(days=2), BARE_PLAN) is BARE_PLAN


def test_a_new_shift_gets_a_crew_that_is_free_on_its_day_or_else_an_extra_one():
    known = (shift(1, 1, crew="Ana"), shift(1, 2, crew="Ben"), shift(2, 1, crew="Ben"))
    plan = with_names(scenario(days=2), plan_of(*known, shift(2, 2), shift(2, 3)))
    assert names(plan)[3:] == ["Ana", "Extra crew"]


def test_other_names_replace_those_of_the_old_scenario():
    plan, other = with_names(NAMED, BARE_PLAN), NAMED.replace(names={"weekdays": "Tue, Fri", "crews": ["Al"]})
    assert names(with_other_names(NAMED, other, plan)) == ["Tuesday Al", "Tuesday", "Tuesday", "Friday"]
    assert names(with_other_names(NAMED, other, plan, keep_weekdays=True))[::3] == ["Monday Al", "Thursday"]
    assert with_other_names(NAMED, NAMED, plan) is plan


@pytest.mark.parametrize(
    ("taken", "name"),
    [
        (["Truck 1", "truck 7"], "truck 8"),
        (["R08", "R09"], "R10"),
        (["R1", "Truck 2"], "Extra crew"),
        (["Ana", "extra crew"], "Extra crew 2"),
        ([], "Extra crew"),
    ],
)
def test_the_next_crew_continues_the_towns_numbering(taken, name):
    assert next_crew_name(taken) == name


@pytest.mark.parametrize(
    ("crews", "are_rounds"),
    [(("North", "South"), True), (("Ana", "Ana"), False), (("Crew 1", "Crew 2"), False)],
)
def test_names_that_come_up_on_one_day_each_are_those_of_rounds(crews, are_rounds):
    assert crews_go_by_rounds([shift(day, 1, crew=crew) for day, crew in enumerate(crews, 1)]) == are_rounds
