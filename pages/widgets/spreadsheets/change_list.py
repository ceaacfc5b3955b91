"""What an upload, or the removal of an import, would change. What goes is told first."""

from collections.abc import Sequence

import streamlit as st

from pages.widgets.text import plain
from solver.files.spreadsheets.changes import SetUpChange, sentences
from solver.files.writers.text import csv_text

_MOST_LINES, _MOST_ROWS = 12, 2000
_HEADS = ("Change", "Where", "What", "Now", "Origin", "Then")


def removals(changes: Sequence[SetUpChange]) -> list[str]:
    """Warn of what is removed. Returns the sentences, so that the caller need not repeat them."""
    lines = sentences([change for change in changes if change.kind == "Removed"])
    if lines:
        st.warning(f"**What will go**\n\n{as_list(lines)}")
    return lines


def as_list(lines: Sequence[str]) -> str:
    more = [f"And {len(lines) - _MOST_LINES:,} more."] if len(lines) > _MOST_LINES else []
    return "\n".join(f"- {plain(line)}" for line in (*lines[:_MOST_LINES], *more))


def table(changes: Sequence[SetUpChange], key: str) -> None:
    """Every change by itself, where there are too many for the sentences to name each."""
    if len(changes) <= _MOST_LINES and len(sentences(changes)) == len(changes):
        return
    rows = [(one.kind, one.where, one.what, one.before, one.origin, one.after) for one in changes]
    with st.expander(f"Every change: {len(rows):,}"):
        st.dataframe([dict(zip(_HEADS, row, strict=True)) for row in rows[:_MOST_ROWS]], hide_index=True)
        if len(rows) > _MOST_ROWS:
            st.caption(f"These are the first {_MOST_ROWS:,}. The download has them all.")
        st.download_button(
            "Download the changes",
            lambda: csv_text([_HEADS, *rows]),
            "changes.csv",
            key=key,
            on_click="ignore",
        )
