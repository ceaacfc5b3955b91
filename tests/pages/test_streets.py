"""The Edit streets screen."""

from pages.session.selection import screen_selection
from tests.pages.gridville import street_edits


def test_streets_are_found_edited_carried_by_hand_and_undone(app, project):
    app.open("streets").fill("text_input", "Find by name", "5-6").press("Select")
    app.fill("text_input", "Width limit", 1.0).fill("text_input", "Waste a round", 70.0).press("Apply")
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
    app.app.session_state["street_tool"] = "Turns"
    app.run().app.session_state["street_tool"] = "Turns"
    app.enter("radio", "**Left**", "Banned")
    assert [(turn.junction, turn.allowed) for turn in project.scenario.edits.turns] == [(5, False)]
