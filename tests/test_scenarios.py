"""Real towns from file to plan.json, audited against the raw map."""

import json
from itertools import pairwise
from pathlib import Path

import pytest

from solver.cli import main
from solver.files.scenario import read_scenario
from tests.osm_audit import audit
from tests.towns import write_osm

DATA = Path(__file__).parent.parent / "data"


def planned_and_audited(path, out):
    assert main(["plan", str(path), "--out", str(out), "--iterations", "2000", "--export", "none"]) == 0
    plan, scenario = json.loads((out / "plan.json").read_text()), read_scenario(path)
    sizes = {truck.name: (truck.gross_t, truck.width_m, truck.height_m) for truck in scenario.vehicle_classes}
    assert audit(plan, scenario.streets, sizes) == []
    assert max(shift["seconds"] for shift in plan["shifts"]) <= scenario.limit_s
    return plan, scenario


@pytest.mark.parametrize("name", ["newport", "las_palmas", "holly_springs"])
def test_a_real_scenario_plans_legally_and_nothing_vanishes(shared, tmp_path, name):
    plan, scenario = planned_and_audited(shared / "scenarios" / f"{name}.toml", tmp_path)
    steps = [step for shift in plan["shifts"] for step in shift["steps"]]
    collected = sum(step["kg"] for step in steps if step["kind"] == "collect")
    left = sum(item["kg"] for item in plan["unserved"])
    assert collected + left == pytest.approx(scenario.waste.total_kg, abs=0.5)
    assert left < 0.1 * collected
    assert {item["cause"] for item in plan["unserved"]} <= {"cut_off", "no_class"}


@pytest.mark.parametrize("osm_file", sorted(DATA.glob("*.osm.pbf")), ids=lambda path: path.name)
def test_an_example_map_plans_legally_with_every_default(tmp_path, osm_file):
    (tmp_path / "town.toml").write_text(f"streets = {json.dumps(str(osm_file))}")
    plan, _ = planned_and_audited(tmp_path / "town.toml", tmp_path)
    assert plan["kg"] > plan["unserved_kg"]


@pytest.mark.parametrize(
    ("way_tags", "node_tags", "restriction", "words"),
    [
        ({}, {}, "only_left_turn", None),
        ({"oneway": "-1"}, {}, None, "against the one-way"),
        ({"access": "private"}, {}, None, "closed to trucks"),
        ({"access": "private", "hgv": "yes"}, {}, None, None),
        ({"maxheight": "11'3\""}, {}, None, "over maxheight"),
        ({"maxweight": "28 st"}, {}, None, "over maxweight"),
        ({}, {"barrier": "bollard"}, None, "through a bollard"),
        ({}, {}, "no_left_turn", "restriction 1 is broken"),
    ],
)
def test_the_audit_sees_what_the_tags_forbid(tmp_path, way_tags, node_tags, restriction, words):
    places = {1: (0, 0), 2: (100, 0), 3: (100, 100), 4: (0, 100)}
    rounds = dict(enumerate(pairwise((1, 2, 3, 4, 1)), 1))
    ways = {way: (nodes, way_tags if way == 2 else {}) for way, nodes in rounds.items()}
    restrictions = [(restriction, 1, 2, 2)] if restriction else []
    osm_file = write_osm(tmp_path / "town.osm", places, ways, {3: node_tags}, restrictions)
    steps = [
        {"kind": "drive", "seconds": 10, "metres": 100, "way": way, "nodes": rounds[way]} for way in rounds
    ]
    plan = {"shifts": [{"vehicle_class": "Truck", "seconds": 40, "steps": steps}]}
    faults = audit(plan, osm_file, {"Truck": (26, 2.55, 3.6)})
    assert [words in fault for fault in faults] == ([True] if words else [])
