"""Homes along a 200 m street that runs east, so that north is its left."""

import pytest

from solver.streets.area import Area
from tests.streets.sketch import box, homes, lat_lon, of_way


@pytest.fixture
def main(town):
    return town.road((0, 0), (200, 0), name="Rua São João")


def sides(streets, way):
    (street,) = of_way(streets, way)
    return street.homes_left, street.homes_right, street.homes_from


def test_addresses_go_to_their_side(town, main):
    town.address(20, 15)
    town.address(60, 15, "3;5")
    town.building(40, -15, addr__housenumber=2)
    assert sides(town.read(), main) == (3, 1, "addresses")


def test_a_building_and_the_address_points_in_it_are_not_added_up(town, main):
    town.building(20, 15, addr__housenumber=1, addr__street="Rua São João")
    town.address(21, 16, 1, addr__street="Rua São João", shop="bakery")
    town.building(100, 50, building="house")
    town.address(100, 25, 3)
    assert homes(town.read()) == 2


def test_one_address_does_not_hide_its_neighbours(town, main):
    for number in range(10):
        town.building(20 + 8 * number, 15, side=7, addr__housenumber=9 if number == 4 else None)
    assert sides(town.read(), main) == (10, 0, "buildings")


def test_outbuildings_and_factories_are_not_homes(town, main):
    town.building(20, 15, side=12, addr__housenumber=1)
    town.building(35, 20, side=7)
    town.building(100, 15, side=4)
    town.building(130, 15, building="garage")
    town.building(170, 40, side=40, building="industrial")
    assert homes(town.read()) == 1


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"building__flats": 24, "addr__housenumber": 1}, 24),
        ({"addr__flats": "1-6", "addr__housenumber": 1}, 6),
        ({"addr__housenumber": "1-9", "addr__interpolation": "odd"}, 5),
        ({"addr__housenumber": "12-16"}, 1),
        ({"building": "apartments", "building__levels": 5}, 20),
        ({"building": "terrace"}, 7),
    ],
)
def test_buildings_of_several_homes(town, main, tags, expected):
    town.building(100, 25, side=20, **tags)
    assert sides(town.read(), main)[:2] == (expected, 0)


def test_a_courtyard_building_drawn_as_a_multipolygon(town, main):
    outer, inner = town.building(100, -30, 30, None), town.building(100, -30, 10, None)
    members = [("way", outer, "outer"), ("way", inner, "inner")]
    town.relation(members, type="multipolygon", building="apartments", building__levels=2)
    assert sides(town.read(), main) == (0, 16, "buildings")


def test_interpolation_fills_in_the_numbers_between(town, main):
    town.address(10, -12, 2)
    town.address(190, -12, 20)
    town.way((10, -12), (190, -12), addr__interpolation="even")
    assert sides(town.read(), main) == (0, 10, "addresses")


def test_the_street_in_the_address_beats_a_nearer_one(town, main):
    side_street = town.road((200, 0), (200, 100), name="Other Street")
    town.address(190, 30, addr__street="RUA SAO JOAO")
    town.address(190, 60)
    streets = town.read()
    assert (sides(streets, main)[:2], sides(streets, side_street)[:2]) == ((1, 0), (1, 0))


@pytest.mark.parametrize("tags", [{"highway": "service", "service": "alley"}, {"highway": "trunk"}])
def test_a_home_does_not_go_to_the_road_at_its_back(town, main, tags):
    back = town.road((0, 0), (0, 40), (200, 40), **tags)
    town.address(100, 25)
    streets = town.read()
    assert (homes(streets, main), homes(streets, back)) == (1, 0)


@pytest.mark.parametrize(("gate", "on_lane"), [({}, 1), ({"barrier": "gate"}, 0)])
def test_a_service_road_takes_its_own_homes_unless_a_gate_shuts_it(town, main, gate, on_lane):
    lane = town.road((200, 0), (200, 10), (200, 150), highway="service")
    town.node((200, 10), **gate)
    town.address(210, 140)
    town.address(50, 10)
    streets = town.read()
    assert (homes(streets, lane), homes(streets)) == (on_lane, 2)


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway"},
        {"highway": "primary_link"},
        {"highway": "primary", "motorroad": "yes"},
        {"access": "private"},
        {"tunnel": "yes"},
        {"bridge": "viaduct"},
    ],
)
def test_roads_without_homes_pass_them_to_the_nearest_street(town, main, tags):
    other = town.road((0, 100), (200, 100), **tags)
    town.address(100, 95)
    streets = town.read()
    assert (homes(streets, main), sides(streets, other)) == (1, (0, 0, "none"))


def test_a_bridge_keeps_the_addresses_that_name_it(town, main):
    bridge = town.road((0, 100), (200, 100), bridge="yes", name="Old Bridge")
    town.address(100, 95, addr__street="Old Bridge")
    assert homes(town.read(), bridge) == 1


def test_homes_far_from_any_street_are_reported(town, main):
    town.address(100, 10)
    town.address(100, 900)
    streets = town.read()
    assert homes(streets) == 1
    assert any(note.startswith("Left out: 1 mapped home ") for note in streets.notes)


def test_length_stands_in_where_few_homes_are_mapped(town, main):
    others = [town.road((0, y), (200, y)) for y in (100, 200, 300)]
    town.address(100, 10)
    streets = town.read()
    assert [sides(streets, way) for way in (main, *others)] == [(6, 6, "length")] * 4


def test_an_empty_street_in_a_well_mapped_area_is_still_visited(town, main):
    empty, bypass = town.road((0, 300), (200, 300)), town.road((0, 500), (200, 500), highway="secondary")
    town.address(100, 10)
    streets = town.read()
    assert (homes(streets, main), sides(streets, empty), homes(streets, bypass)) == (1, (1, 1, "length"), 0)


def test_only_the_area_has_homes_and_a_hole_is_outside(town):
    ways = [town.road((x, 0), (x + 200, 0)) for x in range(0, 800, 200)]
    for x in (100, 300, 500, 610, 700):
        town.address(x, 10)
    streets = town.read(Area("Town", lat_lon(0, 0), (box(-10, -99, 620, 99), box(199, -50, 401, 50))))
    assert [homes(streets, way) for way in ways] == [1, 0, 1, 1]
    assert [street.inside for street in streets.streets] == [True, False, True, True]
