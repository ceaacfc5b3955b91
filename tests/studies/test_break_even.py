"""Break-evens on a town whose shifts can be added up by hand."""

import pytest

from solver.model.errors import InputError
from solver.model.work import Budget, Watch
from solver.routing.checker import check_plan
from solver.studies.kinds import find_kind
from solver.studies.sweep import run_sweep
from tests.studies.ring import RING, ring_rules
from tests.towns import random_case

BUDGET = Budget(iterations=20_000, threads=1)


def swept(rules, shifts, *more, **options):
    axes = [find_kind(rules, "shift").axis(shifts), *more]
    return run_sweep(rules, RING, axes, BUDGET, break_even=True, **options)


def test_every_drop_is_found_to_five_minutes_even_two_between_the_same_points():
    sweep = swept(ring_rules(), "1:40,7:00")
    assert [point.plan.trucks for point in sweep.points] == [4, 1]
    assert [found.sentence for found in sweep.break_evens] == [
        "Three trucks are enough from 2 h 05.",
        "Two trucks are enough from 3 h 05.",
        "One truck is enough from 6 h 05.",
    ]
    for found in sweep.break_evens:
        assert found.proven
        assert not found.point.plan.unserved
        assert check_plan(found.point.scenario, RING, found.point.plan) == []


def test_a_break_that_only_longer_shifts_are_due_leaves_no_gap():
    sweep = swept(ring_rules(breaks=[{"over": "3:10", "minutes": 30}]), "2:30,3:20,4:00")
    assert [found.sentence for found in sweep.break_evens] == ["Two trucks are enough from 3 h 05."]
    assert [point.plan.trucks for point in sweep.points] == [3, 2, 2]


def test_a_break_just_below_the_break_even_puts_it_back():
    (found,) = swept(ring_rules(breaks=[{"over": "3:00", "minutes": 30}]), "2:30,4:00").break_evens
    assert found.sentence == "Two trucks are enough from 3 h 35."


def test_trucks_that_leave_waste_are_not_enough():
    rules = ring_rules(count=2)
    assert [found.sentence for found in swept(rules, "2:00,4:00").break_evens] == [
        "Two trucks are enough from 3 h 05."
    ]
    assert swept(rules, "1:00,2:30").break_evens == ()


def test_nothing_is_claimed_where_the_trucks_do_not_change():
    assert swept(ring_rules(), "3:30,5:00").break_evens == ()


def test_each_row_of_a_heat_map_has_its_own():
    sweep = swept(ring_rules(), "2:30,4:00", find_kind(ring_rules(), "days").axis("1,2"))
    assert [(found.point.values, found.trucks) for found in sweep.break_evens] == [
        ((185, 1), 2),
        ((185, 2), 1),
    ]


@pytest.mark.parametrize("seed", range(4))
def test_a_break_even_agrees_with_the_points_of_a_random_town(seed):
    rules, streets = random_case(seed, columns=5, rows=4)
    axis = find_kind(rules, "shift").axis("0:50,1:23,2:30")
    sweep = run_sweep(rules, streets, [axis], Budget(iterations=2000, threads=1), break_even=True)
    most_kg = max(point.plan.kg for point in sweep.points)
    assert sweep.finished
    for found in sweep.break_evens:
        assert check_plan(found.point.scenario, streets, found.point.plan) == []
        assert found.point.plan.kg >= most_kg - 0.01
        for point in sweep.points:
            enough = point.plan.trucks <= found.trucks and point.plan.kg >= most_kg - 0.01
            assert enough == (point.shift_min >= found.shift_min)


def test_a_cancelled_sweep_claims_no_break_even():
    watch = Watch()
    sweep = swept(
        ring_rules(), "2:30,4:00", watch=watch, on_change=lambda so_far: so_far.points[1:] and watch.cancel()
    )
    assert (len(sweep.points), sweep.break_evens, sweep.finished) == (2, (), False)


def test_a_break_even_needs_two_shift_lengths():
    with pytest.raises(InputError, match="at least two"):
        swept(ring_rules(), "4:00")
