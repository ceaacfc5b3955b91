"""A town's own street file, and a network given as tables."""

import json
import shutil

import geopandas
import openpyxl
import osmnx
import pytest
import shapely

from solver.cli import main
from solver.files.scenario import read_scenario
from solver.model.errors import InputError
from solver.model.file_settings import StreetFile
from solver.model.work import Budget
from solver.planning import plan
from solver.readers.questions import FileQuestion
from solver.streets.load import load_streets
from solver.streets.read import read_streets
from tests.towns import grid, lat_lon, write_osm

pytestmark = pytest.mark.filterwarnings("ignore::solver.files.attachments.TableReport")
#: A block. One end falls a metre short, and the spur starts from the middle of a line.
LINES = [
    ("a", "South Road", "B", [(0, 0), (200, 0)]),
    ("b", "Østre Gate", "FT", [(200, 0), (200, 100)]),
    ("c", "North Road", "TF", [(0, 100), (199, 100)]),
    ("d", "West Road", None, [(0, 0), (0, 100)]),
    ("e", "Spur", "B", [(100, -0.5), (100, -80)]),
]


def frame(lines=LINES):
    shapes = [shapely.LineString([lat_lon(*at)[::-1] for at in points]) for *_, points in lines]
    return geopandas.GeoDataFrame(
        [line[:3] for line in lines], columns=["ID", "NAME", "ONEWAY"], geometry=shapes, crs=4326
    )


@pytest.mark.parametrize("name", ["roads.geojson", "roads.gpkg", "roads.shp"])
@pytest.mark.parametrize("crs", [4326, 25832])
def test_every_format_gives_the_same_network(tmp_path, name, crs):
    (folder := tmp_path / "in").mkdir()
    frame().to_crs(crs).to_file(path := folder / name)
    streets = read_streets(shutil.make_archive(tmp_path / "roads", "zip", folder) if "shp" in name else path)
    assert [(one.id, one.forward, one.backward) for one in streets.streets] == [
        *(("a/1", True, True), ("a/2", True, True), ("b", True, False), ("c", False, True)),
        *(("d", True, True), ("e", True, True)),
    ]
    assert (len(streets.junctions), streets.by_id["b"].name, streets.from_osm) == (6, "Østre Gate", False)


def test_an_unknown_code_and_crossings_are_asked_about(tmp_path):
    frame([*LINES, ("f", "Cross", "X", [(50, -50), (50, 50)])]).to_file(path := tmp_path / "roads.geojson")
    with pytest.raises(
        FileQuestion, match=r'feature 6, column "ONEWAY": what does "X" mean(?s:.*)one_way = '
    ):
        read_streets(path)
    with pytest.raises(FileQuestion, match="crosses another line"):
        read_streets(path, street_file=StreetFile(one_way={"x": "both"}))
    settings = (StreetFile(one_way={"x": "both"}, crossings=kind) for kind in ("bridges", "junctions"))
    assert [len(read_streets(path, street_file=one).streets) for one in settings] == [7, 9]


def test_an_osmnx_graph_gives_the_streets_of_its_map(tmp_path):
    places, roads = grid(3, 3)
    ways = {way: (one["nodes"], {"oneway": "-1"} if way == 3 else {}) for way, one in enumerate(roads, 1)}
    path = write_osm(tmp_path / "town.osm", places, ways)
    osmnx.save_graphml(osmnx.graph_from_xml(path, simplify=False), tmp_path / "town.graphml")

    def arcs(streets):
        both = [
            (one.way, one.nodes[::step])
            for one in streets.streets
            for step in (1, -1)
            if (one.forward, one.backward)[step < 0]
        ]
        return sorted(both)

    assert arcs(read_streets(tmp_path / "town.graphml")) == arcs(read_streets(path))


def test_a_network_wholly_in_tables_is_planned_with_its_own_lengths_and_waste(tmp_path):
    sheets = {
        "Streets": [
            ("From", "To", "Length (km)", "One-way", "Waste (t)"),
            *(("A", "B", 1, "yes", 2), ("B", "C", 0.5, "yes", 1.5), ("C", "A", 2, "yes", None)),
            *(("B", "C", 0.7, "yes", None), ("C", "C", 0.2, "yes", 0.5)),
        ],
        "Sites": [("Site", "Name", "Junction"), ("Depot", "", "A"), ("Landfill", "Tip", "a")],
        "Trucks": [("Name", "Payload (t)"), ("Lorry", 5)],
        "Junction waste": [("Junction", "Waste (kg)"), ("B", 250)],
    }
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "net.xlsx")
    (tmp_path / "net.toml").write_text('streets = "net.xlsx"')
    rules = read_scenario(tmp_path / "net.toml")
    result = plan(rules, load_streets(rules), Budget(iterations=2000, threads=1))
    assert (result.kg, result.metres, result.shifts[0].vehicle_class) == (4250, 3700, "Lorry")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("From,To\nA,B", "row 2: a street needs a length"),
        ("From,To,Length\nA,,5", 'row 2, column "To": .* no junction'),
        ("Name,Homes\nElm,4", 'no columns "From" and "To"'),
        ("From lat,From lon,To lat,To lon\n48,11,58,11", "spans 1,1"),
    ],
)
def test_a_table_that_is_no_network_is_refused(tmp_path, text, words):
    (tmp_path / "net.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        read_streets(tmp_path / "net.csv")


def test_cambridge_s_lines_and_bins_give_a_plan_that_obeys_its_file(shared, tmp_path):
    lines, bins = (
        shared / "city-files" / f"cambridge_ma_{name}.geojson" for name in ("centerlines", "litter_barrels")
    )
    (tmp_path / "c.toml").write_text(
        f"streets = {json.dumps(str(lines))}\n[[waste_files]]\nfile = {json.dumps(str(bins))}\n"
        'holds = "containers"\nuse = "alone"\nkg_each = 20\nonly = { OWNER = "TRASH" }'
    )
    assert (
        main(
            [
                "plan",
                str(tmp_path / "c.toml"),
                "--out",
                str(tmp_path),
                "--iterations",
                "500",
                "--export",
                "none",
            ]
        )
        == 0
    )
    result, features = (
        json.loads((tmp_path / "plan.json").read_text()),
        json.loads(lines.read_text())["features"],
    )
    for step in (step for shift in result["shifts"] for step in shift["steps"] if "way" in step):
        row = features[step["way"] - 1]["properties"]
        assert row.get("Restriction") != "T"
        assert row.get("Direction") != ("-1" if step["forward"] else "1")
    # The rest stand on streets that ban trucks, or far from any, and each is named.
    assert result["kg"] > 20 * 550
    assert all(left["name"] and left["reason"] for left in result["unserved"])
