"""The rule of the recommendation, on examples and on any figures."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.studies.choice import Candidate, choose, is_tie

#: Costs lie close together, so that ties and small savings are common.
CANDIDATES = st.builds(
    Candidate,
    fleet=st.integers(4, 6),
    limit_min=st.sampled_from([420, 450, 480, 540]),
    cost=st.integers(985, 1015).map(float),
    late=st.sampled_from([0, 0.05, 0.4]),
    is_baseline=st.just(False),
)
FIELDS = st.lists(CANDIDATES, min_size=1, max_size=7)
many = settings(derandomize=True, max_examples=400, deadline=None, database=None)


def with_baseline(field):
    return [field[0]._replace(is_baseline=True), *field[1:]]


def figures(one):
    return one.cost, one.limit_min, one.late


def is_better(one, other):
    as_good = one.cost <= other.cost and one.limit_min <= other.limit_min and one.late <= other.late
    return as_good and figures(one) != figures(other)


@pytest.mark.parametrize(
    ("rival", "changes"),
    [
        (Candidate(4, 480, 990, 0.4), True),  # a clear saving
        (Candidate(4, 480, 991, 0.1), False),  # a small one, for longer shifts
        (Candidate(4, 450, 991, 0.2), False),  # or for more late ones
        (Candidate(4, 450, 999, 0.1), True),  # or for nothing
        (Candidate(5, 420, 996, 0.0), False),  # a tie
        (Candidate(5, 420, 994, 0.0), True),
    ],
)
def test_today_stays_unless_the_saving_is_clear_or_gives_nothing_up(rival, changes):
    assert choose([Candidate(5, 450, 1000, 0.1, is_baseline=True), rival]) == changes


def test_a_shorter_limit_wins_a_tie_but_not_against_another_fleet():
    assert choose([Candidate(5, 600, 1000, 0.0), Candidate(5, 480, 1004, 0.4)]) == 1
    assert choose([Candidate(4, 600, 1000, 0.4), Candidate(5, 480, 1001, 0.0)]) == 0


@many
@given(FIELDS)
def test_with_no_baseline_the_choice_is_the_least_cost_at_the_shortest_limit(field):
    choice = field[choose(field)]
    least = min(one.cost for one in field)
    assert any(is_tie(choice, one) for one in field if one.cost == least)
    assert not any(one.cost == least and one.limit_min < choice.limit_min for one in field)


@many
@given(FIELDS, st.booleans())
def test_nothing_is_chosen_over_a_better_option_except_today_in_a_tie(field, has_baseline):
    field = with_baseline(field) if has_baseline else field
    choice = field[choose(field)]
    assert all(choice.is_baseline and is_tie(choice, one) for one in field if is_better(one, choice))


@many
@given(FIELDS)
def test_a_clear_saving_is_taken_and_a_change_always_has_a_reason(field):
    today, *_ = field = with_baseline(field)
    choice = field[choose(field)]
    if any(one.cost <= 0.99 * today.cost for one in field):
        assert choice is not today
    assert choice is today or choice.cost <= 0.99 * today.cost or is_better(choice, today)
    assert choice.cost - min(one.cost for one in field) < 0.015 * today.cost


@many
@given(FIELDS, st.booleans(), st.integers(0, 6))
def test_the_same_routes_under_a_longer_limit_change_nothing(field, has_baseline, place):
    field = with_baseline(field) if has_baseline else field
    longer = field[place % len(field)]._replace(limit_min=600, late=0, is_baseline=False)
    assert choose([*field, longer]) == choose(field)


@many
@given(FIELDS, st.booleans(), st.randoms(use_true_random=False))
def test_the_order_of_the_options_does_not_matter(field, has_baseline, chance):
    field = with_baseline(field) if has_baseline else field
    shuffled = chance.sample(field, len(field))
    assert figures(shuffled[choose(shuffled)]) == figures(field[choose(field)])
