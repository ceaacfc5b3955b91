"""The Table that every reader returns, and the cleaning of its cells and column names."""

import datetime
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solver.readers.numbers import plain_number, read_number

Cell = str | int | float | bool | datetime.time | datetime.timedelta | datetime.date | None

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]")
_SAMPLE_ROWS = 2_000


@dataclass(frozen=True, eq=False)
class Table:
    """One sheet or layer of a user's file: rows under named columns, and their shapes if it has any."""

    name: str  # as messages call it: the file, and its sheet if it has several
    columns: tuple[str, ...]  # no two alike
    rows: Sequence[tuple[Cell, ...]]  # each as long as `columns`; an empty cell is None
    numbers: Sequence[int]  # each row's number, as a spreadsheet shows it
    sheet: str = ""  # or layer
    notes: tuple[str, ...] = ()  # what was skipped or guessed
    shapes: Sequence[Any] | None = None  # of a geo file: a shapely geometry or None for each row
    crs: str = ""  # of the shapes, as the file declares it

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, column: str) -> list[Cell]:
        at = self.columns.index(column)
        return [row[at] for row in self.rows]

    def texts(self, column: str | None) -> list[str]:
        """A column as text, "" where it is empty or `column` is None."""
        return [as_text(cell) for cell in self.cells(column)] if column else [""] * len(self)

    def where(self, index: int, *columns: str | None) -> str:
        """The start of a message: `bins.csv, row 7, column "kg"`."""
        place = f"{self.name}, {'row' if self.shapes is None else 'feature'} {self.numbers[index]}"
        if not (named := [f'"{column}"' for column in columns if column]):
            return place
        return f"{place}, {'columns' if len(named) > 1 else 'column'} {' and '.join(named)}"

    def with_note(self, note: str) -> "Table":
        """The table with this note first, unless it is empty."""
        return replace(self, notes=(note, *self.notes)) if note else self

    @cached_property
    def decimal_mark(self) -> str:
        """The mark that all columns of numbers agree on, or ""."""
        marks: set[str] = set()
        for cells in zip(*self.rows[:_SAMPLE_ROWS], strict=True):
            numbers = [read_number(cell) for cell in cells if cell is not None]
            if all(number and not number.unit for number in numbers):
                marks |= {number.mark for number in numbers if number and number.mark}
        return marks.pop() if len(marks) == 1 else ""


def as_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return plain_number(cell)
    return "" if cell is None else str(cell)


def clean_cell(value: Any) -> Cell:
    """A cell without padding or invisible letters; None if nothing is left."""
    if isinstance(value, str):
        if not (value.isascii() and value.isprintable()):
            value = unicodedata.normalize("NFC", _INVISIBLE.sub("", value))
        return " ".join(value.split()) or None
    if isinstance(value, float):
        return None if math.isnan(value) else value
    if value is None or isinstance(value, int | datetime.time | datetime.timedelta | datetime.date):
        return value
    return None if isinstance(value, bytes) else clean_cell(str(value))


def distinct_names(names: Sequence[Cell]) -> tuple[str, ...]:
    """Column names with the empty ones filled in and the repeated ones numbered."""
    result: dict[str, None] = {}
    for position, cell in enumerate(names, 1):
        name = base = as_text(cell) or f"Column {position}"
        copy = 1
        while name in result:
            copy += 1
            name = f"{base} #{copy}"
        result[name] = None
    return tuple(result)
