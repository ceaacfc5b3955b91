"""The stress test, against days worked out by hand and chances worked out from the normal distribution.

A lane of 1 km has 100 homes and 1,000 kg. As planned it takes 300 s rolling, 1,500 s at stops, 100 s back and
600 s to unload at the depot: 2,500 s.
"""

import math
from dataclasses import astuple
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from solver.model.errors import Cancelled, InputError
from solver.model.work import Budget, Watch
from solver.planning import plan
from solver.studies.replay.conditions import Conditions, ConditionSampler
from solver.studies.replay.crew import FixedTimes, replay_shift
from solver.studies.replay.route_tables import RouteTables
from solver.studies.stress import sharing_a_replay, stress_test, stress_tests
from tests.seeds import seeds
from tests.towns import BARE, random_case, road, scenario, site, town

BUDGET = Budget(iterations=300, threads=1)
STILL = dict.fromkeys(("town_waste_pct", "street_waste_pct", "town_travel_pct", "shift_travel_pct"), 0)
PLACES = {1: (0, 0), 2: (1000, 0), 3: (-1000, 0)}
LANE = town(PLACES, [road(1, 2, homes=50)])
TWO_LANES = town(PLACES, [road(1, 2, homes=50), road(1, 3, homes=50)])


def planned(streets=LANE, payload_kg=1100, closes=None, vary=None, **keys):
    usual = {
        "landfills": [site((0, 0), unload_min=10, closes=closes)],
        "vehicle_classes": [{"payload_kg": payload_kg}],
        "variation": STILL | (vary or {}),
    }
    set_up = scenario(**BARE | usual | keys)
    return set_up, streets, plan(set_up, streets, BUDGET)


def a_day(case, kg=1000, pace=1, kept_kg=0):
    routes = RouteTables(*case)
    return replay_shift(
        FixedTimes(routes.town),
        routes.planned[0],
        Conditions([0, 1000 * kg], [0, 100], [0, 0], []),
        pace,
        1000 * kept_kg,
    )


def chance_above(factor, percent):
    """For a log-normal factor with a mean of 1."""
    variance = math.log(1 + (percent / 100) ** 2)
    return 1 - NormalDist(-variance / 2, variance**0.5).cdf(math.log(factor))


@pytest.mark.parametrize("seed", seeds(25))
def test_without_variation_every_day_goes_as_planned(seed):
    set_up, streets = random_case(seed)
    set_up = set_up.replace(variation=STILL)
    result = stress_test(set_up, streets, own := plan(set_up, streets, BUDGET), days=2)
    assert [risk.mean_s for risk in result.shifts] == [shift.seconds for shift in own.shifts]
    assert astuple(result.per_day)[1:] == (0, 0, 0)


def test_traffic_slows_the_driving_and_not_the_stops():
    assert a_day(planned(), pace=1.5).seconds == 2500 + 200


def test_a_full_truck_unloads_and_comes_back_for_the_rest():
    """100 s to the landfill, 600 s there, and 100 s along the lane again."""
    assert a_day(planned(), kg=1100) == (2500, 0, False, 0, 0)
    assert a_day(planned(), kg=1500) == (3300, 1, False, 0, 0)
    assert a_day(planned(), kg=2300) == (4100, 2, False, 0, 0)


def test_after_closing_time_the_load_stays_aboard_and_is_dumped_first_next_day():
    case = planned(closes="7:25")  # 3,300 s after the start
    assert a_day(case, pace=3) == (3300, 0, False, 0, 0)
    assert a_day(case, pace=3.1) == (2740, 0, True, 1_000_000, 0)
    assert a_day(case, kept_kg=1000) == (3100, 0, False, 0, 0)


def test_a_full_truck_that_finds_the_landfill_shut_leaves_the_rest_at_the_kerb():
    assert a_day(planned(closes="7:15"), kg=1500, pace=3) == (2300, 0, True, 1_100_000, 400_000)


def test_another_landfill_that_is_still_open_is_used():
    landfills = [
        site((0, 0), name="Near", unload_min=10, closes="7:15"),
        site((-1000, 0), name="Far", unload_min=10),
    ]
    case = planned(town(PLACES, [road(1, 2, homes=50), road(1, 3)]), landfills=landfills)
    assert a_day(case, pace=2) == (2 * 600 + 1500 + 600, 0, False, 0, 0)


def test_a_load_kept_overnight_lengthens_the_next_day():
    result = stress_test(
        *planned(closes="7:25", vary={"town_waste_pct": 30, "loading_pct": 100}, payload_kg=9000)
    )
    (risk,) = result.shifts
    first_misses = chance_above(2300 / 1500, 30)
    after_a_miss = chance_above(1700 / 1500, 30)
    assert risk.chances.missed_closing == approx(first_misses / (1 + first_misses - after_a_miss), abs=0.015)
    assert risk.chances.missed_closing > first_misses + 0.005
    assert risk.overnight_kg > 1000 * risk.chances.missed_closing


@pytest.mark.parametrize("key", ["town_waste_pct", "street_waste_pct"])
def test_the_chance_of_an_extra_trip(key):
    result = stress_test(*planned(vary={key: 10}), days=4000)
    assert result.per_shift.extra_trip == approx(chance_above(1.1, 10), abs=result.margin)


