"""Start the stress test of any plan that lacks one, since every yearly cost on screen includes heavy and slow days."""

from collections.abc import Iterable

import streamlit as st

from pages.session.jobs import solving
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import blocks
from solver.studies.options.option import Option
from solver.studies.options.workings import stress_settings

_MEANWHILE = "Costs are for average days until the stress test has added heavy and slow ones."


def ensure(workspace: Workspace, options: Iterable[Option], meanwhile: str = _MEANWHILE) -> bool:
    """Start the tests that these options lack, or offer to if they were stopped. Returns whether all have one."""
    if not (untested := [option for option in options if not option.stress]):
        return True
    can_run = solving.can_start(workspace)
    if can_run and any(stress_settings(one.scenario) not in one.workings.started for one in untested):
        solving.start_tests(workspace, untested)
        st.rerun()
    with blocks.row():
        st.info(meanwhile)
        if can_run:
            st.button("Run the stress test", on_click=solving.start_tests, args=(workspace, untested))
    return False


def with_baseline(project: Project, option: Option) -> list[Option]:
    """A plan at today's prices, if it is up to date, and the pinned baseline that it is set against."""
    if not (priced := project.priced(option)):
        return []
    return [priced, project.baseline.version()] if project.baseline else [priced]
