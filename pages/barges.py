"""Barges: a day of tours that bring whole loads from the transfer stations to the landfill."""

import streamlit as st
from streamlit.column_config import TextColumn

from pages.maps import map_view, picking, scenes
from pages.session import state
from pages.session.state import Workspace
from pages.widgets import fields, table_field
from pages.widgets.services import layout, table_upload
from pages.widgets.shell import navigation
from pages.widgets.table_field import LATITUDE, LONGITUDE, Numbers
from pages.widgets.text import count
from solver.model.units import MINUTES


def render() -> None:
    layout.show(
        layout.ServiceScreen(
            "barges",
            "Barges and transfer haulage",
            "Plan the tours",
            "Enter your transfer stations and their loads under Stations.",
            bool(state.workspace().project.services.barges.stations),
            _inputs,
            "Stations",
            _map,
        )
    )


def _inputs(workspace: Workspace) -> None:
    barges, speed = workspace.project.services.barges, workspace.units.speed
    day, tug, berth = st.columns(3)
    with day:
        fields.text(("barges", "shift"), "Shift length (h:min)")
        fields.text(("barges", "start"), "Start (h:min)")
    with tug:
        fields.number(("barges", "tug_loads"), "Loads a tug takes")
        fields.number(("barges", "speed_kmh"), "Speed", speed)
    with berth:
        fields.number(("barges", "load_min"), "For each load", MINUTES)
        fields.number(("barges", "unload_min"), "Unloading", MINUTES)
    fields.switch(("barges", "split"), "A station's loads may be split between tours")
    with st.expander(f"Stations ({len(barges.stations):,})", key="stations_open"):
        table_field.show(
            ("barges", "stations"),
            "Stations",
            {"name": TextColumn("Name"), "loads": Numbers("Loads"), "lat": LATITUDE, "lon": LONGITUDE},
        )
        name, lat, lon = st.columns(3)
        with name:
            fields.text(("barges", "landfill", "name"), "Landfill")
        with lat:
            fields.number(("barges", "landfill", "lat"), "Its latitude", empty="Unknown")
        with lon:
            fields.number(("barges", "landfill", "lon"), "Its longitude", empty="Unknown")
        table_upload.show(workspace, "stations", "A spreadsheet of stations")
    with st.expander("Travel times"):
        st.caption("In still water. Where none is given, the straight line at the tug's speed is taken.")
        columns = {"start": TextColumn("From"), "end": TextColumn("To"), "minutes": Numbers("Minutes")}
        table_field.show(("barges", "times"), "Travel times", columns)
        table_upload.show(workspace, "times", "A spreadsheet of travel times")
    with st.expander("Tide table"):
        st.caption(
            "Each row lasts until the next. The current is above 0 on the flood, and below on the ebb."
        )
        columns = {
            "start": TextColumn("From (h:min)"),
            "current_kmh": Numbers("Current", speed, most=50),
        }
        table_field.show(("barges", "tides"), "Tide table", columns)
        fields.number(("barges", "flood_towards"), "The flood runs towards (degrees from north)")
        table_upload.show(workspace, "tides", "A spreadsheet of tides")


def _map(workspace: Workspace) -> None:
    barges = workspace.project.services.barges
    points = [
        picking.point((one.lat, one.lon), f"{one.name}: {count(one.loads, 'load')}")
        for one in barges.stations
        if one.lat is not None and one.lon is not None
    ]
    if not points:
        st.caption("Stations that have a position appear here on a map.")
        return
    landfill = barges.landfill
    pin = {"kind": "depot", "sign": "D", "name": landfill.name, "at": (landfill.lat, landfill.lon)}
    pins = [pin] * (None not in (landfill.lat, landfill.lon))
    view = scenes.view_around([one["at"] for one in (*points, *pins)])
    map_view.show(
        {"view": view, "points": points, "sites": pins, "credit": False},
        key="barges_map",
        height=layout.MAP_HEIGHT,
    )


if __name__ == "__main__":
    navigation.main()
