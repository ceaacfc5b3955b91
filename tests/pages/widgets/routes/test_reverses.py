"""Hazard notes, turning places and the register of reverses, on the screens."""

from dataclasses import replace

import pytest

from pages.maps.map_view import MapClick
from pages.session.autosave import Autosave
from pages.session.project import Project
from pages.session.route_books import route_book
from pages.widgets.routes import reverses
from pages.widgets.streets import turning_places
from pages.widgets.what_if import decision
from solver.files.route_book import RouteBook
from solver.projects.archive import import_project
from solver.projects.record import TownMap
from tests.conftest import ROOT
from tests.towns import grid, lat_lon, road, scenario, site, town


@pytest.fixture
def project():
    """A square of streets, with a dead end of 80 m and another of 50 m that has a turning circle."""
    places, roads = grid(2, 2, homes=5)
    closes = [road(1, 11, homes=5, name="Elm Close"), road(2, 12, homes=5, name="Oak Close")]
    streets = town(places | {11: (0, -80), 12: (100, -50)}, [*roads, *closes])
    streets = replace(streets, turning_places={12: "turning_circle"})
    return Project(TownMap("Closeville", streets), scenario(landfills=[site((100, 100), name="Tip")]))


def mark(app, point, answer):
    turning_places.pick(app.workspace, MapClick(*lat_lon(*point), None))
    app.in_tab("street_tool", "Turning places").open("streets").enter("radio", "Can a truck turn", answer)


def note(app, name, text):
    app.open("streets").fill("text_input", "Find by name", name).press("Select")
    app.fill("text_area", "Hazard note", text).press("Apply")


def printed(app, result):
    rows = route_book(app.workspace, result).shifts[0].rows
    return {row.words.instruction for row in rows if row.turn == "round"}, {
        row.words.hazard for row in rows
    } - {""}


def test_notes_and_marks_reach_the_register_and_sheets_with_no_new_plan_and_are_undone_and_saved(
    app, project
):
    app.open("routes").press("Plan the routes").finish().press("Pin as the baseline")
    result = project.result
    assert "Reversing. 1 reverse, 80 m in all." in app.said()
    assert printed(app, result) == ({"Reverse 80 m", "Turn in the circle"}, set())

    note(app, "Oak Close", "**School** <gate>")
    mark(app, (3, -78), "Yes")
    mark(app, (100, -50), "No, it is too small")
    assert project.result is result and project.is_current(result) and not project.is_improvable(result)
    assert project.saved_as(result) is project.baseline and not project.repriced(project.baseline)
    assert len(decision.council_topics(project, app.workspace.units)[decision.PLAN].weigh().rows) == 1
    expected = {"Use the turning place", "Reverse 50 m"}, {"**School** <gate>"}
    assert printed(app, result) == printed(app, project.baseline) == expected
    table = app.open("routes").enter("toggle", "Show reverses", True).app.dataframe[0].value
    assert table[["Place", "Why", "Hazard note"]].values.tolist() == [
        ["Oak Close", "Marked as too small to turn in", "**School** <gate>"]
    ]

    again = Autosave(app.workspace.autosave.store).open(app.workspace.saver.id)
    assert again.scenario.edits == project.scenario.edits and again.is_current(again.result)
    app.press("Undo").press("Undo").press("Undo")
    assert printed(app, project.result) == ({"Reverse 80 m", "Turn in the circle"}, set())


def test_a_note_that_is_too_long_stays_in_its_field_and_a_blank_one_removes_it(app, project):
    note(app, "Elm Close", "x" * 1200)
    assert "not 1,200" in app.said("error")
    assert len(app.widget("text_area", "Hazard note").value) == 1200
    app.fill("text_area", "Hazard note", "Dogs").press("Apply")
    assert [row.note for row in project.scenario.edits.hazards] == ["Dogs"]
    app.fill("text_area", "Hazard note", "").press("Apply")
    assert not project.scenario.edits


def test_a_project_of_the_first_release_opens_and_claims_no_reverse():
    path = ROOT / "tests" / "released" / "files" / "todays-routes.kerbline-project"
    result = import_project(path.read_bytes(), path.name)[1].record.result
    book = RouteBook(result.scenario, result.streets, result.plan)
    said = [row.words.instruction for shift in book.shifts for row in shift.rows if row.turn == "round"]
    assert any(words.startswith("Turn or reverse") for words in said)
    assert not any(words.startswith("Reverse") for words in said)
    assert book.register.total(book.units).startswith("up to")


def test_a_large_plans_reverses_are_worked_out_only_when_asked_for(app, monkeypatch):
    monkeypatch.setattr(reverses, "_MOST_STEPS_UNASKED", 1)
    with monkeypatch.context() as patch:
        patch.delattr(RouteBook, "register")
        app.open("routes").press("Plan the routes").finish()
    assert "Switch on Show reverses" in app.said()
    app.enter("toggle", "Show reverses", True)
    assert "Reversing. 1 reverse, 80 m in all." in app.said()
    assert "The plan has 1 reverse, of 80 m, at Elm Close." in app.said()
