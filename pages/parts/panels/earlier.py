"""What-if: the sweeps of this town that are kept on disk, and bringing one back with its set-up."""

from dataclasses import replace

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.parts import naming
from pages.parts.panels import axes
from pages.parts.text import count, plain
from pages.session import solving
from pages.session.results import Study
from pages.session.state import Workspace
from solver.files.kept import Kept, kept_sweeps, read_sweep
from solver.model.work import Progress, Watch

_MOST_LISTED = 10


def show(workspace: Workspace) -> None:
    if not (kept := kept_sweeps(workspace.project.town.streets, workspace.home)[:_MOST_LISTED]):
        return
    with st.popover("Earlier sweeps", icon=":material/history:", disabled=workspace.is_busy()):
        st.caption("Opening one also brings back the set-up and the prices that it was run with.")
        for one in kept:
            stopped = "" if one.outline.finished else ", stopped early"
            what = f"{naming.title(one.outline.kinds)}, {count(one.points, 'plan')}{stopped}"
            st.button(
                plain(f"{one.saved:%d %b %Y, %H:%M}: {what}"),
                key=f"kept_{one.path.stem}",
                type="tertiary",
                on_click=_open,
                args=(workspace, one),
            )


def _open(workspace: Workspace, kept: Kept) -> None:
    streets = workspace.project.town.streets

    def work(watch: Watch) -> Study:
        watch.report(Progress("Checking the plans again"))
        study = Study(read_sweep(kept.path, streets), streets)
        solving.replay_study(study, watch)
        return study

    def keep(study: Study) -> None:
        old, scenario = workspace.project, study.sweep.scenario
        if old.scenario != scenario:
            # A copy, so that Town can offer the way back to the set-up that this one replaces.
            workspace.switch(
                replace(
                    old,
                    scenario=scenario,
                    refusals={},
                    choices={},
                )
            )
        workspace.project.take(study)
        if get_script_run_ctx(suppress_warning=True):  # none if the tab was closed meanwhile
            axes.select(study.kinds)

    workspace.start("kept", work, keep, "opening the sweep")
