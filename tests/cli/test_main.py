"""The commands `plan` and `bench`, wrong arguments and Ctrl-C: what is written and said, and the exit code."""

import csv
import errno
import io
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from solver.cli import main
from solver.cli.terminal import print_result
from solver.disk import write_output
from solver.files.exports.formats import FORMATS
from solver.model.errors import InputError
from tests.conftest import ROOT
from tests.towns import grid, site, write_osm

QUICK = ["--iterations", "200", "--threads", "1"]
TRIANGLE = """NOMBRE : triangle
COMENTARIO : three streets
VERTICES : 3
ARISTAS_REQ : 3
ARISTAS_NOREQ : 0
VEHICULOS : 1
CAPACIDAD : 5
TIPO_COSTES_ARISTAS : EXPLICITOS
COSTE_TOTAL_REQ : 12
LISTA_ARISTAS_REQ :
( 1, 2) coste 3 demanda 1
( 2, 3) coste 4 demanda 1
( 1, 3) coste 5 demanda 1
DEPOSITO : 1
"""


@pytest.fixture(autouse=True)
def town_folder(tmp_path, monkeypatch):
    places, roads = grid(5, 5)
    write_osm(tmp_path / "town.osm", places, {way: (road["nodes"], {}) for way, road in enumerate(roads, 1)})
    monkeypatch.chdir(tmp_path)
    write_scenario()


def write_scenario(*lines):
    Path("town.toml").write_text("\n".join(['streets = "town.osm"', "waste = { total_kg = 9000 }", *lines]))


def written(name="out/plan.json"):
    return json.loads(Path(name).read_text())


def python(*arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *arguments], env=environment, text=True, **pipes)


def test_plan_writes_its_file_and_sums_it_up(capsys):
    assert main(["plan", "town.toml", "--out", "out/monday", "--export", "gpx", *QUICK]) == 0
    said = capsys.readouterr()
    plan = written("out/monday/plan.json")
    assert (plan["trucks"], plan["kg"], plan["unserved"]) == (1, 9000, [])
    assert said.out.startswith(f"1 truck, 1 shift, 1 trip, {plan['seconds'] / 3600:.1f} hours")
    assert "1 truck is the fewest possible." in said.out
    assert all(note in said.out for note in plan["notes"])
    assert "Search" in said.err
    assert {path.name for path in Path("out/monday").iterdir()} == {"plan.json", "routes.gpx"}


def test_the_same_options_write_the_same_file():
    for out in ("one", "two"):
        assert (
            main(
                ["plan", "town.toml", "--out", out, "--iterations", "300", "--seed", "3", "--export", "none"]
            )
            == 0
        )
    assert Path("one/plan.json").read_bytes() == Path("two/plan.json").read_bytes()


def test_too_small_a_fleet_still_gets_its_best_plan(capsys):
    write_scenario('shift = "1:10"', "[[vehicle_classes]]", "count = 1")
    assert main(["plan", "town.toml", "--out", "out", *QUICK]) == 0
    assert 0 < written()["kg"] == pytest.approx(9000 - written()["unserved_kg"])
    said = capsys.readouterr().out
    assert "more than the trucks have time for" in said
    assert "kerbline fit" in said


def test_sweep_writes_a_row_and_a_plan_for_each_shift_length():
    assert main(["sweep", "town.toml", "--out", "out", "--shift", "7:30, 1h30,7.5,", *QUICK]) == 0
    rows = list(csv.DictReader(Path("out/sweep.csv").read_text().splitlines()))
    assert [row["shift_min"] for row in rows] == ["90", "450"]
    for row, name in zip(rows, ("out/plan-1h30.json", "out/plan-7h30.json"), strict=True):
        plan = written(name)
        assert (int(row["trucks"]), int(row["trips"])) == (plan["trucks"], plan["trips"])
        assert float(row["hours"]) == pytest.approx(plan["seconds"] / 3600, abs=0.0051)
    assert int(rows[0]["trucks"]) > int(rows[1]["trucks"])


def test_the_help_for_export_names_every_format(capsys):
    assert main(["plan", "--help"]) == 0
    assert set(FORMATS) <= set(re.findall(r"\w+", capsys.readouterr().out))


def test_bench_writes_its_routes():
    Path("triangle.dat").write_text(TRIANGLE)
    assert main(["bench", "triangle.dat", "--out", "out/result.json", *QUICK]) == 0
    result = written("out/result.json")
    assert (result["cost"], result["vehicles"]) == (12, 1)
    assert sorted(visit["task"] for visit in result["routes"][0]) == [1, 2, 3]


