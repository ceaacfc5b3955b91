"""The Council screen and its two briefs."""

import re

from solver.model.text import words
from tests.pages.gridville import planned


def test_a_break_even_is_an_option_and_is_recommended_on_screen_and_in_the_brief(app, project, download):
    (found,) = app.sweep_shifts().workspace.project.studies[0].sweep.break_evens
    limit = words.duration(found.shift_min)
    assert list(app.app.dataframe[0].value["Shift length"]) == ["7 h 30", "9 h 00", limit, "10 h 00"]
    assert f"Choose {limit}: one truck" in app.said()
    app.press("Brief the council")
    assert f"Choose {limit}: one truck" in download("PDF")

    # A pinned plan keeps its prices, so after a change it stands beside the sweep's, and the brief says why.
    app.press("See the plan for").press("Pin as the baseline")
    project.enter(("costs", "diesel_per_l"), 3, "Diesel price")
    app.open("council").finish()
    assert f"{limit} in this sweep 1 " in (brief := download("PDF"))
    assert f"{limit} keeps the prices that it was saved with, which are not today's." in brief


def test_nothing_is_recommended_or_presented_before_the_stress_test_is_done(app, project):
    app.sweep_shifts()
    project.enter(("costs", "contracted"), "4:30", "Contracted day")
    for option in project.studies[0].options:  # as if the user had stopped it
        option.workings.started.add((project.scenario.variation, 16_200, 1))
    assert "Choose" not in app.open("what_if").said()
    assert "Cost a year (EUR)" not in app.app.dataframe[0].value
    assert "once the stress test is done" in app.open("present").said("info")
    assert "Choose" in app.press("Run the stress test").finish().said()


def test_saved_scenarios_are_all_briefed_with_what_differs_and_can_be_presented(app, project, download):
    diesel = planned(project)
    project.set_plan(diesel)
    with project.changing("pinning"):
        project.baseline = project.save(diesel, "diesel")
    project.save(planned(project, "nearest"), "second try")
    project.enter(("vehicle_classes", 0, "costs", "energy"), "electric", "Runs on")
    project.save(diesel, "electric")
    app.open("compare").finish().press("Brief the council").finish()
    brief = download("PDF")
    assert all(f"{name} 2 " in brief for name in ("Diesel", "Second try", "Electric"))
    assert "Rear loader: runs on Diesel Electricity" in brief
    assert app.press("Present").said("header") == "Gridville: saved scenarios"
    assert "Electric has the same routes as diesel" in app.enter("select_slider", "Option", 2).said()


def test_a_lone_plan_and_then_a_plan_against_its_baseline_are_briefed_and_presented(app, project, download):
    app.open("risk").press("Plan the routes").finish().press("Brief the council")
    assert "The plan takes two trucks" in download("PDF")
    assert app.press("Present").figure("Trucks") == "2"

    app.open("routes").press("Pin as the baseline").open("risk")
    app.enter("text_input", "Time kept in reserve", 200).press("Plan again").finish()
    advice = re.search(r"Keep today's 7 h 30: .+? a year\.", app.press("Brief the council").said())[0]
    for brief in (download("PDF"), download("HTML")):
        assert advice in brief
        assert "Time kept in reserve 0 minutes 200 minutes" in brief
        assert "The new plan needs one truck more than today's 7 h 30" in brief
        assert "Over 100 days Today's 7 h 30 The new plan" in brief
    app.press("Present").enter("select_slider", "Option", 1)
    assert app.figure("Trucks") == str(project.result.plan.trucks)
    assert "The new plan needs" in app.said()
