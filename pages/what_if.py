"""What-if: trucks, cost and risk as the shift length or another input changes."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st

from pages.session import state
from pages.session.jobs import solving
from pages.session.saved_sweep import SHIFT_LENGTH, SavedSweep, subject
from pages.session.state import Workspace
from pages.widgets import downloads
from pages.widgets.binding import key_with_value
from pages.widgets.charts import sweep_charts
from pages.widgets.shell import header, navigation
from pages.widgets.text import count, plain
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
from solver.studies.kinds import Axis

_MOST_NAMED = 8


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    top = st.container()
    kinds, chosen = axes.choose(workspace, lambda: saved_sweeps.show(workspace))
    varied = subject(kinds)
    if varied == SHIFT_LENGTH:
        title = "What if shifts were longer or shorter?"
        label = "Compare shift lengths"
    else:
        title, label = f"What if? {sweep_values.title(kinds)}", "Compare the options"
    study, possible = saved_sweeps.on_screen(workspace, varied), solving.can_start(workspace) and bool(chosen)
    step = header.NextStep(label, lambda: _start(workspace, chosen), possible)
    with top:
        if study and possible and _is_answered(workspace, study, chosen):
            header.show(
                title, header.NextStep("Brief the council", lambda: _to_council(workspace, study)), step
            )
        else:
            header.show(title, step)

    with st.container():
        if workspace.is_busy("sweep"):
            _as_they_come(project.studies)
    if study:
        _study(workspace, study, step._replace(label="Compare again"))
    elif not workspace.is_busy("sweep"):
        st.info(
            f"Press **{label}**. Kerbline plans the whole town once for each, "
            "and shows how many trucks each one takes and what it costs."
        )


def _start(workspace: Workspace, chosen: Sequence[Axis]) -> None:
    saved_sweeps.show_the_latest()
    solving.start_sweep(workspace, chosen)


def _is_answered(workspace: Workspace, study: SavedSweep, chosen: Sequence[Axis]) -> bool:
    """Whether the sweep on screen is the one that is asked for, and could go into a brief."""
    same = [axis.values for axis in study.sweep.axes] == [axis.values for axis in chosen]
    return same and study.sweep.finished and workspace.project.is_study_current(study)


@st.fragment(run_every=1)
def _as_they_come(shown: Sequence[SavedSweep]) -> None:
    if state.workspace().project.studies is not shown:
        st.rerun()


def _study(workspace: Workspace, study: SavedSweep, again: header.NextStep) -> None:
    project = workspace.project
    decision = weigh_sweep(project, study, workspace.units)
    settled = decision.current and not workspace.is_busy("sweep")
    with st.container():
        if not decision.current:
            header.warn_out_of_date("this comparison")
            saved_sweeps.way_back(workspace, study)
        elif settled:
            if any(map(project.is_improvable, study.options)):
                header.offer_new_search("this comparison", again)
            stress_tests.ensure(
                workspace, decision.options, "The costs are complete once the stress test is done."
            )
            advice.show(workspace, decision)
            advice.offer_better_plan(workspace, decision)
            baseline.show_pinned(workspace)
        else:
            st.caption("Still searching: these figures may yet improve.")
    if len(study.kinds) == 1:
        _charts(workspace, study, decision)
    else:
        _heat_map(workspace, study, decision)
    _cautions(workspace, decision)
    if settled:
        advice.show_fleet_notes(decision)
        advice.show_each_option(workspace, study, decision)
    _table(workspace, study, decision)


def _charts(workspace: Workspace, study: SavedSweep, decision: Decision) -> None:
    options, along = [row.option for row in decision.on_axes], sweep_charts.scale(decision)
    trucks, *others = sweep_figures.measures(workspace.units, by_cost=aims_at_cost(study.sweep.scenario))
    leading = [trucks, sweep_figures.cost(options)] if decision.priced else [trucks]
    for row in (leading, others):
        for place, measure in zip(st.columns(len(row), gap="medium"), row, strict=True):
            with place:
                figure = sweep_figures.chart(options, measure, along, large=row is leading)
                _clickable(workspace, decision, figure, measure.title)
    st.caption("Click a point to open its plan. No plan can go below the dotted line or the grey band.")
    if (risks := sweep_charts.risks(decision)) and (test := options[0].stress):
        st.markdown(f"**Risk:** how often it happens to a shift, over {test.days:,} days that vary")
        st.plotly_chart(risks, config={"displayModeBar": False}, alt="Risks")


def _heat_map(workspace: Workspace, study: SavedSweep, decision: Decision) -> None:
    trucks, *others = sweep_figures.measures(workspace.units)
    money = [sweep_figures.cost(decision.options)] if decision.priced else []
    measures = {measure.title: measure for measure in (trucks, *money, *others)}
    kept = st.session_state.get("heat_measure")
    title = st.segmented_control(
        "Show",
        list(measures),
        key=key_with_value("heat_measure", kept if kept in measures else trucks.title),
        required=True,
        label_visibility="collapsed",
        persist_state="session",
    )
    measure = measures[title or trucks.title]
    figure = sweep_charts.heat_map(study, decision, measure)
    _clickable(workspace, decision, figure, f"Heat map of {measure.title}")
    st.caption("Darker is more. Click a cell to open its plan.")


def _clickable(workspace: Workspace, decision: Decision, figure: go.Figure, title: str) -> None:
    key = f"chart_{title.split()[0].lower()}"

    def clicked() -> None:
        for point in st.session_state[key]["selection"]["points"]:
            if isinstance(index := point.get("customdata"), int) and index < len(decision.on_axes):
                advice.open_plan(workspace, decision.on_axes[index].option)

    config = {"displayModeBar": False}
    st.plotly_chart(figure, key=key, on_select=clicked, selection_mode="points", config=config, alt=title)


def _cautions(workspace: Workspace, decision: Decision) -> None:
    """Whatever would make the charts mislead if it went unsaid."""
    project, weight = workspace.project, workspace.units.weight
    pairs = zip(decision.on_axes, decision.missed_kg, strict=True)
    if missed := [f"{weight(kg)} at {row.label}" for row, kg in pairs if kg]:
        amounts = (
            f"they miss {'; '.join(missed)}" if len(missed) <= _MOST_NAMED else "the table gives the amounts"
        )
        st.error(
            plain(f"Plans marked as leaving waste do less work, so their figures are too low: {amounts}.")
        )
    if always := min(option.plan.unserved_kg for option in decision.options):
        st.warning(
            f"In every one of these plans, at least {weight(always)} is not collected. Open one to see why."
        )
    if decision.own is None or project.result is None or not project.is_current(project.result):
        return
    here, there = decision.own.option.plan, project.result.plan
    is_leaner = there.trucks < here.trucks and there.kg >= here.kg - 1
    if is_leaner and not there.is_todays and not workspace.is_busy("sweep"):
        st.warning(
            f"The plan in Routes needs only {count(there.trucks, 'truck')} for your own set-up. "
            "Compare again before you present this."
        )


def _table(workspace: Workspace, study: SavedSweep, decision: Decision) -> None:
    table = sweep_table.table(study, decision)
    grouped = {name: st.column_config.NumberColumn(format="%,d") for name in table.select_dtypes("integer")}
    st.dataframe(table, hide_index=True, height="content" if len(table) <= 25 else 600, column_config=grouped)
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(study.kinds) == 1:
            st.markdown("Open the plan for", width="content")
            for index, row in enumerate(decision.on_axes):
                st.button(
                    plain(row.label),
                    key=f"open_{index}",
                    on_click=advice.open_plan,
                    args=(workspace, row.option),
                )
        st.space("stretch")
        downloads.up_to_date_button(
            workspace,
            "Download the figures (sweep.csv)",
            lambda: sweep_table.csv_file(study, decision),
            "sweep.csv",
            "text/csv",
        )


def _to_council(workspace: Workspace, study: SavedSweep) -> None:
    workspace.project.set_view(presented=study.key)
    workspace.go("council")


if __name__ == "__main__":
    navigation.main()
