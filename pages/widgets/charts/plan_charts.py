"""The bar charts of a plan: distance, load, time, and the timeline of its shifts."""

from collections.abc import Sequence
from html import escape

import plotly.graph_objects as go

from pages.widgets.text import duration, shift_length
from solver.files.names import time_of_day
from solver.files.route_book import RouteBook
from solver.model import palette
from solver.model.plan_details.figures import ShiftFigures
from solver.model.plan_details.phases import phases
from solver.model.text.naming import ShortLabels, shift_title
from solver.model.units import HOURS, Units
from solver.studies.options.option import Option

_PHASES = {
    "Collecting": palette.MAIN,
    "Driving": palette.LIGHT,
    "Unloading": palette.SECOND,
    "Break": "#7b5ea7",
    "Depot": palette.FAINT,
}

# Plotly reads a label as HTML, so a name in one is escaped.


def distances(result: Option, shifts: Sequence[ShiftFigures], units: Units) -> go.Figure:
    names, trips = _trip_names(result, shifts), [trip for each in shifts for trip in each.trips]
    figure = _figure(f"Distance ({units.length.symbol})", "stack")
    for name, colour, metres in (
        ("Collecting", palette.MAIN, [trip.collecting_metres for trip in trips]),
        ("Driving only", palette.SECOND, [trip.deadhead_metres for trip in trips]),
    ):
        tips = [
            f"{units.length.show(part)} of {units.length.show(t.metres)}"
            for part, t in zip(metres, trips, strict=True)
        ]
        _bars(figure, name, names, [units.length.of(part) for part in metres], tips, colour)
    return figure


def loads(result: Option, shifts: Sequence[ShiftFigures], units: Units) -> go.Figure:
    payloads = {truck.name: truck.payload_kg for truck in result.scenario.vehicle_classes}
    names = _trip_names(result, shifts)
    figure = _figure(f"Load ({units.load.symbol})", "overlay")
    for name, colour, kg in (
        (
            "Payload",
            palette.FAINT,
            [payloads[each.shift.vehicle_class] for each in shifts for _ in each.trips],
        ),
        ("Load", palette.MAIN, [trip.kg for each in shifts for trip in each.trips]),
    ):
        _bars(
            figure,
            name,
            names,
            [units.load.of(load) for load in kg],
            [units.load.show(load) for load in kg],
            colour,
        )
    return figure


def times(result: Option, shifts: Sequence[ShiftFigures]) -> go.Figure:
    scenario = result.scenario
    figure = _figure("Time (hours)", "stack")
    for number in range(max((len(each.trips) for each in shifts), default=0)):
        having = [each for each in shifts if number < len(each.trips)]
        _bars(
            figure,
            f"Trip {number + 1}",
            [escape(shift_title(each.shift, scenario.days)) for each in having],
            [HOURS.of(each.trips[number].seconds) for each in having],
            [f"{duration(each.trips[number].seconds)} of {duration(each.total.seconds)}" for each in having],
            (palette.MAIN, palette.LIGHT)[number % 2],
        )
    grace = f" + {scenario.grace_min:g} min overrun" if scenario.grace_min else ""
    limit = HOURS.of(scenario.limit_s)
    figure.add_hline(
        limit,
        line={"color": palette.ALERT, "dash": "dash"},
        annotation_text=f"Limit: {shift_length(scenario.shift_min)}{grace}",
        annotation_position="top right",
    )
    longest = max((HOURS.of(each.total.seconds) for each in shifts), default=0)  # today's may pass the limit
    return figure.update_layout(yaxis_range=[0, 1.12 * max(limit, longest)], showlegend=False)


def timeline(book: RouteBook) -> go.Figure:
    shifts, words = [each.shift for each in book.figures.shifts], book.words
    figure, renamed = _figure("", "overlay"), {"Collecting": words.working, "Driving": words.moving}
    labels = [escape(title) for title in book.titles]
    spans = [
        (label, one.name, book.start_of(shift) + one.start_s, one.seconds)
        for label, shift in zip(labels, shifts, strict=True)
        for one in phases(shift)
    ]
    for phase, colour in _PHASES.items():
        name, bars = renamed.get(phase, phase), [span for span in spans if span[1] == phase]
        figure.add_bar(
            name=name,
            orientation="h",
            y=[label for label, *_ in bars],
            x=[HOURS.of(seconds) for *_, seconds in bars],
            base=[HOURS.of(start) for *_, start, _ in bars],
            customdata=[
                f"{time_of_day(start)} to {time_of_day(start + seconds)}" for *_, start, seconds in bars
            ],
            hovertemplate=f"%{{y}}<br>{name}: %{{customdata}}<extra></extra>",
            marker_color=colour,
        )
    first, last = (
        min(map(book.start_of, shifts)),
        max((start + seconds for *_, start, seconds in spans), default=0),
    )
    if not book.starts:
        limit = book.start_s + book.limit_s
        last = max(last, limit)
        figure.add_vline(
            HOURS.of(limit), line={"color": palette.ALERT, "dash": "dash"}, annotation_text="Limit"
        )
    hours = list(range(first // 3600, last // 3600 + 2))
    ticks = {"tickvals": hours, "ticktext": [time_of_day(3600 * hour) for hour in hours]}
    return figure.update_layout(
        height=90 + 22 * len(shifts),
        xaxis={"type": "linear", "range": [HOURS.of(first), HOURS.of(last) + 0.4], "showgrid": True, **ticks},
        yaxis={"type": "category", "categoryarray": labels[::-1]},
    )


def columns(names: Sequence[str], values: Sequence[float], axis: str, unit: str = "") -> go.Figure:
    """One bar for each name, with its figure on it."""
    figure, tips = _figure(axis, "stack"), [f"{value:,} {unit}".strip() for value in values]
    _bars(figure, axis, [escape(name) for name in names], [*values], tips, palette.MAIN)
    figure.update_traces(text=tips, textposition="outside", cliponaxis=False)
    return figure.update_layout(height=260, showlegend=False, yaxis_showticklabels=False)


def _trip_names(result: Option, shifts: Sequence[ShiftFigures]) -> list[str]:
    """As on the map's labels."""
    signs = ShortLabels(result.plan, result.scenario.days)
    return [
        escape(signs.trip(each.shift, number)) for each in shifts for number in range(1, len(each.trips) + 1)
    ]


def _figure(axis: str, barmode: str) -> go.Figure:
    return go.Figure(
        layout={
            "height": 330,
            "margin": {"l": 0, "r": 0, "t": 30, "b": 0},
            "barmode": barmode,
            "legend": {"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"},
            "xaxis": {"type": "category", "fixedrange": True},
            "yaxis": {"title": {"text": axis}, "tickformat": ",", "fixedrange": True},
        }
    )


def _bars(figure: go.Figure, name: str, x: list[str], y: list[float], tips: list[str], colour: str) -> None:
    template = f"%{{x}}<br>{name}: %{{customdata}}<extra></extra>"
    figure.add_bar(name=name, x=x, y=y, customdata=tips, hovertemplate=template, marker_color=colour)
