"""The town's own weekdays and crews: from today's routes or the set-up, through every change, to every file."""

import csv
import io
import json
import sqlite3
from dataclasses import replace
from functools import cache

import pypdfium2
import pytest

from solver.files.exports import export_plan
from solver.files.plan import plan_json
from solver.files.reports.replan_changes import change_rows, hours_rows
from solver.files.reports.stress import stress_csv
from solver.files.today import read_today, today_table
from solver.model.errors import InputError
from solver.model.plan_details.shift_names import with_other_names
from solver.model.plan_details.stopping import STOPPED
from solver.model.rounds import Locks
from solver.model.text.naming import crew_names, shift_title
from solver.model.today import CrewArea, Today
from solver.model.work import Budget, Watch
from solver.planning import plan
from solver.revising import todays_areas as areas
from solver.revising.breaches import EditRefused
from solver.revising.changes import plan_changes, visits_by_place
from solver.revising.editing import NewShift, PlanEditor, TargetTrip
from solver.revising.plan_comparison import improves_on
from solver.revising.renaming import CrewRenaming
from solver.revising.replan import replan
from solver.revising.round_matching import match_rounds
from solver.revising.sequencing import sequence_rounds
from solver.revising.todays_areas import CrewDay
from solver.routing.checker import check_plan
from solver.studies.comparing.street_moves import street_moves
from solver.studies.options.following_today import following_today
from solver.studies.stress import stress_test
from tests.towns import BARE, grid, scenario, town

QUICK = Budget(iterations=2000, threads=1)
STREETS = town(*grid(6, 6, homes=10))  # 60 streets of 5.5 minutes
RULES = scenario(**BARE, days=3, shift="1:30")
#: Three crews share two trucks, so that no truck's number can stand for a crew.
ROTA = [("Mon", 2), ("Mon", 3), ("Tue", 1), ("Tue", 2), ("THU", 3), ("THU", 1)]
TITLES = [
    f"{day}, Truck {crew}"
    for day, crews in (("Monday", "23"), ("Tuesday", "12"), ("Thursday", "13"))
    for crew in crews
]


def territories():
    """Six territories of ten streets each."""
    by_row = sorted(STREETS.streets, key=lambda one: (sum(lat for lat, _ in one.points), one.id))
    return [[street.id for street in by_row[start : start + 10]] for start in range(0, 60, 10)]


def in_order(text, rules=RULES):
    matched = match_rounds(read_today(today_table(text.encode(), "today.csv"), STREETS), rules, STREETS)
    assert not matched.unmatched
    return sequence_rounds(matched.with_weekdays(rules), STREETS, matched.rounds, QUICK)


def table(head, cells):
    rows = [f"{street},{own}" for own, ids in zip(cells, territories(), strict=True) for street in ids]
    return "\n".join([f"Street id,{head}", *rows])


@cache
def todays(rules=RULES):
    return in_order(table("Day,Crew", [f"{day},Truck {crew}" for day, crew in ROTA]), rules)


def titles(routes, days=3):
    return sorted(shift_title(shift, days) for shift in routes.shifts)


def shift_called(routes, title):
    return next(shift for shift in routes.shifts if shift_title(shift, 3) == title)


def target(routes, title):
    shift = shift_called(routes, title)
    return TargetTrip(shift.day, shift.truck)


def streets_of(shift):
    return sorted({step.street for step in shift.steps if step.kind == "collect"})


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_todays_crews_and_weekdays_reach_every_file(tmp_path):
    rules, routes = todays()
    assert (titles(routes), routes.trucks) == (sorted(TITLES), 2)
    files = export_plan(rules, STREETS, routes, ["pdf", "csv", "html", "gpx", "kml", "geojson", "gpkg"])
    texts = [files[name].decode() for name in ("map.html", "routes.gpx", "routes.kml")]
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(files["sheets.pdf"])]
    texts.append(" ".join(" ".join(pages).split()))
    for text in texts:
        assert [title for title in TITLES if title not in text] == []
        assert "Day 3" not in text
        assert "truck 1" not in text
    for name in ("shifts.csv", "directions.csv", "streets.csv"):
        assert {f"{row['Weekday']}, {row['Crew']}" for row in rows(files[name])} == set(TITLES)
    assert {(row["Day"], row["Weekday"]) for row in rows(files["shifts.csv"])} >= {("3", "Thursday")}
    features = [one["properties"] for one in json.loads(files["routes.geojson"])["features"]]
    risks = rows(stress_csv(stress_test(rules, STREETS, routes, 5), routes).encode())
    for found in ([one for one in features if "day" in one], json.loads(plan_json(routes))["shifts"], risks):
        assert {f"{one['weekday']}, {one['crew']}" for one in found} == set(TITLES)
    (tmp_path / "routes.gpkg").write_bytes(files["routes.gpkg"])
    package = sqlite3.connect(tmp_path / "routes.gpkg")
    assert {", ".join(row) for row in package.execute("select weekday, crew from trips")} == set(TITLES)
    package.close()
    assert titles(in_order(files["streets.csv"].decode("utf-8-sig")).plan) == sorted(TITLES)


