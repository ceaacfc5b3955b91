"""Tidy and even plans, edited by hand, re-planned, and set against today's routes."""

from functools import cache

import networkx as nx
import pytest

from solver.files.exports import export_plan
from solver.files.today import read_today, today_table
from solver.model.errors import KerblineError
from solver.model.plan_details.evenness import spread_s
from solver.model.rounds import Locks
from solver.model.street_edits.editing import edit_streets
from solver.model.today import CrewArea, Today
from solver.model.work import Budget
from solver.planning import plan
from solver.revising.changes import plan_changes, visits_by_place
from solver.revising.editing import NewShift, PlanEditor, TargetTrip
from solver.revising.replan import replan
from solver.revising.round_matching import match_rounds
from solver.revising.sequencing import sequence_rounds
from solver.routing.checker import check_plan
from solver.routing.tidiness import tidiness
from tests.seeds import seeds
from tests.towns import BARE, SHORTEST, grid, lat_lon, random_case, road, scenario, town

EFFORT, QUICK = Budget(iterations=40_000, threads=1), Budget(iterations=3000, threads=1)
STREETS = town(*grid(10, 10, homes=10))  # 180 streets of 5.5 minutes: 16.5 hours of collecting
FOUR_SHIFTS = scenario(**BARE, shift="5:15", vehicle_classes=[{"payload_kg": 20_000, "count": 4}])


@cache
def planned(rules=FOUR_SHIFTS):
    return plan(rules, STREETS, EFFORT)


def streets_of(*shifts):
    return sorted({step.street for shift in shifts for step in shift.steps if step.kind == "collect"})


def is_one_patch(*shifts):
    return nx.is_connected(nx.Graph([STREETS.by_id[key].nodes for key in streets_of(*shifts)]))


def test_territories_are_connected_and_their_price_is_known():
    tidy, shortest = planned(), planned(FOUR_SHIFTS.replace(**SHORTEST))
    assert tidy.trucks == shortest.trucks == 4
    assert all(map(is_one_patch, tidy.shifts))
    assert tidiness(tidy, STREETS) > max(0.8, tidiness(shortest, STREETS))
    assert tidy.seconds < 1.03 * tidy.shortest_seconds
    assert shortest.shortest_seconds is None


def test_each_day_is_one_zone_and_both_sides_go_to_one_crew():
    result = planned(scenario(**BARE, shift="2:40", days=3, sides="one_side"))
    assert all(is_one_patch(*(one for one in result.shifts if one.day == day)) for day in (1, 2, 3))
    assert sum(len({visit.slot for visit in own}) > 1 for own in visits_by_place(result).values()) <= 9


def test_work_for_a_little_over_two_shifts_is_shared_evenly():
    result = planned(scenario(**BARE, shift="8:20", vehicle_classes=[{"payload_kg": 20_000, "count": 3}]))
    assert len(result.shifts) == 3
    assert spread_s(result.shifts) <= 1800


def test_a_target_day_and_a_minimum_load_are_met_or_said_not_to_be():
    rules = scenario(**BARE, shift="8:20", vehicle_classes=[{"payload_kg": 20_000}])
    met = planned(rules.replace(even_days={"target": "6:05", "tolerance_min": 20}))
    assert all(345 * 60 <= shift.seconds <= 385 * 60 for shift in met.shifts)
    loads = [shift.kg for shift in planned(rules.replace(even_days={"min_load_pct": 90})).shifts]
    assert min(loads) >= 0.9 * sum(loads) / len(loads)
    missed = plan(rules.replace(even_days={"target": "8:00"}), STREETS, QUICK)
    assert len(missed.shifts) == 3
    assert any("target day of 7:45 to 8:15 is not met" in note for note in missed.notes)


def test_a_move_and_an_exchange_touch_only_their_two_shifts():
    before, editor = planned(), PlanEditor(FOUR_SHIFTS, STREETS)
    one, other = before.shifts[:2]
    mine, theirs = streets_of(one)[0], streets_of(other)[0]
    moved = editor.move(before, [mine], TargetTrip(other.day, other.truck)).plan
    assert [new.kg - old.kg for old, new in zip(before.shifts, moved.shifts, strict=True)] == [
        -200,
        200,
        0,
        0,
    ]
    swapped = editor.exchange(before, [mine, theirs]).plan
    assert [visits_by_place(swapped)[key][0].slot[1] for key in (mine, theirs)] == [other.truck, one.truck]
    assert moved.shifts[2:] == swapped.shifts[2:] == before.shifts[2:]
    assert check_plan(FOUR_SHIFTS, STREETS, moved) == check_plan(FOUR_SHIFTS, STREETS, swapped) == []


