"""The report of what changes from one plan to the next."""

from solver.model.plan import Step
from solver.revising.changes import plan_changes, visits_by_place
from tests.model.plans import collect, plan_of, shift
from tests.revising.star import PLAN, star_plan


def test_a_place_is_found_with_its_shift_and_step():
    (visit,) = visits_by_place(PLAN)["1-4"]
    assert (visit.slot, visit.step.kg) == ((1, 1), 20)


def test_the_same_plan_has_no_changes():
    found = plan_changes(PLAN, PLAN)
    assert (found.places, found.shifts, found.hours, found.same) == ((), (), (), 7)
    assert found.sentence == "Of 7 streets, 0 changed day and 0 changed crew only."
    assert found.hours_sentence == "Together the shifts take 1 h 28, as before."


def test_each_kind_of_change_is_listed_with_the_shifts_before_and_after():
    found = plan_changes(star_plan("23", "45", "6"), star_plan("24", "7", "5", days=[1, 1, 2]))
    assert [(one.place, one.kind, *one.before, *one.after) for one in found.places] == [
        ("1-5", "day", "Day 1, truck 2", "Day 2, truck 1"),
        ("1-4", "crew", "Day 1, truck 2", "Day 1, truck 1"),
        ("1-7", "added", "Day 1, truck 2"),
        ("1-3", "dropped", "Day 1, truck 1"),
        ("1-6", "dropped", "Day 1, truck 3"),
    ]
    assert found.sentence == (
        "Of 3 streets, 1 changed day and 1 changed crew only. Newly collected: 1. No longer collected: 2."
    )
    assert found.hours == (
        ("Day 1, truck 1", 1340, 1340),
        ("Day 1, truck 2", 1340, 1270),
        ("Day 2, truck 1", 0, 1270),
        ("Day 1, truck 3", 1270, 0),
    )
    assert found.hours_sentence == "Together the shifts took 1 h 06, and now take 1 h 05: 1 min less."


def test_another_order_changes_a_shift_and_no_street():
    found = plan_changes(PLAN, star_plan("32 4", "5", "678"))
    assert (found.places, found.shifts) == ((), ((1, 1),))


def test_another_weight_or_a_break_changes_no_route():
    after = plan_of(shift(1, 1, collect(101), Step("break", 1800)))
    assert plan_changes(plan_of(shift(1, 1, collect(100))), after).shifts == ()


def test_a_street_cut_in_two_is_still_the_street_that_it_was():
    before = plan_of(shift(1, 1, collect(street="whole", way=5, nodes=(1, 2))))
    west, east = collect(street="west", way=5, nodes=(1, 9)), collect(street="east", way=5, nodes=(9, 2))
    found = plan_changes(before, plan_of(shift(1, 1, west), shift(1, 2, east)))
    assert ([(one.place, one.kind) for one in found.places], found.same) == ([("east", "crew")], 1)


def test_the_sides_of_a_street_are_compared_one_by_one():
    left, right = collect(kerb="left"), collect(kerb="right")
    before = plan_of(shift(1, 1, left), shift(2, 1, right))
    assert plan_changes(before, plan_of(shift(1, 1, right), shift(2, 1, left))).of("day") == ["s"]
    assert (
        plan_changes(plan_of(shift(1, 1, collect(kerb="both"))), plan_of(shift(1, 1, left, right))).same == 1
    )
