"""The Undo and Redo buttons at the top of every screen."""

from functools import partial

import streamlit as st

from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets.text import plain, shortened


def buttons(workspace: Workspace) -> None:
    """Draw both buttons, once there is something to undo or redo. Undo names its step."""
    project = workspace.project
    done, undone = (steps[-1] if steps else None for steps in (project.history.done, project.history.undone))
    # Always there, so that what follows it on the page keeps its place.
    with st.container(horizontal=True, width="content", gap="small", key="undo_and_redo"):
        if not (done or undone):
            return
        is_under_way = bool(done and workspace.job and done.work is workspace.job.watch)
        label = f"Undo: {plain(shortened(done.label, most_letters=24))}" if done else "Undo"
        undo = partial(_undo_or_redo, workspace, project, back=True)
        redo = partial(_undo_or_redo, workspace, project, back=False)
        button = partial(st.button, type="tertiary")
        button(label, key="undo", icon=":material/undo:", on_click=undo, disabled=not done or is_under_way)
        button("Redo", key="redo", icon=":material/redo:", on_click=redo, disabled=not undone)


def _undo_or_redo(workspace: Workspace, project: Project, back: bool) -> None:
    steps = project.history.done if back else project.history.undone
    if steps:
        label = steps[-1].label
        workspace.attempt(project.undo if back else project.redo)
        if not workspace.failure:
            st.toast(f"{'Undone' if back else 'Redone'}: {plain(label)}")
