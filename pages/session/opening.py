"""Choose the project that a browser tab shows: the one in its address, else the latest, else the example."""

import streamlit as st

from pages import streamlit_internals
from pages.session import choices, examples, tabs, visitors
from pages.session.autosave import Autosave, Notice
from pages.session.project import Project
from pages.session.state import Workspace
from solver.model.errors import InputError
from solver.projects import ProjectStore

#: In the address, before the id of a project that is on disk, or of an example that nobody has changed yet.
_SAVED, _UNSAVED = "project", "new"


def attach() -> None:
    """Give this browser tab its workspace. An InputError says why it can have none."""
    session, session_id = st.session_state, streamlit_internals.session_id()
    # A browser that was asleep may find that another tab has taken its workspace over.
    if "workspace" in session and ("tab" not in session or session.tab.session == session_id):
        return
    store = ProjectStore(visitors.home())
    saved, unsaved = (st.query_params.get(key, "") for key in (_SAVED, _UNSAVED))
    wanted = saved or unsaved or _latest_project_id(store)
    if not (tab := tabs.take_over(store.home, wanted, session_id)):
        autosave = Autosave(store)
        if saved and not store.entry(saved):
            whose = " Each visitor's projects are private here." if visitors.is_private() else ""
            autosave.notices.append(Notice(f"The project in that address is not among yours.{whose}"))
            wanted = _latest_project_id(store)
        with st.spinner("Opening your project" if store.entry(wanted) else "Opening the example town"):
            workspace = Workspace(project_or_example(autosave, wanted), autosave=autosave)
            choices.restore_options(workspace)
            store.erase_expired()
        tab = tabs.add(workspace, session_id)
    session.tab, session.workspace = tab, tab.workspace


def show_in_address(workspace: Workspace) -> None:
    """Put the project's id in the browser's address, which Streamlit clears at each change of screen."""
    saver = workspace.saver
    key, other = (_SAVED, _UNSAVED) if saver.version else (_UNSAVED, _SAVED)
    if st.query_params.get(key) != saver.id:
        rest = {name: value for name, value in st.query_params.items() if name != other}
        st.query_params.from_dict(rest | {key: saver.id})
    if "tab" in st.session_state:
        st.session_state.tab.address = saver.id


def project_or_example(autosave: Autosave, project_id: str | None = None) -> Project:
    """Open that project, or the latest. If there is none, or it cannot be opened, open the example."""
    project_id = _latest_project_id(autosave.store) if project_id is None else project_id
    if autosave.store.entry(project_id):
        try:
            return autosave.open(project_id)
        except InputError as error:
            autosave.notices.append(Notice(f"{error} This is the example town instead."))
    project = examples.open_example(next(iter(examples.EXAMPLES)))
    autosave.defer_first_save(project)
    return project


def _latest_project_id(store: ProjectStore) -> str:
    return next((entry.id for entry in store.entries() if not entry.deleted), "")
