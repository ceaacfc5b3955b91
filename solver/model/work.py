"""`Budget`, the time or iterations that a long computation may take, and `Watch`, to follow or cancel it."""

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.model.errors import Cancelled, InputError

MOST_SECONDS = 7 * 24 * 3600
MOST_THREADS = 64
MOST_EFFORT = 1000
USUAL_THREADS = 2


@dataclass(frozen=True)
class Budget:
    """Wall time, a number of iterations, or with neither the usual amount of work for the town.

    Only wall time lets the computer's speed change the plan.
    """

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None  # None: one per core, up to four; for the usual work, by the town's size
    effort: float = 1.0  # so many times the usual work, where neither seconds nor iterations are given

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
        if not 0 < self.effort <= MOST_EFFORT:
            raise InputError(f"effort must be above 0 and at most {MOST_EFFORT}, not {self.effort}.")

    def sized(self, iterations: float, threads: int = USUAL_THREADS) -> "Budget":
        """Fill in the amount, if none is named: `effort` times these iterations.

        The threads are then fixed too, so that every computer finds the same plan.
        """
        if self.seconds or self.iterations:
            return self
        return Budget(None, max(round(iterations * self.effort), 1), self.seed, self.threads or threads)

    def part(self, share: float) -> "Budget":
        """A share of this budget, in the same measure."""
        if self.iterations:
            return replace(self, iterations=max(round(self.iterations * share), 1))
        if self.seconds:
            return replace(self, seconds=self.seconds * share)
        return replace(self, effort=self.effort * share)

    @property
    def workers(self) -> int:
        """The number of threads to search on."""
        if self.seconds or self.iterations:
            return self.threads or min(os.cpu_count() or 1, 4)
        return self.threads or USUAL_THREADS


@dataclass(frozen=True)
class Progress:
    """One report of how far long work has come."""

    stage: str  # a phrase fit to show: "Searching for routes"
    share: float | None = None  # of the stage, from 0 to 1, if it can be known
    shifts: int | None = None  # of the best plan so far
    hours: float | None = None


class Watch:
    """Passed to long work, to receive its progress and to cancel it. Safe across threads."""

    def __init__(self, on_progress: Callable[[Progress], None] | None = None) -> None:
        self._on_progress = on_progress
        self._stop = threading.Event()
        self.latest = Progress("Starting")

    def report(self, progress: Progress) -> None:
        self.latest = progress
        if self._on_progress:
            self._on_progress(progress)

    def within(self, reword: Callable[[Progress], Progress]) -> "Watch":
        """A watch for one part of the work. It is cancelled with this one, and passes on reworded reports."""
        part = Watch(lambda progress: self.report(reword(progress)))
        part._stop = self._stop
        return part

    def for_step(self, stage: str, done: int, steps: int) -> "Watch":
        """A watch for the next of several equal steps, which reports under `stage` the share of them all."""
        return self.within(lambda progress: Progress(stage, (done + (progress.share or 0)) / steps))

    def cancel(self) -> None:
        self._stop.set()

    @property
    def cancelled(self) -> bool:
        return self._stop.is_set()

    def raise_if_cancelled(self) -> None:
        if self.cancelled:
            raise Cancelled("Cancelled.")