@pytest.mark.parametrize("key", ["town_travel_pct", "shift_travel_pct"])
def test_the_chances_of_overtime_and_of_running_past_the_limit(key):
    result = stress_test(*planned(vary={key: 20}, shift="0:43", costs={"contracted": "0:42"}), days=4000)
    assert result.per_shift.overtime == approx(chance_above(420 / 400, 20), abs=result.margin)
    assert result.per_shift.overrun == approx(chance_above(480 / 400, 20), abs=result.margin)
    assert chance_above((result.shifts[0].bad_day_s - 2100) / 400, 20) == approx(0.05, abs=0.01)


@pytest.mark.parametrize(("on_time_pct", "bad_share"), [(None, 0.1), (80, 0.2)])
def test_the_usual_day_and_the_bad_day_that_the_on_time_setting_speaks_of(on_time_pct, bad_share):
    set_up, streets, its_plan = planned(vary={"town_travel_pct": 20})
    result = stress_test(set_up.replace(on_time_pct=on_time_pct), streets, its_plan, days=4000)
    assert chance_above((result.usual_day_s - 2100) / 400, 20) == approx(0.5, abs=0.02)
    assert chance_above((result.long_day_s - 2100) / 400, 20) == approx(bad_share, abs=0.02)


def test_a_shift_that_passes_the_limit_and_misses_closing_is_late_once():
    vary = {"town_waste_pct": 30, "loading_pct": 100}
    result = stress_test(*planned(closes="7:25", vary=vary, payload_kg=9000, shift="0:45"))
    chances = result.per_shift
    assert chances.missed_closing > 0
    assert (
        max(chances.overrun, chances.missed_closing) <= result.late < chances.overrun + chances.missed_closing
    )
    assert result.on_time == approx(1 - result.late)


def test_a_heavy_day_is_heavy_for_all_and_a_heavy_street_is_not():
    together, apart = (
        stress_test(*planned(TWO_LANES, vary={key: 10}, shift="0:45"), days=2000)
        for key in ("town_waste_pct", "street_waste_pct")
    )
    assert together.per_day.extra_trip == together.per_shift.extra_trip
    assert apart.per_day.extra_trip == approx(1 - (1 - chance_above(1.1, 10)) ** 2, abs=apart.margin)


def test_the_days_drawn_average_out_at_the_plan():
    set_up, streets, own = planned(vary={"town_waste_pct": 30})
    draws = ConditionSampler(set_up, own, RouteTables(set_up, streets, own), seed=0)
    kg = np.array([draws.sample(day).grams[-1] / 1000 for day in range(4000)])
    assert (kg.mean(), kg.std()) == approx((1000, 300), abs=12)


@pytest.mark.parametrize(
    ("cover_min", "helpers", "longest_s", "left_kg"), [(39, (2,), 5000, 0), (38, (), 2500, 1000)]
)
def test_with_a_truck_out_the_other_crew_covers_if_it_has_time(cover_min, helpers, longest_s, left_kg):
    out = stress_test(*planned(TWO_LANES, shift="0:45", vary={"cover_min": cover_min}), days=4).truck_out
    assert astuple(out.cases[0])[1:] == (1, helpers, longest_s, 0, left_kg)
    assert (out.waste_left, out.left_kg, out.per_day.overrun) == (bool(left_kg), left_kg, not left_kg)


def test_with_the_only_truck_out_everything_is_left():
    out = stress_test(*planned(), days=3).truck_out
    assert (out.waste_left, out.left_kg) == (1, 1000)


def test_a_reserve_buys_a_lower_risk():
    def risk(**reserve):
        case = planned(TWO_LANES, 2000, vary={"town_waste_pct": 10}, shift="1:15", reserve=reserve)
        chances = stress_test(*case, days=300).per_shift
        return case[2].trucks, chances.extra_trip > 0.3, chances.overrun > 0.3

    assert risk() == (1, True, True)
    assert risk(payload_pct=10) == risk(time_min=10) == (2, False, False)


def test_the_same_seed_gives_the_same_days():
    case = planned(variation={})
    assert stress_test(*case, 50, seed=1) == stress_test(*case, 50, seed=1)
    assert stress_test(*case, 50, seed=1).shifts != stress_test(*case, 50, seed=2).shifts


def test_bad_arguments_are_named_and_a_cancel_stops_the_replay():
    set_up, streets, own = planned(TWO_LANES)
    with pytest.raises(InputError, match="from 1 to 20,000 days"):
        stress_test(set_up, streets, own, days=0)
    with pytest.raises(InputError, match="other streets"):
        stress_test(set_up, LANE, own)
    watch = Watch(lambda progress: progress.share and watch.cancel())
    with pytest.raises(Cancelled):
        stress_test(set_up, streets, own, watch=watch)


def test_limits_that_share_a_replay_get_exactly_their_own_tests():
    set_up, streets, result = planned(TWO_LANES, shift="0:50", vary={"town_waste_pct": 20, "cover_min": 10})
    limits = [set_up.replace(shift=shift) for shift in ("0:50", "1:15", "2:00", "3:00")]
    other_days = set_up.replace(variation=STILL)
    cases = [(one, streets, result) for one in (*limits, other_days)]
    assert sharing_a_replay(cases) == [[0, 1, 2, 3], [4]]
    shared = stress_tests(limits, streets, result, 50)
    assert shared == [stress_test(one, streets, result, 50) for one in limits]
    assert shared[0].late > shared[2].late
    assert shared[0].truck_out.left_kg > shared[1].truck_out.left_kg
