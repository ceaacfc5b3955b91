"""A list of the project's settings as a table that is edited in place."""

import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from statistics import median
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.column_config import TextColumn

from pages.session import state
from pages.session.edits import Address, unread, unread_text, wrong_cells
from pages.session.project import Project
from pages.widgets import fields, typed_numbers
from pages.widgets.text import plain
from solver.model.errors import InputError
from solver.model.units import Unit

Row = dict[str, Any]
_MOST_LISTED = 5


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


@dataclass
class _Editor:
    """The table in the browser, which reports all its changes against the rows that it started with.

    It stays for as long as the project holds what was typed in it, since a new one would take the cursor away.
    """

    key: str
    numbers: Mapping[str, Numbers]
    start: list[Row]
    stands_for: list[Row] | None  # the project's rows after its latest change; None if it must be replaced
    entered: list[Row]  # as it last handed them to the project

    @property
    def shown(self) -> list[Row]:
        return [
            row | {name: _text(row.get(name), column) for name, column in self.numbers.items()}
            for row in self.start
        ]

    def typed(self, changes: Mapping[str, Any]) -> list[Row]:
        """Its rows, with text in the cells that have been typed in."""
        rows, shown = [*map(dict, self.start)], self.shown
        for at, cells in changes["edited_rows"].items():
            rows[at] |= {name: cell for name, cell in cells.items() if cell != shown[at].get(name)}
        rows = [row for at, row in enumerate(rows) if at not in changes["deleted_rows"]]
        return [row for row in map(_filled, [*rows, *changes["added_rows"]]) if row]


def show(address: Address, label: str, columns: Mapping[str, Any]) -> None:
    """Each of `columns` is `Numbers`, or Streamlit's settings for a column."""
    project = state.workspace().project
    numbers = {name: column for name, column in columns.items() if isinstance(column, Numbers)}
    editor = _editor(address, _held(project, address), numbers)

    def keep() -> None:
        typed = editor.typed(st.session_state[editor.key])
        if typed == editor.entered:  # as when a row has only just been opened
            return
        new, problems = read_rows(typed, numbers)
        if problems := problems or wrong_cells(project.services, address, new, _titles(columns)):
            project.refuse(address, new, label, None, " ".join(problems[:_MOST_LISTED]))
        else:
            project.enter(address, new, label)
        editor.entered = typed
        # A new table shows which meaning of a number such as "1.200" has been taken.
        editor.stands_for = None if _has_two_meanings(typed, numbers) else _held(project, address)

    st.data_editor(
        pd.DataFrame(editor.shown, columns=list(columns), dtype=object),
        column_config={**columns, **{name: TextColumn(column.title) for name, column in numbers.items()}},
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        key=editor.key,
        on_change=keep,
    )
    fields.show_refusal(address)
    if filled_in := _filled_in(editor, columns):
        st.caption(plain(f"Left blank, and so taken as: {'; '.join(filled_in[:_MOST_LISTED])}."))


def _filled_in(editor: _Editor, columns: Mapping[str, Any]) -> list[str]:
    """The usual values that the project has put in cells which the table still shows as blank."""
    return [
        f"row {at}, {title} {_text(held[name], editor.numbers[name]) if name in editor.numbers else held[name]}"
        for at, (typed, held) in enumerate(zip(editor.entered, editor.stands_for or (), strict=False), 1)
        for name, (title, _) in _titles(columns).items()
        if name not in typed and name in _filled(held)
    ]


def awaits_correction(project: Project, address: Address) -> bool:
    """Whether the table has a wrong cell, which is then said. Another change to its rows would lose what was typed."""
    if refusal := project.refusals.get(address):
        st.toast(f"Not done. First correct the table under {refusal.label}.")
    return bool(refusal)


def _titles(columns: Mapping[str, Any]) -> dict[str, tuple[str, Unit | None]]:
    return {
        name: (column.label, column.unit) if isinstance(column, Numbers) else (column["label"], None)
        for name, column in columns.items()
    }


def _held(project: Project, address: Address) -> list[Row]:
    refusal = project.refusals.get(address)
    return [dict(row) for row in (refusal.value if refusal else project.value(address))]


def _editor(address: Address, rows: list[Row], numbers: Mapping[str, Numbers]) -> _Editor:
    """The one on screen, unless the rows or their units have been changed from elsewhere."""
    editors: dict[Address, _Editor] = st.session_state.setdefault("table_editors", {})
    old = editors.get(address)
    if not (old and old.key in st.session_state and (old.stands_for, old.numbers) == (rows, numbers)):
        key = f"{'_'.join(map(str, address))}_{secrets.token_hex(4)}"
        editors[address] = _Editor(key, numbers, rows, rows, [*map(_filled, rows)])
    return editors[address]


def _has_two_meanings(rows: Sequence[Row], numbers: Mapping[str, Numbers]) -> bool:
    for row in rows:
        for name, column in numbers.items():
            with suppress(InputError):
                if isinstance(cell := row.get(name), str):
                    meanings = typed_numbers.readings(cell, column.unit).values()
                    if sum(abs(one) <= column.most for one in meanings) > 1:
                        return True
    return False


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
