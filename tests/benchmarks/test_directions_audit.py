"""On real maps, the directions agree with the geometry and roundabouts are found by their shape."""

import pytest

from benchmarks.directions.__main__ import audit_town
from benchmarks.directions.roads import MapRoads
from benchmarks.roundabouts import compare
from solver.streets.read import read_streets


@pytest.fixture(scope="module")
def monaco(shared):
    path = shared / "osm" / "monaco_mc.osm.pbf"
    return read_streets(path), MapRoads(path)


def test_every_instruction_in_left_hand_traffic_agrees_with_the_map(shared):
    path = shared / "osm" / "shibuya_jp.osm.pbf"
    report = audit_town(read_streets(path), MapRoads(path), "left")
    assert report.faults == []
    assert report.checked["kerbs"] > 300


def test_every_instruction_in_a_town_of_roundabouts_agrees_with_the_map(monaco):
    report = audit_town(*monaco, "right")
    assert report.faults == []
    assert report.checked["roundabouts"] > 100 and report.checked["kerbs"] > 1000


def test_nearly_every_tagged_roundabout_is_found_by_its_shape(monaco):
    counts = compare(monaco[0])
    assert counts["found in a project"] >= 0.9 * counts["tagged"] > 0
    assert counts["others in a project"] <= 0.1 * counts["tagged"]
