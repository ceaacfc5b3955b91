"""Mark running jobs on disk, so that a job that was cut off is known after a restart."""

import json
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from solver.disk import replace_file
from solver.model.errors import InputError
from solver.projects.store import ProjectStore, new_id


class RunningJobMarker:
    """A file that names the job, beside a lock that the system frees however this process ends."""

    def __init__(self, store: ProjectStore, project: str, kind: str) -> None:
        self._file = store.folder / "running" / f"{project}-{new_id()}.json"
        self._lock = _lock_of(self._file)
        # The work goes on without a mark: saving its outcome will say what is wrong with the disk.
        with suppress(InputError), store.writing():
            self._file.parent.mkdir(exist_ok=True)
            self._lock.acquire()
            replace_file(self._file, json.dumps(kind).encode())

    def clear(self) -> None:
        _erase(self._file, self._lock)


def take_interrupted(store: ProjectStore, project: str) -> list[str]:
    """Remove the project's markers whose process has ended, and return the kind of each of those jobs."""
    found = []
    for file in sorted(store.folder.glob(f"running/{project}-*.json")):
        lock = _lock_of(file)
        with suppress(OSError):  # which a lock that is held raises too
            lock.acquire()
            with suppress(OSError, ValueError):
                found.append(str(json.loads(file.read_bytes())))
            _erase(file, lock)
    return found


def _lock_of(file: Path) -> FileLock:
    return FileLock(file.with_suffix(".lock"), timeout=0, thread_local=False)


def _erase(file: Path, lock: FileLock) -> None:
    with suppress(OSError):
        file.unlink(missing_ok=True)
    lock.release()
    with suppress(OSError):
        Path(lock.lock_file).unlink()
