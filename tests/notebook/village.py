"""A village with one of each rule, and with names that would be code in a template, a page or a script."""

import math

from solver.model.streets import BLOCKED, Arc, Limits, TurnBan
from solver.model.work import Budget
from tests.towns import road, scenario, site, town

ODD = ["{{7*7}} {% x", "</script><img src=x onerror=alert(1)>", '`${alert(2)}` \\ "O\'Neil" Οδός']
PLACES = {1: (0, 0), 2: (200, 0), 3: (200, 200), 4: (0, 200), 5: (100, 260), 6: (400, 0), 7: (400, 200)}
PLACES |= {8: (-60, -40), 9: (-20, -80), 10: (900, 900), 11: (990, 900)}
STREETS = town(
    PLACES,
    [
        road(1, 2, homes_left=3, homes_right=8.25, name=ODD[0], homes_from="addresses"),
        road(2, 3, homes=5, name=ODD[1], backward=False),
        road(4, 3, homes=5, name="", forward=False, kind="alley"),
        road(3, 5, 4, homes=2, limits=Limits(weight_t=29.99999, height_m=4.5), speed_kmh=22.5),
        road(4, 1, homes=5, kind="tertiary"),
        road(2, 6, closed="private road"),
        road(6, 7, inside=False, roundabout=True),
        road(7, 3),
        road(1, 8, 9, 1, homes_left=4, homes_right=0),
        road(10, 11, homes=5, name=ODD[2]),
    ],
    [TurnBan((Arc("2-3", True), Arc("7-3", False)), 3.5, math.inf)],
    name="Village",
    barriers={7: BLOCKED, 5: Limits(width_m=3)},
    driving_side="left",
    turning_places={11: "turning_circle"},
    cut_ends=(10,),
    notes=("A note.",),
)
RULES = scenario(landfills=[site((0, 200), name=ODD[1])], vehicle_classes=[{"payload_kg": 400}])
BUDGET = Budget(iterations=1000, threads=1)
