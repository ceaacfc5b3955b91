"""Show the smallest changes that let the trucks do all the work or, if they can already, how much more would fit."""

import streamlit as st

from pages.session.jobs import solving
from pages.session.state import Workspace
from pages.widgets import blocks
from pages.widgets.text import plain
from solver.studies.fit import Fit, Fix
from solver.studies.options.option import Option
from solver.studies.options.origin import AppliedFix, Origin


def when_short(workspace: Workspace, option: Option) -> None:
    """If the trucks have no time for some waste, offer to search for fixes, or show those that were found."""
    as_planned, fit = Fit(option.scenario, option.plan), option.workings.fit
    if as_planned.fits or option.origin.change:
        return
    with st.container(border=True):
        if fit is None:
            with blocks.row():
                left = workspace.units.weight(as_planned.short_kg)
                st.markdown(f"**The work does not fit:** the trucks have no time for {left}.")
                _search_button(workspace, option, "Find the smallest fixes")
            return
        st.markdown(f"**{plain(' '.join(fit.sentences(workspace.units.weight)))}**")
        with blocks.row():
            for fix in fit.fixes:
                st.button(f"See it with {plain(fix.phrase)}", on_click=_open, args=(workspace, option, fix))
            if not fit.finished:
                _search_button(workspace, option, "Search again")
        if fit.fixes:
            smaller = "A smaller fix was not found, but is not ruled out."
            if all(fix.proven for fix in fit.fixes):
                smaller = "Less of any of them cannot be enough."
            st.caption(f"Each is enough by itself, as its plan shows. {smaller}")


def headroom(workspace: Workspace, option: Option) -> None:
    """If the work fits, show how much more the same trucks could take, or offer to find out."""
    if option.origin.change or not option.plan.shifts or not Fit(option.scenario, option.plan).fits:
        return
    if fit := option.workings.fit:
        st.markdown(f"**Room to grow.** {plain(' '.join(fit.sentences(workspace.units.weight)))}")
    if not (fit and fit.finished):
        _search_button(workspace, option, "How much more could these trucks take?")


def _search_button(workspace: Workspace, option: Option, label: str) -> None:
    st.button(
        label,
        icon=":material/search:",
        on_click=solving.start_fit,
        args=(workspace, option),
        disabled=not solving.can_start(workspace),
        help="Each answer is verified by a plan.",
    )


def _open(workspace: Workspace, option: Option, fix: Fix) -> None:
    origin = Origin(AppliedFix(fix.scenario, fix.kind, fix.phrase))
    workspace.project.set_view(opened=Option(fix.scenario, fix.plan, streets=option.streets, origin=origin))
