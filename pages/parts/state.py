"""Everything that one browser tab holds. Widgets only mirror it, so a page switch loses nothing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from pages.parts import examples
from pages.parts.jobs import Job, Kind
from pages.parts.project import Project
from pages.parts.results import SHIFT_LENGTH, Subject
from pages.parts.units import METRIC, Units
from solver.model.errors import InputError
from solver.model.work import Watch
from solver.streets.area import Area


@dataclass(eq=False)
class Workspace:
    project: Project
    previous: Project | None = None  # the town before this one, so that a switch can be taken back
    units: Units = METRIC
    tiles: bool = False
    effort: str = "Normal"
    job: Job | None = None  # one at a time: two searches would each get half the computer
    failure: str = ""  # of the last job or click
    matches: list[Area] = field(default_factory=list)  # of the last search for a place
    presented: Subject = SHIFT_LENGTH  # the sweep that the council is shown
    next_page: str | None = None

    def start(self, kind: Kind, work: Callable[[Watch], Any], keep: Callable[[Any], None]) -> None:
        if self.job is None:
            self.failure = ""
            self.job = Job(kind, work, keep)

    def collect(self) -> None:
        """Take in the job's outcome once it is over."""
        if self.job and self.job.wait():
            job, self.job = self.job, None
            self.failure = job.finish()

    def is_busy(self, kind: Kind | None = None) -> bool:
        return self.job is not None and kind in (None, self.job.kind)

    def switch(self, project: Project) -> None:
        self.previous, self.project = self.project, project
        self.matches, self.failure = [], ""

    def add(self, table: str, row: dict[str, Any]) -> None:
        """Add a row to the scenario, or say why not."""
        try:
            self.project.add(table, row)
        except InputError as error:
            self.failure = f"That could not be added. {error}"
        else:
            self.failure = ""

    def go(self, page: str) -> None:
        """Open a screen, named as its file is, on this run."""
        self.next_page = page


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        with st.spinner("Opening the example town"):
            st.session_state.workspace = Workspace(examples.open_example(next(iter(examples.EXAMPLES))))
    return st.session_state.workspace
