"""One plan has one price and one stress test on every screen and in every file, whatever is weighed."""

import csv
import io
import re

from solver.model.text import words
from solver.model.units import METRIC
from solver.studies.options.option import Option
from solver.studies.stress import stress_test


def test_after_two_sweeps_and_a_change_of_prices_seven_screens_and_both_briefs_agree(app, project, download):
    mine = app.open("routes").press("Plan the routes").finish().workspace.project.result
    app.sweep_shifts().sweep_payloads()
    app.open("council").finish()
    app.open("costs").enter("text_input", "Wage", 41).enter("text_input", "Contracted day", "4:30").finish()
    assert project.result is mine

    test = stress_test(project.scenario, project.town.streets, mine.plan, days=100)
    today = Option(project.scenario, mine.plan, stress=test)
    cost, on_time = round(today.expected_cost), words.chance(test.on_time)
    overtime, co2 = f"{today.overtime_h_per_week:,.1f}", METRIC.weight(1000 * today.cost.co2_t)
    assert round(today.cost.total) != cost

    assert app.open("routes").finish().figure("Cost a year") == f"EUR {cost:,}"
    assert f"{on_time} of shifts finish on time" in app.said()
    assert [app.open("costs").finish().figure(label) for label in ("Cost a year", "CO2")] == [
        f"EUR {cost:,}",
        co2,
    ]
    (row,) = csv.DictReader(io.StringIO(download("costs.csv")))
    assert round(float(row["expected_cost"])) == cost
    assert app.open("risk").finish().figure("Shifts that finish on time") == on_time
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

        assert (
            advice
            in app.open("council").finish().enter("selectbox", "The options", study.key).finish().said()
        )
        for brief in (download("PDF"), download("HTML")):
            assert advice in brief
            assert re.search(rf"{name} 2 {round(cost, -2):,} baseline {overtime} h {on_time} {co2}", brief)
            assert all(f"{round(amount, -2):,}" in brief for amount in table["Cost a year (EUR)"])

        assert advice in app.press("Present").said()
        shown = [app.figure(label) for label in ("Cost a year", "Shifts on time", "Overtime", "CO2")]
        assert shown == [words.about(cost, "EUR", 3), on_time, f"{overtime} h", co2]

    project.save(project.studies[0].options[-1], "long days")
    figures = app.open("compare").finish().app.dataframe[-1].value.set_index("Figure")["After"]
    assert figures["Cost (EUR a year)"] == f"{cost:,}"
    assert figures["Finishes on time (% of shifts)"] == on_time.removesuffix("%")
