"""What-if: trucks, cost and risk as the shift length or another input changes."""

from collections.abc import Sequence

import plotly.graph_objects as go
import streamlit as st

from pages.parts import naming, shell, sweep_charts, tables
from pages.parts.binding import mirror
from pages.parts.decision import Decision, steps_between, weigh
from pages.parts.panels import advice, axes, earlier, header, stress_tests
from pages.parts.text import count, plain
from pages.session import solving, state
from pages.session.results import SHIFT_LENGTH, Study, Subject, subject
from pages.session.state import Workspace
from solver.files.sweep import sweep_csv
from solver.model.objective import aims_at_cost
from solver.studies.kinds import Axis

_MOST_NAMED = 8


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    top = st.container()
    kinds, chosen = axes.choose(workspace, lambda: earlier.show(workspace))
    varied = subject(kinds)
    if varied == SHIFT_LENGTH:
        title = f"What if shifts in {project.town.name} were longer or shorter?"
        label = "Compare shift lengths"
    else:
        title, label = f"What if? {naming.title(kinds)}", "Compare the options"
    study, possible = project.studies.get(varied), solving.can_start(workspace) and bool(chosen)
    step = header.NextStep(label, lambda: solving.start_sweep(workspace, chosen), possible)
    with top:
        if study and possible and _is_answered(workspace, study, chosen):
            header.show(
                title, header.NextStep("Brief the council", lambda: _to_council(workspace, study)), step
            )
        else:
            header.show(title, step)

    with st.container():
        if workspace.is_busy("sweep"):
            _as_they_come(varied, study)
    if study:
        _study(workspace, study, step._replace(label="Compare again"))
    elif not workspace.is_busy("sweep"):
        st.info(
            f"Press **{label}**. Kerbline plans the whole town once for each, "
            "and shows how many trucks each one takes and what it costs."
        )


def _is_answered(workspace: Workspace, study: Study, chosen: Sequence[Axis]) -> bool:
    """Whether the sweep on screen is the one that is asked for, and could go into a brief."""
    same = [axis.values for axis in study.sweep.axes] == [axis.values for axis in chosen]
    whole = study.sweep.finished and len(study.kinds) == 1 and len(study.results) > 1
    return same and whole and study in workspace.project.current_studies()


@st.fragment(run_every=1)
def _as_they_come(varied: Subject, shown: Study | None) -> None:
    if state.workspace().project.studies.get(varied) is not shown:
        st.rerun()


def _study(workspace: Workspace, study: Study, again: header.NextStep) -> None:
    project = workspace.project
    decision = weigh(project, study, workspace.units)
    settled = decision.current and not workspace.is_busy("sweep")
    with st.container():
        if not decision.current:
            header.out_of_date("this comparison")
        elif settled:
            if any(map(project.is_improvable, study.results)):
                header.improvable("this comparison", again)
            stress_tests.complete(workspace, stress_tests.of_study(project, study))
            advice.show(workspace, study, decision)
        else:
            st.caption("Still searching: these figures may yet improve.")
    if len(study.kinds) == 1:
        _charts(workspace, study, decision)
    else:
        _heat_map(workspace, study, decision)
    _cautions(workspace, study, decision)
    if settled:
        advice.fleets(workspace, study, decision)
        advice.each_option(workspace, study, decision)
    _table(workspace, study, decision)


def _charts(workspace: Workspace, study: Study, decision: Decision) -> None:
    options, along = decision.options, sweep_charts.scale(study, workspace.units, decision.own)
    steps = steps_between(workspace.project, study, decision)
    trucks, *others = sweep_charts.measures(workspace.units, by_cost=aims_at_cost(study.sweep.scenario))
    leading = [trucks, sweep_charts.cost(options)] if decision.priced else [trucks]
    for row in (leading, others):
        for place, measure in zip(st.columns(len(row), gap="medium"), row, strict=True):
            with place:
                figure = sweep_charts.chart(options, measure, along, large=row is leading, steps=steps)
                _clickable(workspace, study, figure, measure.title)
    st.caption("Click a point to open its plan. No plan can go below the dotted line or the grey band.")
    tests = [option.stress for option in options if option.stress]
    if len(tests) == len(options):
        st.markdown(f"**Risk:** how often it happens to a shift, over {tests[0].days:,} days that vary")
        st.plotly_chart(sweep_charts.risks(tests, along), config={"displayModeBar": False}, alt="Risks")


