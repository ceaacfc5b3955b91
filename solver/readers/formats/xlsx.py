"""Read the visible sheets of an Excel workbook."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from solver.model.errors import InputError
from solver.readers.columns import Field
from solver.readers.formats.safe_xml import check_markup
from solver.readers.formats.sheet_layout import as_table, filled_rows
from solver.readers.limits import MOST_CELLS, MOST_ROWS, check_count
from solver.readers.table import Table

_FORMULA_WITHOUT_RESULT = re.compile(rb"(?:</f>|<f\b[^<>]{0,200}/>)\s*(?:<v\s*/>|<v></v>)?\s*</c>")


def read_xlsx(data: bytes, members: Mapping[str, bytes], name: str, fields: Sequence[Field]) -> list[Table]:
    """One table for each sheet. `members` are the files in `data`, from the guarded unzip, and are checked first."""
    for member, content in members.items():
        if member.endswith((".xml", ".rels")):
            check_markup(content, name)
            check_count(content.count(b"</c>"), MOST_CELLS, "cells", name)
            if content.count(b"</c></row>") > 2 * MOST_ROWS:  # too many, even if half hold only formats
                check_count(content.count(b"</c></row>"), MOST_ROWS, "rows", name)
    lacks_results = any(_FORMULA_WITHOUT_RESULT.search(content) for content in members.values())
    try:
        with warnings.catch_warnings(action="ignore"):
            return list(_tables(data, name, fields, lacks_results))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every kind of error out of a damaged file
        raise InputError(f"{name} is damaged. Open it in a spreadsheet and save it again as XLSX.") from error


def _tables(data: bytes, name: str, fields: Sequence[Field], lacks_results: bool) -> Iterator[Table]:
    from openpyxl import load_workbook

    def load(*, results: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)

    book, formulas = load(results=True), load(results=False) if lacks_results else None
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    for sheet in sheets:
        label = f'{name}, sheet "{sheet.title}"' if len(sheets) > 1 else name
        grid = _values(sheet) if formulas is None else _values_or_formulas(sheet, formulas[sheet.title])
        yield as_table(filled_rows(grid, label), label, fields, sheet.title)


def _values(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # many programs write a wrong size, which would cut the sheet short
    return sheet.iter_rows(values_only=True)


def _values_or_formulas(results: Any, formulas: Any) -> Iterator[Sequence[Any]]:
    """A formula that was never calculated shows as its text, so that it cannot pass for an empty cell."""
    results.reset_dimensions()
    for row, typed in zip(results.iter_rows(), _values(formulas), strict=True):
        cells = zip(row, typed, strict=True)
        yield [text if cell.value is None and cell.data_type == "n" else cell.value for cell, text in cells]
