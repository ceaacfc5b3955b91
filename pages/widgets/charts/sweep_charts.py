"""Hand the options of a sweep on screen to the figures in `solver.notebook.sweep_figures`."""

import plotly.graph_objects as go

from pages.session.saved_sweep import SavedSweep
from pages.widgets.what_if.decision import Decision
from solver.notebook import sweep_figures


def scale(decision: Decision) -> sweep_figures.Scale:
    """The horizontal scale of a sweep of one input."""
    saved, rows = decision.saved_sweep, decision.swept_rows
    assert saved
    values = [row.values[0] for row in rows]
    own = rows.index(decision.own_row) if decision.own_row else None
    return sweep_figures.scale(saved.sweep, decision.swept_options, values, decision.units, own)


def heat_map(saved: SavedSweep, decision: Decision, measure: sweep_figures.Measure) -> go.Figure:
    """One measure over a sweep of two inputs."""
    options, labels, values = zip(*decision.swept_rows, strict=True)
    return sweep_figures.heat_map(saved.sweep, options, values, labels, measure, decision.units)


def risks(decision: Decision) -> go.Figure | None:
    """The risks along a sweep of one input. None while a stress test is missing."""
    return sweep_figures.risks(decision.swept_options, scale(decision))
