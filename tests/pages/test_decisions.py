"""Sweeps, the baseline, fixes, comparisons and the council, on a town that needs two trucks or one."""

import threading

import pytest

from pages.session.jobs import solving
from pages.widgets.charts import sweep_charts
from pages.widgets.what_if.decision import weigh_sweep
from solver.model.text import words
from solver.model.text.clock import format_minutes
from solver.model.units import METRIC
from solver.notebook import sweep_figures
from tests.towns import SHORTEST


@pytest.fixture
def swept(app):
    """7 h 30 and 9 h 00 take two trucks, and 10 h 00 takes one."""
    app.open("what_if").enter("selectbox", "from", 540).enter("selectbox", "to", 600)
    return app.enter("selectbox", "in steps of", 60).press("Compare shift lengths").finish()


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


def test_a_fix_is_shown_with_its_plan_and_can_be_adopted(app, project):
    app.open("set_up").enter("text_input", "Trucks available", 1).press("Plan the routes").finish()
    app.press("Find the smallest fixes").finish()
    assert "one more Rear loader" in app.said()
    assert app.press("See it with one more Rear loader").figure("Collected") == "4.8 t"
    assert project.scenario.vehicle_classes[0].count == 1
    app.press("Make this my set-up")
    assert project.scenario.vehicle_classes[0].count == 2
    assert "there is room for at least" in app.press("How much more").finish().said()


def test_a_pinned_baseline_is_compared_with_the_next_plan(app, project):
    assert "It takes two plans" in app.open("compare").said("info")
    app.open("routes").press("Plan the routes").finish().press("Pin as the baseline")
    app.open("set_up").enter("text_input", "Shift limit", "10:00").press("Plan the routes").finish()
    assert "This plan needs one truck fewer than today's 7 h 30" in app.said()
    app.widget("text_input", "Name").set_value("*Long* days")
    app.press("Save").open("compare")
    assert "Of 12 streets, none " in app.said()
    assert r"\*Long\* days needs one truck fewer" in "".join(text.value for text in app.app.markdown)
    *_, inputs, figures = (table.value for table in app.app.dataframe)
    assert inputs.to_numpy().tolist() == [["Shift limit", "7:30", "10:00"]]
    assert figures.iloc[0].tolist() == ["Trucks", "2", "1", "-1"]
    assert "Choose *Long* days" in app.open("council").said()
    app.open("compare").press("Delete")
    assert project.baseline is None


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


def test_the_slider_flips_between_plans_without_solving(swept, project):
    swept.press("Brief the council").enter("text_input", "The town's name", "Grid Town").press("Present")
    assert swept.said("header") == "Grid Town: shift length"
    assert swept.figure("Trucks") == "2"
    assert swept.enter("select_slider", "Shift length", 3).figure("Trucks") == "1"
    assert "10 h 00 needs one truck fewer" in swept.said()
    assert swept.workspace.job is None

    swept.open("set_up").enter("text_input", "Payload", 2000).open("present")
    assert "out of date" in swept.said("info")
    assert not swept.app.metric
