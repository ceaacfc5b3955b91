"""The study commands as a user runs them."""

import csv
import html
import itertools
import json
from contextlib import nullcontext
from pathlib import Path

import pypdfium2
import pytest

from solver.cli import main
from solver.model.work import Watch
from tests.towns import grid, lat_lon, write_osm

QUICK = ["--iterations", "600", "--threads", "1"]


@pytest.fixture(autouse=True)
def town_folder(tmp_path, monkeypatch):
    places, roads = grid(4, 4)
    write_osm(tmp_path / "town.osm", places, {way: (road["nodes"], {}) for way, road in enumerate(roads, 1)})
    monkeypatch.chdir(tmp_path)
    write_scenario("town.toml")


def write_scenario(name, *lines, shift="1:10"):
    head = ['streets = "town.osm"', f'shift = "{shift}"', "waste = { total_kg = 9000 }"]
    Path(name).write_text("\n".join([*head, *lines]))


def run(command, *more):
    return main([*command.split(), *more, "--out", "out", *QUICK])


def rows(name):
    return list(csv.DictReader(Path("out", name).read_text("utf-8-sig").splitlines()))


def data(name):
    return json.loads(Path("out", name).read_text())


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


def test_answer_and_brief_weigh_the_very_plans_of_the_sweep(capsys):
    assert run("sweep town.toml --shift 1:10,3:00") == 0
    assert main(["answer", "out", "--replays", "10", "--no-sensitivity"]) == 0
    assert [row["trucks"] for row in rows("options.csv")] == [row["trucks"] for row in rows("sweep.csv")]
    assert data("answer.json")["answer"]["verdict"] == "saves"
    today, longer = rows("options.csv")
    assert float(longer["saving"]) == pytest.approx(
        float(today["expected_cost"]) - float(longer["expected_cost"])
    )
    for row in (today, longer):
        assert 0 < float(row["lower_bound_cost"]) <= float(row["cost"]) <= float(row["expected_cost"])
        assert float(row["on_time"]) == pytest.approx(1 - float(row["overrun"]))
    sentence = data("answer.json")["sentences"][0]
    capsys.readouterr()

    assert main(["brief", "out", "--replays", "10", "--title", "For the council", "--no-sensitivity"]) == 0
    assert sentence in capsys.readouterr().out
    assert Path("out/brief.pdf").read_bytes().startswith(b"%PDF")
    assert "For the council" in Path("out/brief.html").read_text("utf-8")
    assert "The recommendation was not tested" in Path("out/brief.html").read_text("utf-8")

    assert main(["answer", "out", "--replays", "10", "--baseline", "3:00", "--no-sensitivity"]) == 0
    assert data("answer.json")["sentences"][0].startswith("Keep today's 3 h 00")
    assert main(["answer", "out", "--baseline", "4:00"]) == 2
    assert "It has 1 h 10; 3 h 00." in capsys.readouterr().err


def test_batch_plans_each_as_plan_would_and_names_the_one_that_fails(capsys):
    write_scenario("=far.toml", "depot = { lat = 10, lon = 10 }")
    write_scenario("=long.toml", shift="3:00")
    assert run("batch town.toml =far.toml =long.toml --jobs 2") == 2
    assert "kerbline: =far: The depot" in capsys.readouterr().err
    assert [row["scenario"] for row in rows("batch.csv")] == ["town", "'=long"]
    assert run("plan town.toml") == 0
    assert data("plan-town.json") == data("plan.json")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("sweep town.toml", "Say what to vary"),
        ("sweep town.toml --days 1,2 --fleet 3", "the shift length and one more"),
        ("sweep town.toml --shift 7 --shift 8", "given twice"),
        ("sweep town.toml --days 1,2 --break-even", "between shift lengths"),
        ("sweep town.toml --payload 8t --of Rear", '--of: Nothing that has a payload is named "Rear"'),
        ("sweep town.toml --days 2 --of Rear", "--of goes with"),
        ("sweep town.toml --payload 10,000", "--payload: "),
        ("sweep town.toml --depot -33.9,18.4", "-33.90000, 18.40000 is"),
        ("sweep town.toml --days 1 --jobs 0", "jobs must be"),
        ("stress town.toml --replays 0", "--replays must be"),
        ("costs zloty.toml", "wage_per_h"),
        ("compare town.toml nowhere.toml", "no file nowhere.toml"),
        ("batch town.toml town.toml", "given twice"),
    ],
)
def test_a_wrong_option_exits_2_with_its_cause(capsys, command, words):
    write_scenario("zloty.toml", 'costs = { currency = "PLN" }')
    assert run(command) == 2
    said = capsys.readouterr()
    assert words in said.err
    assert "Searching" not in said.err
    assert not said.out


@pytest.mark.parametrize(
    ("folder", "words"), [("nowhere", "run the sweep first"), ("town.toml", "Name the folder")]
)
def test_an_answer_needs_a_sweep(capsys, folder, words):
    assert main(["answer", folder]) == 2
    assert words in capsys.readouterr().err
    assert not Path("nowhere").exists()


def test_the_answer_comes_first_and_how_sure_it_is_is_kept_for_the_same_inputs(capsys, monkeypatch):
    assert run("sweep town.toml --shift 1:10,3:00") == 0
    swept = capsys.readouterr().out
    assert main(["answer", "out", "--effort", "0.02"]) == 0
    said, answer = capsys.readouterr().out, data("answer.json")
    sentence = answer["sensitivity"]["sentence"]
    assert said.index(answer["sentences"][0]) < said.index(f"How sure is it? {sentence}")
    assert [one["assumed"] for one in answer["sensitivity"]["ranges"]] == [15, 100, 100, 100, 100]
    assert all(f"{one['expected_cost']:,.0f}" in swept for one in answer["options"])

    watch = Watch(lambda progress: "how sure" in progress.stage and watch.cancel())
    monkeypatch.setattr("solver.cli.watched", lambda: nullcontext(watch))
    assert main(["brief", "out"]) == 0
    assert not watch.cancelled
    assert sentence in html.unescape(Path("out/brief.html").read_text("utf-8"))
    first, second, _ = (
        " ".join(page.get_textpage().get_text_range().split())
        for page in pypdfium2.PdfDocument("out/brief.pdf")
    )
    assert sentence in first
    assert all(one["sentence"] in second for one in answer["sensitivity"]["ranges"])

    assert main(["answer", "out", "--baseline", "3:00", "--replays", "20"]) == 0
    assert watch.cancelled
    assert "Stopped before it was known" in capsys.readouterr().out
    assert (data("answer.json")["choice"], data("answer.json")["sensitivity"]) == ("today's 3 h 00", None)


def test_plan_prints_the_cost_that_costs_works_out_and_the_bad_day(capsys):
    assert run("plan town.toml --export none") == 0
    said = capsys.readouterr().out
    assert run("costs town.toml") == 0
    cost = float(f"{data('costs.json')['expected_cost']:.3g}")
    assert f"It costs about EUR {cost:,.0f} a year" in said
    assert "on a bad one (1 day in 10)" in said


DATA = Path(__file__).parents[1] / "data"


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
