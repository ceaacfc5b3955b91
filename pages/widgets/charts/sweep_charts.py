"""Hand the options of a sweep on screen to the figures in `solver.notebook.sweep_figures`."""

import plotly.graph_objects as go

from pages.session.saved_sweep import SavedSweep
from pages.widgets.what_if.decision import Decision
from solver.notebook import sweep_figures


def scale(decision: Decision) -> sweep_figures.Scale:
    """The horizontal scale of a sweep of one input."""
    assert decision.study
    rows = decision.on_axes
    options, values = [row.option for row in rows], [row.values[0] for row in rows]
    own = rows.index(decision.own) if decision.own else None
    return sweep_figures.scale(decision.study.sweep, options, values, decision.units, own)


def heat_map(study: SavedSweep, decision: Decision, measure: sweep_figures.Measure) -> go.Figure:
    """One measure over a sweep of two inputs."""
    rows = decision.on_axes
    options, values, labels = [r.option for r in rows], [r.values for r in rows], [r.label for r in rows]
    return sweep_figures.heat_map(study.sweep, options, values, labels, measure, decision.units)


def risks(decision: Decision) -> go.Figure | None:
    """The risks along a sweep of one input. None while a stress test is missing."""
    return sweep_figures.risks([row.option for row in decision.on_axes], scale(decision))
