import random
from dataclasses import replace

import pytest

from solver import services
from solver.model.errors import InputError
from solver.model.services import Services
from solver.model.work import Budget, Watch
from solver.services.sweepers import deadhead_s
from tests.towns import BARE, grid, random_case, road, scenario, site, town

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


def days_of(plan, name):
    return sorted(one.day for one in plan.shifts for step in one.steps if step.name == name)


def with_steps(done, change):
    first, *rest = done.plan.shifts
    return replace(
        done, plan=replace(done.plan, shifts=(replace(first, steps=tuple(change(first.steps))), *rest))
    )


def test_each_site_gets_its_days_and_no_published_method_beats_the_search():
    own = {"sites": [*sites(3, 6), site((400, 400), name="Market", days="tue, thu, sat")], "shift": "2:00"}
    plans = {method: run("containers", own, method).plan for method in services.methods("containers")}
    for plan in plans.values():
        assert days_of(plan, "Market") == [2, 4, 6] and days_of(plan, "S1") == [1, 2, 3, 4, 5, 6]
        assert days_of(plan, "S2") in ([1, 3, 5], [2, 4, 6])
        assert plan.kg == 300 * (13 * 6 + 13 * 3) and not plan.unserved
        assert (plans["search"].trucks, plans["search"].seconds) <= (plan.trucks, plan.seconds)


def test_free_days_are_spread_so_that_one_truck_will_do():
    plan = run("containers", {"sites": sites(1), "shift": "2:00"}).plan
    assert plan.trucks == 1 and len({shift.day for shift in plan.shifts}) > 2


def test_a_small_fleet_serves_as_many_sites_as_it_can_and_names_the_rest():
    one, two = (run("containers", {"sites": sites(6), "shift": "2:00", "trucks": n}).plan for n in (1, 2))
    assert (one.trucks, two.trucks) == (1, 2) and len(one.unserved) > len(two.unserved) > 0
    assert {item.kg for item in one.unserved} == {1800} and one.unserved[0].name.startswith("S")


def test_a_site_that_is_cut_off_is_named():
    streets = town(PLACES | {90: (2200, 0), 91: (2400, 0)}, [*ROADS, road(90, 91)])
    for others in ([], sites(1)):
        plan = run("containers", {"sites": [*others, site((2400, 0), name="Island")]}, streets=streets).plan
        assert [(item.name, item.cause) for item in plan.unserved] == [("Island", "cut_off")]


@pytest.mark.parametrize("method", ["search", "days-first", "nearest"])
def test_sites_with_seven_or_four_visits_are_planned_on_days_evenly_apart(method):
    own = [site((200, 6), name="Daily", per_week=7), site((600, -6), name="Four", per_week=4)]
    plan = run("containers", {"sites": own}, method).plan
    assert days_of(plan, "Daily") == [1, 2, 3, 4, 5, 6, 7]
    assert days_of(plan, "Four") in ([1, 2, 4, 6], [1, 3, 4, 6], [1, 3, 5, 6])
    assert "No allowed pattern has 7 days" in plan.notes[-1]


@pytest.mark.parametrize("side", ["left", "right"])
def test_sites_are_emptied_at_their_own_kerb_and_one_out_of_reach_is_named(side):
    own = [site((150, 6), name="North"), site((250, -6), name="South"), site((9000, 0), name="Far")]
    plan = run("containers", {"sites": own}, set_up=SET_UP.replace(driving_side=side)).plan
    stops = {(step.name, step.place, step.forward) for one in plan.shifts for step in one.steps if step.stand}
    assert stops == {("North", "1-2", side == "left"), ("South", "1-2", side == "right")}
    assert [(item.name, item.kg) for item in plan.unserved] == [("Far", 900)]
    assert "7.4 km from the nearest street" in plan.unserved[0].reason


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


def sweeping(end, *rows):
    kerbs = [{"period": "Morning", "street": street, "side": side} for street, side in rows]
    return {"periods": [{"name": "Morning", "start": "8:00", "end": end}], "kerbs": kerbs, "sweep_kmh": 12}


def test_a_ring_is_swept_with_no_deadhead_and_the_garage_lies_outside_the_period():
    """Four kerbs of two minutes each fill the period exactly, far from the garage."""
    ring = ("19-20", "left"), ("19-24", "right"), ("24-25", "right"), ("20-25", "left")
    done = run("sweepers", sweeping("8:08", *ring), set_up=scenario(**BARE))
    assert (done.plan.trucks, deadhead_s(done.plan), done.reference["least_deadhead_s"]) == (1, 0, 0)
    assert services.plan_context(done).starts[1, 1] < 8 * 3600
    assert run("sweepers", sweeping("8:07", *ring), set_up=scenario(**BARE)).plan.trucks == 2


@pytest.mark.parametrize("method", list(services.methods("sweepers")))
def test_pieces_far_apart_are_joined_and_a_compass_side_is_one_kerb(method):
    done = run("sweepers", sweeping("9:00", ("1-2", "north"), ("24-25", "south")), method)
    swept = {(step.street, step.kerb) for step in done.plan.shifts[0].steps if step.kind == "collect"}
    assert swept == {("1-2", "left"), ("24-25", "right")} and done.plan.trucks == 1
    assert deadhead_s(done.plan) > 0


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
