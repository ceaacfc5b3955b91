"""Trucks' numbers after a shift is added or removed."""

from solver.model.plan_details.truck_numbers import free_truck, renumbering
from tests.model.plans import shift


def test_a_new_shift_takes_an_idle_truck_of_its_class_or_else_a_new_one():
    shifts = [shift(1, 1), shift(1, 2), shift(2, 1), shift(1, 3, vehicle_class="Mini")]
    assert [free_truck(shifts, day, "Rear loader") for day in (1, 2, 3)] == [4, 2, 1]
    assert (free_truck(shifts, 2, "Mini"), free_truck([], 1, "Mini")) == (3, 1)


def test_the_highest_number_fills_a_gap_so_that_the_others_keep_theirs():
    assert renumbering([shift(1, 2), shift(1, 3), shift(1, 4)]) == {(1, 2): 2, (1, 3): 3, (1, 4): 1}


def test_the_truck_that_works_least_goes_when_no_day_needs_it():
    assert renumbering([shift(1, 1), shift(2, 2), shift(3, 2)]) == {(1, 1): 1, (2, 2): 1, (3, 2): 1}
    assert renumbering([shift(1, 1), shift(2, 2, vehicle_class="Mini")]) == {(1, 1): 1, (2, 2): 2}
