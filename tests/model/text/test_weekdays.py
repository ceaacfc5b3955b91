"""Weekdays in several languages: single names, lists, and the weeks of the month."""

import pytest

from solver.model.text.weekdays import (
    WEEKS,
    day_words,
    days_in_words,
    parse_schedule,
    parse_weekdays,
    read_weekdays,
    schedule_in_name,
    schedule_in_words,
)


@pytest.mark.parametrize("week", WEEKS, ids=lambda week: week[0])
def test_each_language_is_read_in_full_and_as_a_list(week):
    assert [*read_weekdays(week).values()] == [*enumerate(week, 1)]
    assert parse_weekdays(", ".join(week[::2]).upper()) == {1, 3, 5, 7}


def test_the_other_days_tell_the_language_of_a_short_form():
    assert read_weekdays(["Di", "Mi", "Do"])["Do"] == (4, "Donnerstag")
    assert read_weekdays(["Lu", "Mi", "Do"])["Do"] == (7, "Domingo")
    assert (parse_weekdays("Do"), parse_weekdays("Do", day_words("Lu-Vi"))) == ({4}, {7})


def test_two_spellings_get_one_name_and_other_words_are_left_out():
    monday = (1, "Monday")
    assert read_weekdays(["mon.", "MONDAY", "T", "3", "", "Market"]) == {"mon.": monday, "MONDAY": monday}


@pytest.mark.parametrize(
    ("typed", "days"),
    [("weekends", "Sat Sun"), ("Fri thru Tue", "Mon Tue Fri Sat Sun"), ("TR", "Tue Thu"), ("", "")],
)
def test_spans_run_over_the_end_of_the_week(typed, days):
    assert days_in_words(parse_weekdays(typed)) == days


@pytest.mark.parametrize("typed", ["Mon and holidays", "T", "3"])
def test_a_word_that_is_no_weekday_is_refused(typed):
    with pytest.raises(ValueError, match="is not a day of the week"):
        parse_weekdays(typed)


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("first and 3rd Monday of the month", "1st 3rd Mon"),
        ("Tue, Thu", "Tue Thu"),
        ("week 2", "2nd Mon Tue Wed Thu Fri Sat Sun"),
    ],
)
def test_a_schedule_is_written_so_that_it_can_be_read_back(typed, written):
    assert schedule_in_words(parse_schedule(typed)) == written
    assert parse_schedule(written) == parse_schedule(typed)


@pytest.mark.parametrize(
    ("name", "written"),
    [("North side, 2nd Tuesday", "2nd Tue"), ("Day 3", "Wed"), ("Zone Mon-Wed", "Mon Tue Wed")],
)
def test_a_schedule_is_found_among_the_other_words_of_a_name(name, written):
    assert schedule_in_words(schedule_in_name(name)) == written


def test_an_ordinal_alone_is_no_schedule():
    assert schedule_in_name("2nd Avenue") is None
    assert schedule_in_name("Zone B, week 2").weeks == {2}
