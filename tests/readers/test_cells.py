"""Columns read as numbers, times and choices."""

import datetime
from dataclasses import replace

import pytest

from solver.model.errors import InputError
from solver.readers import units
from solver.readers.cells import YES_NO, choices, minutes, numbers
from solver.readers.columns import Field
from solver.readers.questions import FileQuestion, explaining_how_to_answer
from solver.readers.table import Table

WASTE = Field("waste", "Waste", units=units.KG, most=50_000)


def column(*cells, header="Waste"):
    return Table("t.csv", (header,), [(cell,) for cell in cells], range(2, len(cells) + 2)), header


@pytest.mark.parametrize(
    ("header", "cells", "kg"),
    [
        ("Waste", ["5", None, "n/a", 2.5], [5, None, None, 2.5]),
        ("Waste (t)", ["1,5", "200 kg"], [1500, 200]),
        ("waste_lbs", ["100"], [45.359237]),
        ("Waste", ["1.234", "7,5"], [1234, 7.5]),
        ("Waste", ["1.234", "7.5"], [1.234, 7.5]),
        ("Waste", ["99.234"], [99.234]),  # 99 tonnes is beyond the field's range
    ],
)
def test_numbers_come_in_the_field_s_unit(header, cells, kg):
    assert numbers(*column(*cells, header=header), WASTE) == kg


def test_another_column_can_settle_the_decimal_mark():
    table = Table("t.csv", ("Waste", "Length"), [("1.234", "7,5")], [2])
    assert numbers(table, "Waste", WASTE) == [1234]


@pytest.mark.parametrize(
    ("header", "cell", "wanted", "key", "readings"),
    [
        ("Waste", "1.234", WASTE, "decimal", {".": 1.234, ",": 1234}),
        ("Tons", "2", WASTE, "waste_unit", {"t": 2000, "uston": 1814.36948}),
        ("Waste", "2", replace(WASTE, ask_unit=True), "waste_unit", {"kg": 2, "t": 2000}),
    ],
)
def test_what_is_ambiguous_is_asked_and_the_answer_used(header, cell, wanted, key, readings):
    with pytest.raises(FileQuestion) as asked:
        numbers(*column(cell, header=header), wanted)
    assert asked.value.key == key and readings.keys() <= asked.value.options.keys()
    for reply, kg in readings.items():
        assert numbers(*column(cell, header=header), wanted, {key: reply}) == [kg]


def test_a_question_can_say_how_to_answer_it_in_a_scenario():
    words = r'under \[\[waste_files\]\](?s:.*)units = \{ "waste" = "uston" \}'
    with pytest.raises(FileQuestion, match=words), explaining_how_to_answer("waste_files"):
        numbers(*column("2 tons"), WASTE)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("lots", '"lots" is not a number'),
        ("3 km", '"3 km" is not a number'),
        ("-1", "-1 is less than 0 kg"),
        ("60 t", "60 t is more than 50000 kg"),
        ("=A1*2", "formula with no result"),
        (datetime.date(2020, 5, 1), "made it a date"),
    ],
)
def test_a_bad_cell_is_named_by_row_and_column(cell, words):
    with pytest.raises(InputError, match=f't.csv, row 3, column "Waste": .*{words}'):
        numbers(*column("1", cell), WASTE)


def test_faults_can_be_collected_so_that_the_other_rows_are_used():
    faults = {}
    assert numbers(*column("lots", "1"), WASTE, faults=faults) == [None, 1]
    assert faults == {0: 'Column "Waste": "lots" is not a number.'}


def test_a_header_s_unit_must_measure_the_field():
    with pytest.raises(InputError, match='km does not measure "Waste"'):
        numbers(*column("1", header="Waste (km)"), WASTE)


def test_times_are_read_as_spreadsheets_keep_them():
    assert minutes(*column("7:30", 7.5, datetime.time(7, 30), None)) == [450, 450, 450, None]
    for cell, readings in ((0.5, "12:00 or 0:30"), (7.3, "7:30 or 7:18")):
        with pytest.raises(InputError, match=f"could mean {readings}"):
            minutes(*column(cell))


def test_choices_ignore_case_and_accents_but_not_a_minus():
    assert choices(*column("SÍ", "Nein", 1.0), YES_NO) == [True, False, True]
    with pytest.raises(InputError, match='"-1" is none of: yes, no'):
        choices(*column("-1"), YES_NO)
