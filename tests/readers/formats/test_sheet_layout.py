"""Finding the table among a sheet's titles, gaps and totals."""

import pytest

from solver.readers.columns import Field
from tests.readers.samples import csv_table


def test_titles_gaps_and_repeated_headers_are_skipped_and_rows_keep_their_numbers():
    lines = ";Street;;", "", ";Street;;Waste", ";Elm;;1", ";;;", ";Street;;Waste", ";Oak;;2"
    table = csv_table(*lines, fields=[Field("street", "Street")])
    assert (table.columns, table.rows, table.numbers) == (
        ("Street", "Waste"),
        [("Elm", "1"), ("Oak", "2")],
        [4, 7],
    )
    assert "headers are in row 3" in table.notes[0]


@pytest.mark.parametrize(
    ("lines", "columns"),
    [
        (("Waste;Length", "(t);km", "1;2"), ("Waste (t)", "Length (km)")),
        (("District;2020;2021", "North;1;2"), ("District", "2020", "2021")),
        (("kg;;kg;Name", "1;2;3;a"), ("kg", "Column 2", "kg #2", "Name")),
        (("Elm;1",), ("Column 1", "Column 2")),
    ],
)
def test_every_column_gets_a_name_of_its_own(lines, columns):
    table = csv_table(*lines)
    assert (table.columns, len(table)) == (columns, 1)


@pytest.mark.parametrize(
    ("last", "is_total"),
    [
        ("TOTAL:;99", True),
        ("Total of both;3", True),
        (";3", True),
        ("Total Garage Lane;7", False),
        ("Ash;3", False),
    ],
)
def test_a_total_is_skipped_but_not_a_street_that_looks_like_one(last, is_total):
    table = csv_table("Street;kg", "Elm;1", "Oak;2", last)
    assert (len(table), table.notes) == ((2, ("Skipped as totals: row 4.",)) if is_total else (3, ()))
