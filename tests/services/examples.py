"""A grid town and a harbour, and helpers to plan a service in them."""

from solver import services
from solver.model.services import Services
from solver.model.work import Budget, Watch
from tests.towns import grid, scenario, site, town

BUDGET = Budget(iterations=3000, threads=1)
PLACES, ROADS = grid(5, 5, 400, homes=3)
GRID = town(PLACES, ROADS, driving_side="right")
SET_UP = scenario(
    landfills=[site((1600, 0), name="East"), site((0, 1600), name="North", closes="7:45")],
    vehicle_classes=[{"payload_kg": 1000}],
)
HARBOUR = {"landfill": site((0, 0), name="Tip"), "stations": [site((0, 10_000), name="Pier", loads=1)]}


def run(key, settings, method="", set_up=SET_UP, streets=GRID):
    return services.plan_service(
        key, Services.from_dict({key: settings}), set_up, streets, BUDGET, Watch(), method
    )


def sites(*frequencies):
    return [site(at, name=f"S{n}", per_week=frequencies[n % len(frequencies)]) for n, at in PLACES.items()]


def sweeping(end, *rows):
    kerbs = [{"period": "Morning", "street": street, "side": side} for street, side in rows]
    return {"periods": [{"name": "Morning", "start": "8:00", "end": end}], "kerbs": kerbs, "sweep_kmh": 12}
