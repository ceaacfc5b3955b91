"""Show whether the project is saved, and the notices about what has happened to it."""

from functools import partial

import streamlit as st

from pages.session import state, tabs
from pages.session.state import Workspace
from pages.widgets.blocks import row
from pages.widgets.text import plain, shortened
from solver.projects.store import DELETED_DAYS


def status(workspace: Workspace) -> None:
    """Show the caption beside the title that says where the project is saved."""
    entry = workspace.autosave.store.entry(workspace.saver.id)
    if entry and not (entry.deleted or workspace.autosave.problem):
        words = f":material/check: Saved in {plain(shortened(entry.name, most_letters=28))}"
    else:
        words = "Not saved" if entry or workspace.autosave.problem else "Changes save themselves"
    st.caption(words, width="content")


def notices(workspace: Workspace) -> None:
    """Show failures to save, the notices that wait to be dismissed, and another tab's progress."""
    autosave = workspace.autosave
    if autosave.has_merged_changes:
        autosave.has_merged_changes = False
        st.toast("Changes from another tab have been taken in.", icon=":material/sync:")
    if autosave.problem:
        st.error(
            f"**Your changes are not being saved.** {plain(autosave.problem)} Kerbline keeps trying. "
            "Meanwhile, Export in Projects gives you all of it as a file."
        )
    if workspace.saver.is_deleted:
        with row():
            st.warning(f"This project has been deleted. It can be restored for {DELETED_DAYS} days.")
            restore = autosave.store.restore
            st.button("Restore it", on_click=workspace.report_failure, args=(restore, workspace.saver.id))
    for number, notice in enumerate(list(autosave.notices)):
        with row():
            st.warning(plain(notice.words))
            if notice.other:
                key, open_other = f"notice_{number}_other", partial(workspace.open, notice.other)
                st.button(notice.button, key=key, on_click=open_other, disabled=workspace.is_busy())
            st.button("Dismiss", key=f"notice_{number}", on_click=autosave.dismiss, args=(notice,))
    if not workspace.job and tabs.job_in_another_tab(workspace):
        _progress_in_another_tab()


@st.fragment(run_every=1)
def _progress_in_another_tab() -> None:
    if not (job := tabs.job_in_another_tab(state.workspace())):
        st.rerun()
    words = f"In another tab: {job.watch.latest.stage}. The outcome will show here too."
    st.container(border=True).progress(min(max(job.watch.latest.share or 0.0, 0.0), 1.0), plain(words))
