"""Write the brief as one HTML file. Plotly and Leaflet are copied into it, so it fetches nothing."""

from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs

from solver.files.brief import basis, chart_data, tables
from solver.files.brief.content import Brief, BriefOption
from solver.files.brief.contrast import HEADING, contrast
from solver.files.brief.map_layers import Layer, change_layers, route_layers, usual_grouping
from solver.files.maps import SHORT_CREDIT, STEPS_PER_DEGREE, delta_encoded
from solver.files.writers.html import standalone_html
from solver.studies.advice.ranges import METHOD

_TEMPLATE = Path(__file__).parent / "assets" / "brief.html"


def brief_html(brief: Brief) -> str:
    values = {"brief": brief, "basis": basis, "tables": tables, "method": METHOD, "plotly": get_plotlyjs()}
    values |= {"contrast": contrast(brief), "contrast_heading": HEADING, "risk_title": chart_data.RISK_TITLE}
    return standalone_html(_TEMPLATE, _script_data(brief), ("brief.css", "brief.js"), **values)


def _script_data(brief: Brief) -> dict[str, Any]:
    """What assets/brief.js draws the charts and maps from."""
    every_map = dict.fromkeys(entry.streets for entry in (brief.baseline or brief.featured, *brief.entries))
    streets = {street.id: street for own in every_map for street in own.streets}
    numbers = {street: number for number, street in enumerate(streets)}
    groupings = dict.fromkeys((usual_grouping(brief), "truck"))

    def views(entry: BriefOption) -> dict[str, list[dict[str, Any]]]:
        """Each way to colour the option's map. Streets go by their numbers in the page's list."""
        layers: dict[str, list[Layer]] = {key: route_layers(entry, key) for key in groupings}
        layers["changes"] = change_layers(entry)
        return {
            key: [one._asdict() | {"streets": [numbers[street] for street in one.streets]} for one in own]
            for key, own in layers.items()
        }

    return {
        "currency": brief.currency,
        "imperial": not brief.units.is_metric,
        "featured": brief.entries.index(brief.examined),
        "baseline": brief.entries.index(brief.baseline) if brief.baseline else None,
        "groupings": [*groupings],
        "bars": chart_data.BAR_COLOURS,
        "bound": chart_data.LOWER_BOUND._asdict(),
        "risks": [line._asdict() for line in chart_data.risk_lines(brief.entries)],
        "joined": chart_data.lie_on_a_scale(brief.entries),
        "credit": SHORT_CREDIT if any(own.from_osm for own in every_map) else "",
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
                "pins": [pin._asdict() for pin in entry.pins],
            }
            for entry in brief.entries
        ],
    }
