"""Routes: the smallest fixes when the work does not fit, and the room to spare when it does."""

import streamlit as st

from pages.parts.text import plain
from pages.session import solving
from pages.session.changes import Change
from pages.session.results import Result
from pages.session.state import Workspace
from solver.studies.fit import Fit, Fix


def when_short(workspace: Workspace, result: Result) -> None:
    as_it_is = Fit(result.scenario, result.plan)
    if as_it_is.fits or result.change:
        return
    with st.container(border=True):
        if result.fit is None:
            with st.container(horizontal=True, vertical_alignment="center"):
                left = workspace.units.weight(as_it_is.short_kg)
                st.markdown(f"**The work does not fit:** the trucks have no time for {left}.")
                _ask(workspace, result, "Find the smallest fixes")
            return
        st.markdown(f"**{plain(' '.join(result.fit.sentences(workspace.units.weight)))}**")
        with st.container(horizontal=True, vertical_alignment="center"):
            for fix in result.fit.fixes:
                st.button(f"See it with {plain(fix.phrase)}", on_click=_open, args=(workspace, result, fix))
            if not result.fit.finished:
                _ask(workspace, result, "Search again")
        if result.fit.fixes:
            proven = all(fix.proven for fix in result.fit.fixes)
            less = (
                "Less of any of them cannot be enough."
                if proven
                else "A smaller fix was not found, but is not ruled out."
            )
            st.caption(f"Each is enough by itself, as its plan shows. {less}")


def headroom(workspace: Workspace, result: Result) -> None:
    if result.change or not result.plan.shifts or not Fit(result.scenario, result.plan).fits:
        return
    if result.fit:
        st.markdown(f"**Room to grow.** {plain(' '.join(result.fit.sentences(workspace.units.weight)))}")
    if not (result.fit and result.fit.finished):
        _ask(workspace, result, "How much more could these trucks take?")


def _ask(workspace: Workspace, result: Result, label: str) -> None:
    st.button(
        label,
        icon=":material/search:",
        on_click=solving.start_fit,
        args=(workspace, result),
        disabled=not solving.can_start(workspace),
        help="Each answer is verified by a plan.",
    )


def _open(workspace: Workspace, result: Result, fix: Fix) -> None:
    workspace.project.set_view(opened=Result(fix.scenario, result.streets, fix.plan, Change.of_fix(fix)))
