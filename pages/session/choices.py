"""Store what was picked on the screens with the project, so that it opens as it was left."""

import re
import weakref
from typing import Any

import streamlit as st

from pages.session.jobs.solving import EFFORTS
from pages.session.state import Workspace
from solver.model.units import METRIC, SYSTEMS

#: Patterns for the session's keys that are stored: of answered doubts, and of widgets that fall back on their
#: usual value if the stored one is not on offer. Renaming such a key loses the user's choice.
SESSION_KEYS = ("sweep_.+", "confirmed_.+", "compare_Before", "compare_After", "colouring", "heat_measure")
_is_stored = re.compile("|".join(SESSION_KEYS), re.DOTALL).fullmatch
#: The workspace's options, which are stored only where they differ from these.
USUAL_OPTIONS = {"units": METRIC.name, "effort": "Normal", "tiles": False}


def restore_options(workspace: Workspace) -> None:
    """Give a new tab the project's units, effort and background map. An open tab keeps its own."""
    stored: dict[str, Any] = {**USUAL_OPTIONS, **workspace.project.choices}
    workspace.units = SYSTEMS.get(str(stored["units"]), METRIC)
    workspace.effort = stored["effort"] if str(stored["effort"]) in EFFORTS else workspace.effort
    workspace.tiles = stored["tiles"] is True


def synchronise(workspace: Workspace) -> None:
    """Copy the choices to the widgets when the project is first shown in this tab, and afterwards from them."""
    session, project = st.session_state, workspace.project
    if "choices_of" not in session or session.choices_of() is not project:
        session.choices_of = weakref.ref(project)
        session.update({key: value for key, value in project.choices.items() if _is_stored(key)})
    options = {"units": workspace.units.name, "effort": workspace.effort, "tiles": workspace.tiles}
    picked = {key: session[key] for key in map(str, session) if _is_stored(key)}
    stored = {
        **{key: value for key, value in options.items() if value != USUAL_OPTIONS[key]},
        # A button's state is True or False, and cannot be set.
        **{key: value for key, value in sorted(picked.items()) if type(value) in (str, int, list)},
    }
    project.set_view(choices=stored)
