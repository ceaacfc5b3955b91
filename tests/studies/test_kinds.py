"""Every kind of sweep gives legal plans for the scenarios that it says it tried."""

from itertools import combinations

import pytest

from solver.model.errors import InputError
from solver.model.pricing.rates import terms
from solver.model.work import Budget
from solver.planning import plan
from solver.routing.checker import check_plan
from solver.studies.kinds import find_kind, kinds
from solver.studies.sweep import run_sweep
from tests.towns import grid, lat_lon, random_case, scenario, site, town

HASTY, QUICK = Budget(iterations=60, threads=1), Budget(iterations=4000, threads=1)
#: 40 streets with 200 kg each.
GRID = town(*grid(5, 5, homes=10))


def plans(rules, key, typed):
    return [point.plan for point in run_sweep(rules, GRID, [find_kind(rules, key).axis(typed)], QUICK).points]


@pytest.mark.parametrize("seed", [0, 5])
def test_every_suggested_sweep_of_a_random_town_is_legal(seed):
    rules, streets = random_case(seed)
    for kind in kinds(rules):
        values = kind.suggest(streets)[:2]
        assert [kind.typed(kind.parse(kind.typed(value))) for value in values] == [*map(kind.typed, values)]
        sweep = run_sweep(rules, streets, [kind.axis(values)], HASTY)
        assert sweep.finished
        assert [point.scenario for point in sweep.points] == [kind.apply(rules, value) for value in values]
        assert [check_plan(point.scenario, streets, point.plan) for point in sweep.points] == [[]] * len(
            values
        )


def test_a_larger_payload_takes_fewer_trips():
    assert [one.trips for one in plans(scenario(), "payload", "9t,3000,4.5t")] == [3, 2, 1]


def test_a_payload_lighter_than_a_street_splits_it_at_that_point_only():
    small, large = plans(scenario(), "payload", "150,9t")
    assert [
        sum(step.kind == "collect" for s in one.shifts for step in s.steps) for one in (small, large)
    ] == [80, 40]


def test_whose_payload_must_be_said_only_if_several_classes_have_trucks():
    rows = [{"name": "Spare", "count": 0}, {"name": "Big"}, {"name": "Small"}]
    assert find_kind(scenario(vehicle_classes=rows[:2]), "payload").of == "Big"
    assert find_kind(scenario(vehicle_classes=rows), "payload", "small").of == "Small"
    with pytest.raises(InputError, match="Say whose payload"):
        find_kind(scenario(vehicle_classes=rows), "payload")


def test_tonnage_scales_the_streets_and_the_junctions():
    rules = scenario(junctions=[site((100, 100), kg=500)])
    assert [one.kg for one in plans(rules, "tonnage", "50%,120%")] == pytest.approx([4250, 10_200])
    weighed = rules.replace(waste={"total_kg": 4000})
    assert [one.kg for one in plans(weighed, "tonnage", "6t,100%")] == pytest.approx([4000, 6000])


def test_more_trucks_never_leave_more_waste():
    none, one, two, any_number = plans(scenario(shift="3:00"), "fleet", "2,any,1,0")
    assert (none.trucks, one.trucks, two.trucks, any_number.trucks) == (0, 1, 2, 2)
    assert none.unserved_kg == 8000 > one.unserved_kg > two.unserved_kg == 0


def test_a_mix_uses_only_the_classes_that_it_has():
    rules = scenario(shift="3:00", vehicle_classes=[{"name": "Big"}, {"name": "Small", "payload_kg": 5000}])
    used = [
        sorted(shift.vehicle_class for shift in one.shifts) for one in plans(rules, "fleet", "2+0,1+1,0+2")
    ]
    assert used == [["Small", "Small"], ["Big", "Small"], ["Big", "Big"]]


def test_more_days_share_the_same_shifts_among_fewer_trucks():
    assert [(one.trucks, len(one.shifts)) for one in plans(scenario(shift="3:00"), "days", "1,2")] == [
        (2, 2),
        (1, 2),
    ]


def test_days_do_not_change_how_often_a_home_is_collected():
    fortnight, week = scenario(days=10), scenario(days=5)
    assert terms(find_kind(fortnight, "days").apply(fortnight, 5)).cycles_per_week == 0.5
    with pytest.raises(InputError, match="8 working days a week"):
        find_kind(week, "days").axis("5,8")


@pytest.mark.parametrize("key", ["depot", "landfill"])
def test_each_site_gets_its_own_junction_and_haul(key):
    rules, (lat, lon) = scenario(landfills=[site((0, 0))]), lat_lon(400, 400)
    here, corner, beyond = plans(rules, key, f"current; Corner={lat},{lon}; {lat},{lon}+10km")
    junctions = [
        one.junctions.depot if key == "depot" else one.junctions.landfills[0] for one in (here, corner)
    ]
    assert junctions == [1, 25]
    assert (beyond.metres, beyond.seconds) == pytest.approx((corner.metres + 20_000, corner.seconds + 1440))


def test_a_site_off_the_map_is_named_before_any_search():
    lat, lon = lat_lon(90_000, 0)
    with pytest.raises(InputError, match=r"^Moon: The depot"):
        plans(scenario(), "depot", f"current; Moon={lat},{lon}")


def test_in_a_heat_map_neither_more_time_nor_less_waste_is_ever_worse():
    rules = scenario(vehicle_classes=[{"payload_kg": 3000}])
    axes = [
        find_kind(rules, "shift").axis("2:00,2:05,3:00"),
        find_kind(rules, "tonnage").axis("100%,101%,140%"),
    ]
    sweep = run_sweep(rules, GRID, axes, HASTY)
    assert [point.values for point in sweep.points] == [
        (m, t) for m in (120, 125, 180) for t in (100, 101, 140)
    ]
    assert sweep.label(sweep.points[-1].values) == "3 h 00, 140%"
    for easy, hard in combinations(sorted(sweep.points, key=lambda p: (-p.values[0], p.values[1])), 2):
        if easy.values[1] <= hard.values[1]:
            assert (easy.plan.trucks, easy.plan.seconds) <= (hard.plan.trucks, hard.plan.seconds)


def test_points_that_share_a_planner_get_the_bounds_of_a_plan_of_their_own():
    rules = scenario(shift="2:00")
    sweep = run_sweep(
        rules, GRID, [find_kind(rules, "shift").axis("2,4"), find_kind(rules, "days").axis("1,3")], HASTY
    )
    for point in sweep.points:
        own = plan(point.scenario, GRID, HASTY).lower_bound
        assert (point.plan.lower_bound.trucks, point.plan.lower_bound.shifts) == (own.trucks, own.shifts)


@pytest.mark.parametrize(
    ("key", "typed", "words"),
    [
        ("payload", "10,000", "thousands separator"),
        ("payload", "10.000", "thousands separator"),
        ("payload", "30t", "cannot carry"),
        ("tonnage", "110", "110%"),
        ("tonnage", "0%", "above 0"),
        ("tonnage", "260t", "total_kg"),
        ("fleet", "3+1", "Rear loader"),
        ("days", "2.5", "whole number"),
        ("days", "0", "days"),
        ("depot", "the yard", "latitude,longitude"),
        ("depot", "95,10", "lat"),
        ("landfill", "current", "no landfill"),
        ("shift", ",".join(f"7:{minute:02d}" for minute in range(51)), "from 1 to 50"),
        ("tonage", "90%", 'Did you mean "tonnage"'),
    ],
)
def test_a_wrong_value_says_what_to_write(key, typed, words):
    with pytest.raises(InputError, match=words):
        find_kind(scenario(), key).axis(typed)
