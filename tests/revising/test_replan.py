"""Planning again from an earlier plan. star.py has the town and the plan."""

import pytest

from solver.model.errors import InputError
from solver.model.rounds import Locks
from solver.model.street_edits.editing import edit_streets
from solver.revising.changes import plan_changes, visits_by_place
from solver.revising.replan import carried_locks, replan
from tests.model.plans import collect, plan_of, shift
from tests.revising.star import PLAN, QUICK, RULES, STAR, layout, star_plan, with_trucks


def with_edits(changes):
    return RULES.replace(edits=edit_streets(RULES.edits, STAR, changes))


def test_a_plan_that_still_fits_stays_as_it_is():
    before = star_plan("23", "45", "678")
    assert replan(RULES, STAR, before, QUICK).shifts == before.shifts


def test_a_closed_street_leaves_and_a_new_one_joins_without_moving_another():
    before = star_plan("23", "45", "67")
    found = plan_changes(before, replan(with_edits({"1-3": {"closed": True}}), STAR, before, QUICK))
    assert [(one.place, one.kind) for one in found.places] == [("1-8", "added"), ("1-3", "dropped")]


def test_a_crew_with_too_much_gives_up_one_street_and_no_locked_one():
    rules = with_trucks(count=3).replace(shift="0:23", days=1)  # time for one trip to two streets
    before = star_plan("2", "34", "678")
    rules = rules.replace(edits=with_edits({"1-5": {"collect": False}}).edits)
    after = replan(rules, STAR, before, QUICK, locks=Locks(frozenset({"1-6", "1-8"})))
    assert layout(after) == {(1, 1): "27", (1, 2): "34", (1, 3): "68"}


def test_the_streets_of_a_day_that_is_gone_move_and_the_others_stay():
    before = star_plan("23", "456", "78", days=[1, 1, 2])
    found = plan_changes(before, replan(RULES.replace(days=1), STAR, before, QUICK))
    assert (found.of("day"), found.same) == (["1-7", "1-8"], 5)


def test_solving_afresh_saves_the_trucks_that_few_changes_keep():
    rules = with_trucks(payload_kg=1000).replace(days=1)
    assert [replan(rules, STAR, PLAN, QUICK, few_changes=few).trucks for few in (True, False)] == [3, 1]


def test_a_locked_shift_keeps_its_route_and_its_lock_under_a_new_number():
    rules, locks = with_trucks(payload_kg=1000).replace(days=1), Locks(shifts=frozenset({(1, 3)}))
    after = replan(rules, STAR, PLAN, QUICK, locks=locks, few_changes=False)
    assert layout(after) == {(1, 1): "2345", (1, 2): "678"}
    assert after.shifts[1].steps == PLAN.shifts[2].steps
    assert carried_locks(locks, PLAN, after).shifts == {(1, 2)}


def test_a_lock_does_not_spread_to_a_shift_that_shares_a_heavy_street():
    shared, own = collect(street="heavy", kerb="both"), collect(street="own", kerb="both")
    before = plan_of(shift(1, 1, shared), shift(1, 2, shared, own), shift(1, 3, shared))
    for locked in ({(1, 1)}, {(1, 2)}, {(1, 3)}, {(1, 1), (1, 3)}):
        assert carried_locks(Locks(shifts=frozenset(locked)), before, before).shifts == locked


def test_streets_locked_to_two_crews_keep_both_at_work():
    rules, locks = with_trucks(payload_kg=1000).replace(days=1), Locks(frozenset({"1-2", "1-5"}))
    visits = visits_by_place(replan(rules, STAR, PLAN, QUICK, locks=locks, few_changes=False))
    assert (visits["1-2"][0].slot, visits["1-5"][0].slot) == ((1, 1), (1, 2))


@pytest.mark.parametrize(
    ("locks", "message"),
    [
        (Locks(shifts=frozenset({(1, 3)})), "locked shift of truck 3 on day 1 no longer fits"),
        (Locks(frozenset({"1-6", "1-7", "1-8"})), "truck 3 on day 1 keeps all that is locked to it"),
    ],
)
def test_a_lock_that_cannot_be_kept_is_named(locks, message):
    with pytest.raises(InputError, match=message):
        replan(RULES.replace(shift="0:23"), STAR, PLAN, QUICK, locks=locks)


def test_with_nothing_left_to_collect_the_plan_is_empty():
    nothing = with_edits({street.id: {"collect": False} for street in STAR.streets})
    assert replan(nothing, STAR, PLAN, QUICK).shifts == ()
