"""Benchmark planning whole towns, through the command line as a user would run it."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from benchmarks.catalogue import shared_folder
from benchmarks.grid import write_grid_scenario
from benchmarks.results import record_row
from solver.files.scenario import read_scenario
from solver.model.errors import KerblineError
from solver.model.plan_details.evenness import spread_s
from solver.model.work import Budget
from solver.planning import plan
from solver.revising.editing import PlanEditor, TargetTrip
from solver.routing.tidiness import tidiness
from solver.streets.load import load_streets

SCENARIOS = shared_folder() / "scenarios"
NEWPORT = SCENARIOS / "newport.toml"
SIX_SHIFTS = "6:30,7:00,7:30,8:00,8:30,9:00"
#: Junctions each way, for 1,984 and 19,800 streets, and the search's iterations for each street.
GRID_SIDES, ITERATIONS_A_STREET = (32, 100), 100


class TownRun(NamedTuple):
    """One run of `kerbline plan`: its time, its memory and its plan."""

    seconds: float  # from starting Python to its exit
    gigabytes: float  # at the peak
    plan: dict[str, Any]

    @property
    def shifts(self) -> int:
        return len(self.plan["shifts"])

    @property
    def trucks(self) -> int:
        return len({shift["truck"] for shift in self.plan["shifts"]})

    @property
    def hours(self) -> float:
        return sum(shift["seconds"] for shift in self.plan["shifts"]) / 3600


class TownRow(NamedTuple):
    """One measurement on a town, beside its target."""

    work: str
    target: str
    measured: str
    met: bool


def run(command: str, scenario: Path, *options: object, env: Mapping[str, str] | None = None) -> TownRun:
    with tempfile.TemporaryDirectory() as folder:
        arguments = [sys.executable, "-m", "solver", command, scenario, "--out", folder, "--threads", 2]
        if command == "plan" and "--export" not in options:
            options = (*options, "--export", "none")
        # An empty home holds no streets from an earlier run.
        variables = {**os.environ, "KERBLINE_HOME": str(Path(folder, "home")), **(env or {})}
        began = time.perf_counter()
        child = subprocess.Popen(
            list(map(str, (*arguments, *options))), env=variables, stdout=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        if status:
            sys.exit(f"kerbline {command} {scenario} failed.")
        file = Path(folder, "plan.json")
        return TownRun(
            seconds, usage.ru_maxrss * 1024 / 1e9, json.loads(file.read_bytes()) if file.exists() else {}
        )


def first() -> list[TownRow]:
    with tempfile.TemporaryDirectory() as empty:
        seconds = run("plan", NEWPORT, "--seconds", 10, env={"NUMBA_CACHE_DIR": empty}).seconds
    return [TownRow("Newport; first plan, compiling included", "90 s", f"{seconds:.0f} s", seconds <= 90)]


def seeds() -> list[TownRow]:
    runs = [run("plan", NEWPORT, "--seconds", 10, "--seed", seed) for seed in range(1, 6)]
    slowest, hours = max(one.seconds for one in runs), [one.hours for one in runs]
    shifts, spread = sorted({one.shifts for one in runs}), max(hours) / min(hours) - 1
    return [
        TownRow(
            "Newport; file to checked plan, 10 s of solving",
            "20 s",
            f"{slowest:.1f} s at most",
            slowest <= 20,
        ),
        TownRow(
            "Newport; five seeds, 10 s",
            "the same number of shifts, hours within 0.5%",
            f"{' or '.join(map(str, shifts))} shifts, hours within {spread:.2%}",
            len(shifts) == 1 and spread <= 0.005,
        ),
    ]


def tidy() -> list[TownRow]:
    """Against a search of the same length in which hours alone count."""
    rows = []
    for name in ("newport", "holly_springs"):
        scenario, budget = read_scenario(SCENARIOS / f"{name}.toml"), Budget(seconds=10, seed=1, threads=2)
        streets = load_streets(scenario)
        shortest = plan(scenario.replace(tidiness=0, even_days={"rule": "off"}), streets, budget)
        shaped = plan(scenario, streets, budget)
        share, more = tidiness(shaped, streets) or 0, shaped.seconds / shortest.seconds - 1
        minutes = spread_s(shaped.shifts) / 60
        rows.append(
            TownRow(
                f"{name}; tidy and even, 10 s",
                "tidiness 85% for at most 3% more hours and no extra truck; shifts within 30 minutes",
                f"{share:.1%} (from {tidiness(shortest, streets):.0%}) for {more:.1%}; "
                f"{shaped.trucks} trucks against {shortest.trucks}; within {minutes:.0f} minutes",
                share >= 0.85 and more <= 0.03 and shaped.trucks <= shortest.trucks and minutes <= 30,
            )
        )
    return rows


def hand_edits() -> list[TownRow]:
    """Each shift's last street goes to the next shift. A refusal is an answer too."""
    scenario = read_scenario(NEWPORT)
    streets = load_streets(scenario)
    before = plan(scenario, streets, Budget(seconds=10, seed=1, threads=2))
    began = time.perf_counter()
    editor = PlanEditor(scenario, streets)
    preparing, seconds, refused = time.perf_counter() - began, [], 0
    for giver, taker in pairwise(before.shifts):
        *_, street = (step.street for step in giver.steps if step.kind == "collect" and step.street)
        began = time.perf_counter()
        try:
            editor.move(before, [street], TargetTrip(taker.day, taker.truck))
        except KerblineError:
            refused += 1
        seconds.append(time.perf_counter() - began)
    return [
        TownRow(
            "Newport; a street moved by hand, without drawing the screen",
            "2 s",
            f"median {median(seconds):.1f} s, at most {max(seconds):.1f} s over {len(seconds)} moves, "
            f"{refused} of them refused; the first waits {preparing:.1f} s more for travel times",
            preparing + max(seconds) <= 2,
        )
    ]


