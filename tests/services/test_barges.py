"""A day of towing barges."""

import random

import pytest

from solver import services
from tests.services.examples import HARBOUR, run
from tests.towns import site


def test_the_tide_helps_one_way_and_hinders_the_other_for_as_long_as_it_runs():
    """10 km north at 10 km/h. The flood of 5 km/h turns to ebb at 7:00, 20 minutes into the way back."""
    tides = [{"start": "1:00", "current_kmh": 5}, {"start": "7:00", "current_kmh": -5}]
    steps = run("barges", HARBOUR | {"tides": tides}).plan.shifts[0].steps
    legs = [step.seconds for step in steps if step.kind == "drive"]
    assert legs == pytest.approx([2400, 1200 + 2000], abs=2)


@pytest.mark.parametrize("seed", range(6))
def test_tours_pass_the_check_in_any_harbour(seed):
    chance = random.Random(seed)
    stations = [
        site((chance.uniform(-9e3, 9e3), chance.uniform(-9e3, 9e3)), name=f"P{n}", loads=chance.randint(0, 9))
        for n in range(3 + 2 * seed)
    ]
    tides = [{"start": hour, "current_kmh": chance.uniform(-4, 4)} for hour in range(1, 24, 3)]
    own = HARBOUR | {
        "stations": stations,
        "tides": tides,
        "load_min": 7.5,
        "unload_min": 15,
        "flood_towards": 70,
    }
    for method in services.methods("barges"):
        done = run("barges", own, method)
        assert done.plan.kg == sum(one["loads"] for one in stations)
        assert done.plan.lower_bound.trucks <= done.plan.trucks
        assert (done.plan.trucks, done.plan.seconds) <= (
            done.reference["whole_tugs"],
            done.reference["whole_s"],
        )
