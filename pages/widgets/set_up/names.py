"""Set-up: the town's own names for its collection days and its crews."""

import streamlit as st

from pages.session import names
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.binding import bind_widget
from pages.widgets.text import counted, plain
from solver.model.descriptions import describe
from solver.model.scenario import Names
from solver.model.text.weekdays import ENGLISH, WEEKS
from solver.model.text.words import listed
from solver.revising.renaming import LONGEST_NAME


def show(workspace: Workspace) -> None:
    with st.expander("Weekdays and crews' names"):
        _weekdays(workspace)
        _crews(workspace)


def _weekdays(workspace: Workspace) -> None:
    project = workspace.project
    scenario, given = project.scenario, list(project.scenario.names.weekdays)
    # The week in the language of the given names. A scenario file may give names that are in no week.
    week = list(next((week for week in WEEKS if set(given) <= set(week)), dict.fromkeys([*given, *ENGLISH])))
    shown = list(dict.fromkeys(given))

    def pick(picked: list[str]) -> None:
        project.enter(("names", "weekdays"), sorted(picked, key=week.index), "The weekdays")

    binding = bind_widget("weekdays", shown, pick, lambda held: set(held) == set(shown))
    st.pills(describe(Names)["weekdays"].label, week, selection_mode="multi", default=shown, **binding)
    if not given:
        st.caption("With none picked, days go by their numbers. Names change no route and no figure.")
    elif len(given) != scenario.days:
        picked, days = counted(len(given), "weekday"), counted(scenario.days, "collection day")
        used = listed(scenario.weekdays)
        st.caption(plain(f"Picked: {picked}. The set-up has {days}, so plans use {used}."))


def _crews(workspace: Workspace) -> None:
    project, session = workspace.project, st.session_state
    if not (crews := names.crews(project)):
        st.caption("Crews can be named here once there is a plan.")
        return

    def rename() -> None:
        workspace.attempt(names.rename_crew, project, session.renamed_crew, session.new_crew_name)
        if not workspace.failure:
            session.new_crew_name = ""

    with st.form("rename_crew", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        fields.pick("Crew", dict(zip(crews, crews, strict=True)), "renamed_crew")
        st.text_input("Its new name", key="new_crew_name", max_chars=LONGEST_NAME)
        st.form_submit_button("Rename", on_click=rename, disabled=workspace.is_busy())
