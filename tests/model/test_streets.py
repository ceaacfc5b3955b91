"""The look-up tables of a street network."""

from dataclasses import replace

from solver.model.streets import Arc
from tests.towns import lat_lon, road, town

PLACES = {1: (0, 0), 5: (50, 0), 2: (100, 0), 3: (150, 50), 4: (150, -50)}
LOLLIPOP = town(PLACES, [road(1, 5, 2, id="stem", backward=False, homes=2), road(2, 3, 4, 2, id="loop")])


def test_only_the_ends_of_streets_are_junctions():
    assert LOLLIPOP.junctions == {1: lat_lon(0, 0), 2: lat_lon(100, 0)}


def test_a_loop_leaves_its_junction_twice_and_a_one_way_street_has_both_arcs():
    assert LOLLIPOP.leaving == {
        1: [Arc("stem", True)],
        2: [Arc("stem", True).opposite, Arc("loop", True), Arc("loop", False)],
    }


def test_a_street_is_found_by_its_id_with_the_homes_of_both_sides():
    assert LOLLIPOP.by_id["stem"].homes == 4


def test_two_networks_with_the_same_streets_are_different_keys_of_a_cache():
    assert len({LOLLIPOP, LOLLIPOP, replace(LOLLIPOP)}) == 2