def _heat_map(workspace: Workspace, study: Study, decision: Decision) -> None:
    trucks, *others = sweep_charts.measures(workspace.units)
    money = [sweep_charts.cost(decision.options)] if decision.priced else []
    measures = {measure.title: measure for measure in (trucks, *money, *others)}
    kept = st.session_state.get("heat_measure")
    title = st.segmented_control(
        "Show",
        list(measures),
        key=mirror("heat_measure", kept if kept in measures else trucks.title),
        required=True,
        label_visibility="collapsed",
        persist_state="session",
    )
    measure = measures[title or trucks.title]
    figure = sweep_charts.heat_map(study, decision.options, measure, workspace.units)
    _clickable(workspace, study, figure, f"Heat map of {measure.title}")
    st.caption("Darker is more. Click a cell to open its plan.")


def _clickable(workspace: Workspace, study: Study, figure: go.Figure, title: str) -> None:
    key = f"chart_{title.split()[0].lower()}"

    def clicked() -> None:
        for point in st.session_state[key]["selection"]["points"]:
            if isinstance(index := point.get("customdata"), int) and index < len(study.results):
                advice.open_plan(workspace, study.results[index])

    config = {"displayModeBar": False}
    st.plotly_chart(figure, key=key, on_select=clicked, selection_mode="points", config=config, alt=title)


def _cautions(workspace: Workspace, study: Study, decision: Decision) -> None:
    """Whatever would make the charts mislead if it went unsaid."""
    project, weight = workspace.project, workspace.units.weight
    if study.not_kept:
        st.warning(plain(study.not_kept))
    pairs = zip(study.labels(workspace.units), study.missed_kg, strict=True)
    if missed := [f"{weight(kg)} at {label}" for label, kg in pairs if kg]:
        amounts = (
            f"they miss {'; '.join(missed)}" if len(missed) <= _MOST_NAMED else "the table gives the amounts"
        )
        st.error(
            plain(f"Plans marked as leaving waste do less work, so their figures are too low: {amounts}.")
        )
    if always := min(result.plan.unserved_kg for result in study.results):
        st.warning(
            f"In every one of these plans, at least {weight(always)} is not collected. Open one to see why."
        )
    if decision.own is None or project.result is None or not project.is_current(project.result):
        return
    here, there = study.results[decision.own].plan, project.result.plan
    if there.trucks < here.trucks and there.kg >= here.kg - 1 and not workspace.is_busy("sweep"):
        st.warning(
            f"The plan in Routes needs only {count(there.trucks, 'truck')} for your own set-up. "
            "Compare again before you present this."
        )


def _table(workspace: Workspace, study: Study, decision: Decision) -> None:
    table = tables.sweep_table(study, decision)
    grouped = {name: st.column_config.NumberColumn(format="%,d") for name in table.select_dtypes("integer")}
    st.dataframe(table, hide_index=True, height="content" if len(table) <= 25 else 600, column_config=grouped)
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(study.kinds) == 1:
            st.markdown("Open the plan for", width="content")
            for index, (label, result) in enumerate(
                zip(study.labels(workspace.units), study.results, strict=True)
            ):
                st.button(
                    plain(label), key=f"open_{index}", on_click=advice.open_plan, args=(workspace, result)
                )
        st.space("stretch")
        st.download_button(
            "Download the figures (sweep.csv)",
            lambda: sweep_csv(study.sweep.points, study.kinds),
            "sweep.csv",
            "text/csv",
            icon=":material/download:",
            on_click="ignore",
        )


def _to_council(workspace: Workspace, study: Study) -> None:
    st.session_state.council_options = naming.title(study.kinds)
    workspace.go("council")


if __name__ == "__main__":
    shell.main()
