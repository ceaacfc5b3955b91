"""Moving and exchanging streets and containers by hand. star.py has the town and the plan."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from solver.model.errors import CheckError, InputError
from solver.model.plan_details.truck_numbers import slot
from solver.model.rounds import Locks
from solver.model.work import Budget
from solver.planning import plan
from solver.revising.breaches import EditRefused
from solver.revising.changes import plan_changes, visits_by_place
from solver.revising.editing import NewShift, PlanEditor, TargetTrip
from solver.routing.checker import check_plan
from tests.revising.star import PLACES, PLAN, QUICK, RULES, STAR, layout, star_plan, with_trucks
from tests.seeds import seeds
from tests.towns import random_case, site


@cache
def editor(rules=RULES):
    return PlanEditor(rules, STAR)


def refusal(places, target, rules=RULES, before=PLAN, **keys):
    """The message with which a move is refused."""
    with pytest.raises(EditRefused) as refused:
        editor(rules).move(before, places, target, **keys)
    return str(refused.value)


def test_a_move_changes_only_the_shifts_that_give_and_take():
    edit = editor().move(PLAN, ["1-8"], TargetTrip(1, 2))
    assert layout(edit.plan) == {(1, 1): "23 4", (1, 2): "58", (1, 3): "67"}
    assert [(old.seconds, new.seconds) for old, new in edit.shifts] == [(1270, 1340), (1410, 1340)]
    assert (edit.plan.shifts[0], edit.notes) == (PLAN.shifts[0], ())


@pytest.mark.parametrize(
    ("ends", "target", "outcome"),
    [
        ("8", TargetTrip(1, 1, 1), ["238 4", "5", "67"]),
        ("8", TargetTrip(1, 1, 2), ["23 48", "5", "67"]),
        ("78", TargetTrip(1, 1, "any"), ["23 478", "5", "6"]),
        ("8", TargetTrip(1, 2, "new"), ["23 4", "5 8", "67"]),
        ("4", TargetTrip(1, 1, 1), ["234", "5", "678"]),
        ("23", TargetTrip(1, 1, 2), ["234", "5", "678"]),
        ("358", TargetTrip(1, 2), ["2 4", "358", "67"]),
    ],
)
def test_streets_go_to_the_chosen_trip_and_an_empty_trip_goes(ends, target, outcome):
    assert [*layout(editor().move(PLAN, [f"1-{end}" for end in ends], target).plan).values()] == outcome


@pytest.mark.parametrize(
    ("ends", "outcome"),
    [("26", ["36 4", "5", "278"]), ("24", ["34 2", "5", "678"]), ("578", ["23 4", "78", "56"])],
)
def test_two_shifts_or_two_trips_exchange_streets(ends, outcome):
    assert [*layout(editor().exchange(PLAN, [f"1-{end}" for end in ends]).plan).values()] == outcome


def test_an_emptied_shift_frees_a_truck_and_a_lock_follows_the_shift_that_takes_its_number():
    edit = editor().move(PLAN, ["1-5"], TargetTrip(1, 1, 2), Locks(shifts=frozenset({(1, 3)})))
    assert layout(edit.plan) == {(1, 1): "23 45", (1, 2): "678"}
    assert (edit.shifts[1], edit.locks.shifts) == ((PLAN.shifts[1], None), {(1, 2)})
    assert edit.notes == ("A truck is freed, so the shift of truck 3 on day 1 passes to truck 2.",)


@pytest.mark.parametrize(("day", "truck"), [(1, 4), (2, 1)])
def test_a_new_shift_takes_an_idle_truck_before_a_new_one(day, truck):
    edit = editor().move(PLAN, ["1-7", "1-8"], NewShift(day, "Small"))
    assert layout(edit.plan) == {(1, 1): "23 4", (1, 2): "5", (1, 3): "6", (day, truck): "78"}
    assert edit.shifts[-1] == (None, edit.plan.shifts[-1])


def test_a_whole_shift_moves_to_another_day_and_saves_its_truck():
    moved = editor(with_trucks(count=3)).move(PLAN, ["1-5"], NewShift(2, "Small")).plan
    assert (layout(moved), moved.trucks) == ({(1, 1): "23 4", (1, 2): "678", (2, 1): "5"}, 2)


def test_unserved_waste_can_be_given_to_a_shift_but_not_exchanged():
    before = star_plan("23 4", "5")
    after = editor().move(before, ["1-7"], TargetTrip(1, 2)).plan
    assert (after.kg, [item.street for item in after.unserved]) == (100, ["1-6", "1-8"])
    with pytest.raises(InputError, match="no crew to exchange with"):
        editor().exchange(before, ["1-5", "1-7"])


def test_an_edit_renews_what_the_plan_says_about_itself():
    rules = RULES.replace(even_days={"within_min": 10})
    before = replace(star_plan("23", "45", "678"), shortest_seconds=4000, as_given=True)
    uneven = editor(rules).move(before, ["1-8"], TargetTrip(1, 1, "new")).plan
    assert uneven.notes == (
        "Even days are not met: the shifts last from 0:22 to 0:44, more than 10 minutes apart.",
    )
    assert (uneven.shortest_seconds, uneven.as_given) == (None, False)
    assert editor(rules).move(uneven, ["1-8"], TargetTrip(1, 3)).plan.notes == ()


def test_a_trip_over_its_payload_is_refused_in_the_users_unit():
    sentence = "Trip 1 of truck 3 on day 1 would be 20 kg over its payload of 60 kg."
    assert refusal(["1-5"], TargetTrip(1, 3)) == sentence
    in_sacks = refusal(["1-5"], TargetTrip(1, 3), weight=lambda kg: f"{kg / 10:g} sacks")
    assert "2 sacks over its payload of 6 sacks" in in_sacks


def test_a_shift_over_its_limit_is_refused():
    # Four streets and three trips take 280 + 3,600 s.
    sentence = "The shift of truck 1 on day 1 would be 4 min 40 s over its limit of 1 h 00 min."
    assert refusal(["1-5"], TargetTrip(1, 1, "new")) == sentence


def test_a_shift_that_fits_only_on_an_average_day_is_refused_if_it_must_be_on_time():
    # 44 minutes and 40 s, of 45.
    tight = RULES.replace(shift="0:45")
    assert layout(editor(tight).move(PLAN, ["1-5"], TargetTrip(1, 1, 2)).plan)[1, 1] == "23 45"
    breach = refusal(["1-5"], TargetTrip(1, 1, 2), tight.replace(on_time_pct=95))
    assert breach.endswith("too long to finish on time on 95% of days.")


def test_a_shift_beyond_the_fleet_is_refused():
    sentence = 'Day 1 would need 4 trucks of the type "Small", and the fleet has 3.'
    assert refusal(["1-8"], NewShift(1, "Small"), with_trucks(count=3)) == sentence


def test_a_class_is_refused_the_streets_that_it_may_not_collect():
    rules = with_trucks({"name": "Big", "no_collect": ["1-7", "1-8"]})
    sentence = 'A "Big" may not collect, or cannot reach, 1-7 and 1 more.'
    assert refusal(["1-6", "1-7", "1-8"], NewShift(1, "Big"), rules) == sentence
    assert editor(rules).move(PLAN, ["1-6"], NewShift(1, "Big")).plan.shifts[-1].vehicle_class == "Big"


@pytest.mark.parametrize("truck", [2, 3])
def test_a_locked_shift_neither_gives_nor_takes(truck):
    breach = refusal(["1-8"], TargetTrip(1, 2), locks=Locks(shifts=frozenset({(1, truck)})))
    assert breach == f"The shift of truck {truck} on day 1 is locked. Unlock it first."


def test_a_locked_street_may_change_its_trip_but_not_its_crew():
    locks = Locks(frozenset({"1-2"}))
    assert refusal(["1-2"], TargetTrip(1, 2), locks=locks) == "Locked to its crew: 1-2. Unlock it first."
    edit = editor().move(PLAN, ["1-2"], TargetTrip(1, 1, 2), locks)
    assert (layout(edit.plan)[1, 1], edit.locks) == ("3 24", locks)


@pytest.mark.parametrize(
    ("places", "target", "message"),
    [
        ([], TargetTrip(1, 1), "Select a street or a junction first"),
        (["1-2", "Elm"], TargetTrip(1, 2), "at 1 of the places, such as Elm"),
        (["1-2"], TargetTrip(2, 1), "no shift for truck 1 on day 2"),
        (["1-2"], TargetTrip(1, 2, 2), "has no trip 2"),
        (["1-2"], TargetTrip(1, 2, 0), "has no trip 0"),
        (["1-2"], TargetTrip(1, 1), "That shift collects all of the selection already"),
        (["1-2"], TargetTrip(1, 1, 1), "That trip collects all of the selection already"),
        (["1-2"], NewShift(3, "Small"), 'no "Small" on day 3'),
        (["1-2"], NewShift(1, "Big"), 'no "Big" on day 1'),
    ],
)
def test_a_move_that_makes_no_sense_says_why(places, target, message):
    with pytest.raises(InputError, match=message):
        editor().move(PLAN, places, target)


@pytest.mark.parametrize("places", [["1-2", "1-3"], ["1-2", "1-5", "1-6"]])
def test_an_exchange_needs_exactly_two_sides(places):
    with pytest.raises(InputError, match="exactly two shifts"):
        editor().exchange(PLAN, places)


def test_a_plan_for_another_set_up_is_not_edited():
    with pytest.raises(InputError, match="made for another set-up"):
        editor(RULES.replace(sides="one_side")).move(PLAN, ["1-8"], TargetTrip(1, 2))
    with pytest.raises(InputError, match="nothing to edit"):
        editor(with_trucks(count=0))


def test_an_edit_of_an_illegal_plan_is_withheld():
    with pytest.raises(CheckError, match=r"The edit failed its check.*\n.*drives on the left"):
        editor().move(replace(PLAN, driving_side="left"), ["1-8"], TargetTrip(1, 2))


def test_a_container_moves_with_its_street_and_waste_at_a_junction_by_itself():
    east, north = PLACES[2]
    bins = [site((east / 2 + 3, north / 2 + 3), kg=7, name="Bin"), site(PLACES[3], kg=9, name="Market")]
    rules = with_trucks(payload_kg=1000).replace(junctions=bins)
    edit = editor(rules).move(plan(rules, STAR, QUICK), ["1-2", 3], NewShift(2, "Small"))
    new = edit.shifts[-1][1]
    assert sorted((step.name, step.kg) for step in new.collections) == [
        ("1-2", 20),
        ("Bin", 7),
        ("Market", 9),
    ]
    swapped = editor(rules).exchange(edit.plan, [3, "1-3"]).plan
    assert [visits_by_place(swapped)[place][0].slot == slot(new) for place in (3, "1-3")] == [False, True]


def test_a_load_kept_overnight_is_dumped_on_the_trucks_next_shift_after_an_edit():
    rules = with_trucks(payload_kg=1000, overnight=True).replace(aim="fewest_shifts")
    (only,) = (before := plan(rules, STAR, QUICK)).shifts
    after = editor(rules).move(before, ["1-2", "1-3"], NewShift(3 - only.day, "Small")).plan
    assert sorted((shift.kept_kg, shift.start_kg) for shift in after.shifts) == [(40, 100), (100, 40)]


def waste_by_place(routes):
    """In grams, collected or not."""
    grams = Counter()
    for step in (step for shift in routes.shifts for step in shift.collections):
        grams[step.place] += round(1000 * step.kg)
    for item in routes.unserved:
        grams[item.stand.street if item.stand else item.street or item.junction] += round(1000 * item.kg)
    return grams


@pytest.mark.parametrize("seed", seeds(24))
def test_random_edits_keep_the_plan_legal_and_lose_no_waste(seed):
    (rules, streets), chance = random_case(seed), random.Random(seed)
    bins = [site((chance.uniform(0, 450), chance.uniform(0, 300)), kg=30, name=f"Bin {n}") for n in range(3)]
    fleet = [row.replace(overnight=seed % 4 == 3, count=None) for row in rules.vehicle_classes]
    rules = rules.replace(junctions=[*rules.junctions, *bins], vehicle_classes=fleet, days=2)
    rules = rules.replace(waste={"kg_per_home": 3}, start="6:00")  # light enough for most streets to move
    now = plan(rules, streets, Budget(iterations=100, threads=1))
    editing, waste, made = PlanEditor(rules, streets), waste_by_place(now), 0
    movable = [*visits_by_place(now), *(item.street for item in now.unserved[:2] if item.street)]
    for _ in range(20):
        places, shift = chance.sample(movable, chance.randint(1, 2)), chance.choice(now.shifts)
        new_shift = NewShift(chance.randint(1, 2), chance.choice(rules.class_names))
        target = chance.choice([new_shift, *(TargetTrip(*slot(shift), trip) for trip in ("any", "new", 1))])
        exchanging = len(places) == 2 and chance.random() < 0.6
        try:
            edit = editing.exchange(now, places) if exchanging else editing.move(now, places, target)
        except InputError:
            continue
        assert check_plan(rules, streets, edit.plan) == []
        assert waste_by_place(edit.plan) == waste
        assert set(plan_changes(now, edit.plan).of("day")) <= set(places)
        assert edit.plan.unserved_kg <= now.unserved_kg
        if not exchanging:
            assert len({visit.slot for place in places for visit in visits_by_place(edit.plan)[place]}) == 1
        now, made = edit.plan, made + 1
    assert made
