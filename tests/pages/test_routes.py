"""The Routes screen shows the plan's own numbers, and says when the plan no longer fits the set-up."""

import threading

import pytest

from pages.session.jobs import solving
from solver import planning
from solver.model.errors import CheckError
from solver.model.work import Budget, Progress


def test_the_headline_and_the_bound_match_a_plan_worked_out_by_hand(app, project, two_trips):
    project.change("", result=two_trips)
    app.open("routes")
    figures = [app.figure(label) for label in ("Trucks", "Hours", "Distance", "Collected", "Trips")]
    assert figures == ["1", "1.5 h", "15.0 km", "2.5 t", "2"]
    assert "at most 4% above the fewest possible" in app.said()


def test_a_plan_is_out_of_date_exactly_while_its_inputs_differ(app):
    app.open("town").open("set_up").press("Plan the routes").finish()
    assert (app.figure("Trucks"), app.figure("Collected")) == ("2", "4.8 t")
    assert "no plan with 1 truck exists" in app.said()
    app.open("set_up").enter("text_input", "Shift limit", "12:00").open("routes")
    assert "Out of date" in app.said("warning")
    assert "shifts of 7 h 30" in app.said("subheader")
    app.open("set_up").enter("text_input", "Shift limit", "7h30").open("routes")
    assert not app.said("warning")


def test_waste_that_the_fleet_cannot_take_is_shown_beside_the_trucks(app):
    app.open("set_up").enter("text_input", "Trucks available", 1).press("Plan the routes").finish()
    assert "Not collected" in app.said("error")
    assert "The trucks have no time left" in app.said()


def test_a_fix_is_shown_with_its_plan_and_can_be_adopted(app, project):
    app.open("set_up").enter("text_input", "Trucks available", 1).press("Plan the routes").finish()
    app.press("Find the smallest fixes").finish()
    assert "one more Rear loader" in app.said()
    assert app.press("See it with one more Rear loader").figure("Collected") == "4.8 t"
    assert project.scenario.vehicle_classes[0].count == 1
    app.press("Make this my set-up")
    assert project.scenario.vehicle_classes[0].count == 2
    assert "there is room for at least" in app.press("How much more").finish().said()


def test_the_first_wait_is_explained_and_stopping_keeps_the_best_plan(app, two_trips, monkeypatch):
    compiling, stopped = threading.Event(), threading.Event()

    def slow(scenario, streets, budget, watch, method):
        watch.report(Progress(planning.COMPILING))
        compiling.set()
        assert stopped.wait(60) and watch.cancelled
        return two_trips.plan

    monkeypatch.setattr(planning, "plan", slow)
    app.open("routes").press("Plan the routes")
    assert compiling.wait(60)
    assert "Later plans start at once" in app.open("set_up").said("caption")
    app.press("Stop")
    stopped.set()
    assert app.finish().open("routes").figure("Distance") == "15.0 km"


@pytest.mark.parametrize(
    ("error", "words"),
    [(CheckError("It broke a rule."), "It broke a rule."), (KeyError(7), "fault of its own")],
)
def test_a_failed_search_shows_a_message_and_no_figures(app, monkeypatch, error, words):
    def fail(*_):
        raise error

    monkeypatch.setattr(planning, "plan", fail)
    app.open("routes").press("Plan the routes").finish()
    assert words in app.said("error")
    assert not app.app.metric


def test_an_effort_is_an_amount_of_work(app, monkeypatch):
    monkeypatch.setattr(solving, "Budget", Budget)
    app.open("routes").enter("radio", "Effort", "Thorough")
    assert solving.budget_of(app.workspace) == Budget(effort=6)
