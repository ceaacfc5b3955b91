"""How uneven days are measured, and the bands that the search is given to even them out."""

import pytest

from solver.model.breaks import BreakSteps
from solver.search.shaping.evenness import NO_BAND, EvennessRule
from solver.search.shaping.preferences import Evenness
from tests.search.one_road import TRUCK, road_problem, shift

PROBLEM = road_problem(vehicles=[TRUCK, TRUCK])
#: Of 160, 280 and 410 seconds, and of one, two and three loads.
SHIFTS = (shift(PROBLEM, [0]), shift(PROBLEM, [1, 2], time=280), shift(PROBLEM, [3, 4, 5], time=410))


def excess(wanted, shifts=SHIFTS, problem=PROBLEM):
    return EvennessRule(problem, wanted, shifts).excess(shifts)


def test_the_excess_is_the_seconds_by_which_each_rule_is_missed():
    assert (excess(Evenness(spread=250)), excess(Evenness(spread=200))) == (0, 50)
    assert excess(Evenness(target=(200, 400))) == 40 + 10
    assert excess(Evenness(least_load=0.5)) == 0
    assert excess(Evenness(least_load=0.8)) == pytest.approx((16 - 10) * 850 / 60)
    assert excess(Evenness()) == 0


def test_shifts_are_compared_only_within_their_class():
    assert excess(Evenness(spread=100), (*SHIFTS[:2], SHIFTS[2]._replace(vehicle=1))) == 20


def test_a_break_that_only_the_longer_shifts_are_due_widens_the_spread():
    problem = road_problem(breaks=BreakSteps.of([(300, 60)]))
    assert excess(Evenness(spread=250), problem=problem) == 60


@pytest.mark.parametrize(
    "wanted", [Evenness(spread=100), Evenness(target=(250, 350)), Evenness(target=(900, 1000))]
)
def test_a_band_holds_the_mean_and_is_narrower_than_what_is_allowed(wanted):
    band, unused_class = EvennessRule(PROBLEM, wanted, SHIFTS).bands(SHIFTS)
    assert band.shortest <= 850 / 3 <= band.longest
    assert band.longest - band.shortest == 80
    assert unused_class == NO_BAND


def test_a_band_is_moved_so_that_no_long_break_begins_within_it():
    problem = road_problem(breaks=BreakSteps.of([(290, 600)]))
    (band,) = EvennessRule(problem, Evenness(spread=100), SHIFTS).bands(SHIFTS)
    assert (band.shortest, band.longest) == (210, 290)
