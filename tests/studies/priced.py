"""Scenarios with round prices, and plans with round figures, so that a year can be worked out by hand."""

from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step, Unserved
from solver.studies.options.option import Option
from tests.towns import scenario, site

#: A truck costs 20,000 a year to buy and 10,000 to keep, and its crew 50 an hour or 75 in overtime.
TRUCK = {
    "price": 200_000,
    "life_years": 10,
    "upkeep_per_year": 10_000,
    "crew": 2,
    "wage_per_h": 25,
    "collecting_per_100km": 100,
    "driving_per_100km": 50,
    "idling_per_h": 4,
}
FLEET = {
    "currency": "EUR",
    "contracted": "7:30",
    "overtime_rate": 1.5,
    "spare_crew_pct": 0,
    "spare_trucks_pct": 0,
    "interest_pct": 0,
    "diesel_per_l": 2,
    "co2_kg_per_l": 2.5,
}


def priced(costs=None, truck=None, fees=None, **keys):
    usual = {
        "costs": FLEET | (costs or {}),
        "vehicle_classes": [{"name": "Big", "stop_s": 18, "costs": TRUCK | (truck or {})}],
        "landfills": [site((0, 0), name="Tip", **(fees or {}))],
    }
    return scenario(**usual | keys)


def shift(truck, hours, share=1.0, day=1, vehicle_class="Big"):
    """At a share of 1: 10 t from 700 homes along 20 km, 40 km of driving and half an hour's unloading.

    That burns 20 + 20 litres, and 4 x (3.5 + 0.5) standing: 56 in all.
    """
    steps = (
        Step("collect", 14_400, 20_000 * share, 10_000 * share, street="s", kerb="both", stops=700 * share),
        Step("drive", round(3600 * hours) - 14_400 - round(1800 * share), 40_000 * share, street="s"),
        Step("unload", round(1800 * share), kg=10_000 * share, name="Tip"),
    )
    return Shift(day, truck, vehicle_class, steps)


def plan_of(*shifts, left_kg=0, cause="fleet", proved=True):
    unserved = (Unserved(left_kg, cause, "No time.", street="far", kerb="both"),) if left_kg else ()
    trucks = len({one.truck for one in shifts})
    bound = LowerBound(len(shifts), trucks, 0) if proved else LowerBound(1, 1, 0)
    return Plan(shifts, unserved, Junctions(1, (1,)), "right", bound)


def option(length, trucks, hours, work=4.0, set_up=None, **more):
    """`work` shares, split evenly among the trucks on one day a week."""
    shifts = [shift(truck, hours, work / trucks) for truck in range(1, trucks + 1)]
    return Option(priced(shift=length, **(set_up or {})), plan_of(*shifts, **more))
