"""From an OpenStreetMap file to the words on the printed sheet, in both driving sides."""

import csv
import gzip
import io
import json
import re
from dataclasses import replace
from itertools import pairwise

import gpxpy
import pypdfium2
import pytest

from benchmarks.directions.audit import audit
from benchmarks.directions.roads import MapRoads
from solver.cli import main
from solver.files.exports import export_plan
from solver.files.kept import map_fingerprint
from solver.files.scenario import read_scenario
from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step
from solver.model.scenario import Scenario
from solver.model.work import Budget
from solver.planning import plan
from solver.projects.archive import export_project, import_project
from solver.projects.parts import digest_of, pack
from solver.projects.record import ProjectRecord, ResultRecord, TownMap
from solver.streets.load import load_streets
from solver.streets.read import read_streets
from tests.conftest import ROOT
from tests.streets.sketch import Sketch, lat_lon

SIDES = pytest.mark.parametrize("side", ["left", "right"])
QUICK = ["--iterations", "200", "--threads", "1"]
#: The nodes of a ring round (0, 0), and the far ends of its arms.
SOUTH, WEST, NORTH, EAST = (0, -20), (-20, 0), (0, 20), (20, 0)
SOUTH_WEST, SOUTH_EAST, NORTH_WEST = (-14, -14), (14, -14), (-14, 14)
FROM_SOUTH, TO_WEST, TO_NORTH, TO_EAST = (0, -200), (-200, 0), (0, 200), (200, 0)


def printed(pdf):
    """Each line of directions, from its instruction to what the crew does."""
    text = " ".join(
        " ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(pdf)
    )
    starts = "Head|Turn|Straight|Keep|Bear|Sharp|Take|From|Roundabout,|Follow|Make|Reverse"
    table = " ".join(part.split("Map data")[0] for part in text.split("Step Go Street Do")[1:])
    return re.findall(rf"\d+ ((?:{starts}) .*? (?:Drive|Collect \w+)) \d", table)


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


def drive(town, *points, side="left", collect=(), pause=None, formats=("pdf",)):
    """The files of a shift that passes these junctions. It collects the streets that end at `collect`."""
    streets = town if not isinstance(town, Sketch) else town.read()
    nodes = [
        min(streets.junctions, key=lambda n, p=point: _apart(streets.junctions[n], p)) for point in points
    ]
    steps = []
    for (start, end), point in zip(pairwise(nodes), points[1:], strict=True):
        for arc in _way(streets, start, end):
            street = streets.by_id[arc.street]
            passed = street.nodes if arc.forward else street.nodes[::-1]
            step = Step(
                "drive", 10, street.metres, 0, street.name, street.id, street.way, passed, arc.forward
            )
            steps.append(replace(step, kind="collect", kg=5, kerb="left") if point in collect else step)
        if point == pause:
            steps.append(Step("break", 1800, junction=end))
    shift = Shift(1, 1, Scenario().vehicle_classes[0].name, tuple(steps))
    made = Plan((shift,), (), Junctions(nodes[0], (nodes[0],)), side, LowerBound(1, 1, 0))
    return export_plan(Scenario(), streets, made, formats)


def _apart(place, point):
    return sum(abs(one - other) for one, other in zip(place, lat_lon(*point), strict=True))


def _way(streets, start, end):
    """The fewest streets that may be driven from one junction to another."""
    paths = [(start, [])]
    for node, arcs in paths:
        if node == end and arcs:
            return arcs
        for arc in streets.leaving[node]:
            street = streets.by_id[arc.street]
            if (street.forward if arc.forward else street.backward) and arc not in arcs:
                paths.append((street.nodes[-1 if arc.forward else 0], [*arcs, arc]))
    raise AssertionError("no way")


def sheet(town, *points, on_paper=False, **options):
    """The lines after the first, from the PDF or from the table, which is quicker to make.

    On a map from OpenStreetMap, the audit must agree with them.
    """
    files = drive(town, *points, formats=["csv", "geojson", *(["pdf"] if on_paper else [])], **options)
    if isinstance(town, Sketch):
        assert audit(files, MapRoads(town.path), options.get("side", "left")).faults == []
    if on_paper:
        return printed(files["sheets.pdf"])[1:]
    rows = csv.DictReader(io.StringIO(files["directions.csv"].decode()))
    cells = (
        [row[head] for head in ("Go", "Street", "Hint", "Do")] for row in rows if float(row["Length (m)"])
    )
    return [" ".join(filter(None, row)) for row in cells][1:]


