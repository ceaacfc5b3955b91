"""The commands `costs`, `stress` and `compare`."""

import pytest

from tests.cli.small_town import data, rows, run, write_scenario

pytestmark = pytest.mark.usefixtures("small_town")


def test_costs_and_stress_write_the_plan_that_they_are_about():
    assert run("costs town.toml") == 0
    assert sum(part["trucks"] for part in data("costs.json")["classes"]) == data("plan.json")["trucks"]
    costs = data("costs.json")
    assert costs["expected_cost"] == pytest.approx(costs["total"] + sum(costs["cost_of_variation"].values()))
    assert costs["cost_of_variation"].keys() == {"overtime", "extra_trips"}
    assert 0 < costs["lower_bound_cost"] <= costs["total"]
    assert run("stress town.toml --replays 20") == 0
    assert (data("stress.json")["days"], len(rows("stress.csv"))) == (20, len(data("plan.json")["shifts"]))


def test_compare_sets_two_scenarios_side_by_side(capsys):
    write_scenario("long.toml", shift="3:00")
    assert run("compare town.toml long.toml --replays 10") == 0
    trucks = next(row for row in rows("comparison.csv") if row["key"] == "trucks")
    assert (int(trucks["before"]), trucks["after"]) == (data("plan-before.json")["trucks"], "1")
    assert "fewer than today's 1 h 10" in capsys.readouterr().out


def test_plan_prints_the_cost_that_costs_works_out_and_the_bad_day(capsys):
    assert run("plan town.toml --export none") == 0
    said = capsys.readouterr().out
    assert run("costs town.toml") == 0
    cost = float(f"{data('costs.json')['expected_cost']:.3g}")
    assert f"It costs about EUR {cost:,.0f} a year" in said
    assert "on a bad one (1 day in 10)" in said
