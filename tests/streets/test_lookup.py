"""Finding streets, junctions and kerbs by name, address and position."""

import pytest
import shapely

from solver.streets.lookup.by_name import NameMatcher, street_key
from solver.streets.lookup.by_position import street_finder
from solver.streets.lookup.kerbs import KerbFinder
from tests.towns import lat_lon, road, town

STREETS = town(
    {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (100, 100), 5: (0, 100)},
    [
        road(1, 2, name="North Main Street"),
        road(2, 3, name="North Main Street"),
        road(2, 4, name="Hauptstraße"),
        road(4, 5, name="Back Lane", closed="private road"),
    ],
)
MAIN = ["1-2", "2-3"]


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        ("St Mary's Rd.", "saint marys road", True),
        ("Hauptstr.", "HAUPTSTRASSE", True),
        ("E Street", "East St", False),
    ],
)
def test_short_forms_of_a_name_are_alike(one, other, alike):
    assert (street_key(one) == street_key(other)) == alike


@pytest.mark.parametrize(
    ("text", "ids"), [("2-3", ["2-3"]), ("n. main st", MAIN), ("way/3", ["2-4"]), ("99", [])]
)
def test_a_street_is_found_by_id_name_or_way(text, ids):
    assert [street.id for street in NameMatcher(STREETS).find(text).streets] == ids


@pytest.mark.parametrize(
    ("text", "ids"),
    [("Flat 2, 12 North Main St, Newport", MAIN), ("Hauptstr. 12a", ["2-4"]), ("12, Hauptstraße", ["2-4"])],
)
def test_an_address_gives_its_street_and_house(text, ids):
    match = NameMatcher(STREETS).address(text)
    assert ([street.id for street in match.streets], match.house) == (ids, 12)


def test_a_misspelt_name_is_only_suggested():
    match = NameMatcher(STREETS).find("North Mian Street")
    assert not match.streets and 'Did you mean "North Main Street"?' in match.why_not


def test_streets_and_junctions_are_found_by_position():
    finder, ring = (
        street_finder(STREETS),
        tuple(lat_lon(*at) for at in ((90, -9), (300, -9), (300, 9), (90, 9))),
    )
    assert (finder.street_at(lat_lon(150, 20)), finder.street_at(lat_lon(150, 20), 19)) == ("2-3", None)
    assert (finder.junction_at(lat_lon(90, 10)), finder.junction_at(lat_lon(90, 10), among={4, 5})) == (2, 4)
    assert (finder.streets_within([ring]), finder.junctions_within([ring])) == (["2-3"], [2, 3])
    assert finder.streets_along(shapely.LineString([lat_lon(0, 5)[::-1], lat_lon(190, 5)[::-1]])) == MAIN


def test_a_bin_goes_to_the_nearest_open_kerb_unless_its_address_names_another():
    finder, by_id = KerbFinder(STREETS), STREETS.by_id
    assert [finder.at(lat_lon(50, north), 50) for north in (9, -9)] == [(by_id["1-2"], 0), (by_id["1-2"], 1)]
    assert finder.at(lat_lon(50, 9), 50, [by_id["2-4"]]) == (by_id["2-4"], 0)
    assert finder.at(lat_lon(10, 99), 50) is None
