"""Run a download in a process of its own.

osmnx keeps its settings in globals, patches DNS for the whole process and cannot be interrupted.
A child process contains all that, and ending it is how Cancel and the deadline work.
"""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from solver.model.errors import DownloadError, InputError
from solver.model.work import Progress, Watch
from solver.streets.downloading.servers import Servers, unwritable_error

_POLL_S = 0.1


def fetch_in_child(job: dict[str, Any], target: Path, servers: Servers, watch: Watch) -> None:
    """Have `solver.streets.downloading.fetch` do the job. `target` appears only once it is complete."""
    watch.raise_if_cancelled()
    try:
        scratch = tempfile.TemporaryDirectory(dir=target.parent, ignore_cleanup_errors=True)
    except OSError as error:
        raise unwritable_error(target.parent, error) from error
    with scratch as folder:
        job_file, output, log = (Path(folder) / name for name in ("job.json", target.name, "log"))
        job_file.write_text(json.dumps({**job, "servers": servers, "output": str(output)}), encoding="utf-8")
        paths = [str(Path(__file__).resolve().parents[3]), os.environ.get("PYTHONPATH", "")]
        with (
            log.open("wb") as errors,
            subprocess.Popen(
                [sys.executable, "-P", "-m", "solver.streets.downloading.fetch", str(job_file)],
                stdin=subprocess.PIPE,  # the child ends when this closes, so it cannot outlive us
                stdout=subprocess.PIPE,
                stderr=errors,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, paths))},
            ) as child,
        ):
            deadline = time.monotonic() + servers.deadline_s
            threading.Thread(target=_kill_when_due, args=(child, deadline, watch), daemon=True).start()
            try:
                done = _follow(child.stdout or (), watch)
            finally:
                child.kill()
        watch.raise_if_cancelled()
        if not done and time.monotonic() >= deadline:
            raise DownloadError(
                f"The map server had not finished after {servers.deadline_s:,.0f} seconds. Try again later, "
                "choose a smaller area, or use a map file."
            )
        if not done:
            last_line = log.read_text(errors="replace").strip().rpartition("\n")[2] or "perhaps out of memory"
            raise DownloadError(f"The download stopped unexpectedly ({last_line}). Try a smaller area.")
        output.replace(target)


def _kill_when_due(child: subprocess.Popen[bytes], deadline: float, watch: Watch) -> None:
    while child.poll() is None and time.monotonic() < deadline and not watch.cancelled:
        time.sleep(_POLL_S)
    child.kill()


def _follow(lines: Iterable[bytes], watch: Watch) -> bool:
    """Pass on the child's messages until it ends. Tell whether it finished the job."""
    for line in lines:
        match json.loads(line) if line.startswith(b'["') and line.endswith(b"\n") else None:
            case ["progress", stage, share]:
                watch.report(Progress(stage, share))
            case ["refused", message]:
                raise InputError(message)
            case ["failed", message]:
                raise DownloadError(message)
            case ["done"]:
                return True
    return False