def crossroads(folder, side="left", *, south=True, west=None, **ring):
    """A roundabout with an arm to each point of the compass. The arms go on, so that none is a dead end."""
    town = Sketch(folder)
    town.ring(0, 0, clockwise=side == "left", **ring)
    if south:
        town.road(FROM_SOUTH, SOUTH, name="South Road")
    town.road(WEST, TO_WEST, **{"name": "West Road", **(west or {})})
    town.road(NORTH, TO_NORTH, name="North Road")
    town.road(EAST, TO_EAST, name="East Road")
    return town


def exit_of(lines):
    (line,) = lines
    return re.fullmatch(r"Roundabout, (\d)\w\w exit (\w+) Road .*", line).groups()


@pytest.mark.parametrize(("side", "junction"), [("left", "roundabout"), ("right", "circular")])
def test_exits_are_counted_the_way_that_traffic_circles(tmp_path, side, junction):
    town = crossroads(tmp_path, side, junction=junction)
    said = [
        exit_of(sheet(town, FROM_SOUTH, end, side=side, on_paper=True))
        for end in (TO_WEST, TO_NORTH, TO_EAST)
    ]
    numbers = "123" if side == "left" else "321"
    assert said == list(zip(numbers, ("West", "North", "East"), strict=True))


@pytest.mark.parametrize(
    ("west", "number"),
    [
        ({"oneway": "-1"}, "1"),
        ({"access": "private"}, "2"),
        ({"highway": "service", "service": "parking_aisle"}, "2"),
        ({"highway": "service", "service": "parking_aisle", "oneway": "-1"}, "1"),
        ({"highway": "service", "service": "driveway"}, "1"),
        ({"highway": "footway"}, "1"),
    ],
)
def test_a_road_is_an_exit_if_a_driver_sees_that_it_leads_out(tmp_path, west, number):
    assert exit_of(sheet(crossroads(tmp_path, west=west), FROM_SOUTH, TO_NORTH)) == (number, "North")


def test_a_road_on_to_the_island_is_no_exit(tmp_path):
    town = crossroads(tmp_path)
    town.road(SOUTH_WEST, (0, 0), highway="service")
    assert exit_of(sheet(town, FROM_SOUTH, TO_NORTH)) == ("2", "North")


@SIDES
def test_an_arm_that_splits_round_an_island_is_one_exit(tmp_path, side):
    town = crossroads(tmp_path, side, south=False)
    way_in, way_out = (SOUTH_WEST, SOUTH_EAST) if side == "left" else (SOUTH_EAST, SOUTH_WEST)
    town.road(FROM_SOUTH, (0, -60), name="South Road")
    town.road((0, -60), way_in, name="South Road", oneway="yes")
    town.road(way_out, (0, -60), name="South Road", oneway="yes")
    assert exit_of(sheet(town, FROM_SOUTH, TO_NORTH, side=side)) == ("2", "North")
    assert exit_of(sheet(town, TO_NORTH, FROM_SOUTH, side=side)) == ("2", "South")
    assert exit_of(sheet(town, FROM_SOUTH, NORTH, FROM_SOUTH, side=side)) == ("4", "South")


def test_two_arms_at_one_point_of_the_ring_are_counted_in_their_order(tmp_path):
    town = crossroads(tmp_path)
    town.road(SOUTH, (-100, -150), name="Side Road")
    assert exit_of(sheet(town, FROM_SOUTH, (-100, -150))) == ("1", "Side")
    assert exit_of(sheet(town, FROM_SOUTH, TO_WEST)) == ("2", "West")
    assert exit_of(sheet(town, TO_EAST, (-100, -150))) == ("2", "Side")
    assert exit_of(sheet(town, (-100, -150), FROM_SOUTH)) == ("4", "South")


def test_going_all_the_way_round_is_said(tmp_path):
    (line,) = sheet(crossroads(tmp_path), FROM_SOUTH, NORTH, FROM_SOUTH)
    assert line.startswith("Roundabout, 4th exit South Road all the way round")


def test_collecting_or_stopping_on_a_ring_keeps_the_count_from_the_way_in(tmp_path):
    town = crossroads(tmp_path, name="The Circus")
    assert sheet(town, FROM_SOUTH, WEST, NORTH, EAST, TO_EAST, collect=[NORTH]) == [
        "Roundabout, 3rd exit East Road Drive",
        "Follow the roundabout The Circus leave by East Road Collect left",
        "Follow the roundabout The Circus leave by East Road Drive",
        "Take the exit East Road to the dead end Drive",
    ]
    assert sheet(town, FROM_SOUTH, WEST, TO_NORTH, pause=WEST)[:2] == [
        "Roundabout, 2nd exit North Road Drive",
        "Follow the roundabout The Circus leave by North Road Drive",
    ]
    assert sheet(town, FROM_SOUTH, WEST, TO_WEST, collect=[TO_WEST]) == [
        "Roundabout, 1st exit West Road Drive",
        "From the exit West Road to the dead end Collect left",
    ]


