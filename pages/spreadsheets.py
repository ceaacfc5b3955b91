"""The Spreadsheets screen: upload the town's own data, and preview what it changes before importing it."""

import streamlit as st

from pages.maps import map_view, scenes
from pages.maps.scenes import Highlights, Scene
from pages.session import state
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import blocks, left_out, uploads
from pages.widgets.memo import remembered
from pages.widgets.shell import header, navigation
from pages.widgets.spreadsheets import change_list, imported_files, upload_tabs
from pages.widgets.spreadsheets.upload_tabs import PendingImport
from solver.model.merging import merge_settings
from solver.model.text.words import listed

_TABS = {
    "Workbook": upload_tabs.workbook,
    "Addresses, bins or weights": upload_tabs.waste,
    "Scenario file": upload_tabs.scenario_file,
}
_MOST_POINTS = 2000


def render() -> None:
    workspace = state.workspace()
    header.show(f"Spreadsheets for {workspace.project.town.name}", header.plan_step(workspace))
    panel, view = st.columns(2, gap="medium")
    pending = None
    with panel:
        tabs = st.tabs(list(_TABS), key="spreadsheet_tab", on_change="rerun")
        for tab, show_tab in zip(tabs, _TABS.values(), strict=True):
            if tab.open:
                with tab:
                    pending = show_tab(workspace)
        if not pending:
            imported_files.show(workspace)
    with view:
        with st.container():
            scene = _preview(workspace, pending) if pending else scenes.town(workspace.project)
        map_view.show(scene, key="spreadsheet_map", height=440 if pending else 520)


def _preview(workspace: Workspace, pending: PendingImport) -> Scene:
    """Say what the file would change, offer to take it, and return the map of the town as it would be."""
    project, imported = workspace.project, pending.imported
    inputs = (project.town, imported.scenario)
    after = remembered("preview", inputs, lambda: _surveyed(Project(*inputs)), "Checking")
    previewed = project.scenario
    problem, is_a_change = after.surveyed().problem, imported.scenario != previewed

    def take() -> None:
        with project.changing(pending.name):
            # What another tab has changed since the preview was drawn is not in it, and so must stay.
            project.scenario = merge_settings(previewed, project.scenario, imported.scenario)
            project.refusals = {}
        uploads.empty("spreadsheets")
        st.toast("The file is taken in.")

    with st.container(border=True):
        if is_a_change:
            warned_of = change_list.warn_of_removals(imported.changes)
            others = change_list.as_list([line for line in imported.summary if line not in warned_of])
            st.markdown(f"{others}\n{change_list.as_list(_consequences(workspace, after))}")
            change_list.table(imported.changes, "upload_changes")
        else:
            st.markdown("This file changes nothing.")
        if problem:
            blocks.error(problem)
        is_usable = is_a_change and not problem
        st.button(
            "Use this file", type="primary", on_click=workspace.attempt, args=(take,), disabled=not is_usable
        )
        blocks.captions(imported.notes)
    uploads.show_misses(imported.misses, pending.name)

    highlights: Highlights = {"selected": ("Set by this file", imported.streets)}
    scene = scenes.with_highlights(scenes.town(after), after.town.streets, highlights)
    unused = [scenes.point(miss.at, f"Not used: {miss.where}") for miss in imported.misses if miss.at]
    scene["points"] = unused[:_MOST_POINTS]
    if unused:
        scene["legend"].append(("changed", "Rows not used"))
    return scene


def _consequences(workspace: Workspace, after: Project) -> list[str]:
    """What taking the file does to entries that wait, to the town's waste, and to what trucks can reach."""
    project, units = workspace.project, workspace.units
    lines = []
    if waiting := [refusal.label for refusal in project.refusals.values()]:
        lines.append(f"The entries that wait to be corrected are dropped: {listed(waiting)}.")
    if survey := after.surveyed().survey:
        before = project.surveyed().survey
        now, then = before and units.weight(before.total_kg), units.weight(survey.total_kg)
        if now == then:
            lines.append(f"The waste stays {now} a cycle.")
        else:
            lines.append(f"The waste would be {then} a cycle." + (f" It is {now} now." if now else ""))
        if survey.unreachable:
            extent = left_out.extent(survey.unreachable, after.scenario, project.town.streets, units)
            lines.append(f"Out of reach: {extent}.")
    return lines


def _surveyed(project: Project) -> Project:
    project.surveyed()
    return project


if __name__ == "__main__":
    navigation.main()
