"""Recognising a file by its content, and choosing among its sheets."""

import pytest

from solver.model.errors import InputError
from solver.readers.columns import Field
from solver.readers.files import read_table
from solver.readers.questions import FileQuestion
from tests.readers.samples import wkts, zipped

HOMES = [Field("homes", "Homes")]


def test_the_name_plays_no_part():
    assert wkts(read_table(b'{"type": "Point", "coordinates": [11, 48]}', "t.csv").shapes) == [
        "POINT (11 48)"
    ]
    assert read_table(b"Homes\n3", "t.geojson").rows == [("3",)]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"%PDF-1.7", "is a PDF"),
        (b"\xd0\xcf\x11\xe0", "old Excel file"),
        (b"\0\0\x27\x0a" + bytes(96), "one part of a shapefile"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"<OGRVRTDataSource/>", "kind of XML that is not read"),
        (b"Homes\n", "no rows of data"),
        (zipped({"content.xml": ""}), "not an XLSX workbook"),
        (zipped({"photo.jpg": ""}), "holds no shapefile"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_kind_of_file_is_named(data, words):
    with pytest.raises(InputError, match=words):
        read_table(data, "t")


def test_the_one_sheet_with_the_fields_is_taken():
    data = zipped({"notes.csv": "Remark\nNone", "data/north.csv": "Homes\n3"})
    assert read_table(data, "t.zip", HOMES).name == "t.zip, data/north.csv"


def test_of_several_such_sheets_the_user_chooses():
    data = zipped({"north.csv": "Homes\n3", "south.csv": "Homes\n4"})
    with pytest.raises(FileQuestion) as asked:
        read_table(data, "t.zip", HOMES)
    assert list(asked.value.options) == ["north.csv", "south.csv"]
    assert read_table(data, "t.zip", HOMES, {"sheet": "SOUTH.csv"}).rows == [("4",)]
