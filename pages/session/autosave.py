"""Save one tab's projects at every change, and merge in the changes of other tabs. It calls no Streamlit."""

import logging
from contextlib import suppress
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from pages.session import records
from pages.session.project import Project
from solver.projects import ProjectRecord, ProjectSaver, ProjectStore
from solver.projects.index import OpenedProject
from solver.projects.merge import Conflict
from solver.projects.running_jobs import take_interrupted
from solver.projects.store import StoreError

_log = logging.getLogger(__name__)

_MERGE_TRIES = 3
_JOB_IN_WORDS = {
    "town": "fetching streets",
    "plan": "planning the routes",
    "sweep": "comparing options in What-if",
    "stress": "running a stress test",
    "fit": "looking for fixes",
    "service": "planning containers, barges or sweepers",
    "revise": "re-planning, or putting today's routes in order",
}


@dataclass(frozen=True)
class Notice:
    """A message that stays at the top of every screen until it is dismissed."""

    words: str
    other: str = ""  # the id of a project that it offers to open
    button: str = "Open the other version"


class Autosave:
    """Opens and saves the projects of one tab, and collects the notices for its user."""

    def __init__(self, store: ProjectStore | None = None) -> None:
        self.store = store or ProjectStore()
        self.notices: list[Notice] = []
        self.has_merged_changes = False  # changes from elsewhere, which the user has not yet been told of
        self._savers = WeakKeyDictionary[Project, ProjectSaver]()
        self._untouched = WeakKeyDictionary[Project, ProjectRecord]()
        self._unsaved: dict[Project, str] = {}  # each with why not; held here until it is on disk

    @property
    def problem(self) -> str:
        """Why some change is not on disk; empty if all are."""
        return next(iter(list(self._unsaved.values())), "")

    def saver(self, project: Project) -> ProjectSaver:
        """The project's saver. From the first time that this is asked for, it saves at every change."""
        with project.lock:
            if project not in self._savers:
                self._keep_saved(project, ProjectSaver(self.store))
            return self._savers[project]

    def _keep_saved(self, project: Project, saver: ProjectSaver) -> None:
        self._savers[project] = saver
        project.save_after_change = self.save

    def defer_first_save(self, project: Project) -> None:
        """List this project only once it has been changed: looking at an example makes no project."""
        self._untouched[project] = records.record_of(project)

    def save_even_if_untouched(self, project: Project) -> None:
        self._untouched.pop(project, None)
        self.save(project)

    def retry(self) -> None:
        """Try again to save whatever could not be, whether or not it is still on screen."""
        for project in list(self._unsaved):
            self.save(project)

    def open(self, project_id: str) -> Project:
        """Open a stored project. An InputError says why it cannot be opened."""
        saver = ProjectSaver(self.store, project_id)
        project = self.adopt(saver.load(), saver)
        self.notices += [
            Notice(
                f"Kerbline was stopped while it was {_JOB_IN_WORDS.get(kind, 'working on this project')}. "
                "What it had finished is here. Start it again for the rest."
            )
            for kind in dict.fromkeys(take_interrupted(self.store, project_id))
        ]
        return project

    def adopt(self, opened: OpenedProject, saver: ProjectSaver) -> Project:
        """Make a project of what has been read, to be saved by `saver` from now on."""
        project = records.project_of(opened.record)
        self._keep_saved(project, saver)
        if opened.losses:
            self.notices.append(Notice(" ".join(["This project was damaged.", *opened.losses])))
        if unknown := ", ".join(f'"{key:.40}"' for key in list(project.unknown.values)[:5]):
            text = f"This project also holds {unknown}. That is kept, but takes a later Kerbline to show."
            self.notices.append(Notice(text))
        return project

    def dismiss(self, notice: Notice) -> None:
        self.notices = [other for other in self.notices if other is not notice]

    def save(self, project: Project, look: bool = False) -> None:
        """Save the project. With `look`, take in what was saved elsewhere even if nothing has changed here."""
        with project.lock:
            saver = self.saver(project)
            if not saver.version and records.record_of(project) == self._untouched.get(project):
                return
            try:
                self._save(project, saver, look)
            except StoreError as error:
                self._unsaved[project] = str(error)
            except Exception as error:  # the change is made all the same, and the user must learn of this
                if project not in self._unsaved:
                    _log.exception("Saving failed")
                self._unsaved[project] = f"Kerbline met a fault of its own ({type(error).__name__})."
            else:
                self._unsaved.pop(project, None)
                self._untouched.pop(project, None)

    def _save(self, project: Project, saver: ProjectSaver, look: bool) -> None:
        def try_saving() -> bool:
            try:
                saver.save(records.record_of(project))
            except Conflict:
                return False
            return True

        if try_saving() and not (look and saver.is_behind and not saver.is_deleted):
            return
        with suppress(Conflict):
            # More than once only if the other tab saves again in between.
            for _ in range(_MERGE_TRIES):
                taken = saver.catch_up(lambda: records.record_of(project))
                records.put_into(project, taken)
                self.has_merged_changes |= bool(taken)
                if try_saving():
                    return
        self._branch(project, saver)

    def _branch(self, project: Project, saver: ProjectSaver) -> None:
        """Save this tab's version as a new project, so that neither side is overwritten."""
        theirs = self.store.entry(saver.id)
        if not theirs or theirs.deleted:
            saver.branch(theirs.name if theirs else "")
            notice = Notice("This project had been deleted elsewhere. It has been saved again, as a new one.")
        else:
            saver.branch(self.store.free_name(f"{theirs.name} copy"))
            notice = Notice(
                f'"{theirs.name}" was changed in another tab too, and the two changes clash. Nothing is lost: '
                f'this tab now works on a copy with its own changes, "{saver.name}".',
                theirs.id,
            )
        self.notices.append(notice)
        saver.save(records.record_of(project))
