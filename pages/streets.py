"""Edit streets: tell Kerbline what the map does not know."""

import streamlit as st

from pages.maps import map_view, picking, scenes
from pages.session import state
from pages.session.selection import screen_selection
from pages.session.state import Workspace
from pages.widgets.set_up import waste
from pages.widgets.shell import header, navigation
from pages.widgets.spreadsheets import imported_files
from pages.widgets.streets import (
    collection_area,
    edit_list,
    street_form,
    street_picker,
    turning_places,
    turns,
)
from pages.widgets.town import survey_findings
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.hazards import hazards

_TOOLS = {
    "Streets": "Click streets, or drag a box with Shift held. Click again to let one go.",
    "Turns": "Click a junction.",
    "Turning places": "Click a dead end, a junction or any point of a street.",
    "Containers": "Click where a container or a market stands.",
    "Area": "Click the corners of the area to collect, and the first one again to finish.",
}
_PANELS = {
    "Turns": turns.show,
    "Turning places": turning_places.show,
    "Containers": waste.junctions,
    "Area": collection_area.show,
}


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    header.show(f"Edit the streets of {project.town.name}", header.plan_step(workspace))
    view, panel = st.columns([6, 5], gap="medium")
    with panel:
        tabs = dict(zip(_TOOLS, st.tabs(list(_TOOLS), key="street_tool", on_change="rerun"), strict=True))
        tool = next((name for name, tab in tabs.items() if tab.open), "Streets")
        with tabs[tool]:
            if tool == "Streets":
                street_picker.show(workspace)
                street_form.show(workspace)
            else:
                _PANELS[tool](workspace)
    with view:
        st.caption(_TOOLS[tool])
        _map(workspace, tool)
    with view.container():
        if not project.is_surveyed:
            with st.spinner("Checking what trucks can reach"):
                project.surveyed()
            st.rerun()
        survey_findings.show(workspace, project.surveyed())
        edit_list.show(workspace)
        imported_files.show(workspace)


def _map(workspace: Workspace, tool: str) -> None:
    project = workspace.project
    streets, scene = project.town.streets, scenes.town(project)
    now = edited(streets, project.scenario.edits)

    def pick(event: map_view.MapClick | map_view.DrawnShape) -> None:
        chosen = picking.updated_selection(
            street_picker.selected(project), event, picking.picked_places(streets, event)
        )
        screen_selection(project, "streets")["selected"] = chosen

    marked: dict[picking.Look, tuple[str, set]] = {
        "imported": ("Imported", now.imported.streets.keys() - now.by_hand.streets.keys()),
        "changed": ("Edited by hand", {*now.by_hand.streets}),
    }
    if tool == "Turns":
        marked = {
            "imported": ("Turns imported", {turn.junction for turn in now.imported.turns}),
            "changed": ("Turns edited by hand", {turn.junction for turn in now.by_hand.turns}),
            **turns.marks(project),
        }
    elif tool == "Turning places":
        marked = {}
    elif tool == "Streets":
        marked["second"] = "Hazard note", {*hazards(streets, project.scenario.edits).by_street}
        marked["selected"] = "Selected", {*street_picker.selected(project)}
    scene["highlights"] = [picking.highlight(streets, places, look) for look, (_, places) in marked.items()]
    scene["key"] = [*scene["key"], *((look, words) for look, (words, places) in marked.items() if places)]
    if tool == "Turning places":
        turning_places.draw(project, scene)
    clicks = {
        "Streets": pick,
        "Turns": lambda click: turns.pick(project, click),
        "Turning places": lambda click: turning_places.pick(project, click),
        "Containers": lambda click: waste.place(workspace, click),
    }
    shapes = {"Streets": pick, "Area": lambda shape: collection_area.add(workspace, shape)}
    map_view.show(
        scene,
        key="streets_map",
        height=520,
        on_click=clicks.get(tool),
        on_shape=shapes.get(tool),
        tools=("polygon", "box") if tool == "Area" else ("click", "box", "polygon"),
    )


if __name__ == "__main__":
    navigation.main()
