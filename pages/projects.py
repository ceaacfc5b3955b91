"""The Projects screen: open, rename, copy, delete, restore, export and import projects."""

from functools import partial

import streamlit as st

from pages.session import opening, records, state, visitors
from pages.session.autosave import Notice
from pages.session.state import Workspace
from pages.widgets.blocks import row
from pages.widgets.shell import header, navigation
from pages.widgets.text import plain
from solver.projects import ProjectSaver, export_project, import_project
from solver.projects.archive import SUFFIX
from solver.projects.store import DELETED_DAYS, MOST_NAME_LETTERS, ProjectListing


def render() -> None:
    workspace = state.workspace()
    header.show("Projects", header.NextStep("Start with another town", lambda: workspace.go("town")))
    main, side = st.columns([5, 2], gap="medium")
    with main:
        _list(workspace)
    with side:
        label, take = f"Import a project ({SUFFIX})", partial(workspace.report_failure, _import, workspace)
        st.file_uploader(label, key="project_file", on_change=take, disabled=workspace.is_busy())
        st.caption(
            "A project holds its streets, edits, set-up, plans and studies. It saves itself at every change."
        )
        if visitors.is_by_browser():
            st.warning("Only this browser can see these projects. Export them before you clear its cookies.")
        elif workspace.autosave.problem:
            _export(workspace, None)


def _list(workspace: Workspace) -> None:
    entries = workspace.autosave.store.entries()
    restore = partial(workspace.report_failure, workspace.autosave.store.restore)
    deleted = [entry for entry in entries if entry.deleted]
    if last := next((one for one in deleted if one.id == st.session_state.get("just_deleted")), None):
        with row():
            st.info(f"Deleted: {plain(last.name)}")
            st.button("Undo the deletion", icon=":material/undo:", on_click=restore, args=(last.id,))
    if len(deleted) == len(entries):
        st.info("There are no projects yet. One is made as soon as you change or plan something.")
    for entry in entries:
        if not entry.deleted:
            _project_row(workspace, entry)
    if deleted:
        with st.expander(f"Deleted projects, kept for {DELETED_DAYS} days"):
            for entry in deleted:
                with row():
                    st.markdown(plain(f"{entry.name}: {entry.summary}"))
                    st.button("Restore", key=f"restore_{entry.id}", on_click=restore, args=(entry.id,))


def _project_row(workspace: Workspace, entry: ProjectListing) -> None:
    store, safely = workspace.autosave.store, workspace.report_failure
    is_open, is_busy = entry.id == workspace.saver.id, workspace.is_busy()
    with row(border=True):
        with st.container(gap=None):
            st.markdown(f"**{plain(entry.name)}**{' :green-badge[Open]' if is_open else ''}")
            st.caption(plain(f"{entry.summary}. Saved {entry.saved:%d %b %Y, %H:%M}"))
        if not is_open:
            open_it = partial(_open, workspace, entry)
            st.button("Open", key=f"open_{entry.id}", on_click=open_it, disabled=is_busy)
        with st.popover("Rename"), st.form(f"rename_{entry.id}", border=False):
            key = f"name_{entry.id}"
            st.text_input("Name", entry.name, max_chars=MOST_NAME_LETTERS, key=key)
            rename = partial(safely, store.rename, entry.id)
            st.form_submit_button("Save the name", on_click=lambda: rename(st.session_state[key]))
        st.button("Copy", key=f"copy_{entry.id}", on_click=safely, args=(store.copy, entry.id))
        _export(workspace, entry)
        delete = partial(safely, _delete, workspace, entry)
        st.button("Delete", key=f"delete_{entry.id}", on_click=delete, disabled=is_open and is_busy)


def _export(workspace: Workspace, entry: ProjectListing | None) -> None:
    """Draw the Export button. The open project is exported as it is on screen, even if the disk refuses it."""
    project, store = workspace.project, workspace.autosave.store
    name, is_open = entry.name if entry else project.town.name, not entry or entry.id == workspace.saver.id

    def content() -> bytes:
        if entry and not is_open:
            return export_project(ProjectSaver(store, entry.id).load().record, name)
        return export_project(records.record_of(project), name)

    stem = "".join(letter if letter.isalnum() or letter in " -" else "_" for letter in name)
    key = f"export_{entry.id if entry else ''}"
    st.download_button("Export", content, stem + SUFFIX, key=key, on_click="ignore")


def _open(workspace: Workspace, entry: ProjectListing) -> None:
    with st.spinner("Opening the project"):
        workspace.open(entry.id)
    if not workspace.failure:
        workspace.go("routes" if workspace.project.shown else "set_up")


def _delete(workspace: Workspace, entry: ProjectListing) -> None:
    autosave = workspace.autosave
    with workspace.project.lock:
        workspace.save()
        autosave.store.delete(entry.id)
        if entry.id == workspace.saver.id:
            workspace.project, workspace.previous = opening.project_or_example(autosave), None
    st.session_state.just_deleted = entry.id


def _import(workspace: Workspace) -> None:
    if not (file := st.session_state.project_file):
        return
    autosave = workspace.autosave
    with st.spinner("Checking the project"):
        name, opened = import_project(file.getvalue(), file.name)
    workspace.switch(autosave.adopt(opened, ProjectSaver(autosave.store, name=name)))
    autosave.save_even_if_untouched(workspace.project)
    autosave.notices.append(Notice(f'"{name:.80}" has been imported, and is open.'))


if __name__ == "__main__":
    navigation.main()
