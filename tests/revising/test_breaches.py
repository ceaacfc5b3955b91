"""The limits that a shift breaks, in words."""

from dataclasses import replace

import pytest

from solver.revising.breaches import breaches, kg_in_words, time_in_words
from tests.revising.star import PLAN, RULES
from tests.towns import site

TWO_TRIPS = PLAN.shifts[0]  # 40 kg unloaded after 1,340 s, and 20 kg after 2,610 s


@pytest.mark.parametrize(
    ("seconds", "words"),
    [(0, "0 s"), (0.2, "1 s"), (120, "2 min"), (599, "9 min 59 s"), (601, "11 min"), (3541, "1 h 00 min")],
)
def test_an_excess_of_time_is_never_understated(seconds, words):
    assert time_in_words(seconds) == words


def test_an_excess_of_weight_is_never_zero():
    assert (kg_in_words(0.2), kg_in_words(1234.4)) == ("under 1 kg", "1,234 kg")


def test_every_limit_that_is_broken_is_listed_with_its_reserve_taken_off():
    rules = RULES.replace(
        shift="0:45",
        start="6:00",
        landfills=[site((0, 0), name="Depot", closes="6:44")],
        reserve={"payload_pct": 50, "time_min": 2},
    )
    payload, closing, shift = breaches(rules, TWO_TRIPS)
    assert shift.endswith("30 s over its limit of 43 min, the reserve taken off.")
    assert payload.endswith("10 kg over its payload of 30 kg, the reserve taken off.")
    assert closing == (
        "Trip 2 of truck 1 on day 1 would be 1 min 30 s too late for Depot, which closes at 6:44, "
        "the reserve taken off."
    )


def test_one_of_todays_rounds_may_stay_as_far_over_as_it_is():
    rules = RULES.replace(shift="0:43")
    assert [*breaches(rules, replace(TWO_TRIPS, overrun_s=30))] == []
    (breach,) = breaches(rules, replace(TWO_TRIPS, overrun_s=29))
    assert breach.endswith("It is 29 s over already, and may get no longer.")
