"""Plan real towns in both driving sides, and audit every line of their directions.

python -m benchmarks.directions [MAP ...]
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

from benchmarks.catalogue import shared_folder
from benchmarks.directions.audit import AuditReport, audit
from benchmarks.directions.roads import MapRoads
from solver.files.exports import export_plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget
from solver.planning import plan
from solver.streets.read import read_streets

TOWNS = (
    "newport_uk",
    "holly_springs_us",
    "las_palmas_es",
    "monaco_mc",
    "shibuya_jp",
    "manhattan_midtown_us",
    "heidelberg_de",
    "yuma_us",
)
#: Long routes serve as well as short ones, so the search gets little work.
BUDGET = Budget(iterations=2000, threads=1)


def audit_town(streets: Streets, roads: MapRoads, driving_side: str) -> AuditReport:
    scenario = Scenario.from_dict({"driving_side": driving_side})
    files = export_plan(scenario, streets, plan(scenario, streets, BUDGET), ["csv", "geojson"])
    return audit(files, roads, driving_side)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("maps", nargs="*", type=Path, help="OpenStreetMap files; by default, eight towns")
    maps = parser.parse_args().maps or [shared_folder() / "osm" / f"{town}.osm.pbf" for town in TOWNS]
    total = Counter[str]()
    for path in maps:
        streets, roads = read_streets(path), MapRoads(path)
        for side in ("left", "right"):
            report = audit_town(streets, roads, side)
            counts = {**report.checked, "faults": len(report.faults)}
            print(
                f"{path.name}, driving on the {side}: {_listed(counts)}",
                *report.faults,
                sep="\n  ",
                flush=True,
            )
            total.update(counts)
    print(f"In all: {_listed(total)}")
    return 1 if total["faults"] else 0


def _listed(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in counts.items())


if __name__ == "__main__":
    sys.exit(main())