def test_an_edit_that_breaks_a_limit_is_refused_with_the_amount():
    before, editor = planned(), PlanEditor(FOUR_SHIFTS, STREETS)
    one, other = before.shifts[:2]
    with pytest.raises(KerblineError, match=r"\d+ h \d+ min"):
        editor.move(before, streets_of(one), TargetTrip(other.day, other.truck))
    with pytest.raises(KerblineError, match="4"):
        editor.move(before, streets_of(one)[:1], NewShift(1, "Rear loader"))


def test_locks_hold_while_the_rest_is_solved_afresh():
    before = planned()
    whole, kept = before.shifts[0], frozenset(streets_of(before.shifts[1])[:8])
    locks = Locks(kept, frozenset({(whole.day, whole.truck)}))
    after = replan(FOUR_SHIFTS, STREETS, before, QUICK, locks=locks, few_changes=False)
    assert whole in after.shifts
    assert {visits_by_place(after)[key][0].slot for key in kept} == {(1, before.shifts[1].truck)}


def test_a_closed_street_and_a_new_estate_change_few_streets():
    edits = edit_streets(FOUR_SHIFTS.edits, STREETS, {"45-46": {"closed": True}, "1-2": {"homes": 60}})
    found = plan_changes(planned(), replan(FOUR_SHIFTS.replace(edits=edits), STREETS, planned(), QUICK))
    assert (found.of("dropped"), found.of("crew"), found.same) == (["45-46"], [], 179)
    assert "0 changed day and 0 changed crew" in found.sentence


def test_a_new_street_changes_only_the_route_of_its_area():
    def area(name, west, east):
        return CrewArea(
            name, (tuple(lat_lon(*at) for at in ((west, -9), (east, -9), (east, 400), (west, 400))),)
        )

    today, rules, (places, roads) = (
        Today(areas=(area("A", -9, 140), area("B", 140, 600))),
        scenario(),
        grid(4, 3, homes=3),
    )
    old, new = town(places, roads), town(places | {99: (400, 0)}, [*roads, road(4, 99, homes=5)])
    before = sequence_rounds(rules, old, match_rounds(today, rules, old).rounds, QUICK).plan
    after = sequence_rounds(rules, new, match_rounds(today, rules, new).rounds, QUICK, old=before).plan
    assert [shift.name for shift in after.shifts] == ["A", "B"]
    assert (after.shifts[0] == before.shifts[0], plan_changes(before, after).of("added")) == (True, ["4-99"])
    assert b"4-99" in export_plan(rules, new, after, ["csv"])["directions.csv"]


def test_a_table_of_todays_routes_is_kept_to_even_past_the_shift_limit():
    streets, rules = town(*grid(3, 2, homes=200)), scenario(shift="4:00")
    text = (
        "Street;Route\n1-2;North\n2-3;north\n4-5;North\n5-6;South\n1-4;South\n2-5;South\n3-6;South\nElm;South"
    )
    matched = match_rounds(read_today(today_table(text.encode(), "today.csv"), streets), rules, streets)
    assert [where for where, _ in matched.unmatched] == ["Row 9"]
    needed, result = sequence_rounds(rules, streets, matched.rounds, QUICK)
    assert streets_of(result.shifts[0]) == ["1-2", "2-3", "4-5"]
    assert check_plan(needed, streets, result) == []
    assert any("limit is passed by 2" in note for note in result.notes)


@pytest.mark.parametrize("seed", seeds(25))
def test_a_random_town_is_replanned_and_edited_legally(seed):
    rules, streets = random_case(seed)
    before = plan(rules, streets, QUICK)
    heavier = rules.replace(waste={"kg_per_home": 12})
    assert check_plan(heavier, streets, replan(heavier, streets, before, QUICK)) == []
    for shift in before.shifts[:3]:
        try:
            edit = PlanEditor(rules, streets).move(
                before, [*visits_by_place(before)][-1:], TargetTrip(shift.day, shift.truck)
            )
        except KerblineError:
            continue
        assert (check_plan(rules, streets, edit.plan), edit.plan.kg) == ([], pytest.approx(before.kg))
