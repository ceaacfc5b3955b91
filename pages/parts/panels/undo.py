"""The Undo and Redo buttons."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from pages.parts.text import plain


def show(
    done: Sequence[Any], undone: Sequence[Any], step: Callable[[bool], None], *, busy: bool = False
) -> None:
    """Each entry has a `label`. `step` is told whether to go back."""
    with st.container(horizontal=True):
        for word, stack in (("Undo", done), ("Redo", undone)):
            st.button(
                f"{word}: {plain(stack[-1].label)}" if stack else word,
                key=word,
                icon=f":material/{word.lower()}:",
                on_click=step,
                args=(word == "Undo",),
                disabled=busy or not stack,
            )
