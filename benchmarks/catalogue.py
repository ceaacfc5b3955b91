"""The benchmark instances and their stored values, which stay outside the project."""

import csv
import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from solver.bench import read_instance
from solver.model.errors import InputError

ROOT = Path(__file__).resolve().parent.parent


def shared_folder() -> Path:
    return Path(os.environ.get("KERBLINE_SHARED", ROOT.parent / "shared"))


@dataclass(frozen=True)
class Case:
    """One benchmark instance, with its stored values."""

    family: str  # the set that it belongs to
    name: str
    path: Path
    best: int | None = None  # None unless the value is verified or comes from the literature
    stored_hgs: int | None = None  # the cost of a stored run of HGS-CARP

    @property
    def key(self) -> str:
        """Names alone repeat between sets."""
        return f"{self.family}/{self.name}"

    @cached_property
    def tasks(self) -> int:
        return len(read_instance(self.path).tasks)


def read_catalogue() -> list[Case]:
    folder = shared_folder() / "benchmarks"
    hgs: dict[str, int] = {}
    for run in _read_csv(folder / "peer_results.csv"):
        if run["solver"] == "HGS-CARP":
            cost = int(run["cost"])
            hgs[run["instance"]] = min(cost, hgs.get(run["instance"], cost))
    return [
        Case(
            row["set"],
            row["instance"],
            folder / row["file"],
            int(row["best_known"])
            if row["best_known"].isdigit() and "unverified" not in row["source"]
            else None,
            hgs.get(row["instance"]),
        )
        for row in _read_csv(folder / "best_known.csv")
    ]


def sample(cases: Sequence[Case], count: int) -> list[Case]:
    """From each set, `count` instances evenly spaced from the smallest to the largest; one is the median."""
    chosen = []
    for family in dict.fromkeys(case.family for case in cases):
        ordered = sorted((case for case in cases if case.family == family), key=lambda case: case.tasks)
        shares = [step / (count - 1) for step in range(count)] if count > 1 else [0.5]
        chosen += [
            ordered[place] for place in sorted({round(share * (len(ordered) - 1)) for share in shares})
        ]
    return chosen


def _read_csv(path: Path) -> list[dict[str, str]]:
    if not path.is_file():
        raise InputError(f"There is no {path}. Set KERBLINE_SHARED to the folder that holds benchmarks/.")
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
