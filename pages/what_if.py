"""What-if: trucks, shifts, trips, hours and distance for longer and shorter shifts."""

import streamlit as st

from pages.parts import claims, fields, shell, solving, state, sweep_charts, tables
from pages.parts.panels import header
from pages.parts.project import Result, Sweep
from pages.parts.state import Workspace
from pages.parts.text import count, plain, shift_length, wait
from pages.parts.units import HOURS
from solver.files.sweep import sweep_csv
from solver.model.clock import DAY_MIN, format_minutes
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.studies.sweep import SweepPoint

STEPS_MIN = (15, 30, 60)
MOST_POINTS = 25


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        shifts_min = _choose_lengths(workspace)
    possible = solving.can_start(workspace) and 2 <= len(shifts_min) <= MOST_POINTS
    with top:
        step = header.NextStep(
            "Compare shift lengths", lambda: solving.start_sweep(workspace, shifts_min), possible
        )
        header.show(f"What if shifts in {project.town.name} were longer or shorter?", step)

    if workspace.is_busy("sweep"):
        _as_they_come(project.sweep, project.sweep.points if project.sweep else ())
    if project.sweep:
        _answer(workspace, project.sweep)
    elif not workspace.is_busy("sweep"):
        st.info(
            "Press **Compare shift lengths**. Kerbline plans the whole town once for each length, "
            "and shows how many trucks each one takes."
        )


def _choose_lengths(workspace: Workspace) -> list[int]:
    """The shift limits to try, in minutes. The user's own is always among them."""
    scenario = workspace.project.scenario
    today = scenario.shift_min
    options = [minutes for minutes in range(15, DAY_MIN + 1, 15) if _leaves_time(scenario, minutes)] or [
        today
    ]

    def pick(label: str, offered: list[int] | tuple[int, ...], usual: int) -> int:
        st.markdown(label, width="content")
        # A new shift limit brings a new range around it.
        key = f"sweep_{label.split()[0].lower()}_{today}"
        wanted = st.session_state.get(key, usual)
        return st.selectbox(
            label,
            offered,
            format_func=shift_length if offered is options else lambda minutes: f"{minutes} min",
            key=fields.mirror(key, min(offered, key=lambda minutes: abs(minutes - wanted))),
            label_visibility="collapsed",
            width=120,
            persist_state="session",
        )

    first, last = sorted((pick("From", options, today - 60), pick("to", options, today + 90)))
    step = pick("in steps of", STEPS_MIN, 30)
    shifts_min = sorted(
        {*(minutes for minutes in range(first, last, step) if minutes in options), last, today}
    )
    seconds = solving.sweep_seconds(workspace.project, workspace.effort, len(shifts_min))
    if len(shifts_min) > MOST_POINTS:
        st.error(f"That is {len(shifts_min)} plans, and {MOST_POINTS} is the most. Take larger steps.")
    elif len(shifts_min) < 2:
        st.error("Choose a range that goes beyond your own shift limit.")
    else:
        st.caption(
            f"{count(len(shifts_min), 'plan')} with your own {shift_length(today)}: about {wait(seconds)}"
        )
    return shifts_min


def _leaves_time(scenario: Scenario, minutes: int) -> bool:
    try:
        scenario.replace(shift=format_minutes(minutes))
    except InputError:
        return False
    return True


@st.fragment(run_every=1)
def _as_they_come(shown: Sweep | None, points: tuple[SweepPoint, ...]) -> None:
    latest = state.workspace().project.sweep
    if latest is not shown or (latest and latest.points is not points):
        st.rerun()


def _answer(workspace: Workspace, sweep: Sweep) -> None:
    project, units, points = workspace.project, workspace.units, sweep.points
    current = project.is_current(sweep, any_shift=True)
    today = (project.scenario if current else sweep.scenario).shift_min
    if not current:
        st.warning(
            "**Out of date.** The set-up has changed since this comparison.", icon=":material/history:"
        )
    elif workspace.is_busy("sweep"):
        st.caption("Still searching: these figures may yet improve.")
    else:
        st.markdown(f"#### {plain(claims.verdict(points, today))}", anchors=False)
        if small_print := f"{claims.doubt(points, today)} {claims.overrun(sweep.scenario)}".strip():
            st.caption(small_print)
        if len(points) < sweep.wanted:
            st.warning(f"Stopped early, with {len(points)} of {count(sweep.wanted, 'shift length')} done.")

    trucks, *others = sweep_charts.measures(units)
    large, *small = st.columns([2, 1, 1], gap="medium")
    for place, measure in zip([large, *small, *small], [trucks, *others], strict=True):
        with place:
            _chart(workspace, sweep, measure, today, large=place is large)
    st.caption(
        "Click a point to open its plan. No plan can go below the dotted line; "
        "in the grey band a better plan may exist, but none was found."
    )
    _cautions(workspace, points, today if current else None)

    st.dataframe(tables.sweep_table(points, units), hide_index=True, height="content")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Open the plan for", width="content")
        for point in points:
            st.button(shift_length(point.shift_min), on_click=_open, args=(workspace, sweep, point))
        st.space("stretch")
        st.download_button(
            "Download the figures (sweep.csv)",
            lambda: sweep_csv(list(points)),
            "sweep.csv",
            "text/csv",
            icon=":material/download:",
            on_click="ignore",
        )


def _chart(
    workspace: Workspace, sweep: Sweep, measure: sweep_charts.Measure, today: int, *, large: bool
) -> None:
    key, points = f"chart_{measure.title.split()[0].lower()}", sweep.points

    def clicked() -> None:
        chosen = {point["x"] for point in st.session_state[key]["selection"]["points"]}
        if point := next((point for point in points if point.shift_min in chosen), None):
            _open(workspace, sweep, point)

    st.plotly_chart(
        sweep_charts.chart(points, measure, today, large=large),
        key=key,
        on_select=clicked,
        selection_mode="points",
        config={"displayModeBar": False},
        alt=f"{measure.title} against the shift limit",
    )


def _cautions(workspace: Workspace, points: tuple[SweepPoint, ...], today: int | None) -> None:
    """Whatever would make the charts mislead if it went unsaid."""
    project, weight = workspace.project, workspace.units.weight
    missed = [(point, kg) for point in points if (kg := claims.missed_kg(point, points))]
    if missed:
        amounts = "; ".join(f"{weight(kg)} at {shift_length(point.shift_min)}" for point, kg in missed)
        st.error(f"A cross marks a plan that leaves waste which another shift length collects: {amounts}.")
    always = min(point.plan.unserved_kg for point in points)
    if always:
        st.warning(
            f"At every shift length, at least {weight(always)} is not collected. Open a plan to see why."
        )
    own = next((point.plan for point in points if point.shift_min == today), None)
    if own is None or project.result is None or not project.is_current(project.result):
        return
    here, there = (
        f"{count(plan.trucks, 'truck')} and {HOURS.show(plan.seconds)}" for plan in (own, project.result.plan)
    )
    words = f"Two searches, two legal plans for your own shift: {here} in this comparison, {there} in Routes."
    if own.trucks != project.result.plan.trucks:
        st.warning(f"{words} Before you present this, choose Thorough under Options and compare again.")
    elif here != there:
        st.caption(f"{words} Read differences of that size as a tie.")


def _open(workspace: Workspace, sweep: Sweep, point: SweepPoint) -> None:
    workspace.project.opened = Result(point.scenario, sweep.streets, point.plan)
    workspace.go("routes")


if __name__ == "__main__":
    shell.main()
