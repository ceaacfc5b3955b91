"""The published methods: beside the search on towns, at Philadelphia's size, and on small instances.

python -m benchmarks.methods [--rows NAME ...]
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.catalogue import shared_folder
from benchmarks.grid import write_grid_scenario
from solver.bench import run_bench
from solver.files.reports.methods import methods_table
from solver.files.scenario import read_scenario
from solver.model.work import Budget, Watch
from solver.planning import Planner, plan
from solver.streets.load import load_streets
from solver.studies.methods import compare_methods, estimated_trucks

INSTANCES = shared_folder() / "benchmarks"
SMALL = (
    "gdb/gdb19",
    "gdb/gdb1",
    "gdb/gdb2",
    "gdb/gdb3",
    "gdb/gdb4",
    "gdb/gdb6",
    "gdb/gdb14",
    "gdb/gdb15",
    "kshs/kshs1",
)
POOLED = ("egl-large/egl-g1-A", "egl-large/egl-g2-E", "egl/egl-s4-C", "egl/egl-e4-C")


def towns() -> None:
    for name in ("newport", "holly_springs"):
        scenario = read_scenario(shared_folder() / "scenarios" / f"{name}.toml")
        streets, methods = load_streets(scenario), ("search", "path-scanning", "vda", "nearest")
        print(name, "estimate:", estimated_trucks(Planner(scenario, streets, Watch()).builder, scenario))
        print(
            *methods_table(compare_methods(scenario, streets, methods, Budget(10, seed=1, threads=2))),
            sep="\n",
        )


def philadelphia() -> None:
    """A grid of over 20,000 streets, with so much waste that it takes over 100 partitions."""
    with tempfile.TemporaryDirectory() as folder:
        scenario, began = read_scenario(write_grid_scenario(Path(folder), 101)), time.perf_counter()
        streets = load_streets(scenario)
    result = plan(scenario, streets, Budget(threads=2), method="vda")
    seconds = time.perf_counter() - began
    print(
        f"{len(streets.streets):,} streets, {len(result.shifts)} partitions: {seconds:.0f} s.",
        result.notes[1],
    )


def exact() -> None:
    for name in SMALL:
        answer = run_bench(INSTANCES / f"{name}.dat", Budget(10, threads=1), method="exact")
        print(name, {key: answer[key] for key in ("cost", "lower_bound", "optimal", "seconds")})


def partitioning() -> None:
    for name in POOLED:
        costs = [
            run_bench(INSTANCES / f"{name}.dat", Budget(5, threads=1), method=one)["cost"]
            for one in ("search", "search:partition")
        ]
        print(
            f"{name}: {costs[0]:,} alone, {costs[1]:,} with set partitioning ({costs[1] / costs[0] - 1:+.2%})"
        )


ROWS: dict[str, Callable[[], None]] = {
    run.__name__: run for run in (towns, philadelphia, exact, partitioning)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Measure the published methods, for docs/methods.md.")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    for row in parser.parse_args().rows:
        ROWS[row]()
