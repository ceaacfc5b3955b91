"""Faults that users of other routing tools have reported, each as a whole plan of a small town."""

from collections import Counter
from itertools import pairwise

import pytest

from solver.model.work import Budget
from solver.planning import plan
from solver.streets.read import read_streets
from tests.towns import BARE, grid, road, scenario, site, town, write_osm

BUDGET = Budget(iterations=1000, threads=1)
SQUARE = {1: (0, 0), 2: (200, 0), 3: (200, 200), 4: (0, 200)}
ONE_STREET = {1: (0, 0), 2: (100, 0)}


def planned(streets, **keys):
    return plan(scenario(**keys), streets, BUDGET)


def mapped(tmp_path, *town_map, **more):
    return read_streets(write_osm(tmp_path / "town.osm", *town_map, **more), None)


def steps(result, *kinds):
    return [step for shift in result.shifts for step in shift.steps if step.kind in kinds]


def node_runs(result, length):
    """Every run of so many nodes that a truck passes without stopping at a landfill."""
    runs = set()
    for shift in result.shifts:
        nodes = []
        for step in shift.steps:
            nodes = [] if step.kind == "unload" else nodes + list(step.nodes[bool(nodes) :])
            runs |= set(zip(*(nodes[start:] for start in range(length)), strict=False))
    return runs


def u_turns(result):
    return {at for before, at, after in node_runs(result, 3) if before == after}


def houses(places, positions):
    """Adds an address at each position, and returns the tags for `write_osm`."""
    numbered = dict(enumerate(positions, 1000))
    places.update(numbered)
    return {node: {"addr:housenumber": str(node)} for node in numbered}


def test_the_only_u_turn_is_at_the_end_of_the_cul_de_sac():
    places, roads = grid(3, 3, homes=2)
    result = planned(town(places | {10: (300, 100)}, [*roads, road(6, 10, homes=2)]))
    assert not result.unserved
    assert u_turns(result) == {10}


@pytest.mark.parametrize("side", ["right", "left"])
def test_a_side_loader_passes_twice_and_a_rear_loader_once(side):
    streets = town(ONE_STREET, [road(1, 2, homes_left=3, homes_right=5)])

    def passes(loader):
        result = planned(streets, driving_side=side, vehicle_classes=[{"loader": loader}])
        return [(step.nodes, step.kg) for step in steps(result, "collect")]

    outward, homeward = (50, 30) if side == "right" else (30, 50)
    assert passes("side") == [((1, 2), outward), ((2, 1), homeward)]
    assert passes("rear") == [((1, 2), 80)]


def test_a_main_road_takes_two_passes_and_a_side_street_one(tmp_path):
    places = ONE_STREET | {3: (100, 100)}
    homes = houses(places, [(30, 10), (30, -10), (90, 70), (110, 70)])
    result = planned(mapped(tmp_path, places, {1: ([1, 2], {"highway": "primary"}), 2: ([2, 3], {})}, homes))
    assert Counter(step.way for step in steps(result, "collect")) == {1: 2, 2: 1}


def test_no_step_runs_against_a_one_way(tmp_path):
    ways = {way: ([way, way + 1], {"oneway": "yes"}) for way in (1, 2, 3)} | {4: ([1, 4], {"oneway": "-1"})}
    result = planned(mapped(tmp_path, SQUARE, ways))
    assert not result.unserved
    assert node_runs(result, 2) == {(1, 2), (2, 3), (3, 4), (4, 1)}


def test_a_one_way_that_leaves_the_area_is_served_through_the_buffer_or_listed():
    places = SQUARE | {5: (400, 0)}
    inside = [road(one, other, homes=1) for one, other in pairwise((1, 2, 3, 4, 1))]
    inside.append(road(2, 5, homes=2, backward=False))
    assert not planned(town(places, [*inside, road(5, 3, backward=False, inside=False)])).unserved
    clipped = planned(town(places, inside))
    assert [(item.street, item.kg, item.cause) for item in clipped.unserved] == [("2-5", 40, "cut_off")]
    assert clipped.kg == 80


def test_a_depot_beside_an_island_joins_the_town_and_the_island_is_listed():
    places, roads = grid(3, 3, homes=1)
    streets = town(places | {10: (-400, 0), 11: (-400, 100)}, [*roads, road(10, 11, homes=3)])
    result = planned(streets, depot=site((-390, 0)))
    assert result.junctions.depot == 1
    assert [(item.street, item.kg, item.cause) for item in result.unserved] == [("10-11", 60, "cut_off")]
    assert any("depot" in note.lower() and "390 m" in note for note in result.notes)


def test_a_town_of_dead_ends_is_served_from_a_cul_de_sac():
    places = {1: (0, 0), 2: (0, 100), 3: (-80, 180), 4: (80, 180)}
    result = planned(town(places, [road(1, 2, homes=1), road(2, 3, homes=1), road(2, 4, homes=1)]))
    assert (result.kg, u_turns(result)) == (60, {3, 4})


@pytest.mark.parametrize(
    ("kind", "to", "banned"), [("no_left_turn", 4, {4}), ("only_straight_on", 8, {4, 6})]
)
def test_turn_restrictions_are_obeyed(tmp_path, kind, to, banned):
    """From the depot at 2, the quick way to the only homes, on 4-5, is a left turn at the crossroads 5."""
    places, roads = grid(3, 3)
    ways = {way: (given["nodes"], {}) for way, given in enumerate(roads, 101)}
    way_of = {frozenset(nodes): way for way, (nodes, _) in ways.items()}
    restriction = (kind, way_of[frozenset((2, 5))], 5, way_of[frozenset((5, to))])
    ways[way_of[frozenset((4, 5))]] = ([5, 4], {"oneway": "yes"})
    only_there = [{"collect_only": [way_of[frozenset((4, 5))]]}]
    keys = {"depot": site(places[2]), "vehicle_classes": only_there}
    assert (2, 5, 4) in node_runs(planned(mapped(tmp_path, places, ways), **keys), 3)
    result = planned(mapped(tmp_path, places, ways, restrictions=[restriction]), **keys)
    assert result.kg > 0
    assert not node_runs(result, 3) & {(2, 5, node) for node in banned}


