"""Times the stress test on a scenario: python -m benchmarks.stress ../shared/scenarios/newport.toml"""

import argparse
import sys
import time
from pathlib import Path

from benchmarks.results import record_row
from solver.files.scenario import read_scenario
from solver.model.errors import KerblineError
from solver.model.work import Budget
from solver.planning import plan
from solver.streets.load import load_streets
from solver.studies.stress import DAYS, stress_test


def main() -> int:
    parser = argparse.ArgumentParser(description="Plan a scenario, then time its stress test.")
    parser.add_argument("scenario", type=Path)
    parser.add_argument("--days", type=int, default=DAYS)
    parser.add_argument("--plan-seconds", type=float, default=5, help="for the search, which is not timed")
    parser.add_argument("--target", type=float, default=5, help="exit 1 if a run takes more seconds")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    try:
        scenario = read_scenario(options.scenario)
        streets = load_streets(scenario)
        planned = plan(scenario, streets, Budget(seconds=options.plan_seconds))
        slowest = 0.0
        for seed in range(options.runs):
            began = time.perf_counter()
            result = stress_test(scenario, streets, planned, options.days, seed)
            slowest = max(slowest, seconds := time.perf_counter() - began)
            print(
                f"seed {seed}: {len(planned.shifts)} shifts x {result.days:,} days in {seconds:.2f} s; "
                f"overtime in {result.per_shift.overtime:.1%} of shifts"
            )
    except KerblineError as error:
        parser.error(str(error))
    print(f"Slowest {slowest:.2f} s, target {options.target:g} s.")
    record_row(
        f"Stress test of {options.scenario.stem}, {options.days:,} days",
        f"at most {options.target:g} s",
        f"{slowest:.1f} s for {len(planned.shifts)} shifts, the slowest of {options.runs} runs",
        slowest <= options.target,
    )
    return int(slowest > options.target)


if __name__ == "__main__":
    sys.exit(main())
