"""Executors, which run a study's searches on this computer's threads or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Protocol, TypeVar

from solver.model.errors import Cancelled, InputError
from solver.model.work import MOST_THREADS, Watch

T = TypeVar("T")
#: A piece of work. It can be pickled, and may be run twice: if its machine is lost, it starts again on another.
Work = Callable[[Watch], T]


class Executor(Protocol):
    """Runs pieces of work, some of them at once, and gives their results in order."""

    @property
    def width(self) -> int:
        """How many pieces of work run at once."""

    def run(self, works: Sequence[Work[T]], watch: Watch) -> Iterator[tuple[int, T]]:
        """Yield each piece's index and result, in order. After a cancel, those with no result are left out."""


class Threads:
    """The executor for this computer. Its default is one piece at a time, since a search has its own threads."""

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
    """Connect to the Dask cluster whose scheduler is at that address, or else run `jobs` local searches at once."""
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
