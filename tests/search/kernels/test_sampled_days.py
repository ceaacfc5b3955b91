"""A shift's sampled days, on figures that can be checked by hand."""

import numpy as np
import pytest

from solver.search.kernels.sampled_days import EXTRA_VISIT, PLANNED_TRIP, DaySample, drive_days


def driven(waste=1.0, pace=1.0, street=0.0, **changes):
    """Two trips, of three tasks of 30 g each and of one of 10 g, with a payload of 100 g."""
    trips, out = np.zeros(2, PLANNED_TRIP), np.empty((3, 1))
    fields = {"moving": [100, 200], "standing": [40, 20], "unloading": 10, "load": [90, 10], "end": [3, 4]}
    fields |= {"after_unloading": [0, 50], "closes": 1000, "last_closes": 1000, "spread": [0.1, 0]}
    for name, values in (fields | changes).items():
        trips[name] = values
    visits = np.array([(30, 300, 1), (60, 400, 2), (90, 500, 3), (10, 600, 4)], EXTRA_VISIT)
    drive_days(
        DaySample(np.array([waste]), np.array([pace]), np.array([[street]]), 0.5), trips, visits, 100.0, out
    )
    return tuple(out[:, 0])


def test_an_average_day_takes_the_planned_time():
    assert driven() == (380, 1000 - 330, 0)


def test_the_pace_stretches_moving_and_the_waste_a_share_of_standing():
    assert driven(pace=1.5) == (530, 1000 - 455, 0)
    assert driven(waste=1.1)[0] == pytest.approx(383)
    assert driven(street=1)[0] == pytest.approx(382)


@pytest.mark.parametrize(
    ("waste", "visits", "extra_trips"), [(1.5, 503, 1), (2.0, 402, 1), (3.5, 301 + 402 + 503, 3)]
)
def test_a_full_truck_leaves_from_the_task_that_does_not_fit(waste, visits, extra_trips):
    time, _, extra = driven(waste=waste)
    assert (time, extra) == (380 + 30 * (waste - 1) + visits, extra_trips)


def test_a_truck_that_misses_its_landfill_is_diverted_to_one_that_is_open_longer():
    assert driven(closes=[140, 1000], last_closes=[300, 1000], diversion=25) == (405, 300 - 175, 0)
