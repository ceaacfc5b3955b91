"""Routes: the smallest fixes when the work does not fit, and the room to spare when it does."""

import streamlit as st

from pages.session.jobs import solving
from pages.session.state import Workspace
from pages.widgets.text import plain
from solver.studies.fit import Fit, Fix
from solver.studies.options.option import Option
from solver.studies.options.origin import AppliedFix, Origin


def when_short(workspace: Workspace, result: Option) -> None:
    as_it_is, found = Fit(result.scenario, result.plan), result.workings.fit
    if as_it_is.fits or result.origin.change:
        return
    with st.container(border=True):
        if found is None:
            with st.container(horizontal=True, vertical_alignment="center"):
                left = workspace.units.weight(as_it_is.short_kg)
                st.markdown(f"**The work does not fit:** the trucks have no time for {left}.")
                _ask(workspace, result, "Find the smallest fixes")
            return
        st.markdown(f"**{plain(' '.join(found.sentences(workspace.units.weight)))}**")
        with st.container(horizontal=True, vertical_alignment="center"):
            for fix in found.fixes:
                st.button(f"See it with {plain(fix.phrase)}", on_click=_open, args=(workspace, result, fix))
            if not found.finished:
                _ask(workspace, result, "Search again")
        if found.fixes:
            proven = all(fix.proven for fix in found.fixes)
            less = (
                "Less of any of them cannot be enough."
                if proven
                else "A smaller fix was not found, but is not ruled out."
            )
            st.caption(f"Each is enough by itself, as its plan shows. {less}")


def headroom(workspace: Workspace, result: Option) -> None:
    if result.origin.change or not result.plan.shifts or not Fit(result.scenario, result.plan).fits:
        return
    if found := result.workings.fit:
        st.markdown(f"**Room to grow.** {plain(' '.join(found.sentences(workspace.units.weight)))}")
    if not (found and found.finished):
        _ask(workspace, result, "How much more could these trucks take?")


def _ask(workspace: Workspace, result: Option, label: str) -> None:
    st.button(
        label,
        icon=":material/search:",
        on_click=solving.start_fit,
        args=(workspace, result),
        disabled=not solving.can_start(workspace),
        help="Each answer is verified by a plan.",
    )


def _open(workspace: Workspace, result: Option, fix: Fix) -> None:
    origin = Origin(AppliedFix(fix.scenario, fix.kind, fix.phrase))
    workspace.project.set_view(opened=Option(fix.scenario, fix.plan, streets=result.streets, origin=origin))
