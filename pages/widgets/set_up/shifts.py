"""Set-up: the working day, and how trucks drive."""

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.set_up import doubts, names, on_time, shape
from pages.widgets.text import counted, duration
from solver.model.text.clock import format_minutes, parse_minutes


def show(workspace: Workspace) -> None:
    scenario = workspace.project.scenario
    fields.section((), "day", first=("shift",))
    doubts.show(workspace, ("breaks",), ("grace_min",), ("even_days",))
    on_time.ask(workspace)
    at_depot_s = scenario.depot_start_s + scenario.depot_end_s
    working_s = scenario.break_steps.longest_work(scenario.limit_s) - at_depot_s
    st.caption(
        f"After its break and depot time, a full-length shift has {duration(working_s)} to drive, "
        f"collect and unload. Each truck works at most {counted(scenario.days, 'shift')} a cycle."
    )
    names.show(workspace)
    with st.expander("Tidy territories and even days"):
        fields.slider(("tidiness",))
        shape.even_days_fields(workspace)
    with st.expander("Depot time, overrun and breaks"):
        fields.section((), "depot", columns=2, first=("depot_start_min", "depot_end_min"))
        _breaks(workspace)
    with st.expander("Sides of the street and turning"):
        on_the_map = f"as on the map ({workspace.project.town.streets.driving_side or 'right'})"
        fields.section((), "driving")
        fields.show(("driving_side",), empty=on_the_map)
        fields.section(("turns",))
    with st.expander("Advanced"):
        fields.section(())


def _breaks(workspace: Workspace) -> None:
    project = workspace.project
    breaks = project.scenario.breaks
    for index, rule in enumerate(breaks):
        inputs, remove = st.columns([2, 1])
        with inputs:
            fields.section(("breaks", index), columns=2)
        remove.space("small")
        remove.button("Remove", key=f"break_{index}_remove", on_click=project.remove, args=("breaks", rule))
    latest = max((parse_minutes(rule.over) for rule in breaks), default=5 * 60)
    added = {"over": format_minutes(min(latest + 60, 24 * 60)), "minutes": 30 + 15 * len(breaks)}
    st.caption("Crews take the longest break that their own shift's length calls for, near its middle.")
    st.button("Add a break rule", icon=":material/add:", on_click=workspace.add, args=("breaks", added))
