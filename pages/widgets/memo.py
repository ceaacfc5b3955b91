"""Cache the result of a slow call across Streamlit's reruns of a screen, until its inputs change."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from solver.model.errors import InputError

T = TypeVar("T")


def remembered(slot: str, inputs: Any, work: Callable[[], T], spinner: str = "Reading the file") -> T:
    """Return `work()`, which is called again only when `inputs` change. An InputError is remembered too."""
    key = f"{slot}_remembered"
    if key not in st.session_state or st.session_state[key][0] != inputs:
        try:
            with st.spinner(spinner):
                outcome: T | InputError = work()
        except InputError as error:
            outcome = error
        st.session_state[key] = inputs, outcome
    _, outcome = st.session_state[key]
    if isinstance(outcome, InputError):
        raise outcome.with_traceback(None)
    return outcome
