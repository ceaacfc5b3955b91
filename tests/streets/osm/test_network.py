"""Awkward shapes of road that real maps have: rings, parallels, loops, divided roads and overlaps."""

import pytest

from tests.streets.sketch import homes, of_way


@pytest.mark.parametrize("junction", ["roundabout", "circular"])
def test_roundabouts_are_one_way_and_have_no_homes(town, junction):
    ring = town.ring(0, 0, junction=junction)
    town.road((20, 0), (200, 0))
    town.road((-20, 0), (-200, 0))
    arcs = of_way(town.read(), ring)
    assert [(street.forward, street.backward, street.homes) for street in arcs] == [(True, False, 0)] * 2


def test_parallel_streets_are_all_kept(town):
    town.road((0, 0), (100, 0))
    town.road((0, 0), (0, 25), (100, 25), (100, 0))
    town.road((0, 0), (0, -100), (100, -100), (100, 0))
    streets = town.read()
    assert [round(street.metres) for street in streets.streets] == [100, 150, 300]
    assert len(streets.by_id) == 3 and len(streets.junctions) == 2
    assert all(street.homes > 0 for street in streets.streets)


def test_a_lollipop_keeps_its_loop_and_its_length(town):
    town.road((0, 0), (100, 0), (150, 0), (150, 50), (100, 50), (100, 0))
    stick, loop = town.read().streets
    assert (round(stick.metres), round(loop.metres)) == (100, 200)
    assert loop.nodes[0] == loop.nodes[-1] == stick.nodes[-1] and loop.homes > 0


def divided_road(town):
    east = town.road((0, 0), (200, 0), oneway="yes", name="Broad Way")
    west = town.road((0, 15), (200, 15), oneway="-1", name="Broad Way")
    return east, west


def test_each_home_of_a_divided_road_is_on_its_own_carriageway(town):
    divided_road(town)
    for x in range(10, 200, 20):
        town.address(x, -12, addr__street="Broad Way")
        town.address(x, 27, addr__street="Broad Way")
    assert [(street.homes_left, street.homes_right) for street in town.read().streets] == [(0, 10), (10, 0)]


def test_by_length_a_divided_road_counts_as_one_road(town):
    east, west = divided_road(town)
    plain = town.road((0, 500), (200, 500), oneway="yes", name="Narrow Way")
    streets = town.read()
    assert homes(streets, east) + homes(streets, west) == homes(streets, plain) == 12
    assert (of_way(streets, east)[0].homes_left, of_way(streets, west)[0].homes_right) == (0, 0)


def test_overlapping_ways_count_once(town):
    town.road((0, 0), (100, 0), (150, 0), (200, 0))
    town.road((300, 0), (200, 0), (150, 0), (100, 0))
    streets = town.read()
    assert sum(street.metres for street in streets.streets) == pytest.approx(300, abs=0.1)
    assert homes(streets) == pytest.approx(18, abs=0.1)


def test_opposite_one_ways_on_the_same_nodes_keep_both_directions(town):
    town.road((0, 0), (100, 0), oneway="yes")
    town.road((100, 0), (0, 0), oneway="yes")
    streets = town.read()
    assert len(streets.streets) == 2
    assert homes(streets) == pytest.approx(6, abs=0.1)


def test_missing_and_odd_speed_limits_give_finite_truck_speeds(town):
    limits = [None, "RO:urban", "30 mph", "30|50", "['30', '50']", "0", "500", "none"]
    for number, limit in enumerate(limits):
        town.road((0, 100 * number), (100, 100 * number), highway="secondary", maxspeed=limit)
    assert [street.speed_kmh for street in town.read().streets] == [40, 40, 38.6, 24, 24, 40, 40, 40]
