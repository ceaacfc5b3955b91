"""Draw a service's list of rows as a table that is edited in place."""

import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from statistics import median
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st
from streamlit.column_config import CheckboxColumn, SelectboxColumn, TextColumn

from pages.session import state
from pages.session.edits import described_at, unread, unread_text, wrong_cells
from pages.session.project import Project
from pages.widgets import fields, typed_numbers
from pages.widgets.text import plain
from solver.model.descriptions import Address, Description, inputs_of
from solver.model.errors import InputError
from solver.model.units import Unit

Row = dict[str, Any]
_MOST_LISTED = 5


class NumberColumn(NamedTuple):
    """A column of numbers. Its cells are text, because Streamlit's own number cells drop a decimal comma."""

    described: Description
    unit: Unit | None

    def text(self, cell: Any) -> str:
        decimals = 5 if self.described.section == "position" else 2
        return unread_text(cell) or typed_numbers.as_text(cell, self.unit, decimals)

    def is_possible(self, value: float) -> bool:
        """Whether a reading is small enough for the column, which settles what "40.712" means."""
        return abs(value) <= self.described.most

    def is_ambiguous(self, cell: Any) -> bool:
        """Whether the cell holds typed text with two possible readings."""
        if isinstance(cell, str):
            with suppress(InputError):
                return sum(map(self.is_possible, typed_numbers.readings(cell, self.unit).values())) > 1
        return False


@dataclass
class _Editor:
    """The table in the browser, which reports all its changes against the rows that it started with.

    It stays for as long as the project holds what was typed in it, since a new one would take the cursor away.
    """

    key: str
    numbers: Mapping[str, NumberColumn]
    start: list[Row]
    project_rows: list[Row] | None  # after its latest change; None if it must be replaced
    entered: list[Row]  # as it last handed them to the project

    @property
    def shown(self) -> list[Row]:
        return [
            row | {name: column.text(row.get(name)) for name, column in self.numbers.items()}
            for row in self.start
        ]

    def typed(self, changes: Mapping[str, Any]) -> list[Row]:
        """Its rows, with text in the cells that have been typed in."""
        rows, shown = [*map(dict, self.start)], self.shown
        for at, cells in changes["edited_rows"].items():
            rows[at] |= {name: cell for name, cell in cells.items() if cell != shown[at].get(name)}
        rows = [row for at, row in enumerate(rows) if at not in changes["deleted_rows"]]
        return [row for row in map(_filled, [*rows, *changes["added_rows"]]) if row]


def show(address: Address, **options: Sequence[str]) -> None:
    """Draw the list at `address`, with a column for each declared input of its rows, and the position last.

    `options` gives the values to choose from, for a column whose declaration cannot know them.
    """
    workspace = state.workspace()
    project, rows = workspace.project, described_at(workspace.project.scenario, address)
    assert rows.table
    label = rows.label
    inputs = sorted(inputs_of(rows.table), key=lambda one: one.section == "position")
    inputs = [one.with_unit(project.scenario.currency) for one in inputs]
    columns = {one.key: (one.label, one.shown_unit(workspace.units)) for one in inputs}
    numbers = {one.key: NumberColumn(one, columns[one.key][1]) for one in inputs if one.is_number}
    editor = _editor(address, _held(project, address), numbers)
    config = {}
    for one in inputs:
        title, hint = fields.title(*columns[one.key]), one.help or None
        if one.key in options or one.kind == "choice":
            choices = options.get(one.key, one.words_allowed)
            config[one.key] = SelectboxColumn(title, help=hint, options=choices)
        else:
            config[one.key] = (CheckboxColumn if one.kind == "switch" else TextColumn)(title, help=hint)

    def keep() -> None:
        typed = editor.typed(st.session_state[editor.key])
        if typed == editor.entered:  # as when a row has only just been opened
            return
        new, problems = read_rows(typed, numbers)
        if problems := problems or wrong_cells(project.services, address, new, columns):
            project.refuse(address, new, label, None, " ".join(problems[:_MOST_LISTED]))
        else:
            project.enter(address, new, label)
        editor.entered = typed
        # A new table shows which meaning of a number such as "1.200" has been taken.
        ambiguous = any(numbers[name].is_ambiguous(row.get(name)) for row in typed for name in numbers)
        editor.project_rows = None if ambiguous else _held(project, address)

    st.data_editor(
        pd.DataFrame(editor.shown, columns=list(columns), dtype=object),
        column_config=config,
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
    found = []
    for at, (typed, held) in enumerate(zip(editor.entered, editor.project_rows or (), strict=False), 1):
        for name, (label, _) in columns.items():
            if name not in typed and name in _filled(held):
                shown = editor.numbers[name].text(held[name]) if name in editor.numbers else held[name]
                found.append(f"row {at}, {label} {shown}")
    return found


def awaits_correction(project: Project, address: Address) -> bool:
    """Whether the table has a wrong cell, which a toast then says. Any other change would lose what was typed."""
    if refusal := project.refusals.get(address):
        st.toast(f"Not done. First correct the table under {refusal.label}.")
    return bool(refusal)


def _held(project: Project, address: Address) -> list[Row]:
    refusal = project.refusals.get(address)
    return [dict(row) for row in (refusal.value if refusal else project.value(address))]


def _editor(address: Address, rows: list[Row], numbers: Mapping[str, NumberColumn]) -> _Editor:
    """The one on screen, unless the rows or their units have been changed from elsewhere."""
    editors: dict[Address, _Editor] = st.session_state.setdefault("table_editors", {})
    old = editors.get(address)
    if not (old and old.key in st.session_state and (old.project_rows, old.numbers) == (rows, numbers)):
        key = f"{'_'.join(map(str, address))}_{secrets.token_hex(4)}"
        editors[address] = _Editor(key, numbers, rows, rows, [*map(_filled, rows)])
    return editors[address]


def read_rows(rows: Sequence[Row], numbers: Mapping[str, NumberColumn]) -> tuple[list[Row], list[str]]:
    """The rows with their typed numbers read, and what is wrong with those that stay unread."""
    new, problems = [dict(row) for row in rows], []
    for name, column in numbers.items():
        known = [row[name] for row in rows if isinstance(row.get(name), int | float)]
        usual = median(known) if known else None
        for at, row in enumerate(new, 1):
            cell = row.get(name)
            if typed := cell if isinstance(cell, str) else unread_text(cell):
                try:
                    row[name] = typed_numbers.read(
                        typed, column.unit, usual=usual, is_possible=column.is_possible
                    )
                except InputError as error:
                    row[name] = unread(typed)
                    problems.append(f"Row {at}, {column.described.label}: {error}")
    return new, problems


def _filled(row: Row) -> Row:
    return {name: cell for name, cell in row.items() if cell is not None and str(cell).strip()}
