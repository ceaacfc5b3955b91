"""Draw a plan as a folium map that needs no internet.

folium runs its own output as a Jinja template, and puts text into HTML and JavaScript as it is. A street's or a
crew's name could be code in any of the three, so every name passes through `_inert` first.
"""

import base64
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import folium
import shapely
from xstatic.pkg import leaflet

from solver.files.exports.layers import line_of, plan_layers
from solver.files.maps import SHORT_CREDIT
from solver.files.route_book import RouteBook
from solver.model import palette
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets

_COLLECTING, _DRIVING = {"weight": 4}, {"weight": 1.5, "dashArray": "4 5", "opacity": 0.7}
_PIN_STYLE = (
    f"background:{palette.TEXT};color:{palette.WHITE};border-radius:50%;font:700 13px/24px sans-serif"
)


def plan_map(scenario: Scenario, streets: Streets, plan: Plan) -> folium.Map:
    """The plan on the town's streets, with a layer for each shift. Collecting is solid, and driving dashed."""
    book = RouteBook(scenario, streets, plan)
    layers = plan_layers(book)
    drawing = folium.Map(tiles=None, control_scale=True, prefer_canvas=True, zoom_snap=0.25, max_zoom=20)
    drawing.default_js = [("leaflet", _leaflet_uri("leaflet.js", "text/javascript"))]
    drawing.default_css = [("leaflet_css", _leaflet_uri("leaflet.css", "text/css"))]
    folium.GeoJson(
        shapely.MultiLineString([line_of(street.points) for street in book.streets.streets]),
        style={"color": palette.GUIDE_LINE, "weight": 1, "opacity": 0.6},
        control=False,
        interactive=False,
        attribution=SHORT_CREDIT if streets.from_osm else "",
    ).add_to(drawing)

    steps, stops = layers["steps"], layers["stops"].query("kind == 'collect'")
    for number, (shift, title, _) in enumerate(book.shifts):
        colour = palette.PRINTED_ROUTES[number % len(palette.PRINTED_ROUTES)]
        features = []
        for frame in (steps, stops):
            for row in frame[(frame.day == shift.day) & (frame.truck == shift.truck)].itertuples():
                step = f"Step {row.step} at {row.starts}: {row.name}"
                features.append(_feature(row, colour, title, step, collects=row.kind == "collect"))
        _add_layer(drawing, title, colour, features)
    unserved = [
        _feature(row, palette.UNSERVED, f"Not collected: {row.name}", row.reason, collects=True)
        for layer in ("unserved", "unserved_junctions")
        for row in layers[layer].itertuples()
    ]
    _add_layer(drawing, "Not collected", palette.UNSERVED, unserved)

    for pin in book.pins:
        icon = f'<div style="{_PIN_STYLE};text-align:center">{pin.letter}</div>'
        folium.Marker(pin.at, tooltip=_inert(pin.label), icon=folium.DivIcon(icon, (24, 24))).add_to(drawing)
    folium.LayerControl(collapsed=False).add_to(drawing)  # collapsed, it would need an image file
    west, south, east, north = shapely.total_bounds([*steps.geometry, *layers["sites"].geometry]).tolist()
    # The list of layers stands on the right.
    drawing.fit_bounds([(south, west), (north, east)], (20, 20), (200, 20), max_zoom=18)
    return drawing


def _feature(row: Any, colour: str, *tooltip_lines: str, collects: bool) -> dict[str, Any]:
    """A layer's row as GeoJSON. folium draws each feature in its property `style`."""
    style = {"color": colour} | (_COLLECTING if collects else _DRIVING)
    properties = {"text": "<br>".join(map(_inert, tooltip_lines)), "style": style}
    return {"type": "Feature", "properties": properties, "geometry": row.geometry.__geo_interface__}


def _add_layer(drawing: folium.Map, title: str, colour: str, features: Iterable[dict[str, Any]]) -> None:
    # What is drawn last lies on top, and gets the tooltip.
    if in_order := sorted(features, key=lambda feature: feature["properties"]["style"]["weight"]):
        folium.GeoJson(
            {"type": "FeatureCollection", "features": in_order},
            name=f'<span style="color:{colour}">&#9632;</span> {_inert(title)}',
            marker=folium.CircleMarker(radius=4),
            tooltip=folium.GeoJsonTooltip(["text"], labels=False),
        ).add_to(drawing)


def _inert(text: str) -> str:
    """The text with all but letters, digits and spaces as HTML character references, which no language runs."""
    return re.sub(r"[^\w ]", lambda found: f"&#{ord(found[0])};", text)


def _leaflet_uri(name: str, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(Path(leaflet.BASE_DIR, name).read_bytes()).decode()}"
