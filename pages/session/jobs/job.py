"""Run long work on a thread of its own, so that it outlives reruns and page switches."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

from pages.session.project import Project
from solver.model.errors import Cancelled, KerblineError
from solver.model.scenario import Scenario
from solver.model.work import Watch

#: "search" looks a place up by name, "town" fetches its streets, and "kept" imports a .kerbline file.
JobKind = Literal[
    "search", "town", "plan", "sweep", "kept", "stress", "fit", "revise", "service", "sensitivity"
]

_log = logging.getLogger(__name__)


class Job:
    """Runs `work`, which must not call Streamlit, on a new thread. Later, `finish` hands its outcome to `keep`."""

    def __init__(
        self,
        project: Project,
        kind: JobKind,
        work: Callable[[Watch], Any],
        keep: Callable[[Any], None] | None = None,
        label: str | None = None,
    ) -> None:
        self.project, self.kind, self.watch = project, kind, Watch()
        self._keep, self._label = keep, label
        self._outcome: list[Any] = []  # empty until the work has returned, and if it fails
        self.failure = ""  # what went wrong, if anything has
        self._over_at: float | None = None
        self._thread = threading.Thread(target=self._run, args=(work,), name=kind, daemon=True)
        self._thread.start()

    def wait(self, seconds: float = 0) -> bool:
        """Whether the work is over, after waiting for it at most this long."""
        self._thread.join(seconds)
        return not self._thread.is_alive()

    @property
    def seconds_over(self) -> float:
        """The time since the work ended; 0 while it runs."""
        return 0 if self._over_at is None else time.monotonic() - self._over_at

    def finish(self) -> str:
        """Keep the outcome, if there is one, as one change of the project. Returns what went wrong, if anything."""
        if self._keep and self._outcome:
            with self._reporting_failure(), self.project.changing(self._label, work=self.watch):
                self._keep(self._outcome.pop())
        return self.failure

    def _run(self, work: Callable[[Watch], Any]) -> None:
        with self._reporting_failure():
            self._outcome.append(work(self.watch))
        self._over_at = time.monotonic()

    @contextmanager
    def _reporting_failure(self) -> Iterator[None]:
        try:
            yield
        except Cancelled:
            pass
        except KerblineError as error:
            self.failure = str(error)
        except MemoryError:
            self.failure = "This computer ran out of memory. Try a smaller area."
        except Exception as error:  # nothing above this thread would report it
            _log.exception("The %s job failed", self.kind)
            self.failure = (
                f"Kerbline met a fault of its own ({type(error).__name__}). Your set-up is unchanged. "
                "The details are in the window that Kerbline was started from."
            )


@dataclass(frozen=True)
class SideJob:
    """Work that nobody asked for. It blocks nothing, and is cancelled by any other work or a change of set-up."""

    job: Job
    inputs: str  # the digest of what it works on
    scenario: Scenario  # the set-up when it began
