"""Run a download in a process of its own.

osmnx keeps its settings in globals, patches DNS for the whole process and cannot be interrupted.
A child process contains all that, and ending it is how Cancel and the deadline work.
"""

import json
import os
import queue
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
            lines: queue.Queue[bytes] = queue.Queue()
            relay = threading.Thread(target=_relay, args=(child.stdout, lines), daemon=True)
            relay.start()
            try:
                done = _follow(lines, servers.deadline_s, watch)
            finally:
                child.kill()
                relay.join()
        if not done:
            last_line = log.read_text(errors="replace").strip().rpartition("\n")[2] or "perhaps out of memory"
            raise DownloadError(f"The download stopped unexpectedly ({last_line}). Try a smaller area.")
        output.replace(target)


def _relay(stream: Iterable[bytes], lines: queue.Queue[bytes]) -> None:
    for line in stream:
        lines.put(line)
    lines.put(b"")


def _follow(lines: queue.Queue[bytes], deadline_s: float, watch: Watch) -> bool:
    """Pass on the child's messages until it ends. Tell whether it finished the job."""
    deadline = time.monotonic() + deadline_s
    while time.monotonic() < deadline:
        watch.raise_if_cancelled()
        try:
            line = lines.get(timeout=_POLL_S)
        except queue.Empty:
            continue
        if not line:
            return False
        match json.loads(line) if line.startswith(b'["') else None:
            case ["progress", stage, share]:
                watch.report(Progress(stage, share))
            case ["refused", message]:
                raise InputError(message)
            case ["failed", message]:
                raise DownloadError(message)
            case ["done"]:
                return True
    raise DownloadError(
        f"The map server had not finished after {deadline_s:,.0f} seconds. Try again later, "
        "choose a smaller area, or use a map file."
    )
