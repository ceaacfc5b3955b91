"""From a list of containers to the driver's sheet and the exports: each stop is where its container stands."""

import csv
import json
import random
from itertools import pairwise

import pytest

from solver.cli import main
from solver.files.route_book import RouteBook
from solver.model.geometry import metres_between
from solver.model.work import Budget
from solver.planning import plan
from tests.towns import lat_lon, random_case, site, write_osm

BINS = {"Market": (220, -6), "School": (300, -20), "Garage": (100, 6), "": (404, -100), "Farm": (200, -1800)}


def planned(folder, command, side, keys):
    """High Street is a dead end with a turning circle, and Back Lane ends nearer to the market than it does."""
    places = {1: (0, 0), 2: (400, 0), 3: (0, 60), 4: (220, 60), 5: (400, -200)}
    ways = {
        1: ((1, 2), {"name": "High Street"}),
        2: ((1, 3, 4), {"name": "Back Lane"}),
        3: ((2, 5), {"name": "The Drive", "access": "private"}),
    }
    write_osm(folder / "t.osm", places, ways, {2: {"highway": "turning_circle"}})
    rows = ["{},{},{},100".format(name, *lat_lon(*at)) for name, at in BINS.items()]
    (folder / "bins.csv").write_text("\n".join(["Name,Lat,Lon,Kg", *rows]))
    depot = "depot = {{ lat = {}, lon = {} }}".format(*lat_lon(0, 0))
    (folder / "s.toml").write_text(f'streets = "t.osm"\ndriving_side = "{side}"\n{depot}\n{keys}')
    quick = ["--iterations", "300", "--threads", "1", "--export", "csv,geojson"]
    assert main([command, str(folder / "s.toml"), "--out", str(folder), *quick]) == 0


def table(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize("side", ["left", "right"])
def test_the_sheet_leads_to_each_container_on_its_own_street_and_side(tmp_path, capsys, side):
    planned(
        tmp_path,
        "containers",
        side,
        '[containers]\nsites_file = "bins.csv"\nper_week = 1\npatterns = ["Mon"]',
    )
    rows = table(tmp_path / "directions.csv")
    stops = [(rows[at - 1]["Length (m)"], row) for at, row in enumerate(rows) if row["Go"] == "Stop"]
    met = [("Market", 220), ("School", 80), ("Garage", 300)]
    if side == "left":
        met = [("Garage", 100), ("School", 100), ("Market", 80)]
    assert [(row["Street"], round(float(metres))) for metres, row in stops] == met
    assert {row["Do"] for _, row in stops} == {f"Collect {side}"}
    assert {row["Hint"] for _, row in stops} == {"on High Street", "20 m from High Street"}

    features = json.loads((tmp_path / "routes.geojson").read_text())["features"]
    points = {
        one["properties"]["name"]: one["geometry"]["coordinates"][::-1]
        for one in features
        if one["properties"]["layer"] in ("stops", "unserved_junctions")
    }
    assert metres_between(points["Market"], lat_lon(220, 0)) < 0.5
    assert metres_between(points["Farm"], lat_lon(*BINS["Farm"])) < 0.5
    listed = {row["name"]: (float(row["lat"]), float(row["lon"])) for row in table(tmp_path / "days.csv")}
    assert metres_between(listed["Market"], lat_lon(*BINS["Market"])) < 0.1
    said = capsys.readouterr().out
    assert "Left out: Container 5 by The Drive, at 47.99910" in said and "Left out: Farm" in said


@pytest.mark.filterwarnings("ignore::solver.files.attachments.TableReport")
def test_containers_of_a_waste_list_are_emptied_and_left_out_in_the_same_way(tmp_path, capsys):
    keys = '[[waste_files]]\nfile = "bins.csv"\nholds = "containers"\nuse = "on_top"\nper = "round"'
    planned(tmp_path, "plan", "right", keys)
    emptied = [row for row in table(tmp_path / "streets.csv") if row["Stands on"]]
    assert {(row["Name"], row["Stands on"], row["Driver's side"]) for row in emptied} == {
        (name, "High Street", "right") for name in ("Market", "School", "Garage")
    }
    (left,) = (row for row in table(tmp_path / "unserved.csv") if row["Stands on"])
    assert (left["Name"], left["Stands on"]) == ("Container 5 by The Drive", "The Drive")
    assert "It stands on The Drive, which is closed to trucks" in capsys.readouterr().out


@pytest.mark.parametrize("seed", range(4))
def test_rows_that_are_cut_at_containers_join_up_and_add_up(seed):
    (set_up, streets), chance = random_case(seed), random.Random(seed)
    spots = [(chance.uniform(-50, 500), chance.uniform(-50, 350)) for _ in range(40)]
    set_up = set_up.replace(junctions=[site(spot, name="Bin", kg=20) for spot in spots], waste={})
    for shift, _, trips in RouteBook(
        set_up, streets, plan(set_up, streets, Budget(iterations=100, threads=1))
    ).shifts:
        rows = [row for trip in trips for row in trip.rows]
        assert sum(row.seconds for row in rows) == shift.seconds
        assert (rows[-1].run_metres, sum(row.kg for row in rows)) == pytest.approx((shift.metres, shift.kg))
        for before, row in pairwise(rows):
            assert metres_between(before.points[-1], row.points[0]) < 0.01
            if stand := row.steps[0].stand:
                assert metres_between(row.points[0], stand.at) < 3.5
