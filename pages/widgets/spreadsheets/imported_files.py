"""The files that were imported, each of which can be removed by itself."""

from functools import partial
from itertools import chain, islice

import streamlit as st

from pages.session.project import Project
from pages.session.selection import screen_selection
from pages.session.state import Workspace
from pages.widgets import uploads
from pages.widgets.spreadsheets import change_list
from pages.widgets.text import plain
from solver.files.spreadsheets.changes import SetUpChange, changes_between, sentences
from solver.files.spreadsheets.write import in_words
from solver.model.street_edits.imported_files import imports_of, without_import

_MOST_LISTED = 300


def show(workspace: Workspace) -> None:
    project = workspace.project
    if not (imports := imports_of(project.scenario)):
        return
    held = screen_selection(project, "imports")
    with st.expander(f"Imported files: {len(imports):,}", key="import_list"):
        for one in imports:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"**{plain(one.name)}**: {one.extent}")
                with st.popover("Values", key=f"import_values_{one.name}"):
                    _values(project, one.name)
                st.button(
                    "Remove…",
                    key=f"remove_import_{one.name}",
                    on_click=partial(held.update, removing=one.name),
                )
            if held.get("removing") == one.name:
                _confirm(workspace, one.name)


def _values(project: Project, name: str) -> None:
    scenario = project.scenario
    rows = chain(
        (
            (row.name or "Unnamed street", in_words(row))
            for row in scenario.edits.streets
            if row.imported_from == name
        ),
        (
            (f"{row.from_name} into {row.to_name}", in_words(row))
            for row in scenario.edits.turns
            if row.imported_from == name
        ),
        (
            (row.name or "Container", f"Waste (kg): {row.kg:g}")
            for row in scenario.junctions
            if row.imported_from == name
        ),
    )
    listed = [{"Where": where, "Value": value} for where, value in islice(rows, _MOST_LISTED)]
    st.dataframe(listed, hide_index=True, width=520)
    if next(rows, None):
        st.caption(f"These are the first {_MOST_LISTED:,}.")


def _confirm(workspace: Workspace, name: str) -> None:
    project = workspace.project
    held = screen_selection(project, "imports")

    def remove() -> None:
        held.clear()
        with project.changing(f"removing {name}"):
            project.scenario = without_import(project.scenario, name)

    inputs = (name, project.scenario, project.town.streets)
    changes, totals = uploads.remembered("removal", inputs, lambda: _outcome(workspace, name), "Checking")
    change_list.removals(changes)
    others = sentences([change for change in changes if change.kind != "Removed"])
    st.markdown(change_list.as_list([*others, *totals, "Your edits by hand stay."]))
    change_list.table(changes, "removal_changes")
    with st.container(horizontal=True):
        st.button("Remove this import", type="primary", on_click=workspace.attempt, args=(remove,))
        st.button("Keep it", on_click=held.clear)


def _outcome(workspace: Workspace, name: str) -> tuple[list[SetUpChange], list[str]]:
    """What removing the import changes, and what that does to the town's waste."""
    project, weight = workspace.project, workspace.units.weight
    after = Project(project.town, without_import(project.scenario, name))
    changes = changes_between(project.scenario, after.scenario, project.town.streets)
    now, then = project.surveyed().survey, after.surveyed().survey
    if now and then and weight(now.total_kg) != weight(then.total_kg):
        return changes, [
            f"The waste would be {weight(then.total_kg)} a round. It is {weight(now.total_kg)} now."
        ]
    return changes, []
