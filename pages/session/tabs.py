"""Track the workspaces of all browser tabs, and save them on a background thread and at exit.

A workspace outlives its tab for a while, so that a reload finds it again.
"""

import atexit
import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache

from pages import streamlit_internals
from pages.session.jobs.job import Job
from pages.session.state import Workspace

_TICK_S = 1.0
#: Longer than Streamlit waits for a browser that has lost its connection.
_KEEP_CLOSED_TAB_S = 300
#: Only a guard against work that hangs: a city's best plan so far is put together and checked within it.
_EXIT_TIMEOUT_S = 600

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class BrowserTab:
    """A workspace, with the browser tab that shows it or last did."""

    workspace: Workspace
    session: str  # Streamlit's, for the browser tab that shows it
    address: str = ""  # the id of the project in that tab's address bar
    last_seen: float = field(default_factory=time.monotonic)

    @property
    def is_open(self) -> bool:
        return streamlit_internals.is_connected(self.session)


_tabs: list[BrowserTab] = []
_lock = threading.Lock()


def add(workspace: Workspace, session: str) -> BrowserTab:
    tab = BrowserTab(workspace, session)
    with _lock:
        _tabs.append(tab)
        _start_autosave_thread()
    return tab


def take_over(home: object, project_id: str, session: str) -> BrowserTab | None:
    """Give this session a closed or reloaded tab on the project; one with work under way before any other."""
    with _lock:
        candidates = [
            tab
            for tab in _tabs
            if tab.workspace.home == home
            and project_id in (tab.address, tab.workspace.saver.id)
            and (tab.session == session or not tab.is_open)
        ]
        if tab := max(candidates, key=lambda tab: (tab.workspace.is_busy(), tab.last_seen), default=None):
            tab.session, tab.last_seen = session, time.monotonic()
        return tab


def job_in_another_tab(workspace: Workspace) -> Job | None:
    """The job that another tab is running for the same project."""
    others = [tab.workspace for tab in list(_tabs) if tab.workspace is not workspace]
    jobs = (one.job for one in others if (one.home, one.saver.id) == (workspace.home, workspace.saver.id))
    return next((job for job in jobs if job and job.kind != "search"), None)


def autosave_sessions() -> None:
    """Save what has come about with no click: a sweep's next plan, or the outcome for a tab that is gone."""
    for tab in list(_tabs):
        with _logging_faults():
            _autosave_session(tab)


def _autosave_session(tab: BrowserTab) -> None:
    workspace = tab.workspace
    if tab.is_open or workspace.job:
        tab.last_seen = time.monotonic()
    # A tab that is awake takes in the outcome itself, sooner than this.
    if (job := workspace.job) and job.seconds_over > (2 * _TICK_S if tab.is_open else 0):
        workspace.collect()
    workspace.save()
    with _lock:
        if time.monotonic() - tab.last_seen > _KEEP_CLOSED_TAB_S and not workspace.autosave.problem:
            _tabs.remove(tab)
            workspace.drop_side_job()
            tab.session = ""


def stop_all() -> None:
    """Stop every job as if Stop were pressed, and wait until the best plans so far are saved."""
    waiting = [tab.workspace for tab in list(_tabs)]
    side_jobs = [side.job for workspace in waiting if (side := workspace.side_job)]
    jobs = [job for workspace in waiting if (job := workspace.job)]
    for job in (*jobs, *side_jobs):
        job.watch.cancel()
    if jobs:
        with suppress(OSError):  # the terminal may have gone
            print("Kerbline is checking and saving the best plans so far.", file=sys.stderr, flush=True)
    deadline = time.monotonic() + _EXIT_TIMEOUT_S
    # Each is saved as soon as it can be, in case the system does not wait for the slowest.
    while waiting and time.monotonic() < deadline:
        # Asked first: a job that ends later may be in the midst of being saved by another thread.
        busy = [workspace for workspace in waiting if workspace.job]
        for workspace in waiting:
            with _logging_faults():
                workspace.collect()
                workspace.save()
        waiting = busy
        time.sleep(0.1 if waiting else 0)
    for job in side_jobs:
        job.wait(max(deadline - time.monotonic(), 0))


@contextmanager
def _logging_faults() -> Iterator[None]:
    """A fault with one tab must not keep the others from being saved."""
    try:
        yield
    except Exception:
        _log.exception("Saving in the background failed")


@cache
def _start_autosave_thread() -> None:
    def forever() -> None:
        while True:
            time.sleep(_TICK_S)
            autosave_sessions()

    threading.Thread(target=forever, name="autosave", daemon=True).start()
    # By the time that atexit calls, thread pools have been shut down under any search that is running.
    getattr(threading, "_register_atexit", atexit.register)(stop_all)
