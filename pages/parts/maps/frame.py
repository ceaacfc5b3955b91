"""Put a scene on the page, and hear of clicks on it."""

import base64
import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import folium
import streamlit as st
from folium.template import Template
from streamlit_folium import st_folium

from pages.parts import colours, state
from pages.parts.maps import files

#: What to draw; script/map.js lists the keys.
Scene = dict[str, Any]

OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


@dataclass(frozen=True)
class Click:
    lat: float
    lon: float
    dragged: tuple[str | int, ...] | None  # the address of a site that was dropped here


class _Show(folium.MacroElement):
    _template = Template(
        '{% macro script(this, kwargs) %}showScene(map_div, "{{ this.scene }}");{% endmacro %}'
    )

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        # Base64 has no character that Jinja, HTML or st_folium's renaming would act on.
        self.scene = base64.b64encode(json.dumps(scene).encode("ascii")).decode("ascii")


def show(scene: Scene, *, key: str, height: int, on_click: Callable[[Click], None] | None = None) -> None:
    """Draw the scene. Panning and zooming stay in the browser and cause no rerun."""
    workspace = state.workspace()
    # st_folium starts afresh, losing the view, if the map itself differs; so all that varies is in the layer.
    frame = folium.Map(tiles=None, zoom_snap=0.25, max_zoom=20, double_click_zoom=on_click is None)
    frame.default_js = files.scripts()
    frame.default_css = files.styles()
    settings = {
        "palettes": colours.ROUTES,
        "tiles": os.environ.get("KERBLINE_TILES_URL", OSM_TILES) if workspace.tiles else None,
        "metric": workspace.units.name == "Metric",
        "clickable": on_click is not None,
    }
    layer = folium.FeatureGroup()
    layer.add_child(_Show(scene | settings))

    def clicked() -> None:
        event = st.session_state.get(key)
        if on_click and event and "lat" in event:
            on_click(Click(event["lat"], event["lon"], tuple(event["dragged"]) if event["dragged"] else None))

    st_folium(
        frame,
        key=key,
        height=height,
        use_container_width=True,
        feature_group_to_add=layer,
        returned_objects=[],
        on_change=clicked,
    )