def test_a_crew_on_another_truck_has_not_changed():
    _, before = todays()
    after = replace(before, shifts=tuple(replace(one, truck=3 - one.truck) for one in before.shifts))
    assert (plan_changes(before, after).places, plan_changes(before, after).shifts) == ((), ())


def test_names_last_through_edits_and_replanning():
    rules, before = todays()
    street, editor = streets_of(shift_called(before, "Thursday, Truck 3"))[0], PlanEditor(rules, STREETS)
    moved = editor.move(before, [street], target(before, "Thursday, Truck 1")).plan
    assert change_rows(plan_changes(before, moved)) == [
        (street, street, "Changes crew", "Thursday, Truck 3", "Thursday, Truck 1")
    ]
    assert (before.is_todays, moved.is_todays) == (True, False)
    third = editor.move(before, [street], NewShift(3, "Rear loader")).plan
    assert titles(third) == sorted([*TITLES, "Thursday, Truck 2"])
    other = streets_of(shift_called(before, "Thursday, Truck 1"))[0]
    fourth = editor.move(third, [other], NewShift(3, "Rear loader")).plan
    assert titles(fourth) == sorted([*TITLES, "Thursday, Truck 2", "Thursday, Truck 4"])
    for few_changes in (True, False):
        again = replan(rules, STREETS, moved, QUICK, few_changes=few_changes)
        assert len(set(titles(again))) == len(again.shifts)
        assert set(crew_names(again)) <= {"Truck 1", "Truck 2", "Truck 3"}
        assert all(shift.crew and shift.weekday for shift in again.shifts)


@pytest.mark.parametrize("limit", ["0:50", "1:30", "2:30"])
def test_a_fresh_plan_takes_the_days_and_crews_that_have_its_streets_today(limit):
    rules, today = todays()
    rules = rules.replace(shift=limit)
    fresh = plan(rules, STREETS, QUICK)
    named, slots = following_today(rules, fresh, today)
    assert check_plan(rules, STREETS, named) == []
    by_slot = {(shift.day, shift.truck): shift.steps for shift in named.shifts}
    assert [by_slot[slots[one.day, one.truck]] for one in fresh.shifts] == [one.steps for one in fresh.shifts]
    assert named.trucks == fresh.trucks <= len(crew_names(named)) <= fresh.trucks + 1
    assert set(crew_names(named)) <= {f"Truck {number}" for number in range(1, max(named.trucks, 3) + 1)}
    told, on_sheets = street_moves(today, named), plan_changes(today, named)
    assert len(told.other_day) == len(on_sheets.of("day")) == len(street_moves(today, fresh).other_day)
    assert len(told.other_crew) == len(on_sheets.of("crew"))
    assert not named.is_todays


def test_rounds_with_numbers_and_crews_with_names_are_both_kept():
    days = ["Mo", "Mo", "Di", "Di", "Do", "Do"]
    rules, today = in_order(table("Wochentag,Route", [f"{day},{101 + n}.0" for n, day in enumerate(days)]))
    assert titles(today)[:2] == ["Dienstag, Route 103", "Dienstag, Route 104"]
    fresh = plan(rules, STREETS, QUICK)
    inherited = set(titles(following_today(rules, fresh, today)[0]))
    assert (inherited <= set(titles(today)), len(inherited)) == (True, len(fresh.shifts))
    cells = [f"{day},{101 + n},{['Ana', 'Ben'][n % 2]}" for n, day in enumerate(days)]
    rules, today = in_order(table("Wochentag,Route,Team", cells))
    assert titles(today)[2] == "Donnerstag, Ana: Route 105"
    named = following_today(rules, fresh, today)[0]
    assert crew_names(named) == ["Ana", "Ben"]
    assert {(one.weekday, one.name) for one in named.shifts} <= {
        (one.weekday, one.name) for one in today.shifts
    }


def test_names_that_say_crew_are_crews_even_if_each_is_given_once():
    rules, today = in_order(table("Crew", range(1, 7)))
    rules = rules.replace(shift="0:50")
    named = following_today(rules, plan(rules, STREETS, QUICK), today)[0]
    assert len(named.shifts) > 6
    assert set(crew_names(named)) <= set(crew_names(today)) == {f"Crew {number}" for number in range(1, 7)}


def test_a_set_up_names_days_and_crews_and_changes_no_route():
    rules = RULES.replace(names={"weekdays": "mon, Wed, FRI", "crews": ["Ana"]})
    named, bare = plan(rules, STREETS, QUICK), plan(RULES, STREETS, QUICK)
    assert [one.steps for one in named.shifts] == [one.steps for one in bare.shifts]
    assert titles(named)[:2] == ["Friday, Ana", "Friday, truck 2"]
    names = CrewRenaming("Truck 2", "Ben", crew_names(named)).in_names(rules.names, [named])
    other = rules.replace(names={"crews": ["Anna", *names.crews[1:]]})
    assert titles(with_other_names(rules, other, named))[-2:] == ["Day 3, Anna", "Day 3, Ben"]
    assert with_other_names(rules, RULES, named) == bare
    with pytest.raises(InputError, match='Another crew is called "ANA"'):
        CrewRenaming("Truck 2", "ANA", crew_names(named))
    with pytest.raises(InputError, match='two crews are named "Ana"'):
        RULES.replace(names={"crews": ["Ana", "ana"]})
    assert "names" not in RULES.model_dump()


