"""Small building blocks of a screen, so that rows, tables, charts and messages look the same everywhere."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.widgets.binding import key_within
from pages.widgets.text import plain


def row(**settings: Any) -> DeltaGenerator:
    """A container whose elements stand side by side, centred on one line."""
    return st.container(horizontal=True, vertical_alignment="center", **settings)


def segments(label: str, options: Sequence[str], key: str, in_words: Callable[[str], str] = str) -> str:
    """A strip of buttons of which one is always chosen, at first the first. The label is not shown."""
    picked = st.segmented_control(
        label,
        options,
        format_func=in_words,
        key=key_within(key, options, options[0]),
        required=True,
        label_visibility="collapsed",
        persist_state="session",
    )
    return picked or options[0]


def table(rows: Any, heads: Sequence[str] = (), **settings: Any) -> None:
    """Show anything that `st.dataframe` takes or, with `heads`, rows of bare cells."""
    if heads:
        rows = [dict(zip(heads, cells, strict=True)) for cells in rows]
    st.dataframe(rows, hide_index=True, **settings)


def number_formats(formats: Mapping[Any, str]) -> dict[str, Any]:
    """A table's `column_config`, from a printf format for each column of numbers."""
    return {head: st.column_config.NumberColumn(format=form) for head, form in formats.items()}


def chart(figure: go.Figure, description: str, **settings: Any) -> None:
    """Show a figure without Plotly's toolbar. `description` is for screen readers."""
    st.plotly_chart(figure, config={"displayModeBar": False}, alt=description, **settings)


def metrics(figures: Mapping[str, str]) -> None:
    """Show large figures side by side, each under its label."""
    for column, (label, value) in zip(st.columns(len(figures)), figures.items(), strict=True):
        column.metric(label, value)


def captions(notes: Iterable[str]) -> None:
    for note in notes:
        st.caption(plain(note))


def error(problem: Exception | str) -> None:
    st.error(plain(str(problem)))
