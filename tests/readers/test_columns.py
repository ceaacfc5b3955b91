"""Guessing which column holds which field."""

import pytest

from solver.model.errors import InputError
from solver.readers import units
from solver.readers.columns import Field, guess_columns, header_words
from solver.readers.table import Table

STREET = Field("street", "Street", "street name, road")
WASTE = Field("waste", "Waste", "weight", units=units.KG)
ID = Field("id", "Identifier", "code", loose=False)


def guess(*headers, chosen=None):
    return guess_columns(Table("t.csv", headers, (), ()), (STREET, WASTE, ID), chosen)


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Speed (km/h)", "speed kmh"),
        ("StreetName", "street name"),
        ("segmentID", "segment id"),
        ("Straße_Größe", "strasse grosse"),
        ("Load in US tons", "load in ustons"),
        ("metric tons", "tonnes"),
    ],
)
def test_a_header_is_split_into_plain_words(header, words):
    assert header_words(header) == tuple(words.split())


def test_a_whole_name_beats_a_header_that_only_holds_one():
    assert guess("Road surface", "ROAD", "Weight lbs") == {"street": "ROAD", "waste": "Weight lbs"}


def test_an_earlier_name_beats_a_later_one():
    assert guess("Road", "Street name") == {"street": "Street name"}


def test_a_strict_field_ignores_a_header_that_only_holds_its_name():
    assert guess("Post code", "Total weight") == {"waste": "Total weight"}


def test_a_column_serves_one_field_only():
    assert guess("Road weight") == {"waste": "Road weight"}


def test_the_user_s_choice_overrides_the_guess_and_may_be_none():
    assert guess("Road", "Weight", "Col A", chosen={"street": "col_a", "waste": ""}) == {"street": "Col A"}


@pytest.mark.parametrize(
    ("chosen", "words"), [({"stret": "Road"}, '"stret".*street'), ({"street": "Lane"}, "It has: Road")]
)
def test_a_wrong_choice_lists_what_there_is(chosen, words):
    with pytest.raises(InputError, match=words):
        guess("Road", chosen=chosen)