def exports() -> list[TownRow]:
    seconds = run("plan", NEWPORT, "--seconds", 10, "--export", "all").seconds
    return [TownRow("Newport; the same with the PDF and every export", "none", f"{seconds:.1f} s", True)]


def sweep() -> list[TownRow]:
    seconds = run("sweep", NEWPORT, "--shift", SIX_SHIFTS, "--seconds", 20).seconds
    return [TownRow("Newport; six-point sweep, 20 s of solving", "40 s", f"{seconds:.1f} s", seconds <= 40)]


def bounds() -> list[TownRow]:
    scenario = read_scenario(NEWPORT).replace(aim="fewest_shifts")
    made = plan(scenario, load_streets(scenario), Budget(seconds=30, threads=2))
    bound = made.lower_bound
    assert bound
    above = made.seconds / bound.seconds - 1
    return [
        TownRow(
            "Newport; lower bounds for the fewest shifts, 30 s",
            "hours within 8% of the bound, shifts at most one above it",
            f"hours {above:.1%} above; {len(made.shifts)} shifts against {bound.shifts}",
            above <= 0.08 and len(made.shifts) <= bound.shifts + 1,
        )
    ]


def _city(name: str, solving: int, seconds: int, gigabytes: int) -> list[TownRow]:
    result = run("plan", SCENARIOS / f"{name}.toml", "--seconds", solving)
    return [
        TownRow(
            f"{name}; {solving} s of solving",
            f"checked plan in {seconds} s and {gigabytes} GB",
            f"{result.seconds:.0f} s, {result.gigabytes:.1f} GB; {result.trucks} trucks against a bound of "
            f"{result.plan['lower_bound']['trucks']}",
            result.seconds <= seconds and result.gigabytes <= gigabytes,
        )
    ]


def scaling() -> list[TownRow]:
    streets = [2 * side * (side - 1) for side in GRID_SIDES]
    with tempfile.TemporaryDirectory() as folder:
        small, large = (
            run("plan", write_grid_scenario(Path(folder), side), "--iterations", ITERATIONS_A_STREET * count)
            for side, count in zip(GRID_SIDES, streets, strict=True)
        )
    slower, larger = large.seconds / small.seconds, large.gigabytes / small.gigabytes
    return [
        TownRow(
            f"Grids of {streets[0]:,} and {streets[1]:,} streets; {ITERATIONS_A_STREET} iterations a street",
            "at most 15 times the time and memory",
            f"{slower:.1f} times the time ({large.seconds:.0f} s), {larger:.1f} times the memory",
            max(slower, larger) <= 15,
        )
    ]


ROWS: dict[str, Callable[[], list[TownRow]]] = {
    "first": first,
    "seeds": seeds,
    "exports": exports,
    "tidy": tidy,
    "hand_edits": hand_edits,
    "sweep": sweep,
    "bounds": bounds,
    "las_palmas_city": lambda: _city("las_palmas_city", 30, 60, 2),
    "porto": lambda: _city("porto", 90, 300, 4),
    "scaling": scaling,
}


def report(rows: Iterable[TownRow]) -> int:
    """Record and print each row as it is measured. The exit status is 1 if any misses its target."""
    met = True
    for row in rows:
        record_row(*row)
        print(f"{row.work}: {row.measured} (target: {row.target})", flush=True)
        met &= row.met
    return int(not met)


def main() -> int:
    parser = argparse.ArgumentParser(description="Measure the targets on towns, and record their rows.")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    names = parser.parse_args().rows
    run("plan", NEWPORT, "--iterations", 1)  # compiles, if need be
    return report(row for name in names for row in ROWS[name]())


if __name__ == "__main__":
    sys.exit(main())
