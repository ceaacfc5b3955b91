import pytest

from pages.session import service_runs
from pages.session.autosave import Autosave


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
    run = service_runs.plan_of(workspace.project, key)
    assert app.figure(figure) == str(run.plan.trucks) and "Out of date" not in app.said()

    service_runs.start_sweep(workspace, key, [700, 800], "")
    app.finish()
    reopened = Autosave().open(workspace.saver.id)
    assert (
        service_runs.plan_of(reopened, key).plan == run.plan
        and len(service_runs.sweep_of(reopened, key)) == 2
    )
    assert service_runs.is_current(reopened, service_runs.plan_of(reopened, key))

    label = {"containers": "Time at a site", "barges": "Speed", "sweepers": "Sweeping speed"}[key]
    assert "Enter at least" in app.enter("text_input", label, -1).said()
    assert "Out of date" in app.enter("text_input", label, 9).said()
