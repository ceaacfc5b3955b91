"""List the files that were imported, each of which can be removed by itself."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import streamlit as st

from pages.session.project import Project
from pages.session.selection import screen_selection
from pages.session.state import Workspace
from pages.widgets import blocks
from pages.widgets.memo import remembered
from pages.widgets.spreadsheets import change_list
from pages.widgets.text import plain
from solver.files.spreadsheets.changes import SetUpChange, changes_between, sentences
from solver.files.spreadsheets.write import in_words
from solver.model.scenario import Scenario
from solver.model.street_edits.imported_files import imports_of, without_import

_MOST_LISTED = 300


def show(workspace: Workspace) -> None:
    project = workspace.project
    if not (files := imports_of(project.scenario)):
        return
    selection = screen_selection(project, "imports")
    with st.expander(f"Imported files: {len(files):,}", key="import_list"):
        for file in files:
            with blocks.row():
                st.markdown(f"**{plain(file.name)}**: {file.extent}")
                with st.popover("Values", key=f"import_values_{file.name}"):
                    values = _values_from(file.name, project.scenario)
                    blocks.table(islice(values, _MOST_LISTED), ("Where", "Value"), width=520)
                    if next(values, None):
                        st.caption(f"These are the first {_MOST_LISTED:,}.")
                ask = partial(selection.update, removing=file.name)
                st.button("Remove…", key=f"remove_import_{file.name}", on_click=ask)
            if selection.get("removing") == file.name:
                _confirm_removal(workspace, file.name)


def _values_from(name: str, scenario: Scenario) -> Iterator[tuple[str, str]]:
    for street in scenario.edits.streets:
        if street.imported_from == name:
            yield street.name or "Unnamed street", in_words(street)
    for turn in scenario.edits.turns:
        if turn.imported_from == name:
            yield f"{turn.from_name} into {turn.to_name}", in_words(turn)
    for container in scenario.junctions:
        if container.imported_from == name:
            yield container.name or "Container", f"Waste (kg): {container.kg:g}"


def _confirm_removal(workspace: Workspace, name: str) -> None:
    project = workspace.project
    selection = screen_selection(project, "imports")

    def remove() -> None:
        selection.clear()
        with project.changing(f"removing {name}"):
            project.scenario = without_import(project.scenario, name)

    inputs = (name, project.scenario, project.town.streets)
    changes, totals = remembered("removal", inputs, lambda: _outcome(workspace, name), "Checking")
    change_list.warn_of_removals(changes)
    others = sentences([change for change in changes if change.kind != "Removed"])
    st.markdown(change_list.as_list([*others, *totals, "Your edits by hand stay."]))
    change_list.table(changes, "removal_changes")
    with st.container(horizontal=True):
        st.button("Remove this import", type="primary", on_click=workspace.attempt, args=(remove,))
        st.button("Keep it", on_click=selection.clear)


def _outcome(workspace: Workspace, name: str) -> tuple[list[SetUpChange], list[str]]:
    """What removing the import changes, and what that does to the town's waste."""
    project, weight = workspace.project, workspace.units.weight
    after = Project(project.town, without_import(project.scenario, name))
    changes = changes_between(project.scenario, after.scenario, project.town.streets)
    now, then = project.surveyed().survey, after.surveyed().survey
    if not (now and then) or weight(now.total_kg) == weight(then.total_kg):
        return changes, []
    return changes, [f"The waste would be {weight(then.total_kg)} a cycle. It is {weight(now.total_kg)} now."]
