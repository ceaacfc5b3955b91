"""Warnings beside fields whose values contradict each other."""

from functools import partial
from hashlib import sha256

import streamlit as st

from pages.session.state import Workspace
from pages.widgets.text import plain
from solver.model.contradictions import Contradiction, contradictions
from solver.model.descriptions import Address


def show(workspace: Workspace, *within: Address) -> None:
    """Show the open doubts about the values at or beneath these addresses, each with buttons to answer it."""
    # Always there, so that the fields after it keep their places, and the focus.
    with st.container():
        for doubt, key in unanswered(workspace):
            if not any(doubt.address[: len(at)] == at for at in within):
                continue
            st.warning(plain(doubt.words))
            with st.container(horizontal=True):
                if doubt.likely is not None:
                    mend = partial(workspace.project.enter, doubt.address, doubt.likely, doubt.likely_words)
                    st.button(plain(doubt.likely_words), key=f"mend_{key}", on_click=mend)
                confirm = partial(st.session_state.update, {key: 1})
                st.button(doubt.as_it_is_words, key=f"confirm_{key}", on_click=confirm)


def unanswered(workspace: Workspace) -> list[tuple[Contradiction, str]]:
    """The doubts that the user has not dismissed, each with the session key that would record a dismissal."""
    scenario = workspace.project.scenario
    # The keys come from the metric wording, so that an answer outlasts a change of units.
    keys = (f"confirmed_{sha256(repr(one).encode()).hexdigest()[:12]}" for one in contradictions(scenario))
    worded = contradictions(scenario, workspace.units.load.show)
    return [(doubt, key) for doubt, key in zip(worded, keys, strict=True) if key not in st.session_state]
