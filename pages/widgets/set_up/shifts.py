"""Set-up: the working day, and how trucks drive."""

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.set_up import doubts, names, on_time, shape
from pages.widgets.text import count, duration
from solver.model.text.clock import format_minutes, parse_minutes
from solver.model.text.words import capitalised
from solver.model.units import MINUTES, SECONDS
from solver.studies.differences import AIMS

_SIDES = {
    "by_road": "Both sides at once, except on main roads",
    "one_side": "One side at a time, everywhere",
    "zigzag": "Both sides at once, everywhere",
}
_U_TURNS = {"dead_ends": "Only at dead ends", "junctions": "At dead ends and junctions"}


def show(workspace: Workspace) -> None:
    scenario = workspace.project.scenario
    limit, days, start = st.columns(3)
    with limit:
        fields.text(("shift",), "Shift limit (h:min)", help="The whole day, with breaks and depot time.")
    with days:
        fields.number(
            ("days",),
            "Collection days",
            help="The days taken to get round every street once: 5 for a weekly round, Monday to Friday.",
        )
    with start:
        fields.text(("start",), "Start (24-hour clock)", help="Matters when a landfill has a closing time.")
    doubts.show(workspace, ("breaks",), ("grace_min",), ("even_days",))
    on_time.ask(workspace)
    at_depot_s = scenario.depot_start_s + scenario.depot_end_s
    working_s = scenario.break_steps.longest_work(scenario.limit_s) - at_depot_s
    st.caption(
        f"After its break and depot time, a full-length shift has {duration(working_s)} to drive, "
        f"collect and unload. Each truck works at most {count(scenario.days, 'shift')} a round."
    )
    names.show(workspace)
    with st.expander("Tidy territories and even days"):
        shape.controls(workspace)
    with st.expander("Depot time, overrun and breaks"):
        before, after, grace = st.columns(3)
        with before:
            fields.number(("depot_start_min",), "Before leaving", MINUTES)
        with after:
            fields.number(("depot_end_min",), "After returning", MINUTES)
        with grace:
            fields.number(
                ("grace_min",), "Overrun allowed", MINUTES, help="How far a shift may pass its limit."
            )
        _breaks(workspace)
    with st.expander("Sides of the street and turning"):
        _driving(workspace)
    with st.expander("Advanced"):
        fields.choice(
            ("aim",),
            "Planning aims at",
            {aim: capitalised(phrase) for aim, phrase in AIMS.items()},
            help="The least cost weighs trucks, wages, overtime, fuel and fees at the prices in Costs.",
        )


def _breaks(workspace: Workspace) -> None:
    project = workspace.project
    breaks = project.scenario.breaks
    for index in range(len(breaks)):
        over, minutes, remove = st.columns(3)
        with over:
            fields.text(("breaks", index, "over"), "In shifts over (h:min)")
        with minutes:
            fields.number(("breaks", index, "minutes"), "Break", MINUTES)
        remove.space("small")
        remove.button(
            "Remove",
            key=f"break_{index}_remove",
            on_click=project.remove,
            args=("breaks", project.scenario.breaks[index]),
        )
    latest = max((parse_minutes(rule.over) for rule in breaks), default=5 * 60)
    rule = {"over": format_minutes(min(latest + 60, 24 * 60)), "minutes": 30 + 15 * len(breaks)}
    st.caption("Crews take the longest break that their own shift's length calls for, near its middle.")
    st.button("Add a break rule", icon=":material/add:", on_click=workspace.add, args=("breaks", rule))


def _driving(workspace: Workspace) -> None:
    usual = workspace.project.town.streets.driving_side or "right"
    fields.choice(("sides",), "Crews collect", _SIDES)
    side, u_turns = st.columns(2)
    with side:
        options = {None: f"As on the map ({usual})", "right": "On the right", "left": "On the left"}
        fields.choice(("driving_side",), "Traffic drives", options)
    with u_turns:
        fields.choice(("turns", "u_turns"), "Trucks may turn round", _U_TURNS)
    u_turn, across, kerbside = st.columns(3)
    with u_turn:
        fields.number(("turns", "u_turn_s"), "Turning round", SECONDS)
    with across:
        fields.number(("turns", "across_s"), "Turning across traffic", SECONDS)
    with kerbside:
        fields.number(("turns", "kerbside_s"), "Any other turn", SECONDS)
