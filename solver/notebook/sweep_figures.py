"""Draw a sweep as plotly figures, for the dashboard and for notebooks: a chart, a heat map and the risks.

Plotly reads text as HTML, so every label that can hold a name is escaped.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import plotly.graph_objects as go

from solver.model import palette
from solver.model.text import words
from solver.model.units import HOURS, Units
from solver.studies.advice.missed_waste import missed_kg
from solver.studies.kinds import Kind, Value
from solver.studies.kinds.labels import on_an_axis
from solver.studies.options.option import Option
from solver.studies.stress import CHANCES
from solver.studies.sweep import Sweep

_CLICK_HINT = "<br>Click to open this plan"


@dataclass(frozen=True)
class Measure:
    """A figure of a plan that a chart can show, with the lower bound on it if there is one."""

    key: str  # its column in sweep.csv or options.csv
    title: str
    found: Callable[[Option], float]
    bound: Callable[[Option], float] | None = None
    decimals: int = 0

    def label(self, value: float) -> str:
        return f"{value:,.{self.decimals}f}"


@dataclass(frozen=True)
class Scale:
    """Where a sweep's points lie along the horizontal axis."""

    title: str
    at: list[Any]
    labels: list[str]
    missed_kg: list[float]
    ticked: list[int]  # indices of the points that were asked for, without the break-evens between them
    own: int | None = None  # the index of the point that is the user's set-up
    joined: bool = True  # a line between two points means something
    by_shift: bool = False

    def axis(self, most_ticks: int, titled: bool) -> dict[str, Any]:
        """The plotly layout of the axis."""
        every = 1 + (len(self.ticked) - 1) // most_ticks if self.joined else 1
        return {
            "title": {"text": self.title if titled else None},
            "tickvals": [self.at[index] for index in self.ticked[::every]],
            "ticktext": [self.labels[index] for index in self.ticked[::every]],
            "fixedrange": True,
            "zeroline": False,
        }


def scale(
    sweep: Sweep, options: Sequence[Option], values: Sequence[Any], units: Units, own: int | None = None
) -> Scale:
    """The scale of a sweep of one input. `values` holds that input's value for each option."""
    (kind,), (axis,) = sweep.kinds, sweep.axes
    title, labels = _escaped_axis(kind, values, units)
    return Scale(
        title,
        at=list(values if kind.numeric else range(len(values))),
        labels=labels,
        missed_kg=missed_kg(options),
        ticked=[index for index, value in enumerate(values) if value in axis.values],
        own=own,
        joined=kind.numeric,
        by_shift=kind.key == "shift",
    )


def measures(units: Units, *, by_cost: bool = False) -> list[Measure]:
    """The measures that need no prices.

    Plans `by_cost` use every day that is paid for, so a bound on their shifts would say nothing of them.
    """
    return [
        Measure("trucks", "Trucks", lambda one: one.plan.trucks, lambda one: one.plan.lower_bound.trucks),
        Measure(
            "shifts",
            "Shifts",
            lambda one: len(one.plan.shifts),
            None if by_cost else lambda one: one.plan.lower_bound.shifts,
        ),
        Measure("trips", "Trips", lambda one: one.plan.trips),
        Measure(
            "hours",
            "Hours, all shifts",
            lambda one: HOURS.of(one.plan.seconds),
            lambda one: one.plan.lower_bound.hours,
            decimals=1,
        ),
        Measure("km", f"Distance ({units.length.symbol})", lambda one: units.length.of(one.plan.metres)),
    ]


def cost(options: Sequence[Option]) -> Measure:
    """The expected cost of a year, in thousands if all the options cost enough."""
    size, word = (1000, " thousands") if min(one.expected_cost for one in options) >= 1e5 else (1, "")
    title = f"Cost a year ({options[0].cost.currency}{word})"
    return Measure(
        "expected_cost", title, lambda one: one.expected_cost / size, lambda one: one.lower_bound_cost / size
    )


