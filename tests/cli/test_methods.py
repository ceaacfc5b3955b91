"""The command `methods`, and its report."""

import csv
from pathlib import Path

import pytest

from solver.files.reports.methods import methods_csv, methods_table
from solver.studies.methods import MethodOutcome
from solver.studies.options.option import Option
from tests.cli.small_town import data, rows, run, write_scenario
from tests.routing.checker.test_figures import PLAN, SCENARIO, STREETS
from tests.towns import grid, write_osm


@pytest.fixture
def block(tmp_path, monkeypatch):
    """A one-way ring of 2 km, whose waste one truck takes in one lap."""
    ring = {way: (nodes, {"oneway": "yes"}) for way, nodes in enumerate([(1, 2), (2, 4), (4, 3), (3, 1)], 1)}
    write_osm(tmp_path / "town.osm", grid(2, 2, 500)[0], ring)
    monkeypatch.chdir(tmp_path)
    write_scenario(
        "town.toml", 'sides = "zigzag"', "vehicle_classes = [{ payload_kg = 12000 }]", shift="8:00"
    )


@pytest.mark.usefixtures("block")
def test_each_method_gets_a_row_and_a_plan_of_one_lap(capsys):
    assert run("methods town.toml --methods", "search, path-scanning,nearest") == 0
    table = rows("methods.csv")
    assert [row["method"] for row in table] == ["search", "path-scanning", "nearest"]
    said = [line.split()[:3] for line in capsys.readouterr().out.splitlines()]
    for row in table:
        figures = [float(row[head]) for head in ("trucks", "shifts", "km", "unserved_kg", "least_trucks")]
        assert figures == pytest.approx([1, 1, 2, 0, 1], abs=0.01)
        assert data(f"plan-{row['method']}.json")["method"] == row["method"]
        assert [row["method"], "1", "1"] in said


@pytest.mark.usefixtures("block")
def test_a_misspelt_method_is_refused_before_any_plan_is_written(capsys):
    assert run("methods town.toml --methods search,neerest") != 0
    assert 'Did you mean "nearest"' in capsys.readouterr().err
    assert not [*Path("out").glob("*")]


def test_the_report_gives_a_plan_s_figures_and_why_a_method_declined():
    """The plan takes 1353 s for 600 m of streets and 2 km of haul, and leaves 20 kg."""
    outcomes = [
        MethodOutcome("search", Option(SCENARIO, PLAN, streets=STREETS), 1.5),
        MethodOutcome("exact", declined="Too large."),
    ]
    done, declined = csv.DictReader(methods_csv(outcomes).lstrip("\ufeff").splitlines())
    figures = [float(done[head]) for head in ("hours", "km", "unserved_kg", "solving_s", "least_hours")]
    assert figures == pytest.approx([0.376, 2.6, 20, 1.5, 0.376], abs=0.005)
    assert {head: cell for head, cell in declined.items() if cell} == {
        "method": "exact",
        "declined": "Too large.",
    }
    *_, row, reason = methods_table(outcomes)
    assert row.split()[:6] == ["search", "1", "1", "0.4", "3", "20"]
    assert reason == "exact: Too large."
