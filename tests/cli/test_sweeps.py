"""The commands `sweep` and `fit`."""

from contextlib import nullcontext
from pathlib import Path

import pytest

from solver.model.work import Watch
from tests.cli.small_town import data, rows, run, write_scenario
from tests.towns import lat_lon

pytestmark = pytest.mark.usefixtures("small_town")


def test_a_sweep_of_two_things_writes_each_cell_and_its_plan(capsys):
    assert run("sweep town.toml --tonnage 150%,100% --shift 1:10,3:00") == 0
    cells = [(row["shift_min"], row["tonnage_pct"]) for row in rows("sweep.csv")]
    assert cells == [("70", "100"), ("70", "150"), ("180", "100"), ("180", "150")]
    assert data("plan-3h00-tonnage-150.json")["kg"] == 13_500
    assert "So far, 1 h 10, 100% (9 t):" in capsys.readouterr().err


def test_a_break_even_is_said_and_written_with_its_plan_until_a_later_sweep_has_none(capsys):
    assert run("sweep town.toml --shift 1:10,3:00 --break-even") == 0
    found = rows("break_even.csv")[-1]
    assert found["sentence"].startswith("One truck is enough from")
    assert found["sentence"] in capsys.readouterr().out
    (shift,) = data(found["plan"])["shifts"]
    assert 60 * int(found["shift_min"]) - 300 < shift["seconds"] <= 60 * int(found["shift_min"])
    assert run("sweep town.toml --days 1") == 0
    assert not Path("out/break_even.csv").exists()


def test_a_sites_name_stays_text():
    lat, lon = lat_lon(300, 300)
    assert run("sweep town.toml --depot", f"=HYPERLINK(1), Süd={lat},{lon}") == 0
    (row,) = rows("sweep.csv")
    assert (row["depot"], float(row["lat"])) == ("'=HYPERLINK(1), Süd", pytest.approx(lat, abs=1e-4))
    assert data("plan-depot-1.json")["junctions"]["depot"] == 16


def test_a_stopped_sweep_is_written_and_resumed(monkeypatch, capsys):
    watch = Watch(lambda progress: "2 h 00" in progress.stage and watch.cancel())
    with monkeypatch.context() as patch:
        patch.setattr("solver.cli.watched", lambda: nullcontext(watch))
        assert run("sweep town.toml --shift 1:10,2:00,3:00") == 0
    assert "Stopped with 1 of 3 points" in capsys.readouterr().out
    (first,) = rows("sweep.csv")
    assert run("sweep town.toml --shift 1:10,2:00,3:00 --resume") == 0
    assert len(rows("sweep.csv")) == 3
    assert int(rows("sweep.csv")[0]["trucks"]) <= int(first["trucks"])


def test_fit_names_fixes_and_then_headroom(capsys):
    write_scenario("town.toml", "[[vehicle_classes]]", "count = 1")
    assert run("fit town.toml") == 0
    result = data("fit.json")
    assert (result["fits"], [fix["kind"] for fix in result["fixes"]]) == (False, ["shift", "trucks", "days"])
    assert result["short_kg"] == pytest.approx(data("plan.json")["unserved_kg"], abs=0.001)
    assert [data(fix["plan"])["kg"] for fix in result["fixes"]] == [9000] * 3
    assert "minutes more, or " in capsys.readouterr().out

    write_scenario("town.toml", shift="2:00")
    assert run("fit town.toml") == 0
    for room in data("fit.json")["headroom"]:
        assert data(room["plan"])["kg"] == pytest.approx(90 * (100 + room["percent"]))
    assert "room for at least" in capsys.readouterr().out
