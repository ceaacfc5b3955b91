"""One plan has one price and one stress test on every screen and in every file, whatever is weighed."""

import csv
import html
import io
import re

import pypdfium2
import pytest
import streamlit

from pages.session import records
from pages.session.jobs import sensitivity
from pages.widgets import downloads
from solver.files.kept import keep_sweep
from solver.model.text import words
from solver.model.units import METRIC
from solver.model.work import Budget
from solver.planning import plan
from solver.projects import export_project, import_project
from solver.studies.kinds import find_kind
from solver.studies.options.option import Option
from solver.studies.stress import stress_test
from solver.studies.sweep import run_sweep

LITTLE = Budget(iterations=2000, threads=1)


@pytest.fixture(autouse=True)
def _without_the_test_of_how_sure(monkeypatch):
    monkeypatch.setattr(sensitivity, "start", lambda *_: None)


@pytest.fixture
def download(monkeypatch):
    """The text of the file that the button with this label gave when it was last drawn."""
    makers, draw = {}, streamlit.download_button
    monkeypatch.setattr(downloads, "_ENTRY_S", 0)

    def noting(label, make, *rest, **settings):
        makers[label] = make
        return draw(label, make, *rest, **settings)

    def text(label):
        content = next(make for known, make in makers.items() if label in known)()
        if label == "PDF":
            content = " ".join(
                page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content)
            )
        elif label == "HTML":
            content = html.unescape(re.sub(r"<[^>]+>", " ", content.partition("<footer")[0]))
        else:
            return content
        return " ".join(content.split())

    monkeypatch.setattr(streamlit, "download_button", noting)
    return text


def settled(app, screen):
    """The screen once the stress tests that it starts are done."""
    return app.open(screen).finish()


def sweep_shifts(app):
    """7 h 30 and 9 h 00 take two trucks. 10 h 00 takes one, as does a break-even below it."""
    app.open("what_if").enter("selectbox", "Vary", "Shift length")
    app.enter("selectbox", "from", 540).enter("selectbox", "to", 600).enter("selectbox", "in steps of", 60)
    return app.press("Compare shift lengths").finish()


def sweep_payloads(app):
    app.open("what_if").enter("selectbox", "Vary", "Payload").enter("multiselect", "Payload", ["3,600 kg"])
    return app.press("Compare the options").finish()


def planned(project, method="search", **changes):
    scenario = project.scenario.replace(**changes)
    return Option(
        scenario, plan(scenario, project.town.streets, LITTLE, method=method), streets=project.town.streets
    )


def test_after_two_sweeps_and_a_change_of_prices_seven_screens_and_both_briefs_agree(app, project, download):
    mine = app.open("routes").press("Plan the routes").finish().workspace.project.result
    sweep_payloads(sweep_shifts(app))
    settled(app, "council")
    app.open("costs").enter("text_input", "Wage", 41).enter("text_input", "Contracted day", "4:30").finish()
    assert project.result is mine

    test = stress_test(project.scenario, project.town.streets, mine.plan, days=100)
    today = Option(project.scenario, mine.plan, stress=test)
    cost, on_time = round(today.expected_cost), words.chance(test.on_time)
    overtime, co2 = f"{today.overtime_h_per_week:,.1f}", METRIC.weight(1000 * today.cost.co2_t)
    assert round(today.cost.total) != cost

    assert settled(app, "routes").figure("Cost a year") == f"EUR {cost:,}"
    assert f"{on_time} of shifts finish on time" in app.said()
    assert [settled(app, "costs").figure(label) for label in ("Cost a year", "CO2")] == [f"EUR {cost:,}", co2]
    (row,) = csv.DictReader(io.StringIO(download("costs.csv")))
    assert round(float(row["expected_cost"])) == cost
    assert settled(app, "risk").figure("Shifts that finish on time") == on_time
    assert f"has {overtime} crew-hours of overtime" in app.said()

    for study, label, name in zip(
        project.studies, ("7 h 30", "3,000 kg"), ("Today's 7 h 30", "Today's set-up"), strict=True
    ):
        table = (
            app.open("what_if")
            .enter("selectbox", "Vary", study.kinds[0].label)
            .finish()
            .app.dataframe[0]
            .value
        )
        table = table.set_index(table.columns[0])
        assert list(table.loc[label, ["Cost a year (EUR)", "Shifts on time"]]) == [cost, on_time]
        in_file = [int(row["expected_cost"]) for row in csv.DictReader(io.StringIO(download("sweep.csv")))]
        assert in_file == list(table["Cost a year (EUR)"])
        advice = re.search(r"(Choose|Keep) .+? a year\.", app.said())[0]

        assert advice in settled(app, "council").enter("selectbox", "The options", study.key).finish().said()
        for brief in (download("PDF"), download("HTML")):
            assert advice in brief
            assert re.search(rf"{name} 2 {round(cost, -2):,} baseline {overtime} h {on_time} {co2}", brief)
            assert all(f"{round(amount, -2):,}" in brief for amount in table["Cost a year (EUR)"])

        assert advice in app.press("Present").said()
        shown = [app.figure(label) for label in ("Cost a year", "Shifts on time", "Overtime", "CO2")]
        assert shown == [words.about(cost, "EUR", 3), on_time, f"{overtime} h", co2]

    project.save(project.studies[0].options[-1], "long days")
    figures = settled(app, "compare").app.dataframe[-1].value.set_index("Figure")["After"]
    assert figures["Cost (EUR a year)"] == f"{cost:,}"
    assert figures["Finishes on time (% of shifts)"] == on_time.removesuffix("%")


