"""A town and a plan whose every edit can be worked out in the head.

Seven dead ends of 100 m, "1-2" to "1-8", leave the depot. Each holds 20 kg, and takes 70 s there and back whatever
the order. Unloading, at the depot, takes 1,200 s. A truck carries three streets' waste.
"""

import math
from dataclasses import replace

from solver.model.plan import Plan
from solver.model.work import Budget
from tests.routing.by_hand import plan_by_hand
from tests.towns import BARE, SHORTEST, road, scenario, town

QUICK = Budget(iterations=300, threads=1)
PLACES = {1: (0, 0)} | {end: (100 * math.sin(0.8 * end), 100 * math.cos(0.8 * end)) for end in range(2, 9)}
STAR = town(PLACES, [road(1, end, homes=1, metres=100) for end in range(2, 9)])
TRUCK = {"name": "Small", "payload_kg": 60}
RULES = scenario(**BARE, **SHORTEST, shift="1:00", days=2, vehicle_classes=[TRUCK])


def with_trucks(*more, **changes):
    return RULES.replace(vehicle_classes=[TRUCK | changes, *more])


def star_plan(*shifts, days=(), rules=RULES) -> Plan:
    """A shift such as "23 4" has a trip to the ends 2 and 3, and one to 4. The other streets are unserved."""
    routes = [
        " ".join(f"{' '.join(f'{end}B 1' for end in trip)} unload" for trip in shift.split())
        for shift in shifts
    ]
    plan = plan_by_hand(rules, STAR, *routes)
    days = days or [1] * len(shifts)
    placed = (
        replace(shift, day=day, truck=days[:number].count(day))
        for number, (shift, day) in enumerate(zip(plan.shifts, days, strict=True), 1)
    )
    left = (replace(item, name=item.street) for item in plan.unserved)
    return replace(plan, shifts=tuple(placed), unserved=tuple(left))


def layout(plan):
    """By day and truck, each shift as `star_plan` takes it, with each trip's ends sorted."""
    return {
        (shift.day, shift.truck): " ".join(
            "".join(sorted(step.street[-1] for step in trip if step.kind == "collect"))
            for trip in shift.trips
        )
        for shift in plan.shifts
    }


PLAN = star_plan("23 4", "5", "678")
