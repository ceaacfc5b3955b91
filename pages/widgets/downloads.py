"""Download buttons. Each makes its file only when it is pressed, and does not rerun the screen."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from pages.session.state import Workspace
from solver.files.writers.text import csv_text
from solver.model.errors import InputError

#: An entry that was confirmed by the click reaches the project within this time.
_ENTRY_S = 0.4
#: The longest wait for the screen to be drawn again. A browser gives up on a download after three minutes.
_LONGEST_WAIT_S = 50

FileMaker = Callable[[], str | bytes]


def button(label: str, make: FileMaker, file_name: str, mime: str | None = None, **settings: Any) -> None:
    st.download_button(
        label, make, file_name, mime, icon=":material/download:", on_click="ignore", **settings
    )


def csv_button(label: str, rows: Sequence[Sequence[Any]], file_name: str, key: str | None = None) -> None:
    """A plain button for a table on screen. The first row holds the heads."""
    st.download_button(label, lambda: csv_text(rows), file_name, key=key, on_click="ignore")


@dataclass(frozen=True)
class _DrawnButton:
    """A button as it was last drawn."""

    make: FileMaker
    entries: tuple[object, ...]
    is_final: bool  # if not, a stress test was about to change the figures


def up_to_date_button(
    workspace: Workspace, label: str, make: FileMaker, file_name: str, mime: str, **settings: Any
) -> None:
    """A button whose file has the figures that the screen shows once the user's last entry has been taken in.

    Clicking a button also confirms a field that was being typed in. The browser then asks for the file of the
    screen as it was before that entry, so the request waits for the screen to be drawn again.
    """
    drawn: dict[str, _DrawnButton] = st.session_state.setdefault("drawn_downloads", {})
    drawn[file_name] = _DrawnButton(make, _entries(workspace), not workspace.is_busy("stress"))

    def is_drawn_again() -> bool:
        return drawn[file_name].entries == _entries(workspace)

    def latest() -> str | bytes:
        time.sleep(_ENTRY_S)
        deadline = time.monotonic() + _LONGEST_WAIT_S
        while time.monotonic() < deadline and not (is_drawn_again() and drawn[file_name].is_final):
            time.sleep(0.1)
        if not is_drawn_again():
            raise InputError(f"The figures for {file_name} have changed since they were on screen.")
        return drawn[file_name].make()

    button(label, latest, file_name, mime, **settings)


def _entries(workspace: Workspace) -> tuple[object, ...]:
    project = workspace.project
    return project.scenario, project.given_title, bool(project.refusals)
