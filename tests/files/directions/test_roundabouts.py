"""Exits of roundabouts are counted as a driver counts them."""

import json
import re

import pytest

from solver.streets.read import read_streets
from tests.files.directions.driving import (
    EAST,
    FROM_SOUTH,
    NORTH,
    NORTH_WEST,
    SIDES,
    SOUTH,
    SOUTH_EAST,
    SOUTH_WEST,
    TO_EAST,
    TO_NORTH,
    TO_WEST,
    WEST,
    crossroads,
    sheet,
)
from tests.streets.sketch import Sketch, lat_lon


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
