"""The Risk screen: the stress test, reserves, and how often shifts must finish on time."""

from pages.widgets.text import duration
from solver.model.text import words
from solver.studies.stress import stress_test

QUESTION = "Finish on time how often?"


def test_the_stress_test_is_shown_only_for_the_settings_it_was_run_with(app, project):
    app.open("risk").press("Plan the routes").finish()
    test = stress_test(project.scenario, project.town.streets, project.result.plan, days=100)
    assert app.figure("Makes an extra") == words.chance(test.per_shift.extra_trip)
    shifts, outs = (table.value for table in app.app.dataframe)
    assert list(shifts["Works overtime"]) == [words.chance(risk.chances.overtime) for risk in test.shifts]
    assert list(outs["Who covers"]) == ["Truck 2", "Truck 1"]

    assert app.figure("Shifts that finish on time") == words.chance(test.on_time)
    assert app.figure("On a bad day (1 day in 10)") == duration(test.long_day_s)

    app.enter("text_input", "Swing in the whole town's waste", 40).finish()
    assert int(app.figure("Makes an extra").rstrip("%")) > 100 * test.per_shift.extra_trip


def test_a_reserve_calls_for_a_new_plan_which_keeps_it(app, project):
    app.open("risk").press("Plan the routes").finish().enter("text_input", "Payload kept in reserve", 50)
    assert "Out of date" in app.said("warning")
    app.press("Plan again").finish()
    assert max(trip.kg for shift in project.result.figures.shifts for trip in shift.trips) <= 1500


def test_the_on_time_question_shows_any_stored_share_and_outdates_the_plan(app, project):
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
