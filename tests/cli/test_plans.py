"""The command `batch`, and plans that come out the same on any computer."""

import itertools
from pathlib import Path

import pytest

from solver.cli import main
from tests.cli.small_town import data, rows, run, write_scenario
from tests.conftest import ROOT

pytestmark = pytest.mark.usefixtures("small_town")


def test_batch_plans_each_as_plan_would_and_names_the_one_that_fails(capsys):
    write_scenario("=far.toml", "depot = { lat = 10, lon = 10 }")
    write_scenario("=long.toml", shift="3:00")
    assert run("batch town.toml =far.toml =long.toml --jobs 2") == 2
    assert "kerbline: =far: The depot" in capsys.readouterr().err
    assert [row["scenario"] for row in rows("batch.csv")] == ["town", "'=long"]
    assert run("plan town.toml --export none") == 0
    assert data("plan-town.json") == data("plan.json")


DATA = ROOT / "data"


@pytest.mark.parametrize(
    ("command", "file"),
    [
        (["batch", "town.toml"], "plan-town.json"),
        (["barges", str(DATA / "barges.toml"), "--export", "none"], "plan.json"),
        (["barges", str(DATA / "barges.toml"), "--export", "none", "--method", "randomized"], "plan.json"),
        (["containers", str(DATA / "containers.toml"), "--limits", "7:00,8:00"], "limits.csv"),
    ],
)
def test_the_usual_work_depends_on_neither_the_cores_nor_the_clock(monkeypatch, command, file):
    written = []
    for cores, seconds_a_reading in ((1, 1e-6), (8, 100)):
        clock = itertools.count(0, seconds_a_reading)
        monkeypatch.setattr("os.cpu_count", lambda cores=cores: cores)
        monkeypatch.setattr("time.perf_counter", clock.__next__)
        assert main([*command, "--out", "out", "--effort", "0.01"]) == 0
        written.append(Path("out", file).read_text("utf-8"))
    assert written[0] == written[1]
