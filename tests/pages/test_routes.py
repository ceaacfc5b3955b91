"""Routes and What-if show the plan's own numbers, and say when the plan no longer fits the set-up."""

import threading

import pytest

from pages.widgets.charts import plan_charts
from pages.widgets.routes import plan_table
from solver import planning
from solver.model.errors import CheckError
from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step
from solver.model.units import METRIC, US
from solver.model.work import Progress
from solver.studies.options.option import Option


@pytest.fixture
def result(project):
    """Two trips: 1 h, 2,000 kg and 2 of 10 km collecting; then 30 min, 500 kg and 1 of 5 km."""
    steps = (
        Step("depot", 600),
        Step("haul", 300, 3000),
        Step("drive", 600, 5000),
        Step("collect", 1500, 2000, 2000),
        Step("unload", 600, kg=2000, name="Tip"),
        Step("collect", 600, 1000, 500),
        Step("unload", 600, kg=500, name="Tip"),
        Step("drive", 600, 4000),
    )
    plan = Plan((Shift(1, 1, "Rear loader", steps),), (), Junctions(1, (9,)), "right", LowerBound(1, 1, 5200))
    return Option(project.scenario, plan, streets=project.town.streets)


def test_the_table_matches_a_plan_worked_out_by_hand(result):
    assert plan_table.table(result, METRIC).iloc[:, 2:].to_numpy().tolist() == [
        ["Total", "1 h 30 min", 2500, 15.0, 20, 10.0],
        ["Whole shift", "1 h 30 min", 2500, 15.0, 20, 10.0],
        ["Trip 1", "1 h 00 min", 2000, 10.0, 20, 10.0],
        ["Trip 2", "0 h 30 min", 500, 5.0, 20, 10.0],
    ]
    total = plan_table.table(result, US).iloc[0]
    assert (total["Load (lb)"], total["Length (mi)"], total["Mean speed (mph)"]) == (5512, 9.3, 6.2)


def test_the_three_charts_match_it_too(result):
    def bars(figure):
        return {trace.name: trace.y for trace in figure.data}

    shifts = result.figures.shifts
    assert bars(plan_charts.distances(result, shifts, METRIC)) == {
        "Collecting": (2, 1),
        "Driving only": (8, 4),
    }
    assert bars(plan_charts.loads(result, shifts, METRIC)) == {"Payload": (3000, 3000), "Load": (2000, 500)}
    times = plan_charts.times(result, shifts)
    assert (bars(times), times.layout.shapes[0].y0) == ({"Trip 1": (1,), "Trip 2": (0.5,)}, 7.5)


def test_the_headline_and_the_bound_match_it_too(app, project, result):
    project.change("", result=result)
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


def test_a_point_of_the_sweep_opens_as_a_what_if_and_can_be_adopted(app, project):
    app.open("what_if").enter("selectbox", "to", 720).enter("selectbox", "in steps of", 60)
    app.press("Compare shift lengths").finish()
    assert "take 1 truck, against 2 with your 7 h 30" in app.said()
    table = app.app.dataframe[0].value
    assert list(table["Trucks"]) == [one.plan.trucks for one in project.studies[0].options]

    app.press("12 h 00")
    assert (app.figure("Trucks"), project.scenario.shift) == ("1", "7:30")
    assert "This is a what-if" in app.said("info")
    app.press("Make this my set-up")
    assert (project.scenario.shift, app.said("info", "warning")) == ("12:00", "")

    assert "Out of date" not in app.open("what_if").said("warning")
    app.open("set_up").enter("text_input", "Payload", 2000).open("what_if")
    assert "Out of date" in app.said("warning")
    assert "with your" not in app.said()
    assert "Choose" not in app.said()


def test_the_first_wait_is_explained_and_stopping_keeps_the_best_plan(app, result, monkeypatch):
    compiling, stopped = threading.Event(), threading.Event()

    def slow(scenario, streets, budget, watch, method):
        watch.report(Progress(planning.COMPILING))
        compiling.set()
        assert stopped.wait(60) and watch.cancelled
        return result.plan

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
