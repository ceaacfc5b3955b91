"""The Today's routes screen, and the town's own names for its crews and days."""

import json
from dataclasses import replace

import pytest

from pages.maps import route_map
from pages.session import names
from pages.session.jobs import solving
from pages.session.records import project_of, record_of
from pages.session.route_books import route_book
from pages.widgets.what_if.decision import weigh_sweep
from solver.model.text.naming import crew_names, shift_title
from solver.model.today import CrewArea, Today
from solver.model.units import METRIC
from solver.studies.kinds import Axis
from tests.towns import lat_lon

#: Crews' names that are not their trucks' numbers. Truck 7 has too much to do on Thursday.
TABLE = "Street id,Day,Crew\n" + "\n".join(
    f"{street},{day},{crew}"
    for day, crew, streets in (
        ("Mon", "Truck 7", "1-2"),
        ("Mon", "Truck 4", "2-3 3-6"),
        ("Thu", "Truck 7", "4-7 7-8 8-9 4-5 5-8 5-6 6-9"),
        ("Thu", "Truck 4", "1-4 2-5"),
    )
    for street in streets.split()
)


def upload(app, name, text):
    app.open("today").app.file_uploader[0].set_value((name, text.encode(), "text/plain"))
    return app.run()


def titles(option):
    return [shift_title(shift, option.scenario.days) for shift in option.plan.shifts]


@pytest.fixture
def imported(app, project):
    project.change("", scenario=project.scenario.replace(days=2, shift="4:00"))
    app.open("set_up").press("Plan the routes").finish()
    upload(app, "rounds.csv", TABLE).press("Use this file").press("Put them in order").finish()
    return app


def test_todays_routes_become_the_baseline(app, project):
    ring = tuple(lat_lon(*at) for at in ((-9, -9), (209, -9), (209, 209), (-9, 209)))
    project.change("", today=Today(areas=(CrewArea("Only crew", (ring,)),)))
    app.open("today").press("Put them in order").finish()
    assert project.baseline.plan.shifts[0].name == "Only crew"
    assert app.figure("Trucks") == "1"
    assert "Streets, containers" in app.open("spreadsheets").said()


def test_todays_names_reach_the_screens_and_every_plan_before_and_after(imported, project):
    todays = ["Monday, Truck 4", "Monday, Truck 7", "Thursday, Truck 4", "Thursday, Truck 7"]
    assert list(imported.app.dataframe[-1].value["Round"]) == todays
    assert project.is_current(project.result)
    assert project.priced(project.result).stress, "the plan from before keeps its stress test"
    solving.start_sweep(imported.workspace, [Axis("shift", "", (240, 300))])
    imported.finish()
    (study,) = project.studies
    assert all(set(titles(option)) <= set(todays) for option in (project.result, *study.options))
    options = weigh_sweep(project, study, METRIC).options
    assert [one.name for one in options if "new set-up" in one.name] == []
    assert project.baseline.scenario == project.scenario
    assert project.scenario.grace_min == 0

    imported.open("routes")
    assert imported.widget("selectbox", "Day").options == ["All days", "Monday", "Thursday"]
    assert imported.widget("selectbox", "Crew").options == ["All crews", "Truck 4", "Truck 7"]
    assert [one["name"] for one in route_map.scene(project.result, "", "Day")["groups"]] == [
        "Monday",
        "Thursday",
    ]
    for screen in ("routes", "risk", "sheets", "edit_routes"):
        imported.open(screen).finish()
        tables = "".join(table.value.to_csv() for table in imported.app.dataframe)
        shown = (
            imported.said()
            + tables
            + str([box.options for box in (*imported.app.selectbox, *imported.app.multiselect)])
        )
        assert "Thursday, Truck" in shown
        assert [word for word in ("Day 2", "day 2", "truck 1", "Truck 1") if word in shown] == []


