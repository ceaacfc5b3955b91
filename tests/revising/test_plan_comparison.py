"""Whether one plan may replace another."""

import pytest

from solver.revising.plan_comparison import improves_on
from tests.revising.star import PLAN, RULES, STAR, star_plan


@pytest.mark.parametrize("aim", ["least_cost", "fewest_shifts"])
def test_less_waste_left_comes_before_fewer_trucks_and_an_equal_plan_is_no_better(aim):
    rules, leaves_waste, two_trucks = RULES.replace(aim=aim), star_plan("234"), star_plan("234 5", "678")
    assert improves_on(rules, STAR, PLAN, leaves_waste)
    assert improves_on(rules, STAR, two_trucks, PLAN)
    assert not any(improves_on(rules, STAR, new, PLAN) for new in (leaves_waste, PLAN))


def test_a_cheaper_plan_that_is_less_tidy_is_better_only_where_tidiness_does_not_count():
    # Of the 42 pairs of streets, 20 share a shift in the dearer plan and 18 in the cheaper one.
    dearer, cheaper = star_plan("234 56", "7", "8"), star_plan("234 5", "678")
    assert improves_on(RULES, STAR, cheaper, dearer)
    assert not improves_on(RULES.replace(tidiness=5), STAR, cheaper, dearer)