def chart(
    options: Sequence[Option], measure: Measure, along: Scale, *, large: bool, clickable: bool = True
) -> go.Figure:
    """One measure along a sweep of one input. It starts at zero, so that a small difference looks small."""
    found = [measure.found(option) for option in options]
    labels, leaves_waste = [measure.label(value) for value in found], [kg > 0 for kg in along.missed_kg]
    figure, stairs = go.Figure(), along.by_shift  # a plan holds until a cheaper one fits
    if measure.bound:
        _add_bound_band(figure, along, [measure.bound(one) for one in options], found, stairs)
    if along.joined:
        line = {"color": palette.MAIN, "shape": "hv" if stairs else "linear"}
        figure.add_scatter(x=along.at, y=found, mode="lines", line=line, showlegend=False, hoverinfo="skip")
    figure.add_scatter(
        name="Best plan found",
        showlegend=not leaves_waste[0],  # the key would show the first point's cross
        x=along.at,
        y=found,
        customdata=list(range(len(options))),
        mode="markers+text" if large else "markers",
        text=_point_texts(labels, leaves_waste, along),
        textposition="top right" if stairs else "top center",
        textfont_size=15,
        cliponaxis=False,
        hovertext=[
            _tooltip(measure, *point) for point in zip(along.labels, labels, leaves_waste, strict=True)
        ],
        hovertemplate=_hover_template(clickable),
        marker={
            "size": 15 if large else 9,
            "symbol": ["x" if left else "circle" for left in leaves_waste],
            "color": [palette.ALERT if left else palette.MAIN for left in leaves_waste],
        },
    )
    _mark_own(figure, along, labelled=large)
    top = max(*found, 1)
    return figure.update_layout(
        height=340 if large else 182,
        title={"text": measure.title, "font_size": 16 if large else 14, "x": 0, "xanchor": "left"},
        margin={"l": 0, "r": 10, "t": 34, "b": 0},
        showlegend=large and measure.bound is not None,
        legend={
            "orientation": "h",
            "x": 1,
            "xanchor": "right",
            "y": 1,
            "yanchor": "bottom",
            "itemclick": False,
        },
        xaxis=along.axis(9 if large else 4, titled=large),
        yaxis={
            "range": [0, 1.2 * top],
            "dtick": 1 if top <= (8 if large else 4) else None,
            "fixedrange": True,
        },
    )


def heat_map(
    sweep: Sweep,
    options: Sequence[Option],
    values: Sequence[Sequence[Value]],
    names: Sequence[str],
    measure: Measure,
    units: Units,
    *,
    clickable: bool = True,
) -> go.Figure:
    """One measure over a sweep of two inputs. `values` and `names` give each option's place and label.

    A plan that leaves waste behind gets no colour: it would look like the best of them.
    """
    across, up = (axis.values for axis in sweep.axes)
    cells = [(across.index(first), up.index(second)) for first, second in values]
    found, leaves_waste = [measure.found(option) for option in options], [kg > 0 for kg in missed_kg(options)]
    grid: list[list[float | None]] = [[None] * len(across) for _ in up]
    for (column, row), value, left in zip(cells, found, leaves_waste, strict=True):
        grid[row][column] = None if left else value
    labels = [measure.label(value) for value in found]
    names = [escape(name, quote=False) for name in names]
    figure = go.Figure()
    figure.add_heatmap(z=grid, colorscale=palette.HEAT, showscale=False, xgap=3, ygap=3, hoverinfo="skip")
    # A heat map reports no clicks, so a point lies on each cell.
    figure.add_scatter(
        x=[column for column, _ in cells],
        y=[row for _, row in cells],
        customdata=list(range(len(options))),
        mode="markers+text",
        marker={"size": 40, "symbol": "square", "opacity": 0},
        text=[
            f"{label}<br>waste left" if left else label
            for label, left in zip(labels, leaves_waste, strict=True)
        ],
        textfont={"size": 16, "color": [palette.ALERT if left else palette.ON_HEAT for left in leaves_waste]},
        hovertext=[_tooltip(measure, *point) for point in zip(names, labels, leaves_waste, strict=True)],
        hovertemplate=_hover_template(clickable),
    )
    xaxis, yaxis = (
        {
            "title": {"text": title},
            "tickvals": list(range(len(ticks))),
            "ticktext": ticks,
            "range": [-0.5, len(ticks) - 0.5],
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        }
        for title, ticks in map(_escaped_axis, sweep.kinds, (across, up), (units, units))
    )
    margin = {"l": 0, "r": 0, "t": 0, "b": 0}
    return figure.update_layout(height=90 + 56 * len(up), margin=margin, xaxis=xaxis, yaxis=yaxis)


