"""The What-if screen: trucks, cost and risk as the shift length or another input changes."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st

from pages.session import state
from pages.session.jobs import solving
from pages.session.saved_sweep import SHIFT_LENGTH, SavedSweep, subject
from pages.session.state import Workspace
from pages.widgets import blocks
from pages.widgets.charts import sweep_charts
from pages.widgets.shell import header, navigation
from pages.widgets.text import counted
from pages.widgets.what_if import (
    advice,
    axes,
    baseline,
    saved_sweeps,
    stress_tests,
    sweep_table,
    sweep_values,
)
from pages.widgets.what_if.decision import Decision, weigh_sweep
from solver.model.pricing.objective import aims_at_cost
from solver.notebook import sweep_figures
from solver.studies.advice.missed_waste import missed_kg
from solver.studies.kinds import Axis

_MOST_NAMED = 8


def render() -> None:
    workspace = state.workspace()
    top = st.container()  # the header is drawn last, because it depends on the choices beneath it
    kinds, chosen = axes.choose(workspace, lambda: saved_sweeps.show(workspace))
    varied = subject(kinds)
    if varied == SHIFT_LENGTH:
        title, label = "What if shifts were longer or shorter?", "Compare shift lengths"
    else:
        title, label = f"What if? {sweep_values.title(kinds)}", "Compare the options"
    saved = saved_sweeps.on_screen(workspace, varied)
    can_run = solving.can_start(workspace) and bool(chosen)
    step = header.NextStep(label, lambda: _start(workspace, chosen), can_run)
    with top:
        if saved and can_run and _is_answered(workspace, saved, chosen):
            header.show(title, advice.council_step(workspace, saved.key), step)
        else:
            header.show(title, step)

    with st.container():
        if workspace.is_busy("sweep"):
            _redraw_as_plans_arrive(workspace.project.studies)
    if saved:
        _sweep(workspace, saved, step._replace(label="Compare again"))
    elif not workspace.is_busy("sweep"):
        st.info(
            f"Press **{label}**. Kerbline plans the whole town once for each, "
            "and shows how many trucks each one takes and what it costs."
        )


def _start(workspace: Workspace, chosen: Sequence[Axis]) -> None:
    saved_sweeps.show_the_latest()
    solving.start_sweep(workspace, chosen)


def _is_answered(workspace: Workspace, saved: SavedSweep, chosen: Sequence[Axis]) -> bool:
    """Whether the sweep on screen is the one that is asked for, and could go into a brief."""
    same = [axis.values for axis in saved.sweep.axes] == [axis.values for axis in chosen]
    return same and saved.sweep.finished and workspace.project.is_study_current(saved)


@st.fragment(run_every=1)
def _redraw_as_plans_arrive(shown: Sequence[SavedSweep]) -> None:
    if state.workspace().project.studies is not shown:
        st.rerun()


def _sweep(workspace: Workspace, saved: SavedSweep, again: header.NextStep) -> None:
    project = workspace.project
    decision = weigh_sweep(project, saved, workspace.units)
    is_settled = decision.is_current and not workspace.is_busy("sweep")
    with st.container():
        if not decision.is_current:
            header.warn_out_of_date("this comparison")
            saved_sweeps.offer_its_set_up(workspace, saved)
        elif is_settled:
            if any(map(project.is_improvable, saved.options)):
                header.offer_new_search("this comparison", again)
            meanwhile = "The costs are complete once the stress test is done."
            stress_tests.ensure(workspace, decision.options, meanwhile)
            advice.show(workspace, decision)
            advice.offer_better_plan(workspace, decision)
            baseline.show_pinned(workspace)
        else:
            st.caption("Still searching: these figures may yet improve.")
    if len(saved.kinds) == 1:
        _charts(workspace, saved, decision)
    else:
        _heat_map(workspace, saved, decision)
    _cautions(workspace, decision)
    if is_settled:
        advice.show_fleet_notes(decision)
        advice.show_each_option(workspace, saved, decision)
    sweep_table.show(workspace, saved, decision)


def _charts(workspace: Workspace, saved: SavedSweep, decision: Decision) -> None:
    options, scale = decision.swept_options, sweep_charts.scale(decision)
    trucks, *others = sweep_figures.measures(workspace.units, by_cost=aims_at_cost(saved.sweep.scenario))
    leading = [trucks, sweep_figures.cost(options)] if decision.priced else [trucks]
    for row in (leading, others):
        for column, measure in zip(st.columns(len(row), gap="medium"), row, strict=True):
            with column:
                figure = sweep_figures.chart(options, measure, scale, large=row is leading)
                _clickable_chart(workspace, decision, figure, measure.title)
    st.caption("Click a point to open its plan. No plan can go below the dotted line or the grey band.")
    if (risks := sweep_charts.risks(decision)) and (test := options[0].stress):
        st.markdown(f"**Risk:** how often it happens to a shift, over {test.days:,} days that vary")
        blocks.chart(risks, "Risks")


def _heat_map(workspace: Workspace, saved: SavedSweep, decision: Decision) -> None:
    trucks, *others = sweep_figures.measures(workspace.units)
    money = [sweep_figures.cost(decision.options)] if decision.priced else []
    measures = {measure.title: measure for measure in (trucks, *money, *others)}
    title = blocks.segments("Show", list(measures), "heat_measure")
    figure = sweep_charts.heat_map(saved, decision, measures[title])
    _clickable_chart(workspace, decision, figure, f"Heat map of {title}")
    st.caption("Darker is more. Click a cell to open its plan.")


def _clickable_chart(workspace: Workspace, decision: Decision, figure: go.Figure, title: str) -> None:
    key = f"chart_{title.split()[0].lower()}"

    def open_point() -> None:
        for point in st.session_state[key]["selection"]["points"]:
            if isinstance(index := point.get("customdata"), int) and index < len(decision.swept_options):
                advice.open_plan(workspace, decision.swept_options[index])

    blocks.chart(figure, title, key=key, on_select=open_point, selection_mode="points")


def _cautions(workspace: Workspace, decision: Decision) -> None:
    """Warn of whatever would otherwise make the charts mislead."""
    project, weight = workspace.project, workspace.units.weight
    pairs = zip(decision.swept_rows, missed_kg(decision.swept_options), strict=True)
    if missed := [f"{weight(kg)} at {row.label}" for row, kg in pairs if kg]:
        each = "; ".join(missed)
        amounts = "the table gives the amounts" if len(missed) > _MOST_NAMED else f"they miss {each}"
        blocks.error(f"Plans marked as leaving waste do less work, so their figures are too low: {amounts}.")
    if least_kg := min(option.plan.unserved_kg for option in decision.options):
        least = weight(least_kg)
        st.warning(f"In every one of these plans, at least {least} is not collected. Open one to see why.")
    if decision.own_row is None or project.result is None or not project.is_current(project.result):
        return
    swept, in_routes = decision.own_row.option.plan, project.result.plan
    is_leaner = in_routes.trucks < swept.trucks and in_routes.kg >= swept.kg - 1
    if is_leaner and not in_routes.is_todays and not workspace.is_busy("sweep"):
        st.warning(
            f"The plan in Routes needs only {counted(in_routes.trucks, 'truck')} for your own set-up. "
            "Compare again before you present this."
        )


if __name__ == "__main__":
    navigation.main()
