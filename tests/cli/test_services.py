"""The services' commands, from a scenario file to what they write."""

import csv
import io
import json

import openpyxl
import pypdfium2
import pytest

from solver.cli import main
from solver.files.attachments import TableReport
from solver.files.services.read import read_service
from tests.conftest import ROOT
from tests.towns import write_osm

QUICK = ["--iterations", "2000", "--threads", "1"]


def test_the_command_takes_chosen_columns_and_short_street_names_and_lists_all_that_do_not_match(
    tmp_path, capsys
):
    ways = {1: ((1, 2), {"name": "Chepstow Road"}), 2: ((2, 3), {"name": "Mill Lane"})}
    write_osm(tmp_path / "t.osm", {1: (0, 0), 2: (200, 0), 3: (200, 100)}, ways)
    rows = [f"{street},Mon,8:00,10:00,x" for street in ("Chepstow Rd", "Mill Lone", "Nowhere St")]
    (tmp_path / "k.csv").write_text("\n".join(["Via,Day,Start,End,Remark", *rows]))
    keys = 'kerbs_file = "k.csv"\nreading = { columns = { street = "Via" } }'
    (tmp_path / "s.toml").write_text(f'streets = "t.osm"\n[sweepers]\n{keys}\n')
    with pytest.warns(TableReport, match="(?s)not used: Remark.*row 3.*Mill Lane.*row 4.*Nowhere St"):
        read_service(tmp_path / "s.toml", "sweepers")
    assert main(["sweepers", str(tmp_path / "s.toml"), "--out", str(tmp_path), "--export", "csv"]) == 0
    said, plan = capsys.readouterr().out, json.loads((tmp_path / "plan.json").read_text())
    assert "Left out: Mill Lone." in said and "Left out: Nowhere St." in said
    assert [step["name"] for step in plan["shifts"][0]["steps"] if "kerb" in step] == ["Chepstow Road"] * 2


def test_containers_come_from_the_map(tmp_path):
    tags = {3: {"amenity": "waste_disposal"}, 4: {"amenity": "recycling", "recycling_type": "centre"}}
    write_osm(tmp_path / "t.osm", {1: (0, 0), 2: (200, 0), 3: (190, 5), 4: (9, 9)}, {1: ((1, 2), {})}, tags)
    (tmp_path / "s.toml").write_text('streets = "t.osm"\n[containers]\nfrom_map = true\n')
    assert read_service(tmp_path / "s.toml", "containers")[0].containers.names == ["Container 3"]


@pytest.mark.parametrize(
    ("key", "words", "head"),
    [
        ("containers", "Monday, truck 1", "Load (kg)"),
        ("barges", "Sail to", "Load (loads)"),
        ("sweepers", "Sweep right", "Sweeper"),
    ],
)
def test_each_example_runs_offline_to_sheets_and_a_sweep(key, words, head, tmp_path):
    command = [key, str(ROOT / "data" / f"{key}.toml"), "--out", str(tmp_path), *QUICK]
    assert main(command) == 0
    plan = json.loads((tmp_path / "plan.json").read_text())
    pdf = pypdfium2.PdfDocument(tmp_path / "sheets.pdf")
    assert words in "".join(pdf[page].get_textpage().get_text_range() for page in range(4))
    book = openpyxl.load_workbook(tmp_path / "routes.xlsx")
    assert head in [cell.value for cell in book["Directions"][1]]
    assert book["Shifts"].max_row == len(plan["shifts"]) + 1
    assert main([*command, "--limits", "11:00,13:00"]) == 0
    rows = list(csv.DictReader(io.StringIO((tmp_path / "limits.csv").read_text())))
    assert [row["Limit"] for row in rows] == ["11 h 00", "13 h 00"]
    if key == "sweepers":
        assert all(
            0 < int(row["Sweepers in the busiest period"]) <= int(row["Sweepers needed"]) for row in rows
        )


def test_a_sketch_stays_out_of_the_files_for_other_maps(tmp_path):
    times = 'times = [{ start = "Landfill", end = "<b>", minutes = 30 }]'
    (tmp_path / "s.toml").write_text(f'[barges]\nstations = [{{ name = "<b>" }}]\n{times}\n')
    assert main(["barges", str(tmp_path / "s.toml"), "--out", str(tmp_path), *QUICK]) == 0
    assert (tmp_path / "sheets.pdf").exists() and not (tmp_path / "routes.gpx").exists()


PERIODIC = "1 1 2 2\n0 5\n0 5\n0 0 0 0 0 0 0\n1 3 0 0 5 1 2 1 2\n2 0 4 0 5 1 2 1 2\n"
SPLIT = "3 3\n2 2 2\n0 0\n100 0\n100 1\n100 2\n"


@pytest.mark.parametrize(("text", "cost", "routes"), [(PERIODIC, 14, 2), (SPLIT, 402, 2)])
def test_bench_reads_the_periodic_and_split_formats(text, cost, routes, tmp_path, capsys):
    command = ["bench", str(tmp_path / "instance"), "--out", str(tmp_path / "out.json"), *QUICK]
    (tmp_path / "instance").write_text(text)
    assert main(command) == 0
    answer = json.loads((tmp_path / "out.json").read_text())
    assert (answer["cost"], len(answer["routes"])) == (cost, routes)
    (tmp_path / "instance").write_text(text.rsplit("\n", 2)[0])
    assert main(command) == 2 and "cut short" in capsys.readouterr().err
