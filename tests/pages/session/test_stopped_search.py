"""A search that is stopped, or that finds nothing better, leaves the plan from before."""

from dataclasses import replace

from pages.session.jobs import replanning, service_runs, solving
from pages.session.jobs.stopped_search import OLD_PLAN_NAME
from pages.session.records import project_of, record_of
from pages.widgets.what_if.decision import weigh_plan
from solver.files.brief import brief_html, council_brief
from solver.model.plan_details.stopping import STOPPED, as_stopped
from solver.model.units import METRIC


def stop_at_once(monkeypatch, module, name, plan):
    def search(scenario, streets, *arguments, **_):
        next(one for one in arguments if hasattr(one, "cancel")).cancel()
        return as_stopped(plan)

    monkeypatch.setattr(module, name, search)


def test_a_stopped_search_leaves_the_better_plan_and_a_stopped_plan_says_so(app, project, monkeypatch):
    app.open("set_up").press("Plan the routes").finish()
    finished = project.result
    stop_at_once(monkeypatch, replanning, "replan", finished.plan)
    for screen, button in (("edit_routes", "Re-solve"), ("edit_routes", "Re-plan"), ("set_up", "Plan the")):
        with monkeypatch.context() as patch:
            stop_at_once(patch, solving.planning, "plan", finished.plan)
            app.workspace.autosave.notices.clear()
            app.open(screen).press(button).finish()
        assert project.result is finished
        assert "the plan from before stays" in app.said()

    project.enter(("shift",), "3:30", "Shift limit")
    rough = solving.planning.plan(project.scenario, project.town.streets, solving.budget_of(app.workspace))
    with monkeypatch.context() as patch:
        stop_at_once(patch, solving.planning, "plan", rough)
        app.open("routes").press("Plan again").finish()
    assert [(one.name, one.plan) for one in project.saved] == [(OLD_PLAN_NAME, finished.plan)]
    for screen in ("routes", "costs", "sheets", "edit_routes"):
        assert f"Not finished. {STOPPED}" in app.open(screen).finish().said()
    again = project_of(record_of(project))
    assert again.result.plan.stopped
    options = weigh_plan(again, again.priced(again.result), METRIC).options
    assert "was stopped early" in brief_html(council_brief(again.town.streets, options))
    app.press("Plan in full").finish()
    assert "Not finished" not in app.said()


def test_a_stopped_search_for_another_service_leaves_its_finished_plan(app, monkeypatch):
    app.open("barges").press("Open an example").press("Plan the tours").finish()
    finished = service_runs.plan_of(app.workspace.project, "barges")
    stopped = replace(finished, plan=as_stopped(finished.plan))
    monkeypatch.setattr(service_runs.services, "plan_service", lambda *_: stopped)
    service_runs.start_plan(app.workspace, "barges", "")
    assert "the plan from before stays" in app.finish().said()
    assert service_runs.plan_of(app.workspace.project, "barges") is finished


def test_planning_again_at_a_new_price_keeps_the_old_routes_if_it_finds_dearer_ones(
    app, project, monkeypatch
):
    app.open("set_up").press("Plan the routes").finish()
    before = project.result.plan
    project.enter(("vehicle_classes", 0, "costs", "wage_per_h"), 40, "Wage")
    hurried = project.scenario.replace(shift="4:00")
    dearer = solving.planning.plan(hurried, project.town.streets, solving.budget_of(app.workspace))
    assert dearer.trucks > before.trucks
    monkeypatch.setattr(solving.planning, "plan", lambda *_: dearer)
    app.open("routes").press("Plan again").finish()
    assert project.result.plan == before
    assert "the routes from before stay" in app.said()
    assert "Prices have changed" not in app.said()
