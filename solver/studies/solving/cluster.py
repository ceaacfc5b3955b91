"""The executor for a Dask cluster. Only this file imports Dask, which is optional."""

import logging
import threading
import time
import uuid
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from importlib.metadata import PackageNotFoundError, version

from distributed import Client, Event, Future, KilledWorker, get_client

from solver.model.errors import Cancelled, InputError, KerblineError
from solver.model.work import Progress, Watch
from solver.studies.executor import T, Work

CONNECT_S = 10.0
#: How long a study waits for a new worker once the cluster has none left.
PATIENCE_S = 300.0
_POLL_S = 0.25
#: Dask gives a piece up after losing three workers to it. That can happen to a sound one.
_ATTEMPTS = 3
_LOST = "The connection to the Dask scheduler was lost."


class ClusterError(KerblineError):
    """The cluster failed while a study was running."""


@contextmanager
def connect(address: str) -> Iterator["Cluster"]:
    """Connect to a scheduler, and check that it has workers with this version of Kerbline."""
    advice = "Check the address, such as tcp://10.0.0.5:8786, and that `dask scheduler` is running there."
    if not address.strip():
        raise InputError(f"The scheduler's address is empty. {advice}")
    with _without_tracebacks():
        try:
            client = Client(address.strip(), timeout=CONNECT_S, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError):
            raise InputError(f"No Dask scheduler answers at {address}. {advice}") from None
        try:
            _check_workers(client, address)
            yield Cluster(client)
        finally:
            with suppress(OSError):
                client.close()


@contextmanager
def _without_tracebacks() -> Iterator[None]:
    """Hide the traceback that Dask logs for a lost connection, which is reported in a sentence."""

    def is_plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    logger = logging.getLogger("distributed.client")
    logger.addFilter(is_plain)
    try:
        yield
    finally:
        logger.removeFilter(is_plain)


def _check_workers(client: Client, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=CONNECT_S)
    except TimeoutError:
        raise InputError(
            f"The scheduler at {address} has no workers. Start some with: dask worker {address} --nthreads 1"
        ) from None
    with suppress(PackageNotFoundError):  # run from a bare checkout, which has no version to compare
        own = version("kerbline")
        for worker, theirs in client.run(version, "kerbline", on_error="return").items():
            if theirs != own and not isinstance(theirs, OSError):
                has = f"Kerbline {theirs}" if isinstance(theirs, str) else "no Kerbline"
                advice = f"Install Kerbline {own} on every machine."
                raise InputError(f"The worker at {worker} has {has}. {advice}")


class Cluster:
    """The executor for a cluster. Each piece of work carries its inputs, so any worker can take it over."""

    def __init__(self, client: Client) -> None:
        self._client = client

    @property
    def width(self) -> int:
        return max(self._threads(), 1)

    def run(self, works: Sequence[Work[T]], watch: Watch) -> Iterator[tuple[int, T]]:
        stop, futures = f"kerbline-stop-{uuid.uuid4().hex}", list[Future]()
        try:
            futures += [self._submit(work, stop) for work in works]
            for number, work in enumerate(works):
                for attempts_left in reversed(range(_ATTEMPTS)):
                    try:
                        outcome = self._wait(futures[number], stop, watch)
                        break
                    except KilledWorker:
                        if not attempts_left:
                            raise ClusterError(
                                "Every worker that took one solve died. They may have too little memory."
                            ) from None
                        futures[number] = self._submit(work, stop)
                yield from ((number, result) for result in outcome)
        except (OSError, CancelledError):
            raise ClusterError(_LOST) from None
        finally:
            if self._client.status == "running" and not all(future.done() for future in futures):
                with suppress(OSError):
                    Event(stop, self._client).set()

    def _submit(self, work: Work[T], stop: str) -> Future:
        if self._client.status != "running":
            raise ClusterError(_LOST)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(_attempt, work, stop, key=f"kerbline-{uuid.uuid4().hex}")

    def _wait(self, future: Future, stop: str, watch: Watch) -> list:
        last_worker_at = time.monotonic()
        while True:
            with suppress(TimeoutError):
                return future.result(timeout=_POLL_S)
            if watch.cancelled:
                Event(stop, self._client).set()
            if self._threads():
                last_worker_at = time.monotonic()
            elif watch.cancelled:
                return []
            elif time.monotonic() - last_worker_at > PATIENCE_S:
                raise ClusterError("The cluster has lost all its workers, and no new one has joined.")
            else:
                watch.report(Progress("Waiting for a worker to join the cluster"))

    def _threads(self) -> int:
        try:
            if self._client.status == "running":
                return sum(self._client.nthreads().values())
        except (OSError, CancelledError):
            pass
        raise ClusterError(_LOST)


def _attempt(work: Work[T], stop: str) -> list[T]:
    """On a worker: the result, or none if the study was cancelled before there was one."""
    watch, done, event = Watch(), threading.Event(), Event(stop, get_client())

    def listen() -> None:
        while not done.wait(_POLL_S):
            with suppress(OSError, RuntimeError):
                if event.is_set():
                    watch.cancel()

    if event.is_set():
        return []
    threading.Thread(target=listen, daemon=True).start()
    try:
        return [work(watch)]
    except Cancelled:
        return []
    finally:
        done.set()
