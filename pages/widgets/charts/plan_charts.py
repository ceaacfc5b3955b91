"""Draw the bar charts of a plan: distance, load, time, and the timeline of its shifts.

Plotly reads a label as HTML, so every name in one is escaped.
"""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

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
    "Break": palette.BREAK,
    "Depot": palette.FAINT,
}
_LIMIT_LINE = {"color": palette.ALERT, "dash": "dash"}


class _Span(NamedTuple):
    """One bar of the timeline."""

    shift: str
    phase: str
    start_s: int
    seconds: int


def distances(option: Option, shifts: Sequence[ShiftFigures], units: Units) -> go.Figure:
    """A bar for each trip, split into collecting and driving."""
    names, trips = _trip_names(option, shifts), [trip for figures in shifts for trip in figures.trips]
    figure, unit = _figure(f"Distance ({units.length.symbol})", "stack"), units.length
    for name, colour, metres in (
        ("Collecting", palette.MAIN, [trip.collecting_metres for trip in trips]),
        ("Driving only", palette.SECOND, [trip.deadhead_metres for trip in trips]),
    ):
        tips = [f"{unit.show(m)} of {unit.show(trip.metres)}" for m, trip in zip(metres, trips, strict=True)]
        _add_bars(figure, name, names, [*map(unit.of, metres)], tips, colour)
    return figure


def loads(option: Option, shifts: Sequence[ShiftFigures], units: Units) -> go.Figure:
    """A bar for each trip's load, in front of one for its truck's payload."""
    payload_kg = {truck.name: truck.payload_kg for truck in option.scenario.vehicle_classes}
    payloads = [payload_kg[figures.shift.vehicle_class] for figures in shifts for _ in figures.trips]
    carried = [trip.kg for figures in shifts for trip in figures.trips]
    figure, names = _figure(f"Load ({units.load.symbol})", "overlay"), _trip_names(option, shifts)
    for name, colour, kg in (("Payload", palette.FAINT, payloads), ("Load", palette.MAIN, carried)):
        _add_bars(figure, name, names, [*map(units.load.of, kg)], [*map(units.load.show, kg)], colour)
    return figure


def times(option: Option, shifts: Sequence[ShiftFigures]) -> go.Figure:
    """A bar for each shift, split into its trips, under a line at the limit."""
    scenario = option.scenario
    figure = _figure("Time (hours)", "stack")
    for number in range(max((len(one.trips) for one in shifts), default=0)):
        with_that_trip = [one for one in shifts if number < len(one.trips)]
        names = [escape(shift_title(one.shift, scenario.days)) for one in with_that_trip]
        seconds = [(one.trips[number].seconds, one.total.seconds) for one in with_that_trip]
        hours = [HOURS.of(trip_s) for trip_s, _ in seconds]
        tips = [f"{duration(trip_s)} of {duration(shift_s)}" for trip_s, shift_s in seconds]
        colour = palette.LIGHT if number % 2 else palette.MAIN
        _add_bars(figure, f"Trip {number + 1}", names, hours, tips, colour)
    grace = f" + {scenario.grace_min:g} min overrun" if scenario.grace_min else ""
    limit = HOURS.of(scenario.limit_s)
    label = f"Limit: {shift_length(scenario.shift_min)}{grace}"
    figure.add_hline(limit, line=_LIMIT_LINE, annotation_text=label, annotation_position="top right")
    longest = max((HOURS.of(one.total.seconds) for one in shifts), default=0)  # today's may pass the limit
    return figure.update_layout(yaxis_range=[0, 1.12 * max(limit, longest)], showlegend=False)


def timeline(book: RouteBook) -> go.Figure:
    """A row for each shift, with what it does at each time of day."""
    shifts, labels = [figures.shift for figures in book.figures.shifts], [*map(escape, book.titles)]
    spans = [
        _Span(label, phase.name, book.start_of(shift) + phase.start_s, phase.seconds)
        for label, shift in zip(labels, shifts, strict=True)
        for phase in phases(shift)
    ]
    figure, renamed = _figure("", "overlay"), {"Collecting": book.words.working, "Driving": book.words.moving}
    for phase, colour in _PHASES.items():
        name, bars = renamed.get(phase, phase), [span for span in spans if span.phase == phase]
        tips = [f"{time_of_day(bar.start_s)} to {time_of_day(bar.start_s + bar.seconds)}" for bar in bars]
        figure.add_bar(
            name=name,
            orientation="h",
            y=[bar.shift for bar in bars],
            x=[HOURS.of(bar.seconds) for bar in bars],
            base=[HOURS.of(bar.start_s) for bar in bars],
            customdata=tips,
            hovertemplate=f"%{{y}}<br>{name}: %{{customdata}}<extra></extra>",
            marker_color=colour,
        )
    first = min(map(book.start_of, shifts))
    last = max((span.start_s + span.seconds for span in spans), default=0)
    if not book.starts:  # all start together, so one line marks the limit of all
        limit = book.start_s + book.limit_s
        last = max(last, limit)
        figure.add_vline(HOURS.of(limit), line=_LIMIT_LINE, annotation_text="Limit")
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
    _add_bars(figure, axis, [escape(name) for name in names], [*values], tips, palette.MAIN)
    figure.update_traces(text=tips, textposition="outside", cliponaxis=False)
    return figure.update_layout(height=260, showlegend=False, yaxis_showticklabels=False)


def _trip_names(option: Option, shifts: Sequence[ShiftFigures]) -> list[str]:
    """Each trip's short name, as on the map's labels."""
    labels = ShortLabels(option.plan, option.scenario.days)
    return [escape(labels.trip(one.shift, n + 1)) for one in shifts for n in range(len(one.trips))]


def _figure(axis: str, barmode: str) -> go.Figure:
    layout = {
        "height": 330,
        "margin": {"l": 0, "r": 0, "t": 30, "b": 0},
        "barmode": barmode,
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "xaxis": {"type": "category", "fixedrange": True},
        "yaxis": {"title": {"text": axis}, "tickformat": ",", "fixedrange": True},
    }
    return go.Figure(layout=layout)


def _add_bars(fig: go.Figure, name: str, x: list[str], y: list[float], tips: list[str], colour: str) -> None:
    template = f"%{{x}}<br>{name}: %{{customdata}}<extra></extra>"
    fig.add_bar(name=name, x=x, y=y, customdata=tips, hovertemplate=template, marker_color=colour)