@SIDES
def test_a_mini_roundabout_has_exits_even_straight_on(tmp_path, side):
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, 0), TO_NORTH, name="Long Road")
    town.road((0, 0), TO_WEST, name="West Road")
    town.node((0, 0), highway="mini_roundabout")
    (ahead,), (west,) = (
        sheet(town, FROM_SOUTH, end, side=side, on_paper=True) for end in (TO_NORTH, TO_WEST)
    )
    first, second = (west, ahead) if side == "left" else (ahead, west)
    assert first.startswith("Roundabout, 1st exit") and second.startswith("Roundabout, 2nd exit")
    assert "Long Road mini-roundabout" in ahead


def test_two_turnings_to_one_side_get_different_words(tmp_path):
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, 0), TO_NORTH, name="Long Road")
    for end in ((-100, 80), (-100, 0), (-100, -70)):
        town.road((0, 0), end, name="Star Place")
    said = [sheet(town, FROM_SOUTH, end)[0].split(" Star")[0] for end in ((-100, 80), (-100, 0), (-100, -70))]
    assert said == ["Bear left", "Turn left", "Sharp left"]


def test_a_turn_is_judged_at_the_junction_and_not_by_a_later_bend(tmp_path):
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, 0), TO_NORTH, name="Long Road")
    town.road((0, 0), (11, 0), (11, 150), name="Crook Close")
    assert sheet(town, FROM_SOUTH, (11, 150))[0].startswith("Turn right Crook Close")


def test_a_car_park_counts_among_the_turnings_before_an_unnamed_one(tmp_path):
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, -100), (0, 0), TO_NORTH, name="Long Road")
    town.road((0, -100), (-50, -100), highway="service", service="parking_aisle")
    town.road((0, 0), TO_WEST, highway="service")
    assert sheet(town, FROM_SOUTH, TO_WEST)[0].startswith("Take the 2nd left Unnamed service road west")


def test_a_road_that_goes_on_but_is_closed_is_not_called_a_dead_end(tmp_path):
    town = crossroads(tmp_path)
    town.road(TO_WEST, (-300, 0), name="West Road", access="private")
    assert sheet(town, FROM_SOUTH, TO_WEST) == ["Roundabout, 1st exit West Road to the closed road Drive"]


def test_a_street_drawn_twice_is_no_fork(tmp_path):
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, 0), name="Long Road")
    town.road((0, 0), TO_NORTH, name="Long Road")
    town.road((0, 0), (0, 1e-9), TO_NORTH, name="Long Road")
    assert sheet(town, FROM_SOUTH, TO_NORTH) == []


def test_reversing_round_a_corner_says_which_way(tmp_path):
    town = Sketch(tmp_path)
    town.road(TO_WEST, (0, 0), TO_EAST, name="Long Road")
    town.road((0, 0), (0, 50), (0, 55), name="Elm Close")
    town.road((0, 50), (40, 50), name="Elm Close")
    lines = sheet(town, TO_WEST, (40, 50), TO_WEST)
    assert any(line.startswith("Keep reversing, left Elm Close") for line in lines)
    assert lines[-1].startswith("Turn right Long Road west")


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


@pytest.mark.parametrize(
    ("ring", "form", "said"),
    [
        (
            [SOUTH, SOUTH_WEST, WEST, NORTH_WEST, NORTH, (14, 14), EAST, SOUTH_EAST],
            "",
            "Roundabout, 2nd exit",
        ),
        ([SOUTH, WEST, NORTH, EAST], "Roundabout", "Roundabout, 2nd exit"),
        ([SOUTH, WEST, NORTH, EAST], "", "Turn left"),
    ],
    ids=["by its shape", "by a column", "a one-way block"],
)
def test_a_roundabout_in_a_towns_own_street_file(tmp_path, ring, form, said):
    lines = [([*ring, SOUTH], {"name": "", "one way": "yes", "formOfWay": form})]
    for name, ends in (
        ("South", (FROM_SOUTH, SOUTH)),
        ("West", (WEST, TO_WEST)),
        ("North", (NORTH, TO_NORTH)),
    ):
        lines.append((ends, {"name": f"{name} Road", "one way": "no", "formOfWay": "Single Carriageway"}))
    features = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": {"type": "LineString", "coordinates": [lat_lon(*point)[::-1] for point in points]},
        }
        for points, properties in lines
    ]
    (tmp_path / "town.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert sheet(read_streets(tmp_path / "town.geojson"), FROM_SOUTH, TO_NORTH)[0].startswith(said)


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
