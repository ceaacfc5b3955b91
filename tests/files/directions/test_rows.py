"""From an OpenStreetMap file to the words on the printed sheet and in the exports, in both driving sides."""

import csv
import gzip
import io
import json

import gpxpy
import pytest

from benchmarks.directions.audit import audit
from benchmarks.directions.roads import MapRoads
from solver.cli import main
from solver.files.exports import export_plan
from solver.files.kept import map_fingerprint
from solver.files.scenario import read_scenario
from solver.model.work import Budget
from solver.planning import plan
from solver.projects.archive import export_project, import_project
from solver.projects.parts import digest_of, pack
from solver.projects.record import ProjectRecord, ResultRecord, TownMap
from solver.streets.load import load_streets
from tests.conftest import ROOT
from tests.files.directions.driving import (
    EAST,
    FROM_SOUTH,
    NORTH,
    SIDES,
    SOUTH,
    TO_EAST,
    TO_NORTH,
    TO_WEST,
    WEST,
    crossroads,
    drive,
    printed,
)
from tests.streets.sketch import Sketch, lat_lon

QUICK = ["--iterations", "200", "--threads", "1"]


def circuit(folder, side):
    """One-way streets that leave one route: north through a roundabout, out to the east, and back."""
    town, one_way = Sketch(folder), {"oneway": "yes"}
    town.ring(0, 0, clockwise=side == "left")
    town.road(FROM_SOUTH, SOUTH, name="Spytty Road", **one_way)
    town.road(WEST, TO_WEST, name="Quarry Road", access="private")
    town.road(NORTH, TO_NORTH, name="Manor Drive", access="private")
    town.road(EAST, TO_EAST, name="Nash Road", **one_way)
    town.road(TO_EAST, (200, 100), name="Hill Street", highway="tertiary", **one_way)
    town.road((200, 100), (400, 100), name="Chapel Row", highway="tertiary", **one_way)
    town.road((400, 100), (400, -200), name="Mill Lane", **one_way)
    town.road((400, -200), FROM_SOUTH, name="High Street", highway="primary")
    town.road(FROM_SOUTH, (0, -300), (400, -300), (400, -200), highway="primary_link")
    for along in range(10, 100, 20):
        town.address(190, along, addr__street="Hill Street")  # west, to the left going north
        town.address(240 + along, 90, addr__street="Chapel Row")  # south, to the right going east
        for across in (-10, 10):
            town.address(400 + across, -along, addr__street="Mill Lane")
            town.address(150 + along, -200 + across, addr__street="High Street")
    lat, lon = lat_lon(*FROM_SOUTH)
    lines = [
        f'streets = "{town.save().name}"',
        f'driving_side = "{side}"',
        f"depot = {{ lat = {lat}, lon = {lon} }}",
    ]
    (folder / "town.toml").write_text("\n".join(lines))
    return folder / "town.toml"


@pytest.fixture(scope="module", params=["left", "right"])
def planned(request, tmp_path_factory):
    """The driving side, and the folder with the circuit and all that the command wrote."""
    folder = tmp_path_factory.mktemp(request.param)
    scenario = circuit(folder, request.param)
    assert (
        main(["plan", str(scenario), "--out", str(folder), "--export", "pdf,csv,html,geojson", *QUICK]) == 0
    )
    return request.param, folder


def test_the_sheet_prints_each_left_right_kerb_and_exit(planned):
    side, folder = planned
    lines = printed(folder / "sheets.pdf")
    first = next(at for at, line in enumerate(lines) if line.startswith("Roundabout"))
    assert lines[first] == f"Roundabout, {'3rd' if side == 'left' else '1st'} exit Nash Road Drive"
    onward = [line for line in lines[first:] if line.startswith("Turn")]
    assert onward[:3] == [
        "Turn left Hill Street Collect left",
        "Turn right Chapel Row Collect right",
        "Turn right Mill Lane Collect both",
    ]
    assert onward[3].startswith("Turn right High Street")
    # Nobody crosses a main road with a bin: it is collected once each way, at the near kerb.
    main_road = [line.split()[-1] for line in lines if "High Street" in line and "Collect" in line]
    assert main_road == [side, side]


def exported(folder):
    return {name: (folder / name).read_bytes() for name in ("directions.csv", "routes.geojson")}


