"""CSV files are safe to open in a spreadsheet program."""

from dataclasses import replace

import pytest

from solver.files.reports.answer import options_csv
from solver.files.writers.text import csv_text
from solver.studies.answer import recommend
from tests.files.reports.examples import TODAY, rows


@pytest.mark.parametrize("name", ["=1+1", "+1", "-2+3", "@SUM(A1)", " =1", "\t=1", "\n=1"])
def test_a_name_is_never_a_formula(name):
    (row,) = rows(options_csv(recommend([replace(TODAY, name=name)])))
    assert row["option"].startswith("'")


def test_only_a_file_with_other_letters_gets_a_byte_order_mark():
    assert csv_text([("a,b", -0.00001, 10, None)]) == '"a,b",0,10,\n'
    assert csv_text([("Łódź",)]) == "\ufeffŁódź\n"
