"""Containers and sweepers on a real town, by each method.

python -m benchmarks.services SCENARIO [--sites 1000] [--at-junctions] [--seconds 45 | --iterations N]
    [--methods NAME ...]

The sites are OpenStreetMap's, or with --sites so many kerbs or junctions at random, a quarter of them daily. The
kerbs to sweep are the north sides of all residential streets, in a period of three hours. With --iterations each
method runs on one thread, and gives the same plan on every computer.
"""

import argparse
import math
import random
import time
from itertools import pairwise
from pathlib import Path

from solver import planning, services
from solver.files.scenario import read_scenario
from solver.files.services.results import headline
from solver.model.geometry import Plane
from solver.model.services import Services
from solver.model.streets import LatLon, Street
from solver.model.units import units_named
from solver.model.work import Budget, Watch
from solver.search.tours.engine import warm_up_tours
from solver.streets.load import load_streets


def _at_a_kerb(street: Street, chance: random.Random) -> LatLon:
    """Four metres to the left or the right of some point of the street."""
    start, end = chance.choice([*pairwise(street.points)])
    plane = Plane(start)
    east, north = plane.to_xy(end)[0]
    share, aside = chance.random(), chance.choice((-4, 4)) / max(math.hypot(east, north), 0.1)
    return plane.to_ring([(share * east + aside * north, share * north - aside * east)])[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", type=Path)
    parser.add_argument("--sites", type=int)
    parser.add_argument("--seconds", type=float, default=45)
    parser.add_argument("--iterations", type=int)
    parser.add_argument("--at-junctions", action="store_true")
    parser.add_argument("--methods", nargs="+")
    options = parser.parse_args()
    scenario = read_scenario(options.scenario)
    streets = load_streets(scenario)
    places = [(lat, lon) for _, lat, lon in streets.containers]
    if options.sites and options.at_junctions:
        lived_in = sorted({street.points[0] for street in streets.streets if street.homes})
        places = random.Random(1).sample(lived_in, options.sites)
    elif options.sites:
        chance = random.Random(1)
        with_homes = [street for street in streets.streets if street.homes]
        places = [_at_a_kerb(street, chance) for street in chance.sample(with_homes, options.sites)]
    sites = [{"lat": lat, "lon": lon, "per_week": 3 if n % 4 else 6} for n, (lat, lon) in enumerate(places)]
    kerbs = [{"period": "Morning", "street": "residential", "side": "north"}]
    own = Services.from_dict({"containers": {"sites": sites}, "sweepers": {"kerbs": kerbs}})
    budget = Budget(options.seconds, seed=1)
    if options.iterations:
        budget = Budget(iterations=options.iterations, seed=1, threads=1)
    planning.warm_up()
    warm_up_tours()
    for key in ("containers", "sweepers"):
        for method in (one for one in services.methods(key) if one in (options.methods or [one])):
            started = time.perf_counter()
            run = services.plan_service(key, own, scenario, streets, budget, Watch(), method)
            seconds, figures = time.perf_counter() - started, headline(run, units_named("metric"))
            print(
                f"{key}, {method}: {seconds:.1f} s, {figures}, at least {run.plan.lower_bound.trucks}",
                flush=True,
            )


if __name__ == "__main__":
    main()
