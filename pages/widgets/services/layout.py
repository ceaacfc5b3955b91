"""Lay out a service's screen: its figures, its inputs next to the map, and the tabs beneath."""

from collections.abc import Callable

import streamlit as st

from pages.maps import map_view
from pages.session import examples, state
from pages.session.jobs import service_runs, solving
from pages.session.state import Workspace
from pages.widgets import blocks, fields
from pages.widgets.services import plan_view
from pages.widgets.shell import header
from solver import services
from solver.model.services import Key
from solver.services.run import Run

MAP_HEIGHT = 440


def show(
    key: Key,
    *,
    title: str,
    step_label: str,  # of the button that plans
    how_to_start: str,  # shown while there is nothing to plan
    is_ready: bool,  # whether there is anything to plan
    show_inputs: Callable[[Workspace], None],
    input_map_name: str,
    show_input_map: Callable[[Workspace], None],
) -> None:
    workspace, method = state.workspace(), st.session_state.get(f"{key}_method", "")
    can_run = is_ready and solving.can_start(workspace)
    step = header.NextStep(step_label, lambda: service_runs.start_plan(workspace, key, method), can_run)
    header.show(title, step)
    run = service_runs.plan_of(workspace.project, key)
    with st.container():
        if run:
            if not service_runs.is_current(workspace.project, run):
                header.warn_out_of_date("this plan was made")
            plan_view.figures(workspace, run)
        elif not is_ready:
            with blocks.row():
                st.info(how_to_start)
                st.button("Open an example", on_click=lambda: workspace.switch(examples.open_service(key)))
    panel, view = st.columns([2, 3], gap="medium")
    with panel:
        show_inputs(workspace)
        with st.expander("Advanced"):
            hint = "The others are from a 1974 study of New York."
            fields.pick("Method", services.methods(key), f"{key}_method", help=hint)
    with view:
        if run and (day := _pick_day(run, input_map_name)):
            scene = plan_view.scene(run, workspace.project.town.name, day)
            map_view.show(scene, key=f"{key}_routes", height=MAP_HEIGHT)
        else:
            show_input_map(workspace)
    if run:
        plan_view.tabs(workspace, run, method)


def _pick_day(run: Run, input_map_name: str) -> int:
    """Ask for the day whose routes the map shows; 0 is the map of the inputs. A new plan opens at its first day."""
    key = f"{run.key}_view"
    if st.session_state.get(f"{key}_of") != id(run.plan):
        st.session_state.update({f"{key}_of": id(run.plan), key: None})
    views = plan_view.days(run) | {0: input_map_name}
    return fields.pick("On the map", views, key, label_visibility="collapsed")
