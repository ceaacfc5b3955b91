"""Options for a town of two streets, whose figures can be worked out by hand."""

from functools import cache

from solver.files.brief import council_brief
from solver.model.work import Budget
from solver.planning import plan
from solver.studies.options.option import Option
from tests.studies.priced import FLEET, TRUCK
from tests.towns import BARE, road, scenario, site, town

STREETS = town(
    {1: (0, 0), 2: (1000, 0), 3: (0, 1000)}, [road(1, 2, homes=50), road(1, 3, homes=50)], name="Elbow"
)
HOSTILE = "{{7*7}} {% x {nb} **b** </script><img src=x onerror=alert(1)> ${x}"
STILL = dict.fromkeys(("town_waste_pct", "street_waste_pct", "town_travel_pct", "shift_travel_pct"), 0)


@cache
def planned(shift, name="Big", count=None, currency="EUR"):
    """Each street takes 4.2 hours, so a shift of 9:00 does both, with 1.06 hours of overtime."""
    set_up = scenario(
        **BARE,
        variation=STILL,
        shift=shift,
        costs=FLEET | {"currency": currency} if currency == "EUR" else {"currency": currency},
        landfills=[site((0, 0), name=name, unload_min=10)],
        vehicle_classes=[{"name": name, "stop_s": 147, "count": count, "costs": TRUCK}],
    )
    return Option(set_up, plan(set_up, STREETS, Budget(iterations=100, threads=1)))


def sweep(**keys):
    return [planned(shift, **keys) for shift in ("5:00", "7:30", "9:00")]


def brief_of(options, baseline=None, **keys):
    return council_brief(STREETS, options, baseline, days=20, **keys)
