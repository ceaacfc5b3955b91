"""Read CSV, with commas, semicolons, tabs or bars between the cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from solver.model.errors import InputError
from solver.readers.columns import Field, header_score
from solver.readers.formats.sheet_layout import as_table, filled_rows, find_header
from solver.readers.limits import MOST_ROWS, check_count
from solver.readers.table import Table

_DELIMITERS = "\t;|,"
#: Added as a last record. If it turns up inside a cell, a quote was left open.
_END = "\x1e"
_SAMPLE_LETTERS = 200_000


def read_delimited(text: str, name: str, fields: Sequence[Field]) -> Table:
    if text.count("\n") > 4 * MOST_ROWS:  # too many, even if most lines are blank
        check_count(text.count("\n"), MOST_ROWS, "rows", name)
    declared = re.match(r'"?sep=([^"\n])"?[^\w\n]*\n', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _guess_delimiter(text[:_SAMPLE_LETTERS], fields)
    lengths: list[int] = []
    rows = filled_rows(_records(text[declared.end() :] if declared else text, delimiter, name, lengths), name)
    if (at := find_header(rows, fields)) is not None:
        width = lengths[rows[at].number - 1]
        if wide := next((row for row in rows[at:] if len(row.cells) > width), None):
            raise InputError(
                f"{name}, row {wide.number} has {len(wide.cells)} cells, but there are {width} headers. "
                f'Put quotes around any cell that holds a "{delimiter}", or save the file as XLSX.'
            )
    return as_table(rows, name, fields)


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ")


def _guess_delimiter(sample: str, fields: Sequence[Field]) -> str:
    """The delimiter that cuts most rows into the same number of cells."""

    def regularity(delimiter: str) -> int:
        widths: Counter[int] = Counter()
        with suppress(csv.Error):
            widths.update(len(row) for row in islice(_reader(sample, delimiter), 200) if len(row) > 1)
        return max(widths.values(), default=0)

    best = max(_DELIMITERS, key=regularity)
    # A lone header over cells such as "12 High Street, Newport" is a table of one column.
    first, second, *_ = (*sample.strip().split("\n", 2), "")
    if best == "," and "," not in first and any(header_score(first, wanted) > 2 for wanted in fields):
        headers_follow = any(
            header_score(cell, wanted) > 2 for cell in second.split(",")[:50] for wanted in fields
        )
        return best if headers_follow or not second.strip(", ") else "\t"
    return best


def _records(text: str, delimiter: str, name: str, lengths: list[int]) -> Iterator[list[str]]:
    """Yield each record, and add its length to `lengths`. A stray quote would swallow rows, so it is refused."""
    try:
        for record in _reader(f"{text}\n{_END}", delimiter):
            if record == [_END]:
                return
            width = max(lengths[-1:], default=0)
            for cell in record:
                if "\n" in cell and (cell.endswith(_END) or _holds_rows(cell, delimiter, width)):
                    raise csv.Error
            lengths.append(len(record))
            yield record
    except csv.Error:
        raise InputError(
            f'{name}, row {len(lengths) + 1}: a quote (") is opened and not closed, or a cell is far too long. '
            "Mend that row, or save the file as XLSX."
        ) from None


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    """Whether a cell of several lines has a whole row among its inner lines."""
    return width > 1 and any(line.count(delimiter) == width - 1 for line in cell.split("\n")[1:-1])