@pytest.mark.parametrize("junction", ["roundabout", "circular"])
def test_a_roundabout_is_one_way_and_has_no_invented_homes(tmp_path, junction):
    places = {1: (0, 0), 2: (200, 0), 3: (220, -20), 4: (240, 0), 5: (220, 20), 6: (220, 220), 7: (440, 0)}
    ways = {1: ([1, 2], {}), 2: ([2, 3, 4, 5, 2], {"junction": junction}), 3: ([5, 6], {}), 4: ([4, 7], {})}
    result = planned(mapped(tmp_path, places, ways))
    assert not result.unserved
    assert {step.way for step in steps(result, "collect")} == {1, 3, 4}
    on_the_ring = {pair for pair in node_runs(result, 2) if set(pair) <= {2, 3, 4, 5}}
    assert on_the_ring == {(2, 3), (3, 4), (4, 5), (5, 2)}


def test_parallel_streets_are_each_served_and_deadhead_takes_the_shortest(tmp_path):
    places = ONE_STREET | {3: (50, 55.9), 4: (50, -141.4)}
    streets = mapped(tmp_path, places, {1: ([1, 2], {}), 2: ([1, 3, 2], {}), 3: ([1, 4, 2], {})})
    result = planned(streets, **BARE)
    assert sorted(round(step.metres) for step in steps(result, "collect")) == [100, 150, 300]
    assert [step.way for step in steps(result, "drive")] == [1]


def test_the_loop_of_a_lollipop_is_served_in_full(tmp_path):
    places = ONE_STREET | {3: (200, 0), 4: (200, 100), 5: (100, 100)}
    result = planned(mapped(tmp_path, places, {1: ([1, 2, 3, 4, 5, 2], {})}))
    assert not result.unserved
    assert sum(step.metres for step in steps(result, "collect")) == pytest.approx(500, abs=1)


def test_a_divided_road_has_its_homes_once_each_on_its_own_carriageway(tmp_path):
    places = {1: (0, 0), 2: (300, 0), 3: (300, 15), 4: (0, 15)}
    homes = houses(places, [(40 + 20 * n, -12) for n in range(12)] + [(40 + 30 * n, 27) for n in range(8)])
    ways = {way: ([way, way % 4 + 1], {"oneway": "yes"}) for way in (1, 2, 3, 4)}
    for crossing in (2, 4):
        ways[crossing][1]["highway"] = "tertiary_link"
    result = planned(mapped(tmp_path, places, ways, homes))
    assert not result.unserved
    assert {step.way: step.stops for step in steps(result, "collect")} == {1: 12, 3: 8}


def test_ways_that_overlap_are_collected_once(tmp_path):
    places = {node: (100 * (node - 1), 0) for node in (1, 2, 3, 4)}
    single = planned(mapped(tmp_path, places, {1: ([1, 2, 3, 4], {})}))
    overlapping = planned(mapped(tmp_path, places, {1: ([1, 2, 3], {}), 2: ([2, 3, 4], {})}))
    assert overlapping.kg == pytest.approx(single.kg, abs=0.1)
    assert sum(step.metres for step in steps(overlapping, "collect")) == pytest.approx(300, abs=1)


def test_a_street_heavier_than_the_payload_is_split_and_said_to_be():
    result = planned(town(ONE_STREET, [road(1, 2, homes=15)]), vehicle_classes=[{"payload_kg": 120}])
    assert [(step.kg, step.stops) for step in steps(result, "collect")] == [(100, 10)] * 3
    assert not result.unserved
    assert any("visits" in note for note in result.notes)


def test_a_landfill_five_hours_away_is_named_as_the_cause():
    result = planned(town(ONE_STREET, [road(1, 2, homes=15)]), landfills=[site((0, 0), extra_min=300)])
    (item,) = result.unserved
    assert (item.cause, item.kg, result.shifts) == ("too_far", 300, ())
    assert "landfill" in item.reason.lower()


def test_a_fleet_one_truck_short_is_named_as_the_cause():
    streets = town(*grid(4, 4, homes=20))
    needed = planned(streets, shift="2:30").trucks
    result = planned(streets, shift="2:30", vehicle_classes=[{"count": needed - 1}])
    assert result.trucks == needed - 1
    assert {item.cause for item in result.unserved} == {"fleet"}
    assert all("truck" in item.reason.lower() for item in result.unserved)


def test_a_truck_unloads_in_mid_shift_and_returns_empty():
    places, roads = grid(4, 4, homes=5)
    landfills = [site(places[4], name="East"), site(places[13], name="North")]
    result = planned(town(places, roads), landfills=landfills, waste={"total_kg": 25_000})
    (shift,) = result.shifts
    unloads = steps(result, "unload")
    assert len(unloads) == 3
    assert {step.junction for step in unloads} <= {4, 13}
    assert sum(step.kg for step in unloads) == pytest.approx(25_000, abs=0.05)
    assert [step.kind for step in shift.steps if step.kg][-1] == "unload"


def test_a_street_driven_twice_is_collected_on_the_first_pass():
    places = {node: (100 * (node - 1), 0) for node in (1, 2, 3, 4)}
    result = planned(town(places, [road(node, node + 1, homes=2) for node in (1, 2, 3)]))
    assert [step.kind for step in steps(result, "collect", "drive")] == ["collect"] * 3 + ["drive"] * 3
