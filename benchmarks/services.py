"""Containers and sweepers on a real town, by each method.

python -m benchmarks.services SCENARIO [--sites 1000] [--seconds 45] [--methods NAME ...]

The sites are OpenStreetMap's, or with --sites so many junctions at random, a quarter of them daily. The kerbs are
the north sides of all residential streets, in a period of three hours.
"""

import argparse
import random
import time
from pathlib import Path

from solver import planning, services
from solver.files.measures import measures_named
from solver.files.scenario import read_scenario
from solver.files.services.results import headline
from solver.model.services import Services
from solver.model.work import Budget, Watch
from solver.search.tours.engine import warm_up_tours
from solver.streets.load import load_streets


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", type=Path)
    parser.add_argument("--sites", type=int)
    parser.add_argument("--seconds", type=float, default=45)
    parser.add_argument("--methods", nargs="+")
    options = parser.parse_args()
    scenario = read_scenario(options.scenario)
    streets = load_streets(scenario)
    places = [(lat, lon) for _, lat, lon in streets.containers]
    if options.sites:
        lived_in = sorted({street.points[0] for street in streets.streets if street.homes})
        places = random.Random(1).sample(lived_in, options.sites)
    sites = [{"lat": lat, "lon": lon, "per_week": 3 if n % 4 else 6} for n, (lat, lon) in enumerate(places)]
    kerbs = [{"period": "Morning", "street": "residential", "side": "north"}]
    own = Services.from_dict({"containers": {"sites": sites}, "sweepers": {"kerbs": kerbs}})
    planning.warm_up()
    warm_up_tours()
    for key in ("containers", "sweepers"):
        for method in (one for one in services.methods(key) if one in (options.methods or [one])):
            started = time.perf_counter()
            run = services.plan_service(
                key, own, scenario, streets, Budget(options.seconds, seed=1), Watch(), method
            )
            seconds, figures = time.perf_counter() - started, headline(run, measures_named("metric"))
            print(
                f"{key}, {method}: {seconds:.1f} s, {figures}, at least {run.plan.lower_bound.trucks}",
                flush=True,
            )


if __name__ == "__main__":
    main()
