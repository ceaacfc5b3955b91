"""The Edit streets screen: correct the map's streets, turns, turning places, containers and collection area."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from pages.maps import map_view
from pages.maps.scenes import Scene
from pages.session import state
from pages.session.project import Project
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


class _Tool(NamedTuple):
    """One tab: its panel, and what the map shows and does while it is open."""

    hint: str
    panel: Callable[[Workspace], None]
    scene: Callable[[Project], Scene] = street_picker.edited_streets
    on_click: Callable[[Workspace, map_view.MapClick], None] | None = None
    on_shape: Callable[[Workspace, map_view.DrawnShape], None] | None = None


_TOOLS = {
    "Streets": _Tool(
        "Click streets, or drag a box with Shift held. Click again to let one go.",
        street_form.show,
        street_picker.scene,
        on_click=street_picker.pick,
        on_shape=street_picker.pick,
    ),
    "Turns": _Tool("Click a junction.", turns.show, turns.scene, turns.pick),
    "Turning places": _Tool(
        "Click a dead end, a junction or any point of a street.",
        turning_places.show,
        turning_places.scene,
        turning_places.pick,
    ),
    "Containers": _Tool("Click where a container or a market stands.", waste.junctions, on_click=waste.place),
    "Area": _Tool(
        "Click the corners of the area to collect, and the first one again to finish.",
        collection_area.show,
        on_shape=collection_area.add,
    ),
}


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    header.show(f"Edit the streets of {project.town.name}", header.plan_step(workspace))
    view, panel = st.columns([6, 5], gap="medium")
    with panel:
        tabs = dict(zip(_TOOLS, st.tabs(list(_TOOLS), key="street_tool", on_change="rerun"), strict=True))
        name = next((name for name, tab in tabs.items() if tab.open), "Streets")
        tool = _TOOLS[name]
        with tabs[name]:
            tool.panel(workspace)
    with view:
        st.caption(tool.hint)
        map_view.show(
            tool.scene(project),
            key="streets_map",
            height=520,
            on_click=partial(tool.on_click, workspace) if tool.on_click else None,
            on_shape=partial(tool.on_shape, workspace) if tool.on_shape else None,
            tools=("click", "box", "polygon") if tool.on_click else ("polygon", "box"),
        )
    with view.container():
        survey_findings.show_when_surveyed(workspace)
        edit_list.show(workspace)
        imported_files.show(workspace)


if __name__ == "__main__":
    navigation.main()