@pytest.mark.parametrize(
    ("right", "wrong", "fault"),
    [
        (b"", b"", None),
        (b"Turn left,Hill", b"Turn right,Hill", "the turn is 90 degrees to the left"),
        (b"Turn left,Hill", b"Straight on,Hill", "the turn is 90 degrees to the left"),
        (b"Turn left,Hill", b"Take the 2nd left,Hill", "passes 0 turnings"),
        (b"Chapel Row", b"Mill Lane", "the street is"),
        (b"Roundabout, ", b"Roundabout, 1", "it is exit"),
        (b"Hill Street,,Collect left", b"Hill Street,,Collect right", "buildings are on the other side"),
        (b"Head ", b"Head back ", "does not set off"),
    ],
)
def test_the_audit_finds_words_that_were_made_wrong(planned, right, wrong, fault):
    side, folder = planned
    files = exported(folder)
    assert right in files["directions.csv"]
    files["directions.csv"] = files["directions.csv"].replace(right, wrong)
    faults = audit(files, MapRoads(folder / "town.osm"), side).faults
    assert [fault in one for one in faults[:1]] == ([True] if fault else [])


def test_a_long_hint_is_the_same_in_the_pdf_the_map_and_the_tables(tmp_path):
    town, cross_street = Sketch(tmp_path), "Avenue of the Glorious Fourteenth of November"
    town.road(FROM_SOUTH, (0, 0), name="Long Road")
    town.road((0, 0), TO_WEST, highway="service")
    town.road((-200, -50), TO_WEST, (-200, 50), name=cross_street)
    files = drive(town, FROM_SOUTH, TO_WEST, formats=("pdf", "csv", "html", "geojson"))
    hint = f"west, to {cross_street}"
    assert printed(files["sheets.pdf"])[1] == f"Turn left Unnamed service road {hint} Drive"
    assert hint in [row["Hint"] for row in csv.DictReader(io.StringIO(files["directions.csv"].decode()))]
    assert hint in [one["properties"].get("hint") for one in json.loads(files["routes.geojson"])["features"]]
    assert hint in files["map.html"].decode()


def test_the_map_shows_a_hint_in_its_list_of_directions(tmp_path, chromium):
    files = drive(crossroads(tmp_path), FROM_SOUTH, NORTH, FROM_SOUTH, formats=("html",))
    (tmp_path / "map.html").write_bytes(files["map.html"])
    with chromium.new_page() as page:
        page.goto((tmp_path / "map.html").as_uri())
        assert "Roundabout, 4th exit: South Road all the way round" in page.inner_text("#list")


def as_first_released(project):
    """The exported project, with its streets as they were stored before roundabouts were marked."""
    index, *parts = gzip.decompress(project).splitlines()
    at = next(at for at, part in enumerate(parts) if b'"roundabouts_marked"' in part)
    streets = json.loads(parts[at])
    for key in ("roundabouts_marked", "mini_roundabouts", "car_park_entrances"):
        del streets[key]
    early = json.dumps(streets).replace('"roundabout": true', '"roundabout": false').encode()
    index = index.replace(digest_of(parts[at]).encode(), digest_of(early).encode())
    return b"".join(map(pack, [index, *parts[:at], early, *parts[at + 1 :]]))


@SIDES
def test_a_project_stored_without_roundabouts_prints_them_and_keeps_its_plan(tmp_path, side):
    scenario = read_scenario(circuit(tmp_path, side))
    streets = load_streets(scenario)
    made = plan(scenario, streets, Budget(iterations=200, threads=1))
    record = ProjectRecord(TownMap("Town", streets), scenario, result=ResultRecord(scenario, streets, made))
    _, opened = import_project(as_first_released(export_project(record, "Town")), "town.kerbline-project")
    result = opened.record.result
    assert (opened.losses, result.plan) == ((), made)
    assert result.streets is opened.record.town.streets
    assert map_fingerprint(result.streets) == map_fingerprint(streets)
    lines = printed(export_plan(result.scenario, result.streets, result.plan, ["pdf"])["sheets.pdf"])
    assert f"Roundabout, {'3rd' if side == 'left' else '1st'} exit Nash Road Drive" in lines


@pytest.mark.parametrize("service", ["containers", "barges"])
def test_each_container_and_station_is_a_waypoint_on_the_track(tmp_path, service):
    scenario = ROOT / "data" / f"{service}.toml"
    assert main([service, str(scenario), "--out", str(tmp_path), "--export", "gpx", *QUICK]) == 0
    shifts = json.loads((tmp_path / "plan.json").read_text())["shifts"]
    stops = [step["name"] for shift in shifts for step in shift["steps"] if step["kind"] == "collect"]
    gpx = gpxpy.parse((tmp_path / "routes.gpx").read_text())
    track = {(point.latitude, point.longitude) for point in gpx.walk(only_points=True)}
    visits = [
        (point.name, (point.latitude, point.longitude) in track)
        for point in gpx.waypoints
        for visit in (point.description or "").splitlines()
        if "Stay" not in visit
    ]
    assert stops and sorted(visits) == sorted((name, True) for name in stops)