def test_todays_overruns_stay_out_of_the_set_up_and_the_limit_for_edits():
    _, roomy = todays()
    longest = max(shift.seconds for shift in roomy.shifts) // 60
    asked = RULES.replace(shift=f"{longest // 60}:{longest % 60:02d}")
    cells = ["Mon,A", "Mon,A", "Mon,B", "Tue,A", "Tue,B", "Thu,A"]
    rules, today = in_order(table("Day,Crew", cells), asked)
    assert rules.replace(names={}) == asked
    late, other = shift_called(today, "Monday, A"), shift_called(today, "Monday, B")
    assert late.overrun_s == late.seconds - asked.limit_s > 1800
    assert stress_test(rules, STREETS, today, 20).shifts[today.shifts.index(late)].on_time == 0
    editor = PlanEditor(rules, STREETS)
    with pytest.raises(EditRefused, match=r"B on Monday would be .* over its limit of 1 h"):
        editor.move(today, streets_of(late)[:3], target(today, "Monday, B"))
    with pytest.raises(EditRefused, match="over already, and may get no longer"):
        editor.move(today, streets_of(other)[:1], target(today, "Monday, A"))
    eased = editor.move(today, streets_of(late)[:3], NewShift(3, "Rear loader")).plan
    assert 0 < shift_called(eased, "Monday, A").overrun_s < late.overrun_s
    assert not any(one.overrun_s for one in replan(rules, STREETS, today, QUICK).shifts)
    hidden = replace(
        today, shifts=tuple(replace(one, overrun_s=min(one.overrun_s, 1)) for one in today.shifts)
    )
    assert "says that it does by 1 s" in check_plan(rules, STREETS, hidden)[0]


def test_crews_keep_their_territories_around_one_locked_street_and_the_hours_are_told():
    rules = scenario(**BARE, shift="3:30")
    before = plan(rules, STREETS, Budget(iterations=6000, threads=1))
    mine, theirs = (streets_of(shift)[index] for shift, index in zip(before.shifts, (0, -1), strict=True))
    edited = PlanEditor(rules, STREETS).exchange(before, [mine, theirs]).plan
    after = replan(rules, STREETS, edited, QUICK, locks=Locks(frozenset({mine})), few_changes=False)
    found = plan_changes(edited, after)
    assert visits_by_place(after)[mine][0].slot == visits_by_place(edited)[mine][0].slot
    assert len(found.of("crew")) <= 10
    assert (found.before_s, found.after_s) == (edited.seconds, after.seconds)
    assert [row[0] for row in hours_rows(found)] == ["Truck 1", "Truck 2"]
    assert "Together the shifts t" in found.hours_sentence


def stopping_at_the_first_routes():
    watch = Watch(lambda progress: progress.shifts and watch.cancel())
    return watch


def test_a_stopped_plan_says_so_and_does_not_improve_on_a_finished_one():
    rules, long = scenario(**BARE, shift="1:30"), Budget(iterations=3_000_000, threads=1)
    finished = plan(rules, STREETS, Budget(iterations=8000, threads=1))
    stopped = plan(rules, STREETS, long, stopping_at_the_first_routes())
    assert (finished.stopped, stopped.stopped, stopped.notes[0]) == (False, True, STOPPED)
    assert json.loads(plan_json(stopped))["stopped"] is True
    assert not improves_on(rules, STREETS, stopped, finished)
    assert replan(rules, STREETS, finished, long, stopping_at_the_first_routes(), few_changes=False).stopped
    assert replan(rules, STREETS, stopped, QUICK).stopped, (
        "few changes leave the routes as rough as they were"
    )


def test_an_area_drawn_again_or_added_from_a_file_never_merges_with_another():
    ring, today = ((0, 0), (0, 1), (1, 1)), Today()
    for _ in range(2):
        today = areas.with_drawn_area(today, ring, CrewDay("", "")).today
    today = areas.with_drawn_area(
        areas.without_crew_day(today, CrewDay("Crew 1", "")), ring, CrewDay("", "")
    ).today
    assert [area.crew for area in today.areas] == ["Crew 2", "Crew 1"]
    with pytest.raises(InputError, match='"crew 2" has another area already'):
        areas.with_crew_day_changed(today, CrewDay("Crew 1", ""), CrewDay("crew 2", "1"))
    today = areas.with_crew_day_changed(today, CrewDay("Crew 1", ""), CrewDay("North", "2"))
    file = Today(areas=tuple(CrewArea("North", (ring,), day) for day in ("Tue", "Tue")))
    added = areas.with_file_added(today, file, ["Monday", "Tuesday"])
    assert [area.crew for area in added.today.areas] == ["Crew 2", "North", "North (2)", "North (2)"]
    assert areas.with_file_added(today, file, ["Tuesday", "Friday"]).renamed == {}
