"""What holds for every service: refusals, the check, and comparisons of time limits."""

from dataclasses import replace

import pytest

from solver import services
from solver.model.errors import InputError
from solver.model.services import Services
from solver.model.work import Watch
from solver.services.sweepers import deadhead_s
from tests.services.examples import BUDGET, GRID, HARBOUR, SET_UP, run, sites, sweeping
from tests.towns import random_case, site


def with_steps(done, change):
    first, *rest = done.plan.shifts
    return replace(
        done, plan=replace(done.plan, shifts=(replace(first, steps=tuple(change(first.steps))), *rest))
    )


@pytest.mark.parametrize(
    ("key", "settings", "words"),
    [
        ("containers", {"sites": [site((0, 0), name="Big", kg=1001)]}, '"Big" holds 1,001 kg'),
        ("containers", {"sites": [site((0, 0), name="Odd", per_week=2, days="Mon")]}, '"Odd".*fixed days'),
        ("containers", {"sites": [site((0, 0), days="Mon Thr")]}, '"thr" is not a day'),
        (
            "barges",
            HARBOUR | {"stations": [site((0, 9), name="Big", loads=5)], "split": False},
            '"Big" has 5 loads',
        ),
        ("barges", HARBOUR | {"shift": "1:00"}, 'cannot get to "Pier"'),
        ("barges", {"stations": [{"name": "Lost"}]}, 'to "Lost"'),
        ("barges", HARBOUR | {"times": [{"start": "Tip", "end": "Peir", "minutes": 5}]}, '"Peir"'),
        ("sweepers", {"kerbs": [{"period": "Morning", "street": "Nowhere"}]}, '"Nowhere".*not on the map'),
        ("sweepers", {"kerbs": [{"period": "Night", "street": "1-2"}]}, '"Night"'),
    ],
)
def test_the_impossible_is_named(key, settings, words):
    with pytest.raises(InputError, match=words):
        run(key, settings)


@pytest.mark.parametrize("seed", range(12))
def test_random_towns_with_bans_and_edges_give_checked_plans(seed):
    set_up, streets = random_case(seed, 5, 4)
    for method in services.methods("sweepers"):
        done = run(
            "sweepers",
            sweeping("8:12", *((one.id, "both") for one in streets.streets)),
            method,
            set_up,
            streets,
        )
        swept = sum(step.kind == "collect" for shift in done.plan.shifts for step in shift.steps)
        assert swept + len(done.plan.unserved) == 2 * len(streets.streets)
        assert deadhead_s(done.plan) >= done.reference["least_deadhead_s"]
    spots = [
        {"lat": lat, "lon": lon, "per_week": 1 + n % 3}
        for n, (lat, lon) in enumerate(streets.junctions.values())
    ]
    for method in ("search", "days-first", "nearest"):
        plan = run("containers", {"sites": spots, "kg": 60, "shift": "1:30"}, method, set_up, streets).plan
        assert plan.kg + plan.unserved_kg == 60 * sum(spot["per_week"] for spot in spots)


def test_the_check_finds_a_wrong_day_a_quick_leg_and_a_long_period():
    week = run("containers", {"sites": [site((400, 0), days="Mon")]})
    moved = replace(week.plan, shifts=(replace(week.plan.shifts[0], day=2),))
    assert "does not allow" in services.check(replace(week, plan=moved))[0]
    quick = with_steps(run("barges", HARBOUR), lambda steps: (replace(steps[0], seconds=60), *steps[1:]))
    assert "does not take 60 s" in services.check(quick)[0]
    swept = run("sweepers", sweeping("9:00", ("1-2", "both")))
    shorter = swept.services.replace(sweepers=swept.services.sweepers.with_limit(3))
    assert "which lasts 180 s" in services.check(replace(swept, services=shorter))[0]


@pytest.mark.parametrize(
    ("key", "settings", "limits"),
    [
        ("containers", {"sites": sites(3, 6)}, [15, 100, 120, 240]),
        ("barges", HARBOUR | {"stations": [site((0, 10_000), name="Pier", loads=14)]}, [60, 125, 250, 500]),
        ("sweepers", sweeping("9:00", ("residential", "both")), [0, 30, 45, 120]),
    ],
)
def test_a_longer_limit_never_takes_more_vehicles(key, settings, limits):
    own = Services.from_dict({key: settings})
    refused, *runs = services.sweep_limit(key, own, SET_UP, GRID, limits, BUDGET, Watch())
    trucks = [one.plan.trucks for one in runs]
    assert "With a limit of" in str(refused)
    assert trucks == sorted(trucks, reverse=True) and trucks[0] > trucks[-1]
