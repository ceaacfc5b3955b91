"""Offer to re-plan with few changes, and report what a revised plan changes."""

import streamlit as st

from pages.session.cache import cached_for
from pages.session.jobs import replanning, solving
from pages.session.state import Workspace
from pages.widgets import blocks, downloads
from pages.widgets.text import counted
from solver.files.reports.replan_changes import CHANGE_HEADS, HOURS_HEADS, change_rows, hours_rows
from solver.revising.changes import PlanChanges, plan_changes
from solver.studies.options.option import Option


def offer_replanning(workspace: Workspace, option: Option) -> None:
    """Show the button if the set-up has changed since the user's own plan was made."""
    project = workspace.project
    if option is project.result and option.plan.shifts and not project.is_current(option):
        with blocks.row():
            replan_button(workspace)
            st.caption("Crews keep their streets and days wherever the work still fits.")


def replan_button(workspace: Workspace) -> None:
    st.button(
        "Re-plan with few changes",
        icon=":material/construction:",
        on_click=replanning.start_replan,
        args=(workspace, True),
        disabled=not solving.can_start(workspace),
    )


def changes_of(option: Option) -> PlanChanges | None:
    """How the plan differs from the one that it was revised from; None if it was planned afresh."""
    earlier = option.origin.earlier
    return cached_for(option, "changes", lambda: plan_changes(earlier, option.plan)) if earlier else None


def report(option: Option) -> None:
    """Show how a revised plan differs from the one before."""
    if not (changes := changes_of(option)):
        return
    shifts = f"{counted(len(changes.shifts), 'shift')} of {len(option.plan.shifts):,}"
    with st.container(border=True):
        st.markdown(
            f"**Against the plan before:** {changes.sentence} {changes.hours_sentence} "
            f"New driver sheets are needed for {shifts}."
        )
        if changes.hours:
            with st.expander("Each shift's hours, before and after", type="compact"):
                blocks.table(hours_rows(changes), HOURS_HEADS)
        if changes.places:
            with st.expander("Every street that changes", type="compact"):
                rows = change_rows(changes)
                blocks.table(rows, CHANGE_HEADS)
                downloads.csv_button("Download the list", [CHANGE_HEADS, *rows], "changes.csv")
