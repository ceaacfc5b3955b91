"""The Area tab: limit collection to areas that are drawn on the map."""

import streamlit as st

from pages.maps.map_view import DrawnShape
from pages.session.selection import edit
from pages.session.state import Workspace
from pages.widgets.text import counted
from solver.model.street_edits.edited_map import edited


def add(workspace: Workspace, shape: DrawnShape) -> None:
    ring = tuple((round(lat, 7), round(lon, 7)) for lat, lon in shape.ring)
    edit(workspace, "the area", lambda edits: edits.replace(area=(*edits.area, ring)))


def show(workspace: Workspace) -> None:
    project = workspace.project
    edits = project.scenario.edits

    def remove(at: int) -> None:
        rest = edits.area[:at] + edits.area[at + 1 :]
        edit(workspace, "removing the area", lambda now: now.replace(area=rest))

    if not edits.area:
        st.info("The whole map is collected. Draw one or more areas to collect only there.")
        return
    homes = sum(street.homes for street in edited(project.town.streets, edits).streets.streets)
    st.markdown(
        f"About **{counted(round(homes), 'home')}** are collected. A street counts if its middle is inside. "
        "Trucks may still drive on the streets outside."
    )
    if (total := project.scenario.waste.total_kg) is not None:
        st.warning(
            f"The weighed total of {workspace.units.weight(total)} now all falls on this area. "
            "If it is the whole town's, change it in Set-up."
        )
    for at in range(len(edits.area)):
        st.button(f"Remove area {at + 1}", icon=":material/delete:", on_click=remove, args=(at,))
