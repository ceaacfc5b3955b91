"""Every export, read back by a library that did not write it."""

import csv
import io
import json
import math
import sqlite3
from contextlib import closing

import gpxpy
import openpyxl
import pyogrio
import pypdfium2
import pytest
import shapely

from solver.files.exports import export_plan
from solver.files.route_book import RouteBook
from solver.model.work import Budget
from solver.planning import plan
from tests.towns import road, scenario, site, town

ODD = ["=1+1", "{{7*7}}", "<script>alert(1)</script>", "Οδός Ερμού"]
PLACES = {
    1: (0, 0),
    2: (100, 0),
    3: (200, 0),
    4: (300, 0),
    5: (200, 100),
    6: (100, -100),
    7: (900, 900),
    8: (990, 900),
}
BEND = {10 + n: (300 + 60 * math.sin(n / 3), 60 - 60 * math.cos(n / 3)) for n in range(1, 10)}
STREETS = town(
    PLACES | BEND,
    [
        road(1, 2, homes=5, name=ODD[0]),
        road(2, 3, homes=5, name=ODD[0]),
        road(3, 4, homes=5, name=ODD[1]),
        road(3, 5, homes=5, name=ODD[2]),
        road(2, 6, homes=5, name=ODD[3]),
        road(4, *BEND, homes=5, name="Crook Close"),
        road(7, 8, homes=5, name="@Island"),
    ],
)
RULES = scenario(landfills=[site((0, 0), name="Tip")], vehicle_classes=[{"payload_kg": 400}])


@pytest.fixture(scope="module")
def result():
    return plan(RULES, STREETS, Budget(iterations=2000, threads=1))


@pytest.fixture(scope="module")
def files(result):
    return export_plan(RULES, STREETS, result)


def test_the_workbook_has_its_sheets_and_no_formula(files):
    book = openpyxl.load_workbook(io.BytesIO(files["routes.xlsx"]))
    assert [name.lower() for name in book.sheetnames] == [
        "summary",
        "shifts",
        "directions",
        "streets",
        "unserved",
        "reverses",
    ]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {*ODD, "@Island"} <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f"]


def test_the_tables_add_up_and_no_cell_runs_as_a_formula(files, result):
    tables = {
        name: list(csv.reader(io.StringIO(files[name].decode("utf-8-sig"))))
        for name in files
        if ".csv" in name
    }
    cells = {cell for rows in tables.values() for row in rows for cell in row}
    assert {"'=1+1", "'@Island"} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "@", "+"))]
    head, *rows = tables["streets.csv"]
    weight = next(at for at, title in enumerate(head) if "kg" in title)
    assert sum(float(row[weight]) for row in rows) == result.kg == 600


@pytest.mark.parametrize("name", ["routes.geojson", "routes.kml"])
def test_a_gis_reads_every_name_and_trip(files, result, tmp_path, name):
    (path := tmp_path / name).write_bytes(files[name])
    frames = [pyogrio.read_dataframe(path, layer=layer) for layer, _ in pyogrio.list_layers(path)]
    drawn = shapely.union_all([shape for frame in frames for shape in frame.geometry]).buffer(2e-5)
    assert all(drawn.covers(shapely.LineString([p[::-1] for p in one.points])) for one in STREETS.streets[:6])
    assert b"OpenStreetMap" in files[name]
    assert name.endswith("json") or b"<script>" not in files[name]


def test_the_geopackage_is_plain_sqlite_with_the_same_figures(files, result):
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(files["routes.gpkg"])
        assert database.execute("SELECT count(*), sum(seconds) FROM trips").fetchone() == (
            result.trips,
            result.seconds,
        )
        assert set(ODD) <= {name for (name,) in database.execute("SELECT name FROM steps")}
    names = {one["properties"].get("name") for one in json.loads(files["routes.geojson"])["features"]}
    assert set(ODD) <= names


def test_the_track_passes_every_point_of_every_street(files, result):
    gpx = gpxpy.parse(files["routes.gpx"].decode())
    points = {(round(point.latitude, 5), round(point.longitude, 5)) for point in gpx.walk(only_points=True)}
    wanted = [point for street in STREETS.streets[:6] for point in street.points]
    assert all(min(math.dist(point, other) for other in points) < 2e-5 for point in wanted)
    assert gpx.length_2d() == pytest.approx(result.metres, rel=0.01)
    assert not gpx.routes


def test_the_sheets_print_names_as_they_are(files):
    text = "".join(
        page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(files["sheets.pdf"])
    )
    assert all(words in text for words in (*ODD, "Collect both", "Drive", "Tip", "OpenStreetMap", "06:40"))


def test_the_map_needs_no_network_and_holds_no_name_as_markup(files):
    page = files["map.html"].decode()
    assert "OpenStreetMap" in page
    assert not any(
        words in page for words in ("<script>alert", 'src="http', '<link rel="stylesheet" href="http')
    )


def test_directions_merge_one_street_and_a_missing_letter_is_warned_about():
    name = "\U00013000 Road"
    streets = town(PLACES, [road(*ends, homes=1, name=name) for ends in ((1, 2), (2, 3), (3, 4))])
    book = RouteBook(scenario(), streets, plan(scenario(), streets, Budget(iterations=500, threads=1)))
    rows = [row for _, _, trips in book.shifts for trip in trips for row in trip.rows if row.metres]
    assert [(row.kind, round(row.metres), row.kg) for row in rows] == [
        ("collect", 300, 60),
        ("drive", 300, 0),
    ]
    assert name in book.font_warning
