"""The "Earlier sweeps" menu of What-if: open, name or delete the project's sweeps, or import one from a file."""

from functools import partial
from itertools import chain

import streamlit as st

from pages.session.jobs import sweep_import
from pages.session.saved_sweep import SavedSweep
from pages.session.state import Workspace
from pages.widgets.binding import bind_widget
from pages.widgets.blocks import row
from pages.widgets.text import counted, plain
from pages.widgets.what_if import axes, sweep_values
from solver.files.kept import KeptSweep, kept_sweeps
from solver.model.text import words
from solver.studies.differences import differences
from solver.studies.options.origin import Subject

_OPENED = "sweep_opened"
_MOST_NAMED = 6


def on_screen(workspace: Workspace, varied: Subject) -> SavedSweep | None:
    """The sweep to show of those that vary this: the one opened, else the latest up to date, else the latest."""
    project = workspace.project
    studies = [study for study in reversed(project.studies) if study.subject == varied]
    opened = [study for study in studies if study.key == st.session_state.get(_OPENED)]
    current = (study for study in studies if project.is_study_current(study))
    return next(chain(opened, current, studies), None)


def show_the_latest() -> None:
    st.session_state[_OPENED] = ""


def show(workspace: Workspace) -> None:
    project, outside = workspace.project, kept_sweeps(workspace.project.town.streets, workspace.home)
    if not (project.studies or outside):
        return
    with st.popover("Earlier sweeps", icon=":material/history:", disabled=workspace.is_busy()):
        if not project.studies:
            st.caption("This project has no sweep yet.")
        for study in reversed(project.studies):
            _project_sweep_row(workspace, study)
        if outside:
            title = f"Files outside the project, made on this map: {len(outside):,}"
            with st.expander(title, type="compact"):
                st.caption("These files were kept on this computer by an earlier Kerbline, or by a program.")
                for kept in outside:
                    _file_row(workspace, kept)


def offer_its_set_up(workspace: Workspace, study: SavedSweep) -> None:
    """Say how an outdated sweep's set-up differs, with the button that brings that set-up back."""
    project = workspace.project
    if study.options[0].streets is not project.town.streets:
        st.caption("It was run on an earlier map of the town.")
        return
    different = differences(project.scenario, project.set_up_of(study))
    changes = [f"{label} from {now} to {then}" for label, now, then in different]
    if len(changes) > _MOST_NAMED:
        changes[_MOST_NAMED - 1 :] = [words.count(len(changes) - _MOST_NAMED + 1, "other input")]
    with row():
        go_back = partial(project.go_back_to, study)
        st.button("Go back to its set-up", on_click=go_back, disabled=workspace.is_busy())
        if changes:
            st.caption(plain(f"That changes: {'; '.join(changes)}."))


def _project_sweep_row(workspace: Workspace, study: SavedSweep) -> None:
    project, title = workspace.project, sweep_values.saved_title(study, workspace.units)
    facts = [counted(len(study.options), "plan")]
    if study.made:
        facts.insert(0, f"{study.made:%d %b %Y, %H:%M}")
    if not study.sweep.finished:
        facts.append("stopped early")
    if not project.is_study_current(study):
        facts.append("for another set-up")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        binding = bind_widget(f"name of {study.key}", title, partial(project.rename_study, study))
        st.text_input(plain(", ".join(facts)), title, max_chars=80, width=320, **binding)
        st.button("Open", key=f"open {study.key}", on_click=_open, args=(study,))
        delete = partial(project.delete_study, study, title)
        hint = plain(f"Deletes {title} and its plans. Undo brings them back.")
        st.button("Delete", key=f"delete {study.key}", help=hint, on_click=delete)


def _file_row(workspace: Workspace, kept: KeptSweep) -> None:
    stopped = "" if kept.outline.finished else ", stopped early"
    facts = f"{sweep_values.title(kept.outline.kinds)}, {counted(kept.points, 'plan')}{stopped}"
    town = f"{kept.outline.scenario.name}. " if kept.outline.scenario.name else ""
    st.markdown(plain(f"{town}{kept.saved:%d %b %Y, %H:%M}: {facts}"))
    with row():
        if sweep_import.is_imported(workspace.project, kept):
            st.caption("This project has it already.", width="content")
        else:
            add = partial(_add, workspace, kept)
            st.button("Add to this project", key=f"add {kept.path.stem}", on_click=add)
        if st.checkbox("Delete the file", key=f"unwanted {kept.path.stem}"):
            erase = partial(workspace.attempt, sweep_import.erase, kept)
            st.button("Delete it for good", key=f"erase {kept.path.stem}", on_click=erase)


def _open(study: SavedSweep) -> None:
    st.session_state[_OPENED] = study.key
    axes.select(study.kinds)


def _add(workspace: Workspace, kept: KeptSweep) -> None:
    sweep_import.start_adding(workspace, kept)
    _open(SavedSweep(kept.outline, kept.saved))
