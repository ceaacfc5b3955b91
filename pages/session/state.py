"""`Workspace`: everything that one browser tab holds. Widgets only mirror it, so a page switch loses nothing."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from pages.session.autosave import Autosave, Notice
from pages.session.jobs.job import Job, JobKind, SideJob
from pages.session.project import Project
from solver.model.errors import InputError
from solver.model.units import METRIC, Units
from solver.model.work import Watch
from solver.projects import ProjectSaver
from solver.projects.running_jobs import RunningJobMarker
from solver.streets.area import Area


@dataclass(frozen=True)
class Confirmation:
    """A question at the top of every screen. Nothing changes until one of its answers is chosen."""

    words: str
    answers: dict[str, Callable[[], None]]  # by the words of each button; Cancel is always offered too


@dataclass(eq=False)
class Workspace:
    """One tab's project, display options, background job and messages."""

    project: Project
    previous: Project | None = None  # the town before this one, so that a switch can be taken back
    units: Units = METRIC
    tiles: bool = False
    effort: str = "Normal"
    method: str = "search"
    job: Job | None = None  # one at a time: two searches would each get half the computer
    side_job: SideJob | None = None  # runs only while there is no `job`
    failure: str = ""  # of the last job or click
    question: Confirmation | None = None
    matches: list[Area] = field(default_factory=list)  # of the last search for a place
    next_page: str | None = None
    autosave: Autosave = field(default_factory=Autosave)
    _job_marker: RunningJobMarker | None = None
    _lock: threading.RLock = field(default_factory=threading.RLock)  # taken before any project's own

    @property
    def saver(self) -> ProjectSaver:
        return self.autosave.saver(self.project)

    @property
    def home(self) -> Path:
        return self.autosave.store.home

    def save(self, look: bool = False) -> None:
        """Save all that is unsaved. With `look`, also take in what another tab has saved."""
        self.autosave.retry()
        self.autosave.save(self.project, look)

    def start(
        self,
        kind: JobKind,
        work: Callable[[Watch], Any],
        keep: Callable[[Any], None] | None = None,
        label: str | None = None,
    ) -> None:
        """Run `work` in the background for the project on screen, whichever is shown when it ends.

        `keep` gets the outcome, within one change of that project. `label` names that change after "Undo: ".
        """
        with self._lock:
            if self.job:
                return
            self.drop_side_job()
            self.failure = ""
            project, saver = self.project, self.saver
            if kind not in ("search", "town"):
                self.autosave.save_even_if_untouched(project)
            is_marked = saver.version and kind != "search"
            self._job_marker = RunningJobMarker(self.autosave.store, saver.id, kind) if is_marked else None
            self.job = Job(project, kind, work, keep, label)

    def drop_side_job(self) -> None:
        side, self.side_job = self.side_job, None
        if side:
            side.job.watch.cancel()

    def collect(self) -> None:
        """Take in the job's outcome once it is over, and stop a side job whose set-up has changed."""
        if (side := self.side_job) and side.scenario != self.project.scenario:
            self.drop_side_job()
        with self._lock:
            if not ((job := self.job) and job.wait()):
                return
            project, was_on_screen = job.project, job.project is self.project
            self.job = None
            self.failure = job.finish()
            self.autosave.save(project)
            if self._job_marker:
                self._job_marker.clear()
            if not (was_on_screen or self.failure or job.kind in ("search", "town")):
                words = f"The work on {project.town.name} has ended. Its outcome is in that project."
                self.autosave.notices.append(Notice(words, self.autosave.saver(project).id, "Open it"))

    def is_busy(self, kind: JobKind | None = None) -> bool:
        """Whether any job is running or, given a kind, one of that kind for the project on screen."""
        job = self.job
        return job is not None and (kind is None or (kind == job.kind and job.project is self.project))

    def switch(self, project: Project) -> None:
        """Show another project. The one that is left stays on disk, and still gets the outcome of its job."""
        self.drop_side_job()
        with self._lock:
            self.save()
            self.previous, self.project = self.project, project
            self.matches, self.failure, self.question = [], "", None
            if not self.saver.version and project.scenario == project.example:
                self.autosave.defer_first_save(project)
            self.save()

    def open(self, project_id: str) -> None:
        self.report_failure(lambda: self.switch(self.autosave.open(project_id)))

    def report_failure(self, action: Callable[..., object], *arguments: Any, prefix: str = "") -> None:
        """Call `action`. If it raises InputError, the message is shown at the top of the screen."""
        self.failure = ""
        try:
            action(*arguments)
        except InputError as error:
            self.failure = f"{prefix}{error}"

    def attempt(self, change: Callable[..., object], *arguments: Any) -> None:
        """Make a change that may be refused, and say why if it is."""
        self.report_failure(change, *arguments, prefix="Not done. ")

    def answer(self, answer: str | None) -> None:
        """Act on an answer to the question; None cancels."""
        question, self.question = self.question, None
        if question and answer in question.answers:
            self.attempt(question.answers[answer])

    def add(self, table: str, row: dict[str, Any]) -> None:
        """Add a row to the scenario, or say why not."""
        self.attempt(self.project.add, table, row)

    def go(self, page: str) -> None:
        """Open a screen, named as its file is, on this run."""
        self.next_page = page


def workspace() -> Workspace:
    """The workspace that `opening.attach` has given this tab."""
    return st.session_state.workspace
