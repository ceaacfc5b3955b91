"""Marks of work under way, by which work that was cut off is known after a restart."""

import json
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from solver.disk import replace_file
from solver.model.errors import InputError
from solver.projects.store import ProjectStore, new_id


class RunningJobMarker:
    """A note of the work, beside a lock that the system frees when this process ends, however it ends."""

    def __init__(self, store: ProjectStore, project: str, kind: str) -> None:
        self._note = store.folder / "running" / f"{project}-{new_id()}.json"
        self._lock = _lock_of(self._note)
        # The work goes on without a mark: saving its outcome will say what is wrong with the disk.
        with suppress(InputError), store.writing():
            self._note.parent.mkdir(exist_ok=True)
            self._lock.acquire()
            replace_file(self._note, json.dumps(kind).encode())

    def clear(self) -> None:
        _erase(self._note, self._lock)


def take_interrupted(store: ProjectStore, project: str) -> list[str]:
    """The kind of each piece of work whose process has ended. Each is told only once."""
    found = []
    for note in sorted(store.folder.glob(f"running/{project}-*.json")):
        lock = _lock_of(note)
        with suppress(OSError):  # which a lock that is held raises too
            lock.acquire()
            with suppress(OSError, ValueError):
                found.append(str(json.loads(note.read_bytes())))
            _erase(note, lock)
    return found


def _lock_of(note: Path) -> FileLock:
    return FileLock(note.with_suffix(".lock"), timeout=0, thread_local=False)


def _erase(note: Path, lock: FileLock) -> None:
    with suppress(OSError):
        note.unlink(missing_ok=True)
    lock.release()
    with suppress(OSError):
        Path(lock.lock_file).unlink()
