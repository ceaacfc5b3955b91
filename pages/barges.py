"""Barges: a day of tours that bring whole loads from the transfer stations to the landfill."""

import streamlit as st

from pages.maps import map_view, scenes
from pages.maps.scenes import Scene
from pages.session import state
from pages.session.state import Workspace
from pages.widgets import fields, table_field
from pages.widgets.services import layout, table_upload
from pages.widgets.shell import navigation
from pages.widgets.text import counted


def render() -> None:
    layout.show(
        "barges",
        title="Barges and transfer haulage",
        step_label="Plan the tours",
        how_to_start="Enter your transfer stations and their loads under Stations.",
        is_ready=bool(state.workspace().project.services.barges.stations),
        show_inputs=_inputs,
        input_map_name="Stations",
        show_input_map=_map,
    )


def _inputs(workspace: Workspace) -> None:
    stations = workspace.project.services.barges.stations
    fields.section(("barges",), first=("shift", "tug_loads", "load_min"))
    with st.expander(f"Stations ({len(stations):,})", key="stations_open"):
        table_field.show(("barges", "stations"))
        name, position = st.columns([1, 2])
        with name:
            fields.section(("barges", "landfill"), columns=1)
        with position:
            fields.section(("barges", "landfill"), "position", columns=2)
        table_upload.show(workspace, "stations", "A spreadsheet of stations")
    with st.expander("Travel times"):
        st.caption("In still water. Where none is given, the straight line at the tug's speed is taken.")
        table_field.show(("barges", "times"))
        table_upload.show(workspace, "times", "A spreadsheet of travel times")
    with st.expander("Tide table"):
        st.caption(
            "Each row lasts until the next. The current is above 0 on the flood, and below on the ebb."
        )
        table_field.show(("barges", "tides"))
        fields.section(("barges",), "tide", columns=1)
        table_upload.show(workspace, "tides", "A spreadsheet of tides")


def _map(workspace: Workspace) -> None:
    barges = workspace.project.services.barges
    points = [
        scenes.point((one.lat, one.lon), f"{one.name}: {counted(one.loads, 'load')}")
        for one in barges.stations
        if one.lat is not None and one.lon is not None
    ]
    if not points:
        st.caption("Stations that have a position appear here on a map.")
        return
    landfill = barges.landfill
    pin = {"kind": "depot", "sign": "D", "name": landfill.name, "at": (landfill.lat, landfill.lon)}
    pins = [] if None in (landfill.lat, landfill.lon) else [pin]
    view = scenes.view_around([one["at"] for one in (*points, *pins)])
    scene: Scene = {"view": view, "points": points, "sites": pins, "credit": False}
    map_view.show(scene, key="barges_map", height=layout.MAP_HEIGHT)


if __name__ == "__main__":
    navigation.main()
