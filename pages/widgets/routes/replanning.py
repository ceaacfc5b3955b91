"""Re-planning from the plan there is, and the report of what that changed."""

import streamlit as st

from pages.session.cache import cached_for
from pages.session.jobs import replanning, solving
from pages.session.state import Workspace
from pages.widgets.text import count
from solver.files.reports.replan_changes import CHANGE_HEADS, HOURS_HEADS, change_rows, hours_rows
from solver.files.writers.text import csv_text
from solver.revising.changes import PlanChanges, plan_changes
from solver.studies.options.option import Option


def offer(workspace: Workspace, result: Option) -> None:
    """When the set-up has moved on from the plan."""
    project = workspace.project
    if result is project.result and result.plan.shifts and not project.is_current(result):
        with st.container(horizontal=True, vertical_alignment="center"):
            few_changes(workspace)
            st.caption("Crews keep their streets and days wherever the work still fits.")


def few_changes(workspace: Workspace) -> None:
    st.button(
        "Re-plan with few changes",
        icon=":material/construction:",
        on_click=replanning.start_replan,
        args=(workspace, True),
        disabled=not solving.can_start(workspace),
    )


def changes_of(result: Option) -> PlanChanges | None:
    earlier = result.origin.earlier
    return cached_for(result, "changes", lambda: plan_changes(earlier, result.plan)) if earlier else None


def report(workspace: Workspace, result: Option) -> None:
    if not (found := changes_of(result)):
        return
    sheets = f"New driver sheets are needed for {count(len(found.shifts), 'shift')} of {len(result.plan.shifts):,}."
    with st.container(border=True):
        st.markdown(f"**Against the plan before:** {found.sentence} {found.hours_sentence} {sheets}")
        if found.hours:
            with st.expander("Each shift's hours, before and after", type="compact"):
                hours = [dict(zip(HOURS_HEADS, row, strict=True)) for row in hours_rows(found)]
                st.dataframe(hours, hide_index=True)
        if found.places:
            with st.expander("Every street that changes", type="compact"):
                rows = change_rows(found)
                st.dataframe([dict(zip(CHANGE_HEADS, row, strict=True)) for row in rows], hide_index=True)
                st.download_button(
                    "Download the list",
                    lambda: csv_text([CHANGE_HEADS, *rows]),
                    "changes.csv",
                    on_click="ignore",
                )
