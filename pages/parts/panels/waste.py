"""Set-up: how much waste there is, in the streets and at junctions."""

import streamlit as st

from pages.parts import fields
from pages.parts.state import Workspace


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
            _junction(workspace)
        else:
            st.markdown(
                "For a container or a market, choose **Waste at a junction** above the map and click."
            )


def _junction(workspace: Workspace) -> None:
    project, units = workspace.project, workspace.units
    junctions = project.scenario.junctions
    fields.mirror("junction", min(st.session_state.get("junction", 0), len(junctions) - 1))
    index = st.selectbox(
        f"Waste at junctions: {units.weight(sum(junction.kg for junction in junctions))} in all",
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
    st.button("Remove", key="junction_remove", icon=":material/delete:", on_click=project.remove, args=at)
