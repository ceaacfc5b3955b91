"""What was picked on the screens is kept with the project, so that it opens as it was left."""

import re
import weakref
from typing import Any

import streamlit as st

from pages.session.jobs.solving import EFFORTS
from pages.session.state import Workspace
from solver.model.units import METRIC, SYSTEMS

#: Keys of widgets that fall back on their usual value if the kept one is not on offer, and of answered doubts.
_KEPT = re.compile(r"sweep_.+|confirmed_.+|compare_(Before|After)|colouring|heat_measure", re.DOTALL)
_USUAL = {"units": METRIC.name, "effort": "Normal", "tiles": False}


def restore_options(workspace: Workspace) -> None:
    """Only for a new tab: an open one keeps its options from project to project."""
    kept: dict[str, Any] = {**_USUAL, **workspace.project.choices}
    workspace.units = SYSTEMS.get(str(kept["units"]), METRIC)
    workspace.effort = kept["effort"] if str(kept["effort"]) in EFFORTS else workspace.effort
    workspace.tiles = kept["tiles"] is True


def synchronise(workspace: Workspace) -> None:
    """From the project to the widgets when it is first shown in this tab, and after that the other way."""
    session, project = st.session_state, workspace.project
    if "choices_of" not in session or session.choices_of() is not project:
        session.choices_of = weakref.ref(project)
        session.update({key: value for key, value in project.choices.items() if _KEPT.fullmatch(key)})
    options = {"units": workspace.units.name, "effort": workspace.effort, "tiles": workspace.tiles}
    picked = {key: session[key] for key in map(str, session) if _KEPT.fullmatch(key)}
    kept = {
        **{key: value for key, value in options.items() if value != _USUAL[key]},
        # A button's state is True or False, and cannot be set.
        **{key: value for key, value in sorted(picked.items()) if type(value) in (str, int, list)},
    }
    project.set_view(choices=kept)
