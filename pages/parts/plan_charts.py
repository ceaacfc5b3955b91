"""The bar charts of a plan: distance, load, time, and the timeline of its shifts."""

from collections.abc import Sequence

import plotly.graph_objects as go

from pages.parts import colours
from pages.parts.results import Result
from pages.parts.tables import shift_name
from pages.parts.text import duration, shift_length
from pages.parts.units import HOURS, Units
from solver.files.sheets.book import RouteBook
from solver.files.sheets.names import shift_label, time_of_day
from solver.files.sheets.timeline import phases
from solver.studies.figures import ShiftFigures

_PHASES = {
    "Collecting": colours.MAIN,
    "Driving": colours.LIGHT,
    "Unloading": colours.SECOND,
    "Break": "#7b5ea7",
    "Depot": colours.FAINT,
}

# Labels are made of numbers only: plotly would read a name as HTML.


def distances(result: Result, shifts: Sequence[ShiftFigures], units: Units) -> go.Figure:
    names, trips = _trip_names(result, shifts), [trip for each in shifts for trip in each.trips]
    figure = _figure(f"Distance ({units.length.symbol})", "stack")
    for name, colour, metres in (
        ("Collecting", colours.MAIN, [trip.collecting_metres for trip in trips]),
        ("Driving only", colours.SECOND, [trip.deadhead_metres for trip in trips]),
    ):
        tips = [
            f"{units.length.show(part)} of {units.length.show(t.metres)}"
            for part, t in zip(metres, trips, strict=True)
        ]
        _bars(figure, name, names, [units.length.of(part) for part in metres], tips, colour)
    return figure


def loads(result: Result, shifts: Sequence[ShiftFigures], units: Units) -> go.Figure:
    payloads = {truck.name: truck.payload_kg for truck in result.scenario.vehicle_classes}
    names = _trip_names(result, shifts)
    figure = _figure(f"Load ({units.load.symbol})", "overlay")
    for name, colour, kg in (
        (
            "Payload",
            colours.FAINT,
            [payloads[each.shift.vehicle_class] for each in shifts for _ in each.trips],
        ),
        ("Load", colours.MAIN, [trip.kg for each in shifts for trip in each.trips]),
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


def times(result: Result, shifts: Sequence[ShiftFigures]) -> go.Figure:
    scenario = result.scenario
    figure = _figure("Time (hours)", "stack")
    for number in range(max((len(each.trips) for each in shifts), default=0)):
        having = [each for each in shifts if number < len(each.trips)]
        _bars(
            figure,
            f"Trip {number + 1}",
            [shift_name(each.shift.day, each.shift.truck, scenario.days) for each in having],
            [HOURS.of(each.trips[number].seconds) for each in having],
            [f"{duration(each.trips[number].seconds)} of {duration(each.total.seconds)}" for each in having],
            (colours.MAIN, colours.LIGHT)[number % 2],
        )
    grace = f" + {scenario.grace_min:g} min overrun" if scenario.grace_min else ""
    limit = HOURS.of(scenario.limit_s)
    figure.add_hline(
        limit,
        line={"color": colours.ALERT, "dash": "dash"},
        annotation_text=f"Limit: {shift_length(scenario.shift_min)}{grace}",
        annotation_position="top right",
    )
    return figure.update_layout(yaxis_range=[0, 1.12 * limit], showlegend=False)


def timeline(book: RouteBook) -> go.Figure:
    shifts = [each.shift for each in book.figures.shifts]
    figure, start = _figure("", "overlay"), book.start_s
    for name, colour in _PHASES.items():
        bars = [(shift, one) for shift in shifts for one in phases(shift) if one.name == name]
        times = [[time_of_day(start + one.start_s + more) for more in (0, one.seconds)] for _, one in bars]
        figure.add_bar(
            name=name,
            orientation="h",
            y=[shift_label(shift, book.days) for shift, _ in bars],
            x=[HOURS.of(one.seconds) for _, one in bars],
            base=[HOURS.of(start + one.start_s) for _, one in bars],
            customdata=[" to ".join(pair) for pair in times],
            hovertemplate=f"%{{y}}<br>{name}: %{{customdata}}<extra></extra>",
            marker_color=colour,
        )
    limit = HOURS.of(start + book.limit_s)
    figure.add_vline(limit, line={"color": colours.ALERT, "dash": "dash"}, annotation_text="Limit")
    hours = list(range(start // 3600, int(limit) + 2))
    ticks = {"tickvals": hours, "ticktext": [time_of_day(3600 * hour) for hour in hours]}
    order = [shift_label(shift, book.days) for shift in reversed(shifts)]
    return figure.update_layout(
        height=90 + 22 * len(shifts),
        xaxis={"type": "linear", "range": [HOURS.of(start), limit + 0.4], "showgrid": True, **ticks},
        yaxis={"type": "category", "categoryarray": order},
    )


def _trip_names(result: Result, shifts: Sequence[ShiftFigures]) -> list[str]:
    """As on the map's labels."""
    return [
        f"{f'D{each.shift.day} ' if result.scenario.days > 1 else ''}T{each.shift.truck} #{number}"
        for each in shifts
        for number in range(1, len(each.trips) + 1)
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
