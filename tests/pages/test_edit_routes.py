"""The Edit routes screen."""

from pages.widgets.routes import route_editor
from solver.revising.changes import visits_by_place
from tests.pages.gridville import planned


def test_a_street_is_moved_by_hand_and_the_move_undone(app, project):
    app.open("edit_routes").press("Plan the routes").finish()
    before = project.result.plan
    route_editor.select(project, frozenset({"5-6"}))
    app.run().press("Move")
    assert visits_by_place(project.result.plan)["5-6"][0].slot != visits_by_place(before)["5-6"][0].slot
    assert "(+400 kg)" in app.said("success")
    assert app.press("Undo") and project.result.plan == before
    assert "All shifts through the day" in app.open("sheets").said()


def test_a_locked_street_is_not_moved_and_a_replanning_says_what_it_changed(app, project):
    project.set_plan(planned(project))
    route_editor.select(project, frozenset({"5-6"}))
    app.open("edit_routes").press("Lock to their crews")
    assert project.result.origin.locks.places == {"5-6"}
    route_editor.select(project, frozenset({"5-6"}))
    assert "Not done" in app.run().press("Move").said("error")
    assert not app.press("Unlock all").workspace.project.result.origin.locks.places

    project.enter(("shift",), "3:30", "Shift limit")
    assert "Against the plan before" in app.run().press("Re-plan with few changes").finish().said()
    hours, streets = (table.value for table in app.app.dataframe)
    assert len(hours) == 3 and len(streets) > 0
