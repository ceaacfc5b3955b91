"""Where a study's solves run: on this computer's threads, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Protocol, TypeVar

from solver.model.errors import Cancelled, InputError
from solver.model.work import MOST_THREADS, Watch

T = TypeVar("T")
#: Can be pickled, and may be run twice: a piece of work whose machine is lost starts again on another.
Work = Callable[[Watch], T]


class Executor(Protocol):
    @property
    def width(self) -> int:
        """How many pieces of work run at once."""

    def run(self, works: Sequence[Work[T]], watch: Watch) -> Iterator[tuple[int, T]]:
        """Each piece's number and result, in order. After a cancel, those with none are left out."""


class Threads:
    """One piece at a time by default, since a solve spreads over its budget's threads by itself."""

    def __init__(self, width: int = 1) -> None:
        if not 1 <= width <= MOST_THREADS:
            raise InputError(f"jobs must be from 1 to {MOST_THREADS}, not {width}.")
        self.width = width

    def run(self, works: Sequence[Work[T]], watch: Watch) -> Iterator[tuple[int, T]]:
        def attempt(work: Work[T]) -> list[T]:
            with suppress(Cancelled):
                watch.raise_if_cancelled()
                return [work(watch)]
            return []

        pool = ThreadPoolExecutor(self.width, "kerbline-study")
        try:
            for number, outcome in enumerate((map if self.width == 1 else pool.map)(attempt, works)):
                yield from ((number, result) for result in outcome)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def open_executor(scheduler: str | None = None, jobs: int = 1) -> Iterator[Executor]:
    """The Dask cluster whose scheduler is at that address, or else so many local solves at once."""
    if scheduler is None:
        yield Threads(jobs)
        return
    try:
        from solver.studies.solving.cluster import connect
    except ModuleNotFoundError as error:
        if error.name not in ("dask", "distributed"):
            raise
        raise InputError(
            'Running on a cluster needs Dask, which is not installed. Install "kerbline[cluster]", '
            "or leave out the scheduler to run on this computer."
        ) from None
    with connect(scheduler) as cluster:
        yield cluster
