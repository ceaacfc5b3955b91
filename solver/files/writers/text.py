"""Write rows of cells as CSV or as aligned lines for the terminal, and data as JSON."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

Cell = str | float | None
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


class Degrees(float):
    """A latitude or a longitude. Four decimals could put it on the other side of the street."""


def csv_text(rows: Iterable[Sequence[Cell]]) -> str:
    """Write a CSV file. Numbers get up to four decimals, and `Degrees` seven.

    Text that would run as a formula gets an apostrophe.
    """
    file = io.StringIO()
    csv.writer(file, lineterminator="\n").writerows([_cell(cell) for cell in row] for row in rows)
    text = file.getvalue()
    # Without the byte-order mark, Excel reads other letters in the computer's own code page.
    return text if text.isascii() else f"\ufeff{text}"


def table_of(records: Sequence[Mapping[str, Cell]]) -> list[list[Cell]]:
    """Records that have the same keys, as rows under a row of those keys."""
    return [[*records[0]], *([*record.values()] for record in records)]


def json_text(data: Any) -> str:
    """Write a JSON file, with its numbers rounded to four decimals."""
    return json.dumps(_rounded(data), indent=1, allow_nan=False) + "\n"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """A table as lines of text, with the first column to the left and the others to the right."""
    name_width, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return [
        "  ".join([name.ljust(name_width), *map(str.rjust, cells, widths)]).rstrip() for name, *cells in rows
    ]


def note_lines(notes: Iterable[str]) -> list[str]:
    return [f"Note: {note}" for note in notes]


def _cell(cell: Cell) -> str:
    if isinstance(cell, str):
        text = " ".join(cell.splitlines())
        return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text
    decimals = 7 if isinstance(cell, Degrees) else 4
    return "" if cell is None else f"{cell:z.{decimals}f}".rstrip("0").removesuffix(".")


def _rounded(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _rounded(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_rounded(value) for value in data]
    return round(data, 4) if isinstance(data, float) else data
