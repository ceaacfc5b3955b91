"""Show a scene as a map on the page, and report the clicks and shapes that the user makes on it."""

import base64
import json
import os
import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import folium
import streamlit as st
from folium.template import Template
from streamlit_folium import st_folium

from pages.maps import served_files
from pages.maps.scenes import Scene
from pages.session import state
from pages.session.cache import cached_for
from pages.session.project import Project
from solver.model import palette
from solver.model.streets import Ring

Tool = Literal["click", "box", "polygon"]

OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_THEMES = {
    theme: {
        "routeColours": palette.ROUTES[theme],
        "colours": {name: pair[index] for name, pair in palette.SCREEN_MAP.items()},
    }
    for index, theme in enumerate(("light", "dark"))
}


@dataclass(frozen=True)
class MapClick:
    """A click on the map, or the drop of a pin that was dragged."""

    lat: float
    lon: float
    dragged: tuple[str | int, ...] | None  # the address of a site that was dropped here
    reach_m: float = 15.0  # what a few pixels are at the map's zoom


@dataclass(frozen=True)
class DrawnShape:
    """A box or an area that was drawn."""

    ring: Ring  # its corners; the first is not repeated
    subtract: bool = False  # Alt or Ctrl was held


class _SceneScript(folium.MacroElement):
    """The one line of script that hands a scene to town_map.js."""

    _template = Template(
        '{% macro script(this, kwargs) %}showScene(map_div, "{{ this.scene }}");{% endmacro %}'
    )

    def __init__(self, scene: dict[str, Any]) -> None:
        super().__init__()
        # Base64 has no character that Jinja, HTML or st_folium's renaming would act on.
        self.scene = base64.b64encode(json.dumps(scene).encode("ascii")).decode("ascii")


def show(
    scene: Scene,
    *,
    key: str,
    height: int,
    on_click: Callable[[MapClick], None] | None = None,
    on_shape: Callable[[DrawnShape], None] | None = None,
    tools: Sequence[Tool] = ("click", "box", "polygon"),
) -> None:
    """Draw the scene. Panning and zooming stay in the browser and cause no rerun.

    With `on_shape` the map offers `tools`, starting with the first.
    """
    if unwritten := [value for value in scene.values() if isinstance(value, served_files.UnwrittenFile)]:
        st.error(
            f"**The map cannot be drawn,** because its temporary file cannot be written. {unwritten[0].reason} "
            "It will appear here as soon as there is room."
        )
        _wait_for_room(unwritten)
        return
    workspace = state.workspace()
    token = _event_token(workspace.project)
    # st_folium starts afresh, losing the view, if the map itself differs; so all that varies is in the layer.
    frame = folium.Map(tiles=None, zoom_snap=0.25, max_zoom=20)
    frame.default_js = served_files.scripts()
    frame.default_css = served_files.styles()
    settings = {
        "themes": _THEMES,
        "tiles": os.environ.get("KERBLINE_TILES_URL", OSM_TILES) if workspace.tiles else None,
        "metric": workspace.units.is_metric,
        "token": token,
        "clickable": on_click is not None,
        "tools": list(tools) if on_shape else [],
    }
    layer = folium.FeatureGroup().add_child(_SceneScript({**scene, **settings}))

    def handle_events() -> None:
        for event in _new_events(key, token):
            if on_shape and "ring" in event:
                on_shape(DrawnShape(tuple((lat, lon) for lat, lon in event["ring"]), event["subtract"]))
            elif on_click and "lat" in event:
                dragged = tuple(event["dragged"]) if event["dragged"] else None
                on_click(MapClick(event["lat"], event["lon"], dragged, event["reach"]))

    st_folium(
        frame,
        key=key,
        height=height,
        use_container_width=True,
        feature_group_to_add=layer,
        returned_objects=[],
        on_change=handle_events,
    )


def _event_token(project: Project) -> str:
    """A token that every event carries back, so that none counts from before a restart or from another project."""
    session: str = st.session_state.setdefault("map_token", secrets.token_hex(8))
    return session + cached_for(project, "token", lambda: secrets.token_hex(8))


@st.fragment(run_every=2)
def _wait_for_room(unwritten: Sequence[served_files.UnwrittenFile]) -> None:
    try:
        for file in unwritten:
            file.try_again()
    except OSError:
        return
    st.rerun()


def _new_events(key: str, token: str) -> list[dict[str, Any]]:
    """The events not yet handled. Each report repeats those before, as Streamlit keeps only the latest report."""
    events = (st.session_state.get(key) or {}).get("events")
    if not events:
        return []
    handled = st.session_state.get(f"{key}_handled", ())
    st.session_state[f"{key}_handled"] = {event["id"] for event in events}
    return [event for event in events if event["id"] not in handled and event.get("token") == token]
