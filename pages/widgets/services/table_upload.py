"""Import a sheet for containers, barges or sweepers: choose columns, settle ambiguities and see unused rows."""

from functools import partial

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import uploads
from pages.widgets.memo import remembered
from pages.widgets.text import counted, plain
from solver.files.services.sheets import SHEETS, ServiceImport, import_sheet, sheet_columns, sheet_table
from solver.model.services import Services


def show(workspace: Workspace, kind: str, label: str) -> None:
    """`kind` is a key of SHEETS. The file's rows replace those of that kind once the button is pressed."""
    project, sheet = workspace.project, SHEETS[kind]
    file = st.file_uploader(label, key=f"{kind}_file")
    if not file:
        st.caption(f"Columns: {sheet.hint[0].lower()}{sheet.hint[1:]}")
        return
    key = f"{kind}_{file.file_id}"
    table = uploads.open_table(key, f"{kind}_table", partial(sheet_table, kind, file.getvalue(), file.name))
    if table is None:
        return
    outcome = st.container()
    st.markdown("**The first rows, and what each column holds**")
    uploads.show_sample(table)
    guess = remembered(f"{kind}_guess", table, lambda: sheet_columns(kind, table))
    columns = uploads.choose_columns(table, sheet.fields, key, across=2, guess=guess)

    def read(answers: uploads.Answers) -> ServiceImport:
        return import_sheet(project.services, kind, table, columns, answers, project.town.streets)

    def use() -> None:
        with project.changing(file.name):
            project.services = read(uploads.answers_for(key)).services  # read again: they may have changed
            # Or the old rows, with their wrong cell, would stay in the table.
            project.refusals = {at: one for at, one in project.refusals.items() if at != (sheet.key, kind)}

    def row_count(services: Services) -> int:
        return len(getattr(getattr(services, sheet.key), kind))

    with outcome:
        inputs = (table, columns, project.services, project.town.streets)
        imported = uploads.read_once(key, kind, inputs, read)
        uploads.show_answers(key)
        uploads.show_notes(key, imported.notes if imported else table.notes)
        if not imported:
            return
        if imported.services == project.services:
            st.success(plain(f"{file.name} is in use."))
        else:
            replacing = f" in place of the {old:,} here" if (old := row_count(project.services)) else ""
            label = f"Use its {counted(row_count(imported.services), 'row')}{replacing}"
            st.button(label, key=f"{kind}_use", type="primary", on_click=workspace.attempt, args=(use,))
        uploads.show_misses(imported.misses, file.name, key=key)
