"""The screens for editing streets and routes, today's routes and driver sheets."""

from pages.session.selection import screen_selection
from pages.widgets.routes import route_editor
from solver.model.street_edits.edited_map import edited
from solver.model.today import CrewArea, Today
from solver.revising.changes import visits_by_place
from tests.towns import lat_lon


def rows(project):
    return {
        key: row.changes
        for key, row in edited(project.town.streets, project.scenario.edits).by_street.items()
    }


def test_streets_are_found_edited_carried_by_hand_and_undone(app, project):
    app.open("streets").fill("text_input", "Find by name", "5-6").press("Select")
    app.fill("text_input", "Width limit", 1.0).fill("text_input", "Waste a round", 70.0).press("Apply")
    assert rows(project) == {"5-6": {"kg": 70, "width_m": 1}}
    app.press("Carry by hand")
    assert "Trucks can reach every street" in app.said()
    assert app.press("Undo").press("Undo") and not rows(project)
    assert app.press("Redo") and rows(project) == {"5-6": {"kg": 70, "width_m": 1}}
    assert app.press("Put back") and not rows(project)


def test_a_wrong_entry_is_refused_and_a_turn_is_banned(app, project):
    app.open("streets").fill("selectbox", "Or by type", "residential").press("Select")
    app.fill("text_input", "Homes", -4.0).press("Apply")
    assert "Not done" in app.said("error")
    assert not rows(project)
    screen_selection(project, "streets")["junction"] = 5
    app.app.session_state["street_tool"] = "Turns"
    app.run().app.session_state["street_tool"] = "Turns"
    app.enter("radio", "**Left**", "Banned")
    assert [(turn.junction, turn.allowed) for turn in project.scenario.edits.turns] == [(5, False)]


def test_a_street_is_moved_by_hand_and_the_move_undone(app, project):
    app.open("edit_routes").press("Plan the routes").finish()
    before = project.result.plan
    route_editor.select(project, frozenset({"5-6"}))
    app.run().press("Move")
    assert visits_by_place(project.result.plan)["5-6"][0].slot != visits_by_place(before)["5-6"][0].slot
    assert "(+400 kg)" in app.said("success")
    assert app.press("Undo") and project.result.plan == before
    assert "All shifts through the day" in app.open("sheets").said()


def test_todays_routes_become_the_baseline(app, project):
    ring = tuple(lat_lon(*at) for at in ((-9, -9), (209, -9), (209, 209), (-9, 209)))
    project.change("", today=Today(areas=(CrewArea("Only crew", (ring,)),)))
    app.open("today").press("Put them in order").finish()
    assert project.baseline.plan.shifts[0].name == "Only crew"
    assert app.figure("Trucks") == "1"
    assert "Streets, containers" in app.open("spreadsheets").said()


def test_the_fleet_is_estimated_and_the_methods_are_compared(app, project):
    assert "About 2 trucks" in app.open("set_up").said()
    app.open("methods").enter("multiselect", "Methods", ["search", "path-scanning", "vda"]).press(
        "Run the"
    ).finish()
    assert list(app.app.dataframe[0].value["Trucks"]) == [2, 2, 2]
    app.enter("selectbox", "Method for", "nearest").open("set_up").press("Plan the routes").finish()
    assert project.result.plan.method == "nearest"
