"""Set-up: how much waste there is, in the streets and in containers."""

import streamlit as st

from pages.maps.map_view import MapClick
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.binding import key_with_value
from pages.widgets.set_up import places
from pages.widgets.text import plain


def show(workspace: Workspace) -> None:
    project, units = workspace.project, workspace.units
    scenario = project.scenario
    total, per_home = st.columns(2)
    with total:
        fields.number(("waste", "total_kg"), "Weighed total for one round", units.tonnage, empty="Not known")
    with per_home:
        if scenario.waste.total_kg is None or ("waste", "kg_per_home") in project.refusals:
            fields.number(("waste", "kg_per_home"), "Or waste per home each round", units.load)
    st.caption(
        "A round is one collection from every street. Your weighbridge total beats any estimate: "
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
    project, units = workspace.project, workspace.units
    if not (junctions := project.scenario.junctions):
        st.info(
            "Click the map to add a container or a market. The truck stops beside it, on its side of the street."
        )
        return
    key_with_value("junction", min(st.session_state.get("junction", 0), len(junctions) - 1))
    index = st.selectbox(
        f"Containers: {units.weight(sum(junction.kg for junction in junctions))} in all",
        range(len(junctions)),
        format_func=lambda index: f"{index + 1}. {junctions[index].name}",
        key="junction",
    )
    at = ("junctions", index)
    name, weight, stops = st.columns(3)
    with name:
        fields.text((*at, "name"), "Name")
    with weight:
        fields.number((*at, "kg"), "Waste each round", units.load)
    with stops:
        fields.number((*at, "stops"), "Bins to lift", help="Each takes as long as one home.")
    st.button(
        f"Remove {plain(junctions[index].name)}",
        key="junction_remove",
        icon=":material/delete:",
        on_click=project.remove,
        args=("junctions", junctions[index]),
    )
    reach(workspace)


def reach(workspace: Workspace) -> None:
    fields.number(
        ("container_reach_m",),
        "Farthest that a container may stand from its street",
        workspace.units.size,
        help="One that stands farther is named and left out. The time to fetch a container is not counted.",
    )
