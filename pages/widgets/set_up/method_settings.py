"""Fields for the settings that only the published methods use, such as Philadelphia's truck preference list."""

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import fields


def show(workspace: Workspace) -> None:
    enter = workspace.project.enter
    scenario, at = workspace.project.scenario, ("methods", "preferences")
    rows = scenario.methods.preferences
    st.caption(
        "Philadelphia's method takes trucks from the top of a preference list, in which a type may come twice. "
        "With no list, it takes your truck types in their order."
    )
    for index in range(len(rows)):
        fields.section((*at, index))
    with st.container(horizontal=True):
        longer = [*rows, {"vehicle_class": scenario.class_names[0]}]
        st.button("Add to the list", icon=":material/add:", on_click=enter, args=(at, longer, "Preferences"))
        if rows:
            st.button("Remove the last", on_click=enter, args=(at, rows[:-1], "Preferences"))
    fields.section(("methods",), columns=1)
