"""A break follows the shift's own length, in the plan, in the stress test and in the bounds."""

import pytest

from solver.model.plan_details.evenness import spread_s
from solver.model.work import Budget
from solver.planning import plan
from solver.studies.stress import stress_test
from tests.studies.ring import RING, ring_rules
from tests.towns import grid, scenario, town

QUICK = Budget(iterations=3000, threads=1)


def test_a_short_shift_under_a_long_limit_has_no_break_and_a_long_one_rests_in_its_middle():
    breaks = [{"over": "4:00", "minutes": 30}]
    (long,) = plan(ring_rules(breaks=breaks, shift="12:00"), RING, QUICK).shifts
    place = [step.kind for step in long.steps].index("break")
    assert long.seconds / 2 <= sum(step.seconds for step in long.steps[:place]) < long.seconds / 2 + 1810
    two_days = plan(
        ring_rules(breaks=breaks, shift="12:00", days=2, costs={"contracted": "3:30"}), RING, QUICK
    )
    assert [shift.break_s for shift in two_days.shifts] == [0, 0]
    assert two_days.lower_bound.seconds <= two_days.seconds


def test_a_day_that_grows_past_the_threshold_is_due_its_break():
    rules = ring_rules(breaks=[{"over": "6:03", "minutes": 30}], shift="6:20")
    made = plan(rules, RING, QUICK)
    test = stress_test(rules, RING, made, days=400)
    assert [shift.break_s for shift in made.shifts] == [0]
    # Every day over 6:03 takes the break too, and so passes 6:20.
    assert test.per_shift.overrun > 0.35


@pytest.mark.parametrize("stop_s", [19.5, 20, 20.5])
def test_days_stay_even_where_they_lie_around_a_threshold(stop_s):
    rules = scenario(vehicle_classes=[{"stop_s": stop_s}], shift="7:00", days=4)
    made = plan(rules, town(*grid(9, 9, homes=10)), Budget(iterations=8000, threads=1))
    assert len(made.shifts) > 2
    assert spread_s(made.shifts) <= 30 * 60
