"""Find the table in a sheet or CSV file: beneath any title, and without empty rows, repeated headers or totals."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from solver.readers import units
from solver.readers.columns import Field, header_key, header_score
from solver.readers.limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, check_count
from solver.readers.numbers import read_number
from solver.readers.table import Cell, Table, as_text, clean_cell, distinct_names

_TOP_ROWS = 40  # among which the headers are looked for
_MOST_ADDED_ROWS = 5_000  # for a subtotal
_TOTAL_WORDS = (
    "(?:grand |sub-? ?)?totals?|sum|totaal|totale|totales|totalt|total g[eé]n[eé]ral|summe|gesamt|gesamtsumme|"
    "insgesamt|suma|summa|soma|somme|razem|celkem|yhteensä|toplam|итого|всего|σύνολο|合计|合計|합계"
)
_IS_TOTAL = re.compile(rf"\W*(?:{_TOTAL_WORDS})\W*(?:\(.*\))?", re.IGNORECASE)
_MENTIONS_TOTAL = re.compile(rf"\b(?:{_TOTAL_WORDS})\b", re.IGNORECASE)


class SheetRow(NamedTuple):
    """A row that has something in it, with its number in the sheet."""

    number: int
    cells: tuple[Cell, ...]  # up to the last one that is filled

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell is not None]


def filled_rows(grid: Iterable[Sequence[Any]], name: str) -> list[SheetRow]:
    """The rows that are not empty, with their cells cleaned, within the size limits."""
    rows, count = [], 0
    for number, raw in enumerate(grid, 1):
        count += len(raw) or 1
        check_count(count, MOST_CELLS, "cells", name)
        cells = [clean_cell(value) for value in raw]
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            rows.append(SheetRow(number, tuple(cells)))
            check_count(len(cells), MOST_COLUMNS, "columns", name)
            check_count(len(rows) - 1, MOST_ROWS, "rows", name)
    return rows


def find_header(rows: Sequence[SheetRow], fields: Sequence[Field]) -> int | None:
    """The index of the top row that names most of the fields, or else of the first full row if it is all words."""
    top = rows[:_TOP_ROWS]
    widest = max((len(row.filled) for row in top), default=0)
    best, best_score = None, 0
    seen_full_row = first_full_is_words = False
    for index, row in enumerate(top):
        words = [cell for cell in row.filled if isinstance(cell, str) and not _is_number(cell)]
        named = sum(any(header_score(word, wanted) > 2 for word in words) for wanted in fields)
        is_full = len(row.filled) > 0.6 * widest
        if named and (score := 2 * named + 3 * is_full) > best_score and (is_full or not seen_full_row):
            best, best_score = index, score
        if is_full and not seen_full_row:
            years = sum(bool(re.fullmatch(r"(19|20)\d\d", as_text(cell))) for cell in row.filled)
            seen_full_row, first_full_is_words = True, bool(words) and len(words) + years == len(row.filled)
            # A lone cell above it that names a field is a title.
            if first_full_is_words and (best is None or len(top[best].filled) == 1) and best_score <= 2:
                best, best_score = index, 3
        if seen_full_row and (best is not None or not first_full_is_words) and len(words) < len(row.filled):
            break  # the data has begun
    return best


def _is_number(cell: Cell) -> bool:
    number = read_number(cell)
    return number is not None and not number.unit


def as_table(rows: Sequence[SheetRow], name: str, fields: Sequence[Field], sheet: str = "") -> Table:
    """The table in the rows, with a note on all that was skipped. A row of units joins the headers above it."""
    notes = []
    at = find_header(rows, fields)
    header, body = ((), list(rows)) if at is None else (rows[at].cells, list(rows[at + 1 :]))
    if at is None and rows:
        notes.append("No row of headers was found, so the columns are numbered.")
    elif at:
        notes.append(f"The headers are in row {rows[at].number}. What stands above them was skipped.")
    body = [row for row in body if row.cells != header]
    if header and body and all(header_key(as_text(cell)) in units.ALL for cell in body[0].filled):
        pairs = zip_longest(header, body.pop(0).cells)
        header = tuple(f"{title} ({as_text(unit).strip('()[]')})" if unit else title for title, unit in pairs)
    if totals := _total_rows(body):
        listed = ", ".join(map(str, sorted(totals)[:10])) + ("..." if len(totals) > 10 else "")
        notes.append(f"Skipped as totals: {'rows' if len(totals) > 1 else 'row'} {listed}.")
        body = [row for row in body if row.number not in totals]

    all_cells = header, *(row.cells for row in body)
    used = {at for cells in all_cells for at, cell in enumerate(cells) if cell is not None}
    width, kept = max(used, default=-1) + 1, sorted(used)
    check_count(width * len(body), MOST_CELLS, "cells", name)
    titles = distinct_names((*header, *[None] * (width - len(header))))
    padded = [row.cells + (None,) * (width - len(row.cells)) for row in body]
    columns = tuple(titles[at] for at in kept)
    kept_cells = padded if len(kept) == width else [tuple(cells[at] for at in kept) for cells in padded]
    return Table(name, columns, kept_cells, [row.number for row in body], sheet, tuple(notes))


def _total_rows(body: Sequence[SheetRow]) -> set[int]:
    """Rows called Total, and rows that add up those above them and either mention a total or have no label."""
    totals: set[int] = set()
    data: list[SheetRow] = []
    group_start = 0
    for row in body:
        label = next((cell for cell in row.cells if isinstance(cell, str) and not _is_number(cell)), "")
        is_last = row is body[-1]
        # It is empty up to and including the column in which the data begins.
        starts_empty = bool(data) and set(row.cells[: 1 + data[0].cells.index(data[0].filled[0])]) == {None}
        is_named = _IS_TOTAL.fullmatch(label[:100]) and label == row.filled[0]
        is_likely = _MENTIONS_TOTAL.search(label[:100]) or (is_last and starts_empty and not label)
        group = data[max(group_start, len(data) - _MOST_ADDED_ROWS) :] if is_likely else []
        if is_named or (is_likely and (_adds_up(row, group) or (is_last and _adds_up(row, data)))):
            totals.add(row.number)
            group_start = len(data)
        else:
            data.append(row)
    return totals


def _adds_up(row: SheetRow, above: Sequence[SheetRow]) -> bool:
    for at, cell in enumerate(row.cells):
        if total := read_number(cell):
            parts = [part for one in above if at < len(one.cells) and (part := read_number(one.cells[at]))]
            for mark in ".,":
                added = sum(part.value(mark) for part in parts)
                if len(parts) > 1 and added and math.isclose(added, total.value(mark), rel_tol=2e-3):
                    return True
    return False
