"""Times as people and spreadsheets write them."""

import datetime

import pytest

from solver.model.errors import InputError
from solver.model.text.clock import DAY_MIN, format_minutes, parse_minutes


@pytest.mark.parametrize(
    "typed",
    [
        *("7:30", " 07:30:00 ", "7h30", "7 h 30 min", "7:30 h", "7.5", "7,5", "7.50", 7.5, "7.5 hours"),
        *("450 min", "7:30 AM", "7.30 a.m.", 0.3125, datetime.time(7, 30), datetime.timedelta(hours=7.5)),
    ],
)
def test_every_way_to_write_half_past_seven(typed):
    assert parse_minutes(typed) == 450


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [("12 am", 0), ("12:15 pm", 735), ("7 pm", 1140), ("24:00", 1440), (datetime.datetime(1900, 1, 1), 1440)],
)
def test_noon_and_midnight(typed, minutes):
    assert parse_minutes(typed) == minutes


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("7.30", "could mean 7:30 or 7:18"),
        ("24:01", "more than 24 hours"),
        (datetime.timedelta(hours=25), "more than 24 hours"),
        *((typed, "is not a time") for typed in ("7:60", "", "-1", "13 pm", None, datetime.timedelta(-1))),
    ],
)
def test_what_is_no_time_or_could_be_two_is_refused(typed, message):
    with pytest.raises(InputError, match=message):
        parse_minutes(typed)


def test_every_minute_of_the_day_is_read_back():
    assert format_minutes(65) == "1:05"
    assert all(parse_minutes(format_minutes(minutes)) == minutes for minutes in range(DAY_MIN + 1))
