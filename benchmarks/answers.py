"""Benchmark sweeps of whole towns: their time, and whether several seeds give the same answer."""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks.towns import SCENARIOS, TownRow, report
from solver.files.kept import read_sweep
from solver.files.scenario import read_scenario
from solver.model.plan_details.evenness import spread_s
from solver.model.pricing.costs import yearly_cost
from solver.planning import plan, warm_up
from solver.routing.tidiness import day_zone_tidiness, tidiness
from solver.streets.load import load_streets
from solver.studies.stress import stress_test

TOWNS = ("newport", "holly_springs", "las_palmas")
SHIFTS = "6:30,7:00,7:30,8:00,8:30,9:00,9:30,10:00"
#: The days on which lateness is judged are neither the planner's nor those that the answer was priced on.
FRESH_SEED = 2024
NEWPORT_MOST_EUR = 1.005 * 1_632_000


class SweepAnswer(NamedTuple):
    """One seed's sweep, a figure for each point."""

    trucks: tuple[int, ...]
    costs: list[float]
    expected_costs: list[float]
    choice: str
    tidiness: float  # this and the following are the worst of all points
    day_zones: float
    spread_min: float
    seconds: float


def command(folder: Path, *arguments: object) -> float:
    """Its time from starting Python to its exit."""
    variables, began = {**os.environ, "KERBLINE_HOME": str(folder / "home")}, time.perf_counter()
    words = [sys.executable, "-m", "solver", *map(str, arguments)]
    subprocess.run(words, env=variables, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return time.perf_counter() - began


def answered(town: str, seed: int, folder: Path) -> SweepAnswer:
    path = SCENARIOS / f"{town}.toml"
    seconds = command(folder, "sweep", path, "--out", folder, "--shift", SHIFTS, "--seed", seed)
    command(folder, "answer", folder, "--no-sensitivity")
    with (folder / "options.csv").open(encoding="utf-8-sig") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: int(row["shift_min"]))
    streets = load_streets(read_scenario(path))
    plans = [point.plan for point in read_sweep(folder / "sweep.kerbline", streets).points]
    return SweepAnswer(
        tuple(int(row["trucks"]) for row in rows),
        [float(row["cost"]) for row in rows],
        [float(row["expected_cost"]) for row in rows],
        json.loads((folder / "answer.json").read_bytes())["choice"],
        min(tidiness(one, streets) or 0 for one in plans),
        min(day_zone_tidiness(one, streets) or 0 for one in plans),
        max(spread_s(one.shifts) for one in plans) / 60,
        seconds,
    )


def sweeps(town: str, seeds: int) -> list[TownRow]:
    with tempfile.TemporaryDirectory() as name:
        runs = [answered(town, seed, Path(name, str(seed))) for seed in range(seeds)]
        sure_s = command(Path(name, "0"), "answer", Path(name, "0"))
    for seed, run in enumerate(runs):
        print(
            f"{town}, seed {seed}: {run.trucks}, {[round(cost / 1000) for cost in run.expected_costs]}",
            flush=True,
        )

    def widest(costs: list[list[float]]) -> float:
        return max(max(point) / min(point) - 1 for point in zip(*costs, strict=True))

    slowest, choices = max(run.seconds for run in runs), sorted({run.choice for run in runs})
    fleets = sorted({run.trucks for run in runs})
    expected, usual = widest([run.expected_costs for run in runs]), widest([run.costs for run in runs])
    tidy, zones = min(run.tidiness for run in runs), min(run.day_zones for run in runs)
    return [
        TownRow(
            f"{town}; the default sweep, then its answer with sensitivity",
            "45 s, and 60 s more",
            f"{slowest:.0f} s at most, and {sure_s:.0f} s",
            slowest <= 45 and sure_s <= 60,
        ),
        TownRow(
            f"{town}; that sweep with {seeds} seeds",
            "the same trucks at every point and the same choice; costs within 0.5%",
            f"trucks {' or '.join(', '.join(map(str, one)) for one in fleets)}; choice {' or '.join(choices)}; "
            f"expected costs within {expected:.2%}, those of an average day within {usual:.2%}",
            len(fleets) == len(choices) == 1 and max(expected, usual) <= 0.005,
        ),
        TownRow(
            f"{town}; every point of those sweeps",
            "tidiness 85%, day-zone tidiness 96%",
            f"at least {tidy:.1%} and {zones:.1%}; shifts within {max(run.spread_min for run in runs):.0f} minutes",
            tidy >= 0.85 and zones >= 0.96,
        ),
    ]


def on_time(town: str, seeds: int) -> list[TownRow]:
    scenario = read_scenario(SCENARIOS / f"{town}.toml").replace(on_time_pct=90)
    streets = load_streets(scenario)
    made = plan(scenario, streets)
    test = stress_test(scenario, streets, made, seed=FRESH_SEED)
    worst = max(shift.late or 0 for shift in test.shifts)
    return [
        TownRow(
            f"{town}; `on_time_pct = 90`, on 1,000 fresh days",
            "1% to 11% of shifts late, none above 15%",
            f"{test.late:.1%} late, the worst shift {worst:.1%}; {made.trucks} trucks",
            0.01 <= test.late <= 0.11 and worst <= 0.15,
        )
    ]


def paid_days(town: str, seeds: int) -> list[TownRow]:
    if town != "newport":
        return []
    scenario = read_scenario(SCENARIOS / "newport.toml")
    streets = load_streets(scenario)
    made = plan(scenario, streets)
    cost, overtime = (
        yearly_cost(scenario, made).total,
        stress_test(scenario, streets, made).per_shift.overtime,
    )
    return [
        TownRow(
            "newport; the plan for 7:30",
            f"at most EUR {NEWPORT_MOST_EUR:,.0f}, with overtime on at most 10% of shifts",
            f"EUR {round(cost, -2):,.0f} with {len(made.shifts)} shifts, overtime on {overtime:.1%}",
            cost <= NEWPORT_MOST_EUR and overtime <= 0.1,
        )
    ]


ROWS: dict[str, Callable[[str, int], list[TownRow]]] = {
    "sweeps": sweeps,
    "on_time": on_time,
    "paid_days": paid_days,
}


def main() -> int:
    parser = argparse.ArgumentParser(description="Measure the targets on the answer, and record their rows.")
    parser.add_argument(
        "--towns", nargs="+", default=TOWNS, help="scenario files of the shared folder, by name"
    )
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    warm_up()
    return report(
        row for name in options.rows for town in options.towns for row in ROWS[name](town, options.seeds)
    )


if __name__ == "__main__":
    sys.exit(main())
