"""Sailing times between berths, and the tide."""

import pytest
from pytest import approx

from solver.model.errors import InputError
from solver.model.harbour import Harbour
from solver.model.services import Barges
from tests.towns import site

#: At 3.6 km/h a tug makes a metre a second.
PLACED = {
    "speed_kmh": 3.6,
    "start": "6:00",
    "stations": [site((0, 599.5), name="North", loads=1), site((799.5, 0), name="East", loads=1)],
    "landfill": site((0, 0), name="Tip"),
}
UNPLACED = {
    "stations": [{"name": "North", "loads": 1}, {"name": "East", "loads": 1}],
    "landfill": {"name": "Tip"},
}
TIMES = [{"start": "tip", "end": "North", "minutes": 10}, {"start": "North", "end": "East", "minutes": 5}]


def harbour(berths, **keys):
    return Harbour(Barges.from_dict(berths | keys))


def test_a_time_from_the_table_holds_both_ways_and_comes_before_the_straight_line():
    assert harbour(PLACED).seconds.tolist() == [[0, 1000, 600], [1000, 0, 800], [600, 800, 0]]
    assert harbour(PLACED, times=TIMES).seconds.tolist() == [[0, 300, 600], [300, 0, 800], [600, 800, 0]]


def test_without_positions_a_missing_time_goes_by_way_of_another_berth():
    sketched = harbour(UNPLACED, times=TIMES)
    assert (sketched.is_sketch, len(sketched.places), sketched.seconds[2, 1]) == (True, 3, 900)


def test_the_last_tide_of_the_day_runs_until_the_first():
    tides = [{"start": "9:00", "current_kmh": -1.8}, {"start": "7:00", "current_kmh": 0.9}]
    tidal = harbour(PLACED, tides=tides, flood_towards=0)
    assert tidal.tide.tolist() == [[3600, -0.5], [10_800, 0.25], [86_400, -0.5]]
    assert (tidal.along[2, 0], tidal.along[0, 2], tidal.along[2, 1]) == approx((1, -1, 0), abs=1e-6)


@pytest.mark.parametrize(
    ("berths", "keys", "message"),
    [
        (UNPLACED, {"times": TIMES[:1]}, 'how to get from "Tip" to "East"'),
        (UNPLACED, {"times": [TIMES[0] | {"end": "Nort"}]}, '"Nort", which is no station.*North'),
        (UNPLACED, {"times": TIMES, "tides": [{"start": "7:00", "current_kmh": 1}]}, '"North" has none'),
        (PLACED, {"tides": [{"start": "7:00", "current_kmh": -3.6}]}, "as fast as a tug"),
    ],
)
def test_a_harbour_that_cannot_be_sailed_is_refused(berths, keys, message):
    with pytest.raises(InputError, match=message):
        harbour(berths, **keys)
