"""CSV files."""

import pytest

from solver.model.errors import InputError
from solver.readers.columns import Field
from tests.readers.samples import csv_table


@pytest.mark.parametrize(
    "lines",
    [
        ("Street,kg", '"Elm, upper","1,5"'),
        ("Street;kg", "Elm, upper;1,5"),
        ("Street|kg", " Elm,\u200b  upper | 1,5"),
        ("sep=:", "Street:kg", "Elm, upper:1,5"),
        ("Street\tkg", '"Elm,\nupper"\t1,5'),
    ],
)
def test_any_delimiter_gives_the_same_clean_cells(lines):
    table = csv_table(*lines)
    assert (table.columns, table.rows) == (("Street", "kg"), [("Elm, upper", "1,5")])


def test_a_lone_header_over_addresses_with_commas_is_one_column():
    table = csv_table("Address", "12 High Street, Newport", fields=[Field("address", "Address")])
    assert table.rows == [("12 High Street, Newport",)]


@pytest.mark.parametrize(
    ("row", "words"),
    [('"Elm,1', "row 3: a quote .* not closed"), ("Elm,1,5", "row 3 has 3 cells, but there are 2")],
)
def test_a_row_that_would_be_misread_is_refused(row, words):
    with pytest.raises(InputError, match=words):
        csv_table("Street,kg", "Ash,1", row, "Oak,2", "Yew,3")
