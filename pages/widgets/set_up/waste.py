"""Set-up: how much waste there is, in the streets and in containers."""

import streamlit as st

from pages.maps.map_view import MapClick
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.binding import key_with_value
from pages.widgets.set_up import places
from solver.model.descriptions import describe
from solver.model.scenario import Waste


def show(workspace: Workspace) -> None:
    project, scenario = workspace.project, workspace.project.scenario
    total, per_home = st.columns(2)
    with total:
        label = f"{describe(Waste)['total_kg'].label} for one cycle"
        fields.show(("waste", "total_kg"), label=label)
    with per_home:
        if scenario.waste.total_kg is None or ("waste", "kg_per_home") in project.refusals:
            fields.show(("waste", "kg_per_home"), label=f"Or {describe(Waste)['kg_per_home'].label.lower()}")
    fields.section(("waste",), columns=2)
    st.caption(
        "A cycle is one collection from every street. Your weighbridge total beats any estimate: "
        "it is shared among the streets by their homes."
    )
    with st.container(border=True):
        if scenario.junctions:
            junctions(workspace)
        else:
            st.markdown("For a container or a market, choose **Container** above the map and click.")


def place(workspace: Workspace, click: MapClick) -> None:
    """Add waste where the map was clicked, or move a pin that was dragged."""
    project, point = workspace.project, {"lat": round(click.lat, 6), "lon": round(click.lon, 6)}
    if click.dragged:
        places.move(workspace, click.dragged, point)
        return
    workspace.add("junctions", {**point, "name": "Container", "kg": 100})
    st.session_state.junction = len(project.scenario.junctions) - 1


def junctions(workspace: Workspace) -> None:
    """Let the user pick one container and edit it."""
    project, units = workspace.project, workspace.units
    if not (junctions := project.scenario.junctions):
        st.info(
            "Click the map to add a container or a market. The truck stops beside it, on its side of the street."
        )
        return
    key = key_with_value("junction", min(st.session_state.get("junction", 0), len(junctions) - 1))
    label = f"Containers: {units.weight(sum(junction.kg for junction in junctions))} in all"
    names = [f"{number}. {junction.name}" for number, junction in enumerate(junctions, 1)]
    index = st.selectbox(label, range(len(names)), format_func=names.__getitem__, key=key)
    fields.section(("junctions", index))
    fields.remove_button(f"Remove {junctions[index].name}", "junction_remove", "junctions", junctions[index])
    fields.section((), "containers", columns=1)
