"""The log of finished runs: one JSON object a line, only appended to, so an interruption loses little."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.catalogue import ROOT

LOG = ROOT / "out" / "benchmarks.jsonl"
KERBLINE, PYVRP = "kerbline", "pyvrp"


class BenchmarkRun(NamedTuple):
    """One run to make: a solver on an instance, for so long."""

    solver: str
    case: str  # its key
    seconds: float
    threads: int = 1


class RunOutcome(NamedTuple):
    """The result of one run."""

    cost: int | None  # None: the run gave no valid routes
    vehicles: int = 0
    seconds: float = 0.0  # of wall time, travel times included
    version: str = ""
    failure: str = ""


class TableRow(NamedTuple):
    """One row of the table in docs/benchmarks.md."""

    work: str
    target: str
    measured: str
    peer: str
    coverage: str
    met: str


Results = dict[BenchmarkRun, RunOutcome]


def record_run(job: BenchmarkRun, outcome: RunOutcome, log: Path = LOG) -> None:
    _append(log, {"job": job._asdict(), "outcome": outcome._asdict()})


def forget_runs(jobs: Iterable[BenchmarkRun], log: Path = LOG) -> None:
    for job in jobs:
        _append(log, {"job": job._asdict(), "outcome": None})


def record_row(work: str, target: str, measured: str, met: bool, log: Path = LOG) -> None:
    """Add a row that was measured elsewhere to the table. It replaces an earlier one for the same `work`."""
    _append(log, {"row": TableRow(work, target, measured, "", "", "yes" if met else "no")._asdict()})


def read_runs(log: Path = LOG) -> Results:
    latest = {BenchmarkRun(**entry["job"]): entry["outcome"] for entry in _entries(log) if "job" in entry}
    return {job: RunOutcome(**outcome) for job, outcome in latest.items() if outcome}


def read_rows(log: Path = LOG) -> list[TableRow]:
    rows = (TableRow(**entry["row"]) for entry in _entries(log) if "row" in entry)
    return list({row.work: row for row in rows}.values())


def _append(log: Path, entry: dict[str, Any]) -> None:
    log.parent.mkdir(parents=True, exist_ok=True)
    unfinished = log.exists() and log.read_bytes()[-1:] not in (b"", b"\n")
    with log.open("a", encoding="utf-8") as file:
        file.write("\n" * unfinished + json.dumps(entry) + "\n")


def _entries(log: Path) -> Iterator[dict[str, Any]]:
    for line in log.read_text(encoding="utf-8").splitlines() if log.exists() else []:
        try:
            yield json.loads(line)
        except json.JSONDecodeError:
            continue  # cut off by an interruption, so that run is made again
