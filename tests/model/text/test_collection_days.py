"""A name for each collection day, from the weekdays that a town gives."""

import pytest

from solver.model.text.collection_days import collection_days
from solver.model.text.weekdays import read_weekdays


@pytest.mark.parametrize(
    ("typed", "days", "names"),
    [
        ("Mon Tue Thu", 4, "Monday, Tuesday, Wednesday, Thursday"),
        ("Sun Mon Tue", 4, "Sunday, Monday, Tuesday, Wednesday"),
        ("Lu Mi Do", 2, "Lunes, Miércoles"),
        ("Mon Fri", 8, ", ".join(f"{day} of week {week}" for week in "1234" for day in ("Monday", "Friday"))),
        ("Mon Tue Mon", 3, "Monday of week 1, Tuesday of week 1, Monday of week 2"),
        ("", 3, ""),
    ],
)
def test_weekdays_are_written_in_full_and_follow_the_number_of_days(typed, days, names):
    known = read_weekdays(typed.split())
    assert ", ".join(collection_days([known[text].name for text in typed.split()], days)) == names


def test_days_beyond_names_that_are_no_weekdays_go_by_their_numbers():
    assert collection_days(["Red", "Blue"], 3) == ("Red", "Blue", "Day 3")
