"""Small files made in memory, for the readers' tests."""

import io
import zipfile

from solver.readers.files import read_table


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def csv_table(*lines, fields=()):
    return read_table("\n".join(lines).encode(), "t.csv", fields)


def records(table):
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows]


def wkts(shapes):
    return [shape and shape.wkt for shape in shapes]
