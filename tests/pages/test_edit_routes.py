"""The Edit routes screen."""

from pages.widgets.routes import route_editor
from solver.revising.changes import visits_by_place


def test_a_street_is_moved_by_hand_and_the_move_undone(app, project):
    app.open("edit_routes").press("Plan the routes").finish()
    before = project.result.plan
    route_editor.select(project, frozenset({"5-6"}))
    app.run().press("Move")
    assert visits_by_place(project.result.plan)["5-6"][0].slot != visits_by_place(before)["5-6"][0].slot
    assert "(+400 kg)" in app.said("success")
    assert app.press("Undo") and project.result.plan == before
    assert "All shifts through the day" in app.open("sheets").said()
