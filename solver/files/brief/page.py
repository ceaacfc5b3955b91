"""The brief as one HTML file. Plotly and Leaflet are copied into it, and it may fetch nothing."""

import json
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from plotly.offline import get_plotlyjs
from xstatic.pkg import leaflet

from solver.files.brief import basis, maps, series, tables
from solver.files.brief.content import Brief, Entry
from solver.model.streets import LatLon

_ASSETS = Path(__file__).parent / "assets"
#: Steps to a degree in which places are stored: about a metre.
_GRID = 100_000


def brief_html(brief: Brief) -> str:
    """Names reach the page as escaped text or as data, never as part of a template or a script."""
    templates = Environment(loader=FileSystemLoader(_ASSETS), autoescape=True, undefined=StrictUndefined)
    vendor = Path(leaflet.BASE_DIR)
    styles = [path.read_text("utf-8") for path in (vendor / "leaflet.css", _ASSETS / "brief.css")]
    scripts = [path.read_text("utf-8") for path in (vendor / "leaflet.js", _ASSETS / "brief.js")]
    page = templates.get_template("brief.html").render(
        brief=brief,
        basis=basis,
        tables=tables,
        styles=styles,
        scripts=[get_plotlyjs(), *scripts],
        data=json.dumps(_data(brief), separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
    )
    return page.encode(errors="replace").decode()


def _data(brief: Brief) -> dict[str, Any]:
    every_map = dict.fromkeys(entry.streets for entry in (brief.baseline or brief.featured, *brief.entries))
    streets = {street.id: street for own in every_map for street in own.streets}
    numbers = {street: number for number, street in enumerate(streets)}
    groupings = dict.fromkeys((maps.usual_grouping(brief), "truck"))

    def views(entry: Entry) -> dict[str, list[dict[str, Any]]]:
        layers: dict[str, list[maps.Layer]] = {key: maps.route_layers(entry, key) for key in groupings}
        return {
            key: [
                layer._asdict() | {"streets": [numbers[street] for street in layer.streets]} for layer in own
            ]
            for key, own in (layers | {"changes": maps.change_layers(entry)}).items()
        }

    return {
        "currency": brief.currency,
        "imperial": brief.measures.distance != "km",
        "featured": brief.entries.index(brief.featured),
        "baseline": brief.entries.index(brief.baseline) if brief.baseline else None,
        "groupings": [*groupings],
        "bars": series.BARS,
        "risks": [line._asdict() for line in series.risk_lines(brief.entries)],
        "grid": _GRID,
        "streets": [_steps(street.points) for street in streets.values()],
        "options": [
            {
                "label": entry.label,
                "cost": tables.rounded(brief, entry.option.cost.total),
                "trucks": entry.option.plan.trucks,
                "bar": series.bar_kind(brief, entry),
                "views": views(entry),
                "pins": [pin._asdict() for pin in maps.pins(entry)],
            }
            for entry in brief.entries
        ],
    }


def _steps(points: tuple[LatLon, ...]) -> list[int]:
    """The first place, and then the step to each next one, which halves the size of a city's file."""
    flat = [round(degrees * _GRID) for point in points for degrees in point]
    return [value - before for value, before in zip(flat, [0, 0, *flat], strict=False)]
