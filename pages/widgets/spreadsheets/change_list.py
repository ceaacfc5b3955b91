"""List what an upload, or the removal of an import, would change. Removals come first."""

from collections.abc import Sequence

import streamlit as st

from pages.widgets import blocks, downloads
from pages.widgets.text import bullets
from solver.files.spreadsheets.changes import SetUpChange, sentences

_MOST_LINES = 12
_MOST_ROWS = 2000
_HEADS = ("Change", "Where", "What", "Now", "Origin", "Then")


def warn_of_removals(changes: Sequence[SetUpChange]) -> list[str]:
    """Warn of what is removed. Returns the sentences, so that the caller need not repeat them."""
    lines = sentences([change for change in changes if change.kind == "Removed"])
    if lines:
        st.warning(f"**What will go**\n\n{as_list(lines)}")
    return lines


def as_list(lines: Sequence[str]) -> str:
    """A Markdown list, cut short if it is long."""
    more = [f"And {len(lines) - _MOST_LINES:,} more."] if len(lines) > _MOST_LINES else []
    return bullets([*lines[:_MOST_LINES], *more])


def table(changes: Sequence[SetUpChange], key: str) -> None:
    """List every change by itself, if there are too many for the sentences to name each."""
    if len(changes) <= _MOST_LINES and len(sentences(changes)) == len(changes):
        return
    rows = [(one.kind, one.where, one.what, one.before, one.origin, one.after) for one in changes]
    with st.expander(f"Every change: {len(rows):,}"):
        blocks.table(rows[:_MOST_ROWS], _HEADS)
        if len(rows) > _MOST_ROWS:
            st.caption(f"These are the first {_MOST_ROWS:,}. The download has them all.")
        downloads.csv_button("Download the changes", [_HEADS, *rows], "changes.csv", key)
