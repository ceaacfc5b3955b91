"""Numbers as people write them."""

import datetime

import pytest

from solver.readers.numbers import plain_number, read_number


@pytest.mark.parametrize(
    ("text", "point", "comma", "unit"),
    [
        ("12", 12, 12, ""),
        ("1.234", 1.234, 1234, ""),
        ("0.234", 0.234, None, ""),
        ("1,234.5", 1234.5, None, ""),
        ("1.234,5", None, 1234.5, ""),
        ("1\u202f234,5 KG", None, 1234.5, "kg"),
        ("1'234.5", 1234.5, None, ""),
        ("12,34,567", 1234567, None, ""),
        ("\u22127,5%", None, -7.5, "%"),
        ("1.500e3", 1500, None, ""),
        (".5t", 0.5, None, "t"),
    ],
)
def test_each_decimal_mark_gives_its_reading(text, point, comma, unit):
    assert read_number(text) == (point, comma, unit)


@pytest.mark.parametrize(
    "cell", ["", "many", "1,2,3", "1-2", "1e999", "9" * 61, True, None, datetime.time(7)]
)
def test_what_is_no_number(cell):
    assert read_number(cell) is None


def test_only_a_number_with_one_reading_proves_a_mark():
    numbers = [read_number(text) for text in ("1.234", "1.5", "1,5", "15")]
    assert [(one.ambiguous, one.mark) for one in numbers] == [
        (True, ""),
        (False, "."),
        (False, ","),
        (False, ""),
    ]
    assert [one.value(",") for one in numbers] == [1234, 1.5, 1.5, 15]


def test_a_number_in_a_message_has_no_exponent_or_trailing_zeros():
    assert [plain_number(value) for value in (1e7, 0.00001, 2.50, 100.0)] == [
        "10000000",
        "0.00001",
        "2.5",
        "100",
    ]
