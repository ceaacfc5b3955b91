"""Methods: the settings that only the published methods use."""

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import fields
from solver.model.pricing.rates import terms


def show(workspace: Workspace) -> None:
    project = workspace.project
    scenario, at = project.scenario, ("methods", "preferences")
    rows = scenario.methods.preferences
    st.caption(
        "Philadelphia's method takes trucks from the top of a preference list, in which a type may come twice. "
        "With no list, it takes your truck types in their order."
    )
    for index in range(len(rows)):
        name, count, target = st.columns([3, 2, 2])
        with name:
            fields.choice(
                (*at, index, "vehicle_class"), "Truck type", {one: one for one in scenario.class_names}
            )
        with count:
            fields.number((*at, index, "count"), "Trucks", empty="Any")
        with target:
            fields.text((*at, index, "target"), "Target (h:min)", empty="Usual")
    with st.container(horizontal=True):
        longer = [*rows, {"vehicle_class": scenario.class_names[0]}]
        st.button(
            "Add to the list", icon=":material/add:", on_click=project.enter, args=(at, longer, "Preferences")
        )
        if rows:
            st.button("Remove the last", on_click=project.enter, args=(at, rows[:-1], "Preferences"))
    fields.number(
        ("methods", "household_cost"),
        f"Johor Bahru's cost for each household, a round ({terms(scenario).currency})",
    )
