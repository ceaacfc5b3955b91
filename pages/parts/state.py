"""Everything that one browser tab holds. Widgets only mirror it, so a page switch loses nothing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from pages.parts.autosave import Autosave
from pages.parts.jobs import Job, Kind, SideJob
from pages.parts.project import Project
from pages.parts.units import METRIC, Units
from solver.files.projects import Saver
from solver.files.projects.running import Mark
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
    method: str = "search"
    job: Job | None = None  # one at a time: two searches would each get half the computer
    side_job: SideJob | None = None  # runs only while there is no `job`
    failure: str = ""  # of the last job or click
    matches: list[Area] = field(default_factory=list)  # of the last search for a place
    next_page: str | None = None
    autosave: Autosave = field(default_factory=Autosave)
    _mark: Mark | None = None

    @property
    def saver(self) -> Saver:
        return self.autosave.saver(self.project)

    @property
    def home(self) -> Path:
        return self.autosave.store.home

    def save(self, look: bool = False) -> None:
        """With `look`, also take in what another tab has saved."""
        with self.autosave.lock:
            self.autosave.save(self.project, look)

    def start(self, kind: Kind, work: Callable[[Watch], Any], keep: Callable[[Any], None]) -> None:
        if self.job is None:
            self.drop_side_job()
            self.failure = ""
            if kind not in ("search", "town"):
                self.autosave.put_off(None)
            self.save()
            self._mark = (
                Mark(self.autosave.store, self.saver.id, kind)
                if self.saver.version and kind != "search"
                else None
            )
            self.job = Job(kind, work, keep)

    def drop_side_job(self) -> None:
        side, self.side_job = self.side_job, None
        if side:
            side.job.watch.cancel()

    def collect(self) -> None:
        """Take in the job's outcome once it is over, and stop a side job whose set-up has changed."""
        if (side := self.side_job) and side.scenario != self.project.scenario:
            self.drop_side_job()
        with self.autosave.lock:
            if self.job and self.job.wait():
                job, self.job = self.job, None
                self.failure = job.finish()
                self.save()
                if self._mark:
                    self._mark.clear()

    def is_busy(self, kind: Kind | None = None) -> bool:
        return self.job is not None and kind in (None, self.job.kind)

    def switch(self, project: Project) -> None:
        """The project that is left stays on disk."""
        self.drop_side_job()
        with self.autosave.lock:
            self.save()
            self.previous, self.project = self.project, project
            self.matches, self.failure = [], ""
            if project.scenario == project.example and not self.saver.version:
                self.autosave.put_off(project)

    def open(self, project_id: str) -> None:
        try:
            self.switch(self.autosave.open(project_id))
        except InputError as error:
            self.failure = str(error)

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
    """The one that `opening.attach` has given this tab."""
    return st.session_state.workspace
