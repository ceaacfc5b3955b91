"""A service's spreadsheet on screen: its columns, its questions, the rows that are not used, and taking it in."""

from collections.abc import Callable

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import uploads
from pages.widgets.text import count, plain
from solver.files.services.sheets import SHEETS, ServiceImport, import_sheet, sheet_columns, sheet_table
from solver.model.services import Services
from solver.readers.table import Table


def show(workspace: Workspace, kind: str, label: str) -> None:
    """Its rows replace those of its kind, once the button is pressed."""
    project, sheet = workspace.project, SHEETS[kind]
    file = st.file_uploader(label, key=f"{kind}_file")
    if not file:
        st.caption(f"Columns: {sheet.hint[0].lower()}{sheet.hint[1:]}")
        return
    slot = f"{kind}_{file.file_id}"

    def opened(answers: dict[str, str]) -> Table:
        early: dict[str, str] = {name: answers[name] for name in ("sheet", "encoding") if name in answers}
        return uploads.remembered(
            f"{kind}_table", (slot, early), lambda: sheet_table(kind, file.getvalue(), file.name, early)
        )

    if (table := uploads.read_or_ask(slot, opened)) is None:
        return
    outcome = st.container()
    st.markdown("**The first rows, and what each column holds**")
    uploads.show_sample(table)
    guess = uploads.remembered(f"{kind}_guess", table, lambda: sheet_columns(kind, table))
    columns = uploads.choose_columns(table, sheet.fields, slot, across=2, guess=guess)

    def taken_into(services: Services) -> ServiceImport:
        return import_sheet(services, kind, table, columns, uploads.answers_for(slot), project.town.streets)

    def read(answers: dict[str, str]) -> ServiceImport:
        inputs = (table, columns, answers, project.services, project.town.streets)
        return uploads.remembered(kind, inputs, lambda: taken_into(project.services))

    with outcome:
        taken = uploads.read_or_ask(slot, read)
        uploads.show_answers(slot)
        uploads.show_notes(slot, taken.notes if taken else table.notes)
        if taken:
            _offer(workspace, kind, file.name, taken, taken_into)
            uploads.show_misses(taken.misses, file.name, key=slot)


def _offer(
    workspace: Workspace,
    kind: str,
    name: str,
    taken: ServiceImport,
    taken_into: Callable[[Services], ServiceImport],
) -> None:
    project = workspace.project
    if taken.services == project.services:
        st.success(plain(f"{name} is in use."))
        return

    def use() -> None:
        with project.changing(name):
            project.services = taken_into(project.services).services
            # Or the old rows, with their wrong cell, would stay in the table.
            replaced = (SHEETS[kind].key, kind)
            project.refusals = {at: held for at, held in project.refusals.items() if at != replaced}

    rows, old = (
        len(getattr(getattr(services, SHEETS[kind].key), kind))
        for services in (taken.services, project.services)
    )
    label = f"Use its {count(rows, 'row')}" + (f" in place of the {old:,} here" if old else "")
    st.button(label, key=f"{kind}_use", type="primary", on_click=workspace.attempt, args=(use,))