def risks(options: Sequence[Option], along: Scale) -> go.Figure | None:
    """The chance of each mishap along a sweep of one input. None while a stress test is missing."""
    tests = [option.stress for option in options if option.stress]
    if len(tests) < len(options):
        return None
    figure = go.Figure()
    symbols = ("circle", "square", "diamond", "triangle-up")
    for (key, name), colour, symbol in zip(CHANCES.items(), palette.RISKS, symbols, strict=True):
        chances = [getattr(test.per_shift, key) for test in tests]
        figure.add_scatter(
            name=name,
            x=along.at,
            y=chances,
            mode="lines+markers" if along.joined else "markers",
            line_color=colour,
            marker={"size": 10, "symbol": symbol},
            cliponaxis=False,
            hovertext=[
                f"{label}: {words.chance(chance)} of shifts"
                for label, chance in zip(along.labels, chances, strict=True)
            ],
            hovertemplate=f"{name}<br>%{{hovertext}}<extra></extra>",
        )
    _mark_own(figure, along, labelled=False)
    shares = {"title": {"text": "Share of shifts"}, "range": [0, 1], "tickformat": ".0%", "fixedrange": True}
    return figure.update_layout(
        height=320,
        margin={"l": 0, "r": 10, "t": 34, "b": 0},
        legend={"orientation": "h", "y": 1, "yanchor": "bottom"},
        xaxis=along.axis(13, titled=True),
        yaxis=shares,
    )


def _point_texts(labels: list[str], leaves_waste: list[bool], along: Scale) -> list[str]:
    """Of two points that lie close together, as a break-even and its neighbour may, the break-even has the text."""
    texts = [
        f"{label} (waste left)" if left else label for label, left in zip(labels, leaves_waste, strict=True)
    ]
    too_near = (along.at[-1] - along.at[0]) / 12
    for between in set(range(len(texts))) - set(along.ticked):
        if between + 1 in along.ticked and along.at[between + 1] - along.at[between] < too_near:
            texts[between + 1] = ""
    return texts


def _escaped_axis(kind: Kind, values: Sequence[Value], units: Units) -> tuple[str, list[str]]:
    title, labels = on_an_axis(kind, values, units)
    return escape(title, quote=False), [escape(label, quote=False) for label in labels]


def _add_bound_band(
    figure: go.Figure, along: Scale, bounds: list[float], found: list[float], stairs: bool
) -> None:
    """Shade from bound to plan. Between two shift lengths, the shorter's plan fits and the longer's bound holds."""
    common = {"x": along.at, "hoverinfo": "skip"}
    if along.joined:
        line = {"color": palette.GUIDE_LINE, "dash": "dot", "shape": "vh" if stairs else "linear"}
        figure.add_scatter(y=bounds, name="No plan goes below", mode="lines", line=line, **common)
        edge = {"width": 0, "shape": "hv" if stairs else "linear"}
        fill = {"fill": "tonexty", "fillcolor": palette.FAINT}
        figure.add_scatter(y=found, name="Not ruled out", mode="lines", line=edge, **fill, **common)
    else:
        gaps = [value - bound for value, bound in zip(found, bounds, strict=True)]
        figure.add_bar(
            y=gaps, base=bounds, name="Not ruled out", width=0.4, marker_color=palette.FAINT, **common
        )


def _mark_own(figure: go.Figure, along: Scale, *, labelled: bool) -> None:
    if along.own is not None:
        label = {"annotation_text": "Yours", "annotation_position": "bottom right"} if labelled else {}
        figure.add_vline(
            along.at[along.own], line={"color": palette.GUIDE_LINE, "width": 1}, layer="below", **label
        )


def _tooltip(measure: Measure, where: str, label: str, leaves_waste: bool) -> str:
    return f"{measure.title} at {where}: {label}{'<br>Leaves waste behind' if leaves_waste else ''}"


def _hover_template(clickable: bool) -> str:
    return f"%{{hovertext}}{_CLICK_HINT if clickable else ''}<extra></extra>"
