"""Read any table or geo file as Tables. The format is recognised by the content, never by the file's name."""

import re
from collections.abc import Sequence
from dataclasses import replace

from solver.model.errors import InputError
from solver.readers.columns import Field, guess_columns
from solver.readers.formats.delimited import read_delimited
from solver.readers.formats.geojson import read_geojson
from solver.readers.formats.geopackage import read_geopackage
from solver.readers.formats.graphml import read_graphml
from solver.readers.formats.kml import read_kml
from solver.readers.formats.shapefile import MAGIC, read_shapefiles
from solver.readers.formats.xlsx import read_xlsx
from solver.readers.limits import check_size, is_zip, unzip
from solver.readers.questions import NO_ANSWERS, Answers, ask
from solver.readers.table import Table
from solver.readers.text import decode

TABLE_ENDINGS = ("csv", "tsv", "txt", "xlsx", "xlsm")
GEO_ENDINGS = ("geojson", "json", "gpkg", "kml", "kmz", "zip")
_REFUSED_FORMATS = {
    b"\xd0\xcf\x11\xe0": "is an old Excel file, or is locked with a password. Save it as XLSX, without one.",
    b"%PDF": "is a PDF. Ask for the spreadsheet that it was printed from.",
    MAGIC: "is one part of a shapefile. Zip it together with its .shx, .dbf and .prj files.",
    b"version https://git-lfs": "is a Git LFS pointer, not the file itself.",
}


def read_tables(
    data: bytes, name: str, fields: Sequence[Field] = (), answers: Answers = NO_ANSWERS
) -> list[Table]:
    """Every sheet or layer. `fields` help to find the headers. Shapes stay in the file's own coordinates."""
    check_size(len(data), name)
    if not is_zip(data):
        return _read_unzipped(data, name, fields, answers)
    members = unzip(data, name)
    if "xl/workbook.xml" in members:
        return read_xlsx(data, members, name, fields)
    if "content.xml" in members or "[Content_Types].xml" in members:
        raise InputError(f"{name} is not an XLSX workbook. Save it as XLSX or CSV.")
    if tables := read_shapefiles(members, name, answers.get("encoding", "")):
        return tables
    inner = [member for member in members if re.search(r"(?i)\.(csv|geojson|gpkg|kml|graphml)$", member)]
    for member in inner:
        for table in _read_unzipped(members[member], f"{name}, {member}", fields, answers):
            tables.append(replace(table, sheet=table.sheet or member.rpartition("/")[2]))
    if not tables:
        raise InputError(f"{name} holds no shapefile, GeoJSON, GeoPackage, KML or CSV file.")
    return tables


def _read_unzipped(data: bytes, name: str, fields: Sequence[Field], answers: Answers) -> list[Table]:
    for start, complaint in _REFUSED_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"{name} {complaint}")
    if data.startswith(b"SQLite format 3\0"):
        return read_geopackage(data, name)
    declared = re.match(rb"\s*<\?xml[^>]{0,100}encoding=.(?!(?i:utf))([\w-]{1,30})", data)
    text, warning = decode(data, name, answers.get("encoding") or (declared[1].decode() if declared else ""))
    return [_read_text(text, name, fields).with_note(warning)]


def _read_text(text: str, name: str, fields: Sequence[Field]) -> Table:
    head = text[:5000].lstrip()
    if re.match(r'\{\s*("|\}|$)|\[\s*[{\[]', head):
        return read_geojson(text, name)
    if not re.match(r"<[?!\w]", head):
        return read_delimited(text, name, fields)
    if re.search(r"<(\w+:)?kml[\s>]", head):
        return read_kml(text, name)
    if re.search(r"<graphml[\s>]", head):
        return read_graphml(text, name)
    raise InputError(f"{name} is a web page or a kind of XML that is not read. Use CSV, XLSX or GeoJSON.")


def read_table(data: bytes, name: str, fields: Sequence[Field] = (), answers: Answers = NO_ANSWERS) -> Table:
    """The file's one sheet or layer that has the fields."""
    return choose_table(read_tables(data, name, fields, answers), name, fields, answers)


def choose_table(tables: Sequence[Table], name: str, fields: Sequence[Field], answers: Answers) -> Table:
    """The only table that has shapes or some of the fields. Asks which if there are several."""
    filled = [table for table in tables if len(table)]
    if not filled:
        raise InputError(f"{name} has no rows of data. Check that it is the right file.")
    likely = [table for table in filled if table.shapes or guess_columns(table, fields)] or filled
    if len(filled) == 1 or (len(likely) == 1 and "sheet" not in answers):
        return likely[0]
    by_sheet = {table.sheet: table for table in filled}
    options = {sheet: f"{sheet} ({len(table):,} rows)" for sheet, table in by_sheet.items()}
    question = f"{name} has several sheets or layers. Which one is wanted?"
    return by_sheet[ask(answers, "sheet", question, options)]