def test_a_break_even_is_an_option_and_is_recommended_on_screen_and_in_the_brief(app, project, download):
    (found,) = sweep_shifts(app).workspace.project.studies[0].sweep.break_evens
    limit = words.duration(found.shift_min)
    assert list(app.app.dataframe[0].value["Shift length"]) == ["7 h 30", "9 h 00", limit, "10 h 00"]
    assert f"Choose {limit}: one truck" in app.said()
    app.press("Brief the council")
    assert f"Choose {limit}: one truck" in download("PDF")

    # A pinned plan keeps its prices, so after a change it stands beside the sweep's, and the brief says why.
    app.press("See the plan for").press("Pin as the baseline")
    project.enter(("costs", "diesel_per_l"), 3, "Diesel price")
    settled(app, "council")
    assert f"{limit} in this sweep 1 " in (brief := download("PDF"))
    assert f"{limit} keeps the prices that it was saved with, which are not today's." in brief


def test_nothing_is_recommended_or_presented_before_the_stress_test_is_done(app, project):
    sweep_shifts(app)
    project.enter(("costs", "contracted"), "4:30", "Contracted day")
    for option in project.studies[0].options:  # as if the user had stopped it
        option.workings.started.add((project.scenario.variation, 16_200, 1))
    assert "Choose" not in app.open("what_if").said()
    assert "Cost a year (EUR)" not in app.app.dataframe[0].value
    assert "once the stress test is done" in app.open("present").said("info")
    assert "Choose" in app.press("Run the stress test").finish().said()


def test_a_sweep_offers_a_better_plan_and_never_takes_the_users_away(app, project):
    rough = Option(project.scenario, planned(project, shift="4:00").plan, streets=project.town.streets)
    project.set_plan(rough)
    table = sweep_shifts(app).app.dataframe[0].value
    assert project.result is rough
    assert table.iloc[:2, :2].to_numpy().tolist() == [["Today's 7 h 30", rough.plan.trucks], ["7 h 30", 2]]
    offer = app.said("info")
    assert re.search(r"better plan for your own set-up\. It needs .* fewer than your plan.* saves", offer)
    assert re.search(r"Shifts on time: .+, against .+ now\. Of 12 streets", offer)
    assert "Your plan is unchanged" in app.press("7 h 30").said("info")
    app.press("Back to my plan").open("what_if").press("Use this plan")
    assert (project.result.plan.trucks, "better plan" in app.said()) == (2, False)
    project.undo()
    assert project.result is rough

    project.enter(("vehicle_classes", 0, "stop_s"), 58, "Time at each home")
    sweep_shifts(app)
    assert project.result is rough
    assert app.open("routes").press("Use the plan from What-if").figure("Trucks") == "2"


def test_saved_scenarios_are_all_briefed_with_what_differs_and_can_be_presented(app, project, download):
    diesel = planned(project)
    project.set_plan(diesel)
    with project.changing("pinning"):
        project.baseline = project.save(diesel, "diesel")
    project.save(planned(project, "nearest"), "second try")
    project.enter(("vehicle_classes", 0, "costs", "energy"), "electric", "Runs on")
    project.save(diesel, "electric")
    settled(app, "compare").press("Brief the council").finish()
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


def test_earlier_sweeps_stay_in_their_project_and_can_be_named_reopened_and_deleted(app, project):
    first = sweep_payloads(app).app.dataframe[0].value
    set_up = project.scenario
    project.enter(("days",), 2, "Collection days")
    assert not sweep_payloads(app).app.dataframe[0].value.equals(first)
    assert not (app.workspace.home / "sweeps").exists()

    (name,) = (field for field in app.app.text_input if "for another" in field.label)
    assert name.value == "Payload, 3,000 kg to 3,600 kg"
    app.enter("text_input", name.label, "One day a week").press("Open", 1)
    assert "That changes: Collection days from 2 to 1." in app.said()
    assert app.press("Go back to its set-up").app.dataframe[0].value.equals(first)
    assert (app.workspace.project, project.scenario) == (project, set_up)

    _, opened = import_project(export_project(records.record_of(project), "Gridville"), "exported")
    again = records.project_of(opened.record)
    assert [(one.key, one.name) for one in again.studies] == [(one.key, one.name) for one in project.studies]
    app.press("Delete", 1)
    assert [one.name for one in project.studies] == [""]
    project.undo()
    assert [one.name for one in project.studies] == ["One day a week", ""]


def test_a_sweep_that_was_kept_as_a_file_can_be_added_to_the_project_and_the_file_deleted(
    app, project, download
):
    streets, then = project.town.streets, project.scenario.replace(streets="/somewhere/town.osm")
    sweep = run_sweep(then, streets, [find_kind(then, "shift").axis("7:30,10:00")], LITTLE)
    file = keep_sweep(sweep, streets, app.workspace.home)
    app.open("what_if").press("Add to this project").finish()
    assert (app.workspace.project, list(app.app.dataframe[0].value["Trucks"])) == (project, [2, 1])
    assert not any(button.label == "Add to this project" for button in app.app.button)
    app.open("council")
    assert "Map file" not in download("HTML")

    app.open("what_if").enter("checkbox", "Delete the file", True).press("Delete it for good")
    assert (file.exists(), len(project.studies)) == (False, 1)
