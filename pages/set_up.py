"""Set-up: the depot and landfills, the trucks, the working day and the waste."""

import streamlit as st

from pages.maps import map_view, scenes
from pages.session import state
from pages.session.state import Workspace
from pages.widgets.set_up import places, shifts, trucks, waste
from pages.widgets.shell import header, navigation
from pages.widgets.town import survey_findings

TABS = {"Places": places, "Trucks": trucks, "Shifts": shifts, "Waste": waste}


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    header.show(f"Set up {project.town.name}", header.plan_step(workspace), has_doubts=False)

    left, right = st.columns([6, 5], gap="medium")
    with left:
        places.choose_tool(workspace)
        scene = scenes.town(project)
        map_view.show(scene, key="set_up_map", height=560, on_click=lambda click: _place(workspace, click))
    with right:
        guess = st.container(height=46, border=False)
        tabs = st.tabs(list(TABS), key="set_up_tab", on_change="rerun")
        for tab, panel in zip(tabs, TABS.values(), strict=True):
            with tab:
                panel.show(workspace)

    # Last, because in a city it takes a moment, and the click that called for it is answered by now.
    with right.container():
        survey_findings.show_when_surveyed(workspace)
    with guess:
        survey_findings.show_fleet_estimate(workspace, project.surveyed())


def _place(workspace: Workspace, click: map_view.MapClick) -> None:
    if st.session_state.get("tool") == "junction" and not click.dragged:
        waste.place(workspace, click)
        st.session_state.set_up_tab = "Waste"
    else:
        places.place(workspace, click)


if __name__ == "__main__":
    navigation.main()
