"""How long work may take, and how its caller follows or stops it."""

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.model.errors import Cancelled, InputError

DEFAULT_SECONDS = 10.0
MOST_SECONDS = 7 * 24 * 3600
MOST_THREADS = 64


@dataclass(frozen=True)
class Budget:
    """Wall time or a number of iterations. The same seed, iterations and threads give the same plan."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None  # None: one per core, up to four

    def __post_init__(self) -> None:
        if self.seconds is not None and self.iterations is not None:
            raise InputError("Give either seconds or iterations, not both.")
        if self.seconds is not None and not 0 < self.seconds <= MOST_SECONDS:
            raise InputError(f"seconds must be above 0 and at most a week, not {self.seconds}.")
        if self.iterations is not None and self.iterations < 1:
            raise InputError(f"iterations must be at least 1, not {self.iterations}.")
        if self.threads is not None and not 1 <= self.threads <= MOST_THREADS:
            raise InputError(f"threads must be from 1 to {MOST_THREADS}, not {self.threads}.")
        if self.seed < 0:
            raise InputError(f"seed must be 0 or more, not {self.seed}.")

    def part(self, share: float) -> "Budget":
        if self.iterations:
            return replace(self, iterations=max(round(self.iterations * share), 1))
        return replace(self, seconds=(self.seconds or DEFAULT_SECONDS) * share)

    @property
    def workers(self) -> int:
        return self.threads or min(os.cpu_count() or 1, 4)


@dataclass(frozen=True)
class Progress:
    stage: str  # a phrase fit to show: "Searching for routes"
    share: float | None = None  # of the stage, from 0 to 1, if it can be known
    shifts: int | None = None  # of the best plan so far
    hours: float | None = None


class Watch:
    """Passed to long work: it carries progress out and a wish to stop in. Safe across threads."""

    def __init__(self, on_progress: Callable[[Progress], None] | None = None) -> None:
        self._on_progress = on_progress
        self._stop = threading.Event()
        self.latest = Progress("Starting")

    def report(self, progress: Progress) -> None:
        self.latest = progress
        if self._on_progress:
            self._on_progress(progress)

    def within(self, reword: Callable[[Progress], Progress]) -> "Watch":
        """A watch for one part of the work. It stops with this one, and reports to it in other words."""
        part = Watch(lambda progress: self.report(reword(progress)))
        part._stop = self._stop
        return part

    def cancel(self) -> None:
        self._stop.set()

    @property
    def cancelled(self) -> bool:
        return self._stop.is_set()

    def raise_if_cancelled(self) -> None:
        if self.cancelled:
            raise Cancelled("Cancelled.")
