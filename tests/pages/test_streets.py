"""The Edit streets screen."""

from pages.maps.map_view import DrawnShape
from pages.session.selection import screen_selection
from pages.widgets.streets import collection_area
from tests.pages.gridville import street_edits
from tests.towns import lat_lon


def test_streets_are_found_edited_carried_by_hand_and_undone(app, project):
    app.open("streets").fill("text_input", "Find by name", "5-6").press("Select")
    app.fill("text_input", "Width limit", 1.0).fill("text_input", "Waste a cycle", 70.0).press("Apply")
    assert street_edits(project) == {"5-6": {"kg": 70, "width_m": 1}}
    app.press("Carry by hand")
    assert "Trucks can reach every street" in app.said()
    assert app.press("Undo").press("Undo") and not street_edits(project)
    assert app.press("Redo") and street_edits(project) == {"5-6": {"kg": 70, "width_m": 1}}
    assert app.press("Put back") and not street_edits(project)


def test_a_wrong_entry_is_refused_and_a_turn_is_banned(app, project):
    app.open("streets").fill("selectbox", "Or by type", "residential").press("Select")
    app.fill("text_input", "Homes", -4.0).press("Apply")
    assert "Not done" in app.said("error")
    assert not street_edits(project)
    screen_selection(project, "streets")["junction"] = 5
    app.in_tab("street_tool", "Turns").run().enter("radio", "**Left**", "Banned")
    assert [(turn.junction, turn.allowed) for turn in project.scenario.edits.turns] == [(5, False)]


def test_an_area_limits_the_homes_until_it_is_removed(app, project):
    corners = ((-10, -10), (210, -10), (210, 10), (-10, 10))
    collection_area.add(app.workspace, DrawnShape(tuple(lat_lon(*corner) for corner in corners)))
    assert "About 80 homes are collected" in app.in_tab("street_tool", "Area").open("streets").said()
    assert "The whole map is collected" in app.press("Remove area 1").said()


def test_an_edit_whose_street_is_gone_is_listed_until_it_is_forgotten(app, project):
    project.enter(("edits",), {"streets": [{"street": "77-78", "name": "Old Lane", "closed": True}]}, "Edits")
    (row,) = app.open("streets").app.dataframe[0].value.to_dict("records")
    assert "Old Lane" in row["Where"] and row["From"] == "By hand"
    assert not app.press("Forget them").workspace.project.scenario.edits.streets
