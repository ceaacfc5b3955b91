"""Finishing on time, the aim, the effort, and prices that could change a plan."""

import pytest

from pages.session import examples, prices, records
from pages.session.jobs import loading, solving
from solver.model.work import Budget
from tests.towns import scenario, site

QUESTION = "Finish on time how often?"


def test_every_new_project_starts_at_nine_days_in_ten(project):
    example = examples.open_example("kotka")
    assert example.scenario == example.example
    started = [example.scenario, examples.coimbra(), loading.carried_over(project)]
    assert [one.on_time_pct for one in started] == [90, 90, 90]


def test_the_question_shows_any_stored_share_and_outdates_the_plan(app, project):
    assert app.open("set_up").widget("selectbox", QUESTION).value == "On an average day"
    project.change("", scenario=project.scenario.replace(on_time_pct=97))
    assert app.run().widget("selectbox", QUESTION).value == "97 days in 100"
    app.press("Plan the routes").finish()
    assert project.result.scenario.on_time_pct == 97
    assert "on a bad one (3 days in 100)" in app.said()
    app.open("risk").enter("selectbox", QUESTION, "19 days in 20")
    assert project.scenario.on_time_pct == 95
    assert "Out of date" in app.said("warning")
    app.open("set_up").enter("selectbox", "Planning aims at", "The fewest trucks and shifts")
    assert project.scenario.aim == "fewest_shifts"


def test_a_plan_that_is_sized_for_varying_days_is_outdated_when_they_change(app, project):
    app.open("risk").enter("selectbox", QUESTION, "9 days in 10").press("Plan the routes").finish()
    saved = project.save(project.result, "kept")
    app.enter("text_input", "Extra time when a truck is out", 30).finish()
    assert project.is_current(project.result)
    app.enter("text_input", "Swing in the whole town's waste", 30)
    assert "Out of date" in app.said("warning")
    assert project.repriced(saved).scenario.variation.town_waste_pct is None


def test_a_new_price_counts_at_once_and_marks_the_plan_until_it_is_made_again(app, project):
    before = app.open("costs").press("Plan the routes").finish().figure("Cost a year")
    app.enter("text_input", "Households", 500).enter("text_input", "Fee per tonne", 50)
    assert "Prices have changed" not in app.said()
    app.enter("text_input", "Wage", 60)
    assert app.figure("Cost a year") != before
    assert "Prices have changed since this plan was made" in app.said("info")
    app.workspace.project = records.project_of(records.record_of(project))
    assert "Prices have changed" in app.open("routes").said("info")
    assert "Prices have changed" not in app.press("Plan again").finish().said()


def test_a_new_price_marks_a_comparison(app, project):
    app.open("what_if").enter("selectbox", "from", 600).enter("selectbox", "to", 600)
    app.press("Compare shift lengths").finish().open("costs").enter("text_input", "Wage", 60)
    assert "Prices have changed since this comparison" in app.open("what_if").said("info")
    assert "Prices have changed" not in app.press("Compare again").finish().said()
    assert project.studies[-1].sweep.scenario == project.scenario


TRUCKS = [{"name": "Big"}, {"name": "Absent", "count": 0}]
TIPS = [site((0, 0)), site((9, 9))]


@pytest.mark.parametrize(
    ("change", "matters"),
    [
        ({"costs": {"diesel_per_l": 3}}, True),
        ({"costs": {"contracted": "7:00"}}, True),
        ({"landfills": [TIPS[0] | {"fee_per_t": 5}, TIPS[1]]}, True),
        ({"landfills": [tip | {"fee_per_visit": 5} for tip in TIPS]}, True),
        ({"landfills": [tip | {"fee_per_t": 5} for tip in TIPS]}, False),
        ({"costs": {"co2_kg_per_l": 3, "households": 9, "electricity_per_kwh": 1}}, False),
        ({"costs": {"overtime_rate": 1.5}}, False),  # the default, typed in
        ({"costs": {"currency": "JPY"}}, False),  # prices are missing
        ({"vehicle_classes": [TRUCKS[0], TRUCKS[1] | {"costs": {"price": 1}}]}, False),
    ],
)
def test_only_prices_that_the_search_weighs_count(change, matters):
    then = scenario(vehicle_classes=TRUCKS, landfills=TIPS)
    assert prices.could_change_the_plan(then, then.replace(**change)) == matters
    by_shifts = then.replace(aim="fewest_shifts")
    assert not prices.could_change_the_plan(by_shifts, by_shifts.replace(**change))


def test_an_effort_is_an_amount_of_work(app, monkeypatch):
    monkeypatch.setattr(solving, "Budget", Budget)
    app.open("routes").enter("radio", "Effort", "Thorough")
    assert solving.budget_of(app.workspace) == Budget(effort=6)
