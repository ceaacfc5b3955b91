"""One figure of a plan against the shift limit, with the band that no plan can enter."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from pages.parts import claims, colours
from pages.parts.text import shift_length
from pages.parts.units import HOURS, Units
from solver.model.plan import Plan
from solver.studies.sweep import SweepPoint


@dataclass(frozen=True)
class Measure:
    title: str
    found: Callable[[Plan], float]
    bound: Callable[[Plan], float] | None = None
    decimals: int = 0


def measures(units: Units) -> list[Measure]:
    return [
        Measure("Trucks", lambda plan: plan.trucks, lambda plan: plan.lower_bound.trucks),
        Measure("Shifts", lambda plan: len(plan.shifts), lambda plan: plan.lower_bound.shifts),
        Measure("Trips to unload", lambda plan: plan.trips),
        Measure(
            "Hours, all shifts",
            lambda plan: HOURS.of(plan.seconds),
            lambda plan: plan.lower_bound.seconds // 360 / 10,  # down to a tenth, so that it still holds
            decimals=1,
        ),
        Measure(f"Distance ({units.length.symbol})", lambda plan: units.length.of(plan.metres)),
    ]


def chart(points: Sequence[SweepPoint], measure: Measure, today_min: int, *, large: bool) -> go.Figure:
    """The axis starts at zero, so that a small difference looks small."""
    minutes = [point.shift_min for point in points]
    found = [measure.found(point.plan) for point in points]
    labels = [f"{value:,.{measure.decimals}f}" for value in found]
    short = [claims.missed_kg(point, points) > 0 for point in points]
    tips = [
        f"{measure.title} at {shift_length(limit)}: {label}" + ("<br>Leaves waste behind" if missed else "")
        for limit, label, missed in zip(minutes, labels, short, strict=True)
    ]
    figure = go.Figure()
    if measure.bound:
        bounds = [measure.bound(point.plan) for point in points]
        edge = {"x": minutes, "mode": "lines", "hoverinfo": "skip"}
        figure.add_scatter(
            y=bounds, name="No plan goes below", line={"color": colours.RULE, "dash": "dot"}, **edge
        )
        figure.add_scatter(
            y=found, name="Not ruled out", line_width=0, fill="tonexty", fillcolor=colours.FAINT, **edge
        )
    figure.add_scatter(
        name="Best plan found",
        x=minutes,
        y=found,
        mode="lines+markers+text" if large else "lines+markers",
        text=[
            f"{label} (waste left)" if missed else label for label, missed in zip(labels, short, strict=True)
        ],
        textposition="top center",
        textfont_size=15,
        cliponaxis=False,
        hovertext=tips,
        hovertemplate="%{hovertext}<br>Click to open this plan<extra></extra>",
        line_color=colours.MAIN,
        marker={
            "size": 15 if large else 9,
            "symbol": ["x" if missed else "circle" for missed in short],
            "color": [colours.ALERT if missed else colours.MAIN for missed in short],
        },
    )
    if minutes[0] <= today_min <= minutes[-1]:
        label = {"annotation_text": "Your shift", "annotation_position": "bottom right"} if large else {}
        figure.add_vline(today_min, line={"color": colours.RULE, "width": 1}, layer="below", **label)
    ticks = minutes[:: 1 + (len(minutes) - 1) // (13 if large else 4)]
    top = max(*found, 1)
    return figure.update_layout(
        height=380 if large else 182,
        title={"text": measure.title, "font_size": 16 if large else 14, "x": 0, "xanchor": "left"},
        margin={"l": 0, "r": 10, "t": 34, "b": 0},
        showlegend=large,
        legend={
            "orientation": "h",
            "x": 1,
            "xanchor": "right",
            "y": 1,
            "yanchor": "bottom",
            "itemclick": False,
        },
        xaxis={
            "title": {"text": "Shift limit" if large else None},
            "tickvals": ticks,
            "ticktext": [shift_length(limit) for limit in ticks],
            "fixedrange": True,
        },
        yaxis={
            "range": [0, 1.2 * top],
            "dtick": 1 if top <= (8 if large else 4) else None,
            "fixedrange": True,
        },
    )
