"""The What-if screen, on a town that needs two trucks or one."""

import re
import threading

import pytest

from pages.session.jobs import solving
from pages.widgets.charts import sweep_charts
from pages.widgets.what_if.decision import weigh_sweep
from solver.model.text import words
from solver.model.text.clock import format_minutes
from solver.model.units import METRIC
from solver.notebook import sweep_figures
from solver.studies.options.option import Option
from tests.pages.gridville import planned
from tests.towns import SHORTEST


def sweep_of(app, label, *values):
    app.open("what_if").enter("selectbox", "Vary", label).enter("multiselect", label, list(values))
    return app.press("Compare the options").finish().app.dataframe[0].value


def test_a_shift_sweep_gives_a_break_even_a_saving_and_one_figure_for_today(swept, project):
    (study,) = project.studies
    (found,) = study.sweep.break_evens
    assert 540 < found.shift_min <= 600
    assert f"One truck is enough from {format_minutes(found.shift_min).replace(':', ' h ')}" in swept.said()
    table = swept.app.dataframe[0].value
    assert list(table["Trucks"]) == [2, 2, 1, 1]
    today, *_, longest = table["Cost a year (EUR)"]
    saving = float(f"{today - longest:.2g}")
    assert f"{words.duration(found.shift_min)} needs one truck fewer than today's 7 h 30" in swept.said()
    assert f"saves about EUR {saving:,.0f} a year" in swept.said()
    assert "the same" in swept.said()
    assert swept.open("costs").figure("Cost a year") == f"EUR {today:,}"
    decision = weigh_sweep(project, study, METRIC)
    along = sweep_charts.scale(decision)
    bound, _, line, _ = sweep_figures.chart(
        decision.options, sweep_figures.cost(decision.options), along, large=True
    ).data
    assert round(line.y[line.x.index(found.shift_min)]) == longest
    assert (line.line.shape, round(line.y[0])) == ("hv", today)
    assert all(0 < least <= cost for least, cost in zip(bound.y, line.y, strict=True))
    assert "Along the sweep: Shift length" in swept.open("risk").said()

    swept.open("costs").enter("text_input", "Wage", 60).open("what_if")
    assert "Out of date" not in swept.said()
    assert swept.app.dataframe[0].value["Cost a year (EUR)"][0] > today
    assert swept.press("See the plan for").figure("Trucks") == "1"


@pytest.mark.parametrize(
    ("label", "value", "column", "expected"),
    [
        ("Payload", "3,600 kg", "Payload", ["3,000 kg", "3,600 kg"]),
        ("Tonnage", "130%", "Trips", [2, 3]),
        ("Collection days", "2 days", "Trucks", [2, 1]),
        ("Depot site", "North", "Depot site", ["Current site", "North"]),
        ("Landfill site", "West", "Landfill site", ["Current site", "West"]),
    ],
)
def test_each_kind_of_sweep_includes_the_users_own_value(app, project, label, value, column, expected):
    project.change("", scenario=project.scenario.replace(**SHORTEST))
    assert list(sweep_of(app, label, value)[column]) == expected
    assert "today's set-up" in app.said()


def test_a_fleet_that_leaves_waste_is_no_saving_and_each_sweep_is_kept(app):
    table = sweep_of(app, "Fleet size", "1 x Rear loader")
    assert table["Not collected (kg)"][0] > 0
    assert "no saving can be claimed" in app.said()
    assert "Keep today's set-up" in app.said()
    assert "at 1 x Rear loader" in app.said("error")
    sweep_of(app, "Collection days", "2 days")
    assert app.enter("selectbox", "Vary", "Fleet size").app.dataframe[0].value.equals(table)


def test_the_heat_map_puts_each_plan_in_its_cell_and_leaves_short_ones_uncoloured(app, project):
    app.open("what_if").enter("selectbox", "from", 600).enter("selectbox", "to", 600)
    app.enter("selectbox", "against", "Fleet size").enter("multiselect", "Fleet size", ["1 x Rear loader"])
    app.press("Compare the options").finish()
    (study,) = project.studies
    decision = weigh_sweep(project, study, METRIC)
    cells, labels = sweep_charts.heat_map(study, decision, sweep_figures.measures(METRIC)[0]).data
    assert [list(row) for row in cells.z] == [[None, 1], [2, 1]]
    assert labels.text[0] == "1<br>waste left"
    assert "Choose 10 h 00 with" in app.open("council").press("Present").said()


def test_plans_appear_as_they_come_and_stopping_keeps_them(app, monkeypatch):
    shown, go_on, run_sweep = threading.Event(), threading.Event(), solving.run_sweep

    def paused(scenario, streets, axes, budget, watch, show, **more):
        def show_and_wait(so_far):
            show(so_far)
            shown.set()
            assert go_on.wait(60)

        return run_sweep(scenario, streets, axes, budget, watch, show_and_wait, **more)

    monkeypatch.setattr(solving, "run_sweep", paused)
    app.open("what_if").press("Compare shift lengths")
    assert shown.wait(60)
    assert "Still searching" in app.run().said()
    done = len(app.app.dataframe[0].value)
    assert 0 < done < 6
    app.press("Stop")
    go_on.set()
    assert f"Stopped early, with {done} of 6 plans done" in app.finish().said("warning")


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


def test_a_new_price_marks_a_comparison(app, project):
    app.open("what_if").enter("selectbox", "from", 600).enter("selectbox", "to", 600)
    app.press("Compare shift lengths").finish().open("costs").enter("text_input", "Wage", 60)
    assert "Prices have changed since this comparison" in app.open("what_if").said("info")
    assert "Prices have changed" not in app.press("Compare again").finish().said()
    assert project.studies[-1].sweep.scenario == project.scenario


def test_a_sweep_offers_a_better_plan_and_never_takes_the_users_away(app, project):
    rough = Option(project.scenario, planned(project, shift="4:00").plan, streets=project.town.streets)
    project.set_plan(rough)
    table = app.sweep_shifts().app.dataframe[0].value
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
    app.sweep_shifts()
    assert project.result is rough
    assert app.open("routes").press("Use the plan from What-if").figure("Trucks") == "2"


def test_a_corrected_price_or_another_change_is_not_credited_to_the_shift(swept, project):
    swept.open("routes").press("Pin as the baseline").open("costs").enter("text_input", "Wage", 20)
    assert "was saved with other figures" in swept.open("what_if").said("warning")
    swept.press("Use today's figures")
    assert project.baseline.scenario == project.scenario
    assert not swept.said("warning")

    swept.open("costs").enter("text_input", "Contracted day", "7:00").enter("text_input", "Crew size", 2)
    assert "Contracted day, from 7:30 to 7:00" in swept.said("info")
    assert "saves about" in swept.said()
    swept.press("Use today's terms")
    assert project.baseline.scenario == project.scenario
    assert "saves about" not in swept.said()

    swept.open("set_up").enter("text_input", "Payload", 6000).open("what_if")
    swept.press("Compare shift lengths").finish()
    assert " in the new set-up needs" in swept.said()
    assert "differs from it in: Rear loader: payload" in swept.said("caption")
