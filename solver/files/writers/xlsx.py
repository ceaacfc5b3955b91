"""Write tables as an XLSX workbook. No text is ever written as a formula or a link."""

import io
from collections.abc import Sequence
from typing import Any, NamedTuple

import xlsxwriter

from solver.files.writers.text import Cell

_WIDEST_COLUMN = 50
#: So many rows decide a column's width, and so many empty ones below a table also get its drop-down lists.
_SAMPLE_ROWS = 200


class Column(NamedTuple):
    """A column's heading, and how Excel shows and edits its cells."""

    head: str
    form: str = "@"  # Excel's number format; "@" is text
    choices: Sequence[str] = ()  # offered in a list
    hint: str = ""  # shown while a cell is selected


class Tab(NamedTuple):
    """One worksheet: a table with a heading row."""

    name: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    hidden: bool = False


def workbook(tabs: Sequence[Tab]) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        head = book.add_format({"bold": True, "bg_color": "#e8eef2", "text_wrap": True, "valign": "top"})
        for tab in tabs:
            sheet = book.add_worksheet(tab.name)
            for at, column in enumerate(tab.columns):
                lengths = [len(row[at]) for row in tab.rows[:_SAMPLE_ROWS] if isinstance(row[at], str)]  # type: ignore[arg-type]
                width = min(max(min(len(column.head), 18) + 4, *(n + 1 for n in lengths), 9), _WIDEST_COLUMN)
                sheet.set_column(at, at, width, book.add_format({"num_format": column.form}))
                sheet.write_string(0, at, column.head, head)
                _add_choices_and_hint(sheet, at, column, len(tab.rows))
            for number, row in enumerate(tab.rows, 1):
                for at, cell in enumerate(row):
                    if cell is None:
                        continue
                    if not isinstance(cell, str):
                        sheet.write_number(number, at, cell)
                    elif cell.startswith("<r>"):  # XlsxWriter would take it for its own markup
                        sheet.write_rich_string(number, at, cell[0], book.add_format(), cell[1:])
                    elif cell:
                        sheet.write_string(number, at, cell)
            if tab.hidden:
                sheet.hide()
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(tab.rows), len(tab.columns) - 1)
    return file.getvalue()


def _add_choices_and_hint(sheet: Any, at: int, column: Column, rows: int) -> None:
    rule: dict[str, Any] = {"validate": "any"}
    if column.choices:
        rule = {"validate": "list", "source": list(column.choices), "show_error": False}
    if column.hint:
        rule["input_message"] = column.hint
    if column.choices or column.hint:
        sheet.data_validation(1, at, rows + _SAMPLE_ROWS, at, rule)