@pytest.mark.parametrize(
    ("arguments", "expected"), [("", (None, True)), ("--port 9000 --no-browser", (9000, False))]
)
def test_no_command_starts_the_dashboard(monkeypatch, arguments, expected):
    calls = []
    monkeypatch.setattr("solver.launch.launch", lambda *given: calls.append(given))
    assert (main(arguments.split()), calls) == (0, [expected])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--port 70000", "65535"),
        ("plot", "invalid choice"),
        ("plan town.toml", "--out"),
        ("plan nowhere.toml --out out", "no file nowhere.toml"),
        ("plan town.osm --out out", "a map, not a scenario"),
        ("plan town.toml --out town.osm", "town.osm is a file"),
        ("plan town.toml --out town.osm/out", "town.osm is a file"),
        ("plan town.toml --out out --method serch", 'Did you mean "search"'),
        ("plan town.toml --out out --seconds 0", "seconds must be"),
        ("plan town.toml --out out --seconds nan", "seconds must be"),
        ("plan town.toml --out out --seconds 1 --iterations 1", "not allowed with"),
        ("plan town.toml --out out --threads 0", "threads must be"),
        ("plan town.toml --out out --seed -1", "seed must be"),
        ("sweep town.toml --out out --shift 7:00,soon", '--shift: "soon" is not a time'),
        ("sweep town.toml --out out --shift 7.30", "could mean"),
        ("sweep town.toml --out out --shift 0:15", "leaves no time"),
        ("sweep town.toml --out out --shift ,", "--shift is empty"),
        ("bench nowhere.dat --out out/result.json", "nowhere.dat"),
        ("bench town.toml --out out/result.json", "town.toml"),
        ("bench town.toml --out town.toml", "would overwrite"),
        ("bench town.toml --out .", "is a folder"),
    ],
)
def test_a_wrong_option_exits_2_with_its_cause_before_any_work(capsys, arguments, words):
    assert main(arguments.split()) == 2
    said = capsys.readouterr()
    assert words in said.err
    assert said.err.startswith(("kerbline: ", "usage: "))
    assert not said.out


def test_a_map_that_is_missing_or_damaged_exits_2(capsys):
    Path("town.osm").write_text(Path("town.osm").read_text()[:500])
    assert main(["plan", "town.toml", "--out", "out", *QUICK]) == 2
    assert "town.osm" in capsys.readouterr().err
    Path("town.osm").unlink()
    assert main(["plan", "town.toml", "--out", "out", *QUICK]) == 2
    assert "town.osm" in capsys.readouterr().err


def test_a_depot_far_from_the_map_exits_2(capsys):
    write_scenario("depot = {{ lat = {lat}, lon = {lon} }}".format(**site((50_000, 0))))
    assert main(["plan", "town.toml", "--out", "out", *QUICK]) == 2
    assert "depot" in capsys.readouterr().err


def test_a_plan_that_fails_the_checker_is_withheld(monkeypatch, capsys):
    monkeypatch.setattr("solver.routing.checker.check_bounds", lambda plan: ["A planted fault."])
    assert main(["plan", "town.toml", "--out", "out", *QUICK]) == 1
    assert "A planted fault." in capsys.readouterr().err
    assert not Path("out/plan.json").exists()


def test_a_guessed_encoding_is_a_plain_warning(capsys):
    Path("town.toml").write_bytes('name = "Évora"\nstreets = "town.osm"'.encode("cp1252"))
    assert main(["plan", "town.toml", "--out", "out", "--export", "none", *QUICK]) == 0
    assert "Warning: town.toml is not UTF-8" in capsys.readouterr().err


def test_a_name_cannot_steer_the_terminal_or_crash_one_that_lacks_its_letters():
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii", newline="\n")
    print_result("Łód\x1b[2J\x9b\rź", file=terminal)
    assert terminal.buffer.getvalue() == b"??d [2J  ?\n"


def test_a_failed_write_leaves_the_earlier_file_whole(monkeypatch):
    def fill_the_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = {path: path.read_bytes() for path in Path().iterdir()}
    monkeypatch.setattr("os.fsync", fill_the_disk)
    with pytest.raises(InputError, match="No space left"):
        write_output(Path("town.toml"), "something else")
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_keeps_the_best_plan():
    with python("-m", "solver", "plan", "town.toml", "--out", "out", "--iterations", str(10**11)) as process:
        try:
            assert any("best so far" in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            said, errors = process.communicate(timeout=120)
        finally:
            process.kill()
    assert (process.returncode, written()["kg"]) == (0, 9000)
    assert "Wrote" in said
    assert "Traceback" not in errors


def test_help_loads_none_of_the_heavy_libraries():
    heavy = "{'numba', 'numpy', 'osmnx', 'pydantic', 'streamlit'}"
    code = f"import sys, solver.cli; solver.cli.main(['--help']); print(sys.modules.keys() & {heavy})"
    said, _ = python("-c", code).communicate()
    assert "sweep" in said
    assert said.endswith("set()\n")


def test_values_that_contradict_each_other_are_pointed_out(capsys):
    write_scenario("vehicle_classes = [{ payload_kg = 30000, gross_t = 26 }]")
    assert main(["plan", "town.toml", "--out", "out", "--export", "none", *QUICK]) == 0
    assert "carries 30,000 kg but weighs only 26,000 kg" in capsys.readouterr().out
