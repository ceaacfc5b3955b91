"""The brief as one HTML file. Plotly and Leaflet are copied into it, and it may fetch nothing."""

from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs

from solver.files.brief import basis, chart_data, map_layers, tables
from solver.files.brief.content import Brief, BriefOption
from solver.files.brief.contrast import HEADING, contrast
from solver.files.maps import SHORT_CREDIT, STEPS_PER_DEGREE, delta_encoded
from solver.files.writers.html import standalone_html
from solver.studies.advice.ranges import METHOD

_TEMPLATE = Path(__file__).parent / "assets" / "brief.html"


def brief_html(brief: Brief) -> str:
    values = {"brief": brief, "basis": basis, "tables": tables, "method": METHOD, "plotly": get_plotlyjs()}
    values |= {"contrast": contrast(brief), "contrast_heading": HEADING}
    return standalone_html(_TEMPLATE, _data(brief), ("brief.css", "brief.js"), **values)


def _data(brief: Brief) -> dict[str, Any]:
    every_map = dict.fromkeys(entry.streets for entry in (brief.baseline or brief.featured, *brief.entries))
    streets = {street.id: street for own in every_map for street in own.streets}
    numbers = {street: number for number, street in enumerate(streets)}
    groupings = dict.fromkeys((map_layers.usual_grouping(brief), "truck"))

    def views(entry: BriefOption) -> dict[str, list[dict[str, Any]]]:
        layers: dict[str, list[map_layers.Layer]] = {
            key: map_layers.route_layers(entry, key) for key in groupings
        }
        return {
            key: [
                layer._asdict() | {"streets": [numbers[street] for street in layer.streets]} for layer in own
            ]
            for key, own in (layers | {"changes": map_layers.change_layers(entry)}).items()
        }

    return {
        "currency": brief.currency,
        "imperial": not brief.units.is_metric,
        "featured": brief.entries.index(brief.examined),
        "baseline": brief.entries.index(brief.baseline) if brief.baseline else None,
        "groupings": [*groupings],
        "bars": chart_data.BARS,
        "bound": chart_data.BOUND,
        "risks": [line._asdict() for line in chart_data.risk_lines(brief.entries)],
        "joined": chart_data.lie_on_a_scale(brief.entries),
        "credit": SHORT_CREDIT * any(own.from_osm for own in every_map),
        "grid": STEPS_PER_DEGREE,
        "streets": [delta_encoded(street.points) for street in streets.values()],
        "options": [
            {
                "label": entry.label,
                "cost": tables.rounded(brief, entry.option.expected_cost),
                "least": tables.least_cost(brief, entry),
                "trucks": entry.option.plan.trucks,
                "bar": chart_data.bar_kind(brief, entry),
                "views": views(entry),
                "pins": [pin._asdict() for pin in map_layers.site_pins(entry)],
            }
            for entry in brief.entries
        ],
    }
