"""The periodic and split-delivery instances against their stored values, two runs at a time on one thread each.

python -m benchmarks.points [--sets pvrp sdvrp] [--seconds 30] [--every N]
"""

import argparse
import csv
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

from benchmarks.catalogue import shared_folder
from solver.bench import run_bench
from solver.model.work import Budget

FOLDER = shared_folder() / "benchmarks"
MOST_STATIONS = 100


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="+", default=["pvrp", "sdvrp"])
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--every", type=int, default=1, help="take every Nth instance")
    parser.add_argument("--first", type=int, default=0, help="starting with this one")
    options = parser.parse_args()
    with (FOLDER / "best_known.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["best_known"]]

    def gap(row: dict[str, str]) -> float:
        cost = run_bench(FOLDER / row["file"], Budget(options.seconds, seed=1, threads=1))["cost"]
        return cost / float(row["best_known"]) - 1

    for family in options.sets:
        own = [row for row in rows if row["set"] == family]
        own = [row for row in own if int((FOLDER / row["file"]).read_text().split()[0]) <= MOST_STATIONS]
        chosen = own[options.first :: options.every]
        with ThreadPoolExecutor(2) as pool:
            gaps = list(pool.map(gap, chosen))
        print(", ".join(f"{row['instance']} {one:+.2%}" for row, one in zip(chosen, gaps, strict=True)))
        print(
            f"{family}, {len(chosen)} of {len(own)}: mean gap {fmean(gaps):+.2%}, worst {max(gaps):+.2%}",
            flush=True,
        )


if __name__ == "__main__":
    main()
