"""Download buttons whose file is made from what the screen shows once the user's last entry has been taken in.

Clicking a button also confirms a field that was being typed in. The browser then asks for the file of the screen
as it was before that entry, so the request waits for the screen to be drawn again, and takes the file from there.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from pages.session.state import Workspace
from solver.model.errors import InputError

#: An entry that was confirmed by the click reaches the project within this time.
_ENTRY_S = 0.4
#: The screen is waited for so long. A browser gives up on a download after three minutes.
_PATIENCE_S = 50


@dataclass(frozen=True)
class _Drawn:
    """A button as it was last drawn."""

    make: Callable[[], str | bytes]
    entries: tuple[object, ...]
    is_final: bool  # if not, a stress test was about to change the figures


def up_to_date_button(
    workspace: Workspace, label: str, make: Callable[[], str | bytes], name: str, kind: str, **settings: Any
) -> None:
    """`name` is the file's, and `kind` its media type."""
    drawn: dict[str, _Drawn] = st.session_state.setdefault("drawn_downloads", {})
    drawn[name] = _Drawn(make, _entries(workspace), not workspace.is_busy("stress"))

    def is_drawn_again() -> bool:
        return drawn[name].entries == _entries(workspace)

    def latest() -> str | bytes:
        time.sleep(_ENTRY_S)
        deadline = time.monotonic() + _PATIENCE_S
        while time.monotonic() < deadline and not (is_drawn_again() and drawn[name].is_final):
            time.sleep(0.1)
        if not is_drawn_again():
            raise InputError(f"The figures for {name} have changed since they were on screen.")
        return drawn[name].make()

    st.download_button(label, latest, name, kind, icon=":material/download:", on_click="ignore", **settings)


def _entries(workspace: Workspace) -> tuple[object, ...]:
    project = workspace.project
    return project.scenario, project.given_title, bool(project.refusals)
