"""The break that so much work is due."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.model.breaks import BreakSteps
from tests.towns import scenario

HOUR = 3600
USUAL = scenario().break_steps  # 30 minutes in a shift of over 6 hours, and 45 in one of over 9


@pytest.mark.parametrize(
    ("work_s", "minutes"),
    [(HOUR, 0), (6 * HOUR, 0), (6 * HOUR + 1, 30), (8 * HOUR + 1800, 30), (8 * HOUR + 1801, 45)],
)
def test_the_usual_breaks(work_s, minutes):
    assert USUAL.after(work_s) == 60 * minutes


@pytest.mark.parametrize(
    ("length_min", "work_min"), [(360, 360), (380, 360), (400, 370), (550, 510), (600, 555)]
)
def test_a_limit_just_past_a_threshold_allows_no_more_work(length_min, work_min):
    assert USUAL.longest_work(60 * length_min) == 60 * work_min


def test_without_rules_there_is_no_break():
    assert BreakSteps.of([]) == BreakSteps()
    assert (BreakSteps().after(20 * HOUR), BreakSteps().longest_work(HOUR)) == (0, HOUR)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 60), st.integers(0, 20)), max_size=4), st.integers(1, 90))
def test_any_rules_give_the_shortest_break_that_is_due_and_the_most_work_for_a_limit(rules, work):
    def due(length):
        return max((rest for over, rest in rules if length > over), default=0)

    steps = BreakSteps.of(rules)
    rest = int(steps.after(work))
    assert rest == due(work + rest) == min(one for one in range(21) if due(work + one) <= one)
    most = steps.longest_work(work + rest)
    assert most >= work
    assert most + steps.after(most) <= work + rest < most + 1 + steps.after(most + 1)


def test_crews_just_short_of_the_break_share_it_where_that_is_free():
    work = np.array([5 * HOUR, 6 * HOUR - 300, 6 * HOUR + 300])
    assert USUAL.shared(work, 7 * HOUR).tolist() == [0, 1800, 1800]
    assert USUAL.shared(work, 6 * HOUR).tolist() == [0, 0, 1800]
    assert USUAL.shared(work[:2], 7 * HOUR).tolist() == [0, 0]