def test_renaming_a_crew_reaches_every_plan_outdates_none_and_is_undone(imported, project):
    cost = project.priced(project.result).expected_cost
    imported.fill("selectbox", "Crew", "Truck 7").fill("text_input", "Its new name", "truck 4").press(
        "Rename"
    )
    assert 'Another crew is called "truck 4"' in imported.said()
    imported.fill("text_input", "Its new name", "Ana").press("Rename")
    assert "Out of date" not in imported.said()
    again = project_of(record_of(project))
    for option in (project.result, project.baseline, again.result, again.baseline):
        assert crew_names(option.plan) == ["Ana", "Truck 4"]
    assert project.priced(project.result).expected_cost == cost
    by_name = ["Monday, Ana", "Monday, Truck 4", "Thursday, Ana", "Thursday, Truck 4"]
    assert list(imported.app.dataframe[-1].value["Round"]) == by_name
    assert route_book(imported.workspace, project.baseline).titles == by_name
    project.undo()
    assert names.crews(project) == ["Truck 4", "Truck 7"]


def test_an_older_projects_added_grace_is_taken_out_and_its_weekdays_are_named(imported, project):
    record = record_of(project)
    (saved,) = record.saved
    lenient = saved.scenario.replace(grace_min=120)
    shifts = tuple(replace(one, crew="", weekday="", overrun_s=0) for one in saved.result.plan.shifts)
    old = replace(
        saved.result, scenario=lenient, plan=replace(saved.result.plan, shifts=shifts, as_given=False)
    )
    opened = project_of(replace(record, saved=(replace(saved, scenario=lenient, result=old),))).baseline
    assert (opened.scenario, titles(opened)) == (project.scenario, titles(project.baseline))
    assert [one.overrun_s > 0 for one in opened.plan.shifts] == [False, False, False, True]


def test_a_file_of_areas_asks_before_it_replaces_drawn_ones_and_names_stay_apart(app, project):
    def ring(west, east):
        return tuple(lat_lon(*at) for at in ((west, -9), (east, -9), (east, 209), (west, 209), (west, -9)))

    project.change("", today=Today(areas=(CrewArea("North", (ring(-9, 120),)),)))
    shape = {"type": "Polygon", "coordinates": [[point[::-1] for point in ring(120, 209)]]}
    feature = {"type": "Feature", "properties": {"crew": "North"}, "geometry": shape}
    text = json.dumps({"type": "FeatureCollection", "features": [feature]})
    upload(app, "areas.geojson", text)
    assert "Replacing removes 1 area, of North. If it is added" in app.said()
    app.press("Add this file")
    assert [area.crew for area in project.today.areas] == ["North", "North (2)"]
    app.enter("text_input", "Crew of North", "north", index=1)
    assert '"north" has another area already' in app.said()
    app.enter("text_input", "Crew of North", "East", index=1)
    assert [area.crew for area in project.today.areas] == ["North", "East"]
    upload(app, "areas.geojson", text).press("Replace the areas")
    assert [area.crew for area in project.today.areas] == ["North"]


def test_weekdays_and_crews_are_named_with_no_file_and_the_plan_stays_current(app, project):
    project.change("", scenario=project.scenario.replace(days=2))
    app.open("set_up").press("Plan the routes").finish().open("sheets")
    steps = [shift.steps for shift in project.result.plan.shifts]
    app.enter("pills", "Weekdays", ["Friday", "Tuesday"])
    app.fill("text_input", "Its new name", "Ana").press("Rename")
    assert app.widget("selectbox", "Shift").options == ["Tuesday, Ana", "Friday, Ana"]
    assert "Out of date" not in app.said()
    assert [shift.steps for shift in project.result.plan.shifts] == steps
    app.open("set_up").press("Plan the routes").finish()
    assert titles(project.result) == ["Tuesday, Ana", "Friday, Ana"]
    app.open("sheets").enter("pills", "Weekdays", [])
    assert titles(project.result) == ["Day 1, Ana", "Day 2, Ana"]
