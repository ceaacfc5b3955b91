"""Excel workbooks."""

import datetime
import io

import openpyxl
import pytest

from solver.model.errors import InputError
from solver.readers.files import read_tables
from solver.readers.limits import unzip
from tests.readers.samples import records, zipped

SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture(scope="module")
def members():
    book = openpyxl.Workbook()
    for row in (("Street", "kg", "Start"), ("Elm", 1.5, datetime.time(7, 30)), ("Oak", "=B2*2")):
        book.active.append(row)
    book.create_sheet("Old").sheet_state = "hidden"
    book.save(file := io.BytesIO())
    return unzip(file.getvalue(), "t")


def test_visible_sheets_keep_their_types_and_show_a_formula_that_has_no_result(members):
    (table,) = read_tables(zipped(members), "t.xlsx")
    assert records(table) == [
        {"Street": "Elm", "kg": 1.5, "Start": datetime.time(7, 30)},
        {"Street": "Oak", "kg": "=B2*2", "Start": None},
    ]


def test_a_wrongly_stated_size_does_not_cut_the_sheet_short(members):
    assert b"A1:C3" in members[SHEET]
    (table,) = read_tables(zipped(members | {SHEET: members[SHEET].replace(b"A1:C3", b"A1:A1")}), "t.xlsx")
    assert (len(table), len(table.columns)) == (2, 3)


@pytest.mark.parametrize(("start", "words"), [(b"<!DOCTYPE a>", "document type"), (b"<", "is damaged")])
def test_a_sheet_with_bad_xml_is_refused(members, start, words):
    with pytest.raises(InputError, match=words):
        read_tables(zipped(members | {SHEET: start + members[SHEET]}), "t.xlsx")
