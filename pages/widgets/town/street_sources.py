"""The three ways to get a town's streets: search for it, upload a map, or open an example."""

from functools import partial
from typing import Any

import streamlit as st

from pages.session import examples
from pages.session.jobs import loading
from pages.session.state import Workspace
from pages.widgets import blocks, fields, uploads
from pages.widgets.binding import key_with_value
from pages.widgets.text import plain
from pages.widgets.town import street_file
from solver.model.errors import InputError
from solver.model.streets import Streets
from solver.model.units import Units
from solver.readers.files import GEO_ENDINGS, TABLE_ENDINGS
from solver.streets.area import MOST_KM2, MOST_RADIUS_KM, Area, circle
from solver.streets.street_file.read import is_street_file

_USUAL_RADIUS = 2.0  # in km or miles


def search(workspace: Workspace) -> Area | None:
    """Search for a place. Returns the area on offer, so that the map can show it before anything is downloaded."""

    def find() -> None:
        if query := st.session_state.query.strip():
            loading.search(workspace, query)
            st.session_state.match = 0

    with st.form("search", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        label = "Your town or district"
        st.text_input(label, placeholder="Town, country", key="query", persist_state="session")
        st.form_submit_button("Find", icon=":material/search:", on_click=find, disabled=workspace.is_busy())
    matches, units = workspace.matches, workspace.units
    if not matches:
        return None
    key = key_with_value("match", min(st.session_state.get("match", 0), len(matches) - 1))
    names = {index: f"{index + 1}. {match.name}" for index, match in enumerate(matches)}
    area = _choose_extent(matches[fields.pick("Is this the place?", names, key)], units)
    with st.container(horizontal=True):
        if area:
            label = f"Download the streets ({units.area.show(area.area_km2)})"
            download = partial(loading.download, workspace, area)
            st.button(label, key="download", type="primary", on_click=download, disabled=workspace.is_busy())
        st.button("Cancel", on_click=workspace.matches.clear, disabled=workspace.is_busy())
    return area


def _choose_extent(match: Area, units: Units) -> Area | None:
    """The match's own outline, or a circle around it: by choice, or because the outline will not do."""
    covers = f"This match covers {units.area.show(match.area_km2)}" if match.has_outline else ""
    if not match.has_outline:
        st.warning(
            "This match is only a point on the map, with no outline. Choose how far around it to collect."
        )
    elif match.too_large:
        most = units.area.show(MOST_KM2)
        st.warning(f"{covers}, and {most} is the most. Search for a district, or use a circle.")
    else:
        if match.too_small:
            st.warning(
                f"{covers}, so it may be a building rather than a town. Pick another match, or use a circle."
            )
        else:
            st.caption(f"{covers} ({plain(match.kind)})." if match.kind else f"{covers}.")
        if not st.toggle("Use a circle around it instead", match.too_small, key=f"circle_{match.centre}"):
            return match
    unit = units.distance
    key, usual = f"radius_{unit.symbol}", _USUAL_RADIUS * unit.size
    try:
        radius_km = fields.free_number(
            "Radius", key, unit, 0.05, MOST_RADIUS_KM, usual, persist_state="session"
        )
    except InputError:  # the field says what is wrong
        return None
    try:
        return circle(match.centre, radius_km or usual, match.name, match.country_code)
    except InputError as error:
        blocks.error(error)
        return None


def upload(workspace: Workspace) -> Streets | None:
    """Take an uploaded map. An OpenStreetMap file is read at once; of a town's own file, the streets are returned."""
    key = f"map_file_{uploads.times_emptied('map_file')}"

    def is_own(file: Any) -> bool:
        return is_street_file(file.getbuffer()[:4096].tobytes(), file.name)

    def read() -> None:
        if (file := st.session_state[key]) and not is_own(file):
            is_same_town = st.session_state.get("same_town", False)
            loading.read_upload(workspace, file.name, file.getvalue(), is_same_town)

    keep = st.checkbox(
        "It is a newer map of the same town: replace the map, and keep my set-up and edits", key="same_town"
    )
    file = st.file_uploader(
        "An OpenStreetMap file, your own street file, or a network as tables",
        [*loading.MAP_FILES, *GEO_ENDINGS, "graphml", *TABLE_ENDINGS],
        key=key,
        on_change=read,
        disabled=workspace.is_busy(),
    )
    if file and is_own(file):
        return street_file.show(workspace, file.file_id, file.name, file.getvalue(), keep=keep)
    st.caption(
        "This needs no internet. A street file may be GeoJSON, GeoPackage, a zipped shapefile or GraphML."
    )
    return None


def example(workspace: Workspace) -> None:
    """A button for each example town."""

    def row(label: str, description: str) -> bool:
        button, caption = st.columns([2, 3], vertical_alignment="center")
        caption.caption(description)
        return button.button(label, width="stretch", disabled=workspace.is_busy())

    for name, (label, description) in examples.EXAMPLES.items():
        if row(label, description):
            workspace.switch(examples.open_example(name))
            st.rerun()
    if row("Download Coimbra", "The centre of the city in that study, with its figures. Needs the internet."):
        loading.download_coimbra(workspace)
        st.rerun()
