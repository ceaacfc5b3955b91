"""Spreadsheets: bring the town's own figures in, and see what they change before they are taken."""

import streamlit as st

from pages.maps import map_view, picking, scenes
from pages.session import state
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import left_out, uploads
from pages.widgets.shell import header, navigation
from pages.widgets.spreadsheets import change_list, imported_files, upload_tabs
from pages.widgets.text import plain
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
    offer = None
    with panel:
        tabs = st.tabs(list(_TABS), key="spreadsheet_tab", on_change="rerun")
        for tab, read in zip(tabs, _TABS.values(), strict=True):
            if tab.open:
                with tab:
                    offer = read(workspace)
        if not offer:
            imported_files.show(workspace)
    with view:
        with st.container():
            shown = _preview(workspace, offer) if offer else workspace.project
        scene = scenes.town(shown)
        if offer:
            lost = [miss for miss in offer.found.misses if miss.at][:_MOST_POINTS]
            scene["highlights"] = [picking.highlight(shown.town.streets, offer.found.streets, "selected")]
            scene["points"] = [picking.point(miss.at, f"Not used: {miss.where}") for miss in lost if miss.at]
            scene["key"] = [*scene["key"], *[("selected", "Set by this file")] * bool(offer.found.streets)]
            scene["key"] += [("changed", "Rows not used")] * bool(lost)
        map_view.show(scene, key="spreadsheet_map", height=440 if offer else 520)


def _preview(workspace: Workspace, offer: upload_tabs.PendingImport) -> Project:
    """Returns the project as it would be."""
    project, found, units = workspace.project, offer.found, workspace.units
    after = uploads.remembered(
        "preview",
        (found.scenario, project.town),
        lambda: _surveyed(Project(project.town, found.scenario)),
        "Checking",
    )
    previewed = project.scenario
    findings, changed = after.surveyed(), found.scenario != previewed

    def take() -> None:
        with project.changing(offer.name):
            # What another tab has changed since the preview was drawn is not in it, and so must stay.
            project.scenario = merge_settings(previewed, project.scenario, found.scenario)
            project.refusals = {}
        st.session_state.uploads_taken = st.session_state.get("uploads_taken", 0) + 1
        st.toast("The file is taken in.")

    lines = []
    if waiting := [refusal.label for refusal in project.refusals.values()]:
        lines.append(f"The entries that wait to be corrected are dropped: {listed(waiting)}.")
    if findings.survey and changed:
        before = project.surveyed().survey
        now, then = before and units.weight(before.total_kg), units.weight(findings.survey.total_kg)
        if now == then:
            lines.append(f"The waste stays {now} a round.")
        else:
            lines.append(f"The waste would be {then} a round." + (f" It is {now} now." if now else ""))
        if lost := findings.survey.unreachable:
            lines.append(
                f"Out of reach: {left_out.extent(lost, found.scenario, project.town.streets, units)}."
            )
    with st.container(border=True):
        if changed:
            told = set(change_list.removals(found.changes))
            others = change_list.as_list([line for line in found.summary if line not in told])
            st.markdown(f"{others}\n{change_list.as_list(lines)}")
            change_list.table(found.changes, "upload_changes")
        else:
            st.markdown("This file changes nothing.")
        if findings.problem:
            st.error(plain(findings.problem))
        st.button(
            "Use this file",
            type="primary",
            on_click=workspace.attempt,
            args=(take,),
            disabled=not changed or bool(findings.problem),
        )
        for note in found.notes:
            st.caption(plain(note))
    uploads.show_misses(found.misses, offer.name)
    return after


def _surveyed(project: Project) -> Project:
    project.surveyed()
    return project


if __name__ == "__main__":
    navigation.main()
