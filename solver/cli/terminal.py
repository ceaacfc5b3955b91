"""Print results and progress to the terminal, and let Ctrl-C stop a command."""

import signal
import sys
import threading
import time
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from solver.model.work import Progress, Watch

_SECONDS_BETWEEN_LINES = 2.0


def print_result(*lines: str, file: TextIO | None = None) -> None:
    """Print lines that may quote a map or a file, whose control characters must not steer the terminal."""
    file = file or sys.stdout
    encoding = file.encoding or "utf-8"
    for line in lines:
        plain = "".join(" " if unicodedata.category(character) == "Cc" else character for character in line)
        with suppress(BrokenPipeError):  # the reader, such as `head`, has seen enough
            print(plain.encode(encoding, "replace").decode(encoding), file=file, flush=True)


def print_status(message: object) -> None:
    """Print progress, a warning or an error to stderr, which leaves stdout to the result."""
    print_result(*str(message).split("\n"), file=sys.stderr)


@contextmanager
def watched() -> Iterator[Watch]:
    """A watch that prints its progress, and that the first Ctrl-C cancels. The second quits."""
    watch = Watch(_ProgressLines())

    def cancel(*_: object) -> None:
        if watch.cancelled:
            raise KeyboardInterrupt
        watch.cancel()
        with suppress(RuntimeError):  # the signal may land in the middle of another line
            print_status(
                "\nStopping, with the best result so far if there is one. Press Ctrl-C again to quit at once."
            )

    in_main_thread = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGINT, cancel) if in_main_thread else None
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print_status(f"Warning: {message}")
            yield watch
    finally:
        if before is not None:
            signal.signal(signal.SIGINT, before)


class _ProgressLines:
    """Prints each new stage at once, then a line now and then: as readable in a log as on a screen."""

    def __init__(self) -> None:
        self._stages: set[str] = set()
        self._line = ""
        self._shown_at = 0.0

    def __call__(self, progress: Progress) -> None:
        figures = [] if not progress.share else [f"{progress.share:.0%}"]
        if progress.shifts is not None and progress.hours is not None:
            figures.append(f"best so far: shifts {progress.shifts}, hours {progress.hours:,.1f}")
        line = f"{progress.stage} ({'; '.join(figures)})" if figures else progress.stage
        is_due = line != self._line and time.monotonic() - self._shown_at >= _SECONDS_BETWEEN_LINES
        if is_due or progress.stage not in self._stages:
            self._stages.add(progress.stage)
            self._line, self._shown_at = line, time.monotonic()
            print_status(line)
