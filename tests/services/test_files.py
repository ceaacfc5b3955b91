import csv
import io
import json

import openpyxl
import pypdfium2
import pytest

from solver.cli import main
from solver.files.services.read import read_service
from solver.files.services.tables import with_sheet
from solver.model.errors import InputError
from solver.model.services import Services
from solver.readers.questions import Question
from tests.conftest import ROOT
from tests.towns import write_osm

QUICK = ["--iterations", "2000", "--threads", "1"]


def read(kind, text, answers=None):
    return with_sheet(Services(), kind, text.encode(), "list.csv", answers or {}, None)[0]


def test_a_column_that_is_not_understood_is_named():
    _, notes = with_sheet(Services(), "sites", b"lat,lon,Gewicht\n48,11,90\n", "list.csv", {}, None)
    assert notes == ["Columns that are not used: Gewicht."]


def test_sites_as_people_save_them():
    text = "Bins\n\nSITE;Lat;Lon;Load (t);Frequency;Days\n =1+1 ;48,1;11,2;0,25;;mon-wed\nB;48,2;11,3;;2;\n"
    first, second = read("sites", text).containers.sites
    assert (first.name, first.lat, first.kg, first.days, second.per_week) == (
        "=1+1",
        48.1,
        250,
        "Mon Tue Wed",
        2,
    )
    with pytest.raises(InputError, match="row 3: it has no position"):
        read("sites", "name,lat,lon\nA,48,11\nB,,\n")


def test_stations_times_and_tides():
    barges = read("stations", "station,barges,lat,lon\nPier,3,48.1,11\nLandfill,,48,11\n").barges
    assert (barges.stations[0].loads, barges.landfill.lat, len(barges.stations)) == (3, 48, 1)
    square, listed = "Place,Tip,Pier\nTip,0,1.5\nPier,,0\n", "From,To,Hours\nTip,Pier,1.5\n"
    with pytest.raises(Question, match="which unit"):
        read("times", square)
    assert read("times", square, {"minutes_unit": "h"}) == read("times", listed)
    assert read("times", listed).barges.times[0].minutes == 90
    (tide,) = read("tides", "Time,Current (knots)\n7h30,-2\n").barges.tides
    assert (tide.start, tide.current_kmh) == ("7:30", -3.704)


def test_kerbs_bring_their_periods():
    sweepers = read(
        "kerbs", "Period,Start,End,Street,Side\nMon,8:00,9:30,Elm St,N\nMON.,,,Oak St,\n"
    ).sweepers
    assert [(row.street, row.side) for row in sweepers.kerbs] == [("Elm St", "north"), ("Oak St", "both")]
    assert [(period.name, period.seconds) for period in sweepers.periods] == [("Mon", 5400)]
    assert sweepers.replace(periods=[{"name": "Tue"}]).kerbs[1].period == "Tue"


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
