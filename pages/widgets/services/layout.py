"""The frame of a service's screen: the figures, its inputs beside the map, and the tabs beneath."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from pages.maps import map_view
from pages.session import examples, state
from pages.session.jobs import service_runs, solving
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.services import plan_view
from pages.widgets.shell import header
from solver import services
from solver.model.services import Key

MAP_HEIGHT = 440


class ServiceScreen(NamedTuple):
    key: Key
    title: str
    step: str
    purpose: str  # shown while there is nothing to plan
    is_ready: bool
    inputs: Callable[[Workspace], None]
    map_name: str
    input_map: Callable[[Workspace], None]


def show(screen: ServiceScreen) -> None:
    workspace, key = state.workspace(), screen.key
    method, view = st.session_state.get(f"{key}_method", ""), f"{key}_view"

    def plan() -> None:
        service_runs.start_plan(workspace, key, method)

    header.show(
        screen.title, header.NextStep(screen.step, plan, screen.is_ready and solving.can_start(workspace))
    )
    run = service_runs.plan_of(workspace.project, key)
    with st.container():
        if run:
            if not service_runs.is_current(workspace.project, run):
                header.warn_out_of_date("this plan was made")
            plan_view.figures(workspace, run)
        elif not screen.is_ready:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.info(screen.purpose)
                st.button("Open an example", on_click=lambda: workspace.switch(examples.open_service(key)))
    panel, side = st.columns([2, 3], gap="medium")
    with panel:
        screen.inputs(workspace)
        with st.expander("Advanced"):
            fields.pick(
                "Method",
                services.methods(key),
                f"{key}_method",
                help="The others are from a 1974 study of New York.",
            )
    with side:
        if st.session_state.get(f"{view}_of") != (run and id(run.plan)):  # a new plan comes into view
            st.session_state[f"{view}_of"], st.session_state[view] = run and id(run.plan), None
        views = (plan_view.days(run) if run else {}) | {0: screen.map_name}
        if run and (day := fields.pick("On the map", views, view, label_visibility="collapsed")):
            map_view.show(
                plan_view.scene(run, workspace.project.town.name, day), key=f"{key}_routes", height=MAP_HEIGHT
            )
        else:
            screen.input_map(workspace)
    if run:
        plan_view.tabs(workspace, run, method)
