"""A sweep as a DataFrame and as a plotly figure."""

import io

import pandas as pd
import plotly.graph_objects as go

from solver.files.reports.answer import options_csv
from solver.files.reports.sweep import sweep_csv
from solver.model.errors import InputError
from solver.model.pricing.objective import aims_at_cost
from solver.model.streets import Streets
from solver.model.units import units_named
from solver.model.validation import suggest
from solver.notebook import sweep_figures
from solver.studies.answer import recommend
from solver.studies.options.stress_testing import sweep_options
from solver.studies.sweep import Sweep


def sweep_frame(sweep: Sweep, streets: Streets | None = None) -> pd.DataFrame:
    """One row for each point and break-even, with the columns of sweep.csv, and `asked` to tell them apart.

    With `streets`, each plan is also priced and stress-tested, which adds the columns of options.csv.
    """
    points, asked = sweep.all_points, {point.scenario for point in sweep.points}
    frame = _read_csv(sweep_csv(points, sweep.kinds))
    frame["asked"] = [point.scenario in asked for point in points]
    if streets is None:
        return frame
    options = sweep_options(sweep, streets, sweep.scenario)
    baseline = next((option for option in options if option.scenario == sweep.scenario), None)
    advice = recommend(options, baseline)
    weighed = _read_csv(options_csv(advice, baseline))
    weighed.index = pd.Index([options.index(one) for one in advice.names])  # the baseline is listed first
    return frame.join(weighed.drop(columns=frame.columns, errors="ignore"))


def sweep_figure(
    sweep: Sweep, measure: str = "trucks", streets: Streets | None = None, *, units: str = "metric"
) -> go.Figure:
    """A chart of a sweep of one input, or a heat map of a sweep of two, as the dashboard draws them.

    `measure` is trucks, shifts, trips, hours or km; or expected_cost, which needs `streets` for the stress test.
    """
    system, options = units_named(units), sweep.all_points
    if not options:
        raise InputError("The sweep has no points yet.")
    measures = {one.key: one for one in sweep_figures.measures(system, by_cost=aims_at_cost(sweep.scenario))}
    if measure == "expected_cost":
        if streets is None:
            raise InputError(
                "The expected cost comes from a stress test, which needs the streets. Pass them too."
            )
        options = sweep_options(sweep, streets)
        measures[measure] = sweep_figures.cost(options)
    if measure not in measures:
        raise InputError(
            f'There is no measure "{measure:.40}". {suggest(measure, [*measures, "expected_cost"])}'
        )
    shown = measures[measure]
    if len(sweep.axes) == 1:
        own = next((at for at, option in enumerate(options) if option.scenario == sweep.scenario), None)
        along = sweep_figures.scale(sweep, options, [option.values[0] for option in options], system, own)
        figure = sweep_figures.chart(options, shown, along, large=True, clickable=False)
        figure.update_xaxes(showgrid=False)  # it would hide the line that marks the scenario's own value
    else:
        options = [option for option in options if option.values[0] in sweep.axes[0].values]  # no break-evens
        values = [option.values for option in options]
        names = [sweep.label(point) for point in values]
        figure = sweep_figures.heat_map(sweep, options, values, names, shown, system, clickable=False)
    # On the dashboard, the page gives the theme, the margins and the heat map's title.
    margin = {"l": 20, "r": 40, "t": 50, "b": 20}
    title = {"text": shown.title, "x": 0, "xref": "paper"}
    return figure.update_layout(
        template="plotly_white", title=title, margin=margin, height=figure.layout.height + 70
    )


def _read_csv(text: str) -> pd.DataFrame:
    """The tables are read back from the files' own text, so that the figures cannot differ from theirs."""
    return pd.read_csv(io.StringIO(text), keep_default_na=False, na_values=[""])
