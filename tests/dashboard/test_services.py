import pytest

from pages.parts.autosave import Autosave
from pages.parts.services import running


@pytest.mark.parametrize(
    ("key", "step", "figure"),
    [
        ("containers", "Plan the week", "Trucks"),
        ("barges", "Plan the tours", "Tugs"),
        ("sweepers", "Plan the sweeping", "Sweepers"),
    ],
)
def test_an_example_is_planned_kept_and_marked_when_out_of_date(app, key, step, figure):
    app.open(key).press("Open an example").press(step).finish()
    workspace = app.workspace
    run = running.plan_of(workspace.project, key)
    assert app.figure(figure) == str(run.plan.trucks) and "Out of date" not in app.said()

    running.start_sweep(workspace, key, [700, 800], "")
    app.finish()
    reopened = Autosave().open(workspace.saver.id)
    assert running.plan_of(reopened, key).plan == run.plan and len(running.sweep_of(reopened, key)) == 2
    assert running.is_current(reopened, running.plan_of(reopened, key))

    label = {"containers": "Time at a site", "barges": "Speed", "sweepers": "Sweeping speed"}[key]
    assert "Enter at least" in app.enter("number_input", label, -1).said()
    assert "Out of date" in app.enter("number_input", label, 9).said()
