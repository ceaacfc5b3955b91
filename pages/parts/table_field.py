"""A list of the project's settings as a table that is edited in place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.column_config import TextColumn

from pages.parts import fields, typed_numbers
from pages.parts.units import Unit
from pages.session import state
from pages.session.edits import Address, unread, unread_text
from solver.model.errors import InputError

Row = dict[str, Any]


@dataclass(frozen=True)
class Numbers:
    """A column of numbers. Its cells are text, because Streamlit's own number cells drop a decimal comma."""

    label: str
    unit: Unit | None = None
    decimals: int = 2
    most: float = float("inf")  # settles which is meant by "40.712"

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit.symbol})" if self.unit else self.label


LATITUDE, LONGITUDE = Numbers("Latitude", decimals=5, most=90), Numbers("Longitude", decimals=5, most=180)


def show(address: Address, label: str, columns: Mapping[str, Any]) -> None:
    """Each of `columns` is `Numbers`, or Streamlit's settings for a column."""
    project = state.workspace().project
    refusal = project.refusals.get(address)
    rows = [dict(row) for row in (refusal.value if refusal else project.value(address))]
    numbers = {name: column for name, column in columns.items() if isinstance(column, Numbers)}
    shown = [row | {name: _text(row.get(name), column) for name, column in numbers.items()} for row in rows]
    # The editor reports changes to the rows that it was given, so other rows need another editor.
    key = f"{'_'.join(map(str, address))}_{hash(repr((rows, numbers)))}"

    def keep() -> None:
        changes = st.session_state[key]
        typed = [*map(dict, rows)]
        for at, cells in changes["edited_rows"].items():
            typed[at] |= {name: cell for name, cell in cells.items() if cell != shown[at].get(name)}
        typed = [row for at, row in enumerate(typed) if at not in changes["deleted_rows"]]
        added = [row for row in map(_filled, changes["added_rows"]) if row]
        if typed == rows and not added:  # as when a row has only just been opened
            return
        new, problems = read_rows([row for row in map(_filled, [*typed, *added]) if row], numbers)
        if problems:
            project.refuse(address, new, label, None, " ".join(problems))
        else:
            project.enter(address, new, label)

    st.data_editor(
        pd.DataFrame(shown, columns=list(columns), dtype=object),
        column_config={**columns, **{name: TextColumn(column.title) for name, column in numbers.items()}},
        num_rows="dynamic",
        hide_index=True,
        height=min(35 * len(rows) + 73, 260),
        key=key,
        on_change=keep,
    )
    fields.show_refusal(address)


def read_rows(rows: Sequence[Row], numbers: Mapping[str, Numbers]) -> tuple[list[Row], list[str]]:
    """The rows with their typed numbers read, and what is wrong with those that stay unread."""
    new, problems = [dict(row) for row in rows], []
    for name, column in numbers.items():
        known = [row[name] for row in rows if isinstance(row.get(name), int | float)]
        for at, row in enumerate(new, 1):
            cell = row.get(name)
            if typed := cell if isinstance(cell, str) else unread_text(cell):
                try:
                    row[name] = _read(typed, column, median(known) if known else None)
                except InputError as error:
                    row[name] = unread(typed)
                    problems.append(f"Row {at}, {column.label}: {error}")
    return new, problems


def _read(typed: str, column: Numbers, usual: float | None) -> float | None:
    return typed_numbers.read(
        typed, column.unit, usual=usual, is_possible=lambda one: abs(one) <= column.most
    )


def _text(cell: Any, column: Numbers) -> str:
    return unread_text(cell) or typed_numbers.as_text(cell, column.unit, column.decimals)


def _filled(row: Row) -> Row:
    return {name: cell for name, cell in row.items() if cell is not None and str(cell).strip()}
