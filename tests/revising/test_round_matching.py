"""Today's table and areas, matched to a map."""

import pytest

from solver.model.today import CrewArea, CrewRow, Today
from solver.revising.round_matching import match_rounds
from tests.towns import lat_lon, road, scenario, town

STREETS = town(
    {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (300, 0)},
    [road(1, 2, name="Elm Street"), road(2, 3, name="Elm Street"), road(3, 4, name="Oak Road")],
)
EVERYWHERE = (tuple(lat_lon(*at) for at in ((-9, -9), (309, -9), (309, 9), (-9, 9))),)


def matched(*rows, areas=(), **keys):
    today = Today(tuple(CrewRow(number, **row) for number, row in enumerate(rows, 2)), areas)
    return match_rounds(today, scenario(**keys), STREETS)


def places(found):
    return {one.name: [place for place, _ in one.places] for one in found.rounds}


def test_an_id_overrides_a_name_and_a_name_overrides_an_area():
    rows = {"crew": "By id", "street": "2-3"}, {"crew": "By name", "name": "elm st"}
    found = matched(*rows, areas=(CrewArea("By area", EVERYWHERE),))
    assert (places(found), found.unmatched) == (
        {"By area": ["3-4"], "By id": ["2-3"], "By name": ["1-2"]},
        (),
    )


def test_of_two_equal_claims_the_first_holds_and_the_second_is_listed():
    found = matched(
        {"crew": "A", "street": "1-2"}, {"crew": "a", "street": "1-2"}, {"crew": "B", "street": "1-2"}
    )
    assert places(found) == {"A": ["1-2"]}
    assert found.unmatched == (("Row 4", "Row 2 gives this street to another round, and comes first."),)


def test_a_row_may_give_one_side_a_junction_or_a_truck():
    rows = (
        {"crew": "A", "street": "1-2", "side": "L"},
        {"crew": "A", "junction": "3", "vehicle_class": "REAR LOADER"},
    )
    (found,) = matched(*rows).rounds
    assert (found.places, found.vehicle_class) == ((("1-2", "left"), (3, None)), "Rear loader")


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ({"street": ""}, "It names no street."),
        ({"crew": ""}, "It names no crew."),
        ({"side": "north"}, 'The side "north" is none of: left, right, both.'),
        ({"day": "32"}, '"32" is neither one weekday nor a day from 1 to 31.'),
        ({"day": "Mon Thu"}, '"Mon Thu" is neither one weekday nor a day from 1 to 31.'),
        ({"vehicle_class": "Van"}, 'The set-up has no truck type "Van".'),
    ],
)
def test_a_row_that_cannot_be_used_is_listed_with_its_reason(row, reason):
    found = matched({"crew": "A", "street": "1-2"} | row)
    assert (found.rounds, found.unmatched) == ((), (("Row 2", reason),))


@pytest.mark.parametrize(
    ("keys", "weekdays", "days"),
    [
        ({}, ("Tuesday", "Friday"), [2, 1]),
        ({"days": 3}, ("Monday", "Tuesday", "Friday"), [3, 2]),
        ({"days": 3, "names": {"weekdays": "Fri, Sat, Tue"}}, ("Friday", "Saturday", "Tuesday"), [1, 3]),
    ],
)
def test_weekdays_are_numbered_as_in_the_set_up_if_it_has_them_all(keys, weekdays, days):
    found = matched(
        {"crew": "A", "street": "1-2", "day": "fri"}, {"crew": "B", "street": "2-3", "day": "Tue"}, **keys
    )
    assert (found.weekdays, [one.day for one in found.rounds]) == (weekdays, days)


def test_a_crew_with_several_rounds_and_no_days_does_them_on_one_day_after_another():
    found = matched(
        {"crew": "A", "street": "1-2", "round": "R10"}, {"crew": "A", "street": "2-3", "round": "R9"}
    )
    assert [(one.name, one.crew, one.day) for one in found.rounds] == [("R9", "A", 1), ("R10", "A", 2)]
    assert found.notes == ("No days are given, so each crew does its rounds on one day after another.",)
