"""List, rename, copy, delete and restore the projects in one user's folder."""

import errno
import json
import re
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from solver.disk import replace_file
from solver.model.errors import InputError
from solver.model.folders import data_folder
from solver.model.text.words import free_name

DELETED_DAYS = 30
MOST_NAME_LETTERS = 80
_ID = re.compile(r"[0-9a-f]{16}")
_INDEX = re.compile(r"index-(\d{1,12})\.json")
LABEL = "label.json"
_LOCK_TIMEOUT_S = 30


class StoreError(InputError):
    """The disk did not do what was asked of it."""


@dataclass(frozen=True)
class ProjectListing:
    """A project as the list shows it."""

    id: str
    name: str
    summary: str
    saved: datetime
    deleted: bool


class ProjectStore:
    """The folder of one user's projects. Each project is a subfolder, named by its id."""

    def __init__(self, home: Path | None = None) -> None:
        """`home` stands in for the user's data folder."""
        self.home = home or data_folder()
        self.folder = self.home / "projects"
        self._lock = FileLock(self.folder / "lock", timeout=_LOCK_TIMEOUT_S)

    def entries(self) -> list[ProjectListing]:
        """List the projects, the latest first, the deleted ones included."""
        found = [self.entry(folder.name) for folder in self.folder.glob("*")]
        return sorted(filter(None, found), key=lambda entry: entry.saved, reverse=True)

    def entry(self, project: str) -> ProjectListing | None:
        if not (_ID.fullmatch(project) and (versions := self.versions(project))):
            return None
        try:
            modified = self.index_path(project, versions[-1]).stat().st_mtime
            saved = datetime.fromtimestamp(modified).astimezone()
        except OSError:
            return None
        name, summary = "Project with no name", ""
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
            label = json.loads((self.path(project) / LABEL).read_bytes())
            name, summary = str(label["name"]), str(label["summary"])
        return ProjectListing(project, name, summary, saved, self.is_deleted(project))

    def rename(self, project: str, name: str) -> None:
        if not name.strip():
            raise InputError("Give the project a name.")
        with self.writing():
            if entry := self.entry(project):
                self.write_label(project, self.free_name(name, project), entry.summary)

    def copy(self, project: str) -> str:
        """Copy the project, and return the new id. Older versions go too, in case the latest is damaged."""
        with self.writing():
            if not (entry := self.entry(project)):
                raise InputError("That project is no longer there.")
            new = new_id()
            try:
                (self.path(new) / "parts").mkdir(parents=True)
                for part in (self.path(project) / "parts").glob("*.json.gz"):
                    replace_file(self.path(new) / "parts" / part.name, part.read_bytes())
                self.write_label(new, self.free_name(f"{entry.name} copy"), entry.summary)
                # The latest first, so that a kill never leaves a copy of an older version.
                for version in reversed(self.versions(project)):
                    index = self.index_path(project, version).read_bytes()
                    replace_file(self.index_path(new, version), index)
            except OSError:
                # Half a copy is never listed, but takes room.
                shutil.rmtree(self.path(new), ignore_errors=True)
                raise
        return new

    def delete(self, project: str) -> None:
        """Mark the project as deleted. It can be restored for DELETED_DAYS."""
        with self.writing():
            if self.entry(project):
                replace_file(self.path(project) / "deleted", b"")

    def restore(self, project: str) -> None:
        with self.writing():
            if (entry := self.entry(project)) and entry.deleted:
                self.write_label(project, self.free_name(entry.name, project), entry.summary)
                (self.path(project) / "deleted").unlink(missing_ok=True)

    def erase_expired(self) -> None:
        """Erase what was deleted long ago."""
        for mark in self.folder.glob("*/deleted"):
            with suppress(InputError), self.writing():
                if time.time() - mark.stat().st_mtime > DELETED_DAYS * 86_400:
                    # The indexes go first, so that a half-erased project is never listed.
                    for version in self.versions(mark.parent.name):
                        self.index_path(mark.parent.name, version).unlink()
                    shutil.rmtree(mark.parent)

    def is_deleted(self, project: str) -> bool:
        return (self.path(project) / "deleted").exists()

    def path(self, project: str) -> Path:
        if not _ID.fullmatch(project):
            raise InputError("There is no such project.")
        return self.folder / project

    def index_path(self, project: str, version: int) -> Path:
        return self.path(project) / f"index-{version}.json"

    def versions(self, project: str) -> list[int]:
        """The numbers of the indexes that are on disk, rising."""
        try:
            names = [path.name for path in self.path(project).iterdir()]
        except OSError:
            return []
        return sorted(int(found[1]) for name in names if (found := _INDEX.fullmatch(name)))

    def write_label(self, project: str, name: str, summary: str) -> None:
        replace_file(self.path(project) / LABEL, json.dumps({"name": name, "summary": summary}).encode())

    def free_name(self, name: str, own: str = "") -> str:
        """The name, tidied, and numbered if a project other than `own` has it."""
        taken = [entry.name for entry in self.entries() if entry.id != own and not entry.deleted]
        return free_name(" ".join(name.split())[:MOST_NAME_LETTERS] or "Project", taken)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Lock out every other tab and process, and turn disk errors into StoreError. A kill frees the lock."""
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with self._lock:
                yield
        except Timeout:
            raise StoreError("Another Kerbline has been writing to the projects for too long.") from None
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                raise StoreError("The disk is full. Make room on the one that holds your projects.") from None
            raise StoreError(f"The projects folder cannot be written: {error.strerror or error}.") from None


def new_id() -> str:
    return secrets.token_hex(8)
