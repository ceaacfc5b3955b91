"""What shifts are called, with and without the town's own names."""

import pytest

from solver.model.text import naming
from solver.model.text.vocabulary import Vocabulary
from tests.model.plans import plan_of, shift
from tests.towns import scenario


@pytest.mark.parametrize(
    ("names", "days", "title", "phrase"),
    [
        ({}, 1, "Truck 2", "truck 2"),
        ({}, 5, "Day 3, truck 2", "truck 2 on day 3"),
        ({"weekday": "Friday"}, 1, "Friday, truck 2", "truck 2 on Friday"),
        ({"name": "Route 12"}, 5, "Day 3, Route 12", "Route 12 on day 3"),
        (
            {"weekday": "Friday", "crew": "Ana", "name": "Route 12"},
            5,
            "Friday, Ana: Route 12",
            "Ana on Friday",
        ),
    ],
)
def test_a_shift_goes_by_its_names_or_else_its_numbers(names, days, title, phrase):
    one = shift(3, 2, **names)
    assert (naming.shift_title(one, days), naming.shift_phrase(one, days)) == (title, phrase)


def test_a_service_has_its_own_words_for_vehicles_and_days():
    sweeping = Vocabulary(vehicle="sweeper", days=("Early", "Late"))
    assert naming.shift_label(shift(2, 1), 1, sweeping) == "Late, sweeper 1"


def test_lists_put_numbers_in_their_order_and_accents_under_their_letter():
    names = ["Route 10", "Fox", "route 9", "Élan"]
    assert naming.naturally_sorted(names) == ["Élan", "Fox", "route 9", "Route 10"]
    plan = plan_of(shift(2, 1, crew="Ana"), shift(1, 1, crew="Zoe"), shift(1, 2, crew="Ana"))
    assert [*naming.shift_titles(plan, 2).items()] == [
        *(((1, 2), "Day 1, Ana"), ((1, 1), "Day 1, Zoe"), ((2, 1), "Day 2, Ana"))
    ]
    assert (naming.crew_names(plan), [*naming.day_names(plan)]) == (["Ana", "Zoe"], [1, 2])


def test_short_labels_stay_long_where_two_would_be_the_same():
    crews = ("Old Town", "Oak Tree", "West End", "")
    shifts = [shift(1, truck, crew=crew, weekday="Thursday") for truck, crew in enumerate(crews, 1)]
    labels = naming.ShortLabels(plan_of(*shifts), days=2)
    assert [labels.crew(one) for one in shifts] == ["Old Town", "Oak Tree", "WE", "T4"]
    assert labels.trip(shifts[3], 1) == "Thu T4 #1"
    assert naming.ShortLabels(plan_of(shift()), days=1).trip(shift(), 2) == "T1 #2"


def test_shifts_are_identified_by_name_only_as_far_as_both_plans_have_names():
    named = plan_of(shift(1, 2, crew="Ana", weekday="Friday"))
    assert naming.shift_identities(named, named) == {(1, 2): ("Friday", "ana")}
    assert naming.shift_identities(named, plan_of(shift(crew="Ben"))) == {(1, 2): (1, "ana")}
    assert naming.shift_identities(named, plan_of(shift())) == {(1, 2): (1, 2)}


def test_tables_get_a_column_only_for_the_names_that_a_plan_has():
    assert [*naming.name_columns(plan_of(shift()))] == []
    assert [*naming.name_columns(plan_of(shift(weekday="Friday"), shift(name="A")))] == ["weekday", "crew"]


def test_a_scenario_names_days_that_have_no_shift_yet():
    named = scenario(days=2, names={"weekdays": "Tue, Fri"})
    assert naming.scenario_days(named) == {1: "Tuesday", 2: "Friday"}
    assert naming.scenario_days(scenario(days=2)) == {1: "Day 1", 2: "Day 2"}
    assert [naming.new_shift_phrase(one, 1) for one in (named, scenario(days=2), scenario())] == [
        *("a new shift on Tuesday", "a new shift on day 1", "a new shift")
    ]
