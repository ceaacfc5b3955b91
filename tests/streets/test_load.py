"""Which of the geocoder's matches a scenario's place means."""

import pytest

from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.streets.download import download_streets, find_places
from solver.streets.load import load_streets
from tests.streets.sketch import box, lat_lon


@pytest.fixture
def server(town, serve, no_child):
    town.road((-200, 0), (200, 0))
    return serve(town.save())


def test_a_place_that_is_only_a_point_asks_for_a_radius(server):
    server.add_place("Pointville", "point", country_code="ie")
    server.add_place("Pointville, Far Away", [box(50_000, 0, 52_000, 2000)], centre=lat_lon(51_000, 1000))
    point, _ = find_places("Pointville")
    assert not point.has_outline
    with pytest.raises(InputError, match=r"only a point.*radius"):
        download_streets(point)
    with pytest.raises(InputError, match="radius_km"):
        load_streets(Scenario(place="Pointville"))
    streets = load_streets(Scenario(place="Pointville", radius_km=1))
    assert (len(streets.streets), len(streets.boundary), streets.driving_side) == (1, 1, "left")


def test_the_outline_around_the_best_point_is_used(server):
    server.add_place("Twice", "point")
    server.add_place("Twice Municipality", [box(-900, -900, 900, 900)])
    assert load_streets(Scenario(place="Twice")).name == "Twice Municipality"


def test_a_match_the_size_of_a_building_is_shown_before_any_download(server):
    server.add_place("Townhall", "building")
    (match,) = find_places("Townhall")
    assert match.too_small and match.area_km2 == pytest.approx(0.0009, rel=0.1)
    with pytest.raises(InputError, match=r"Townhall covers only 9\d\d m²"):
        load_streets(Scenario(place="Townhall"))
    assert [request.service for request in server.requests] == ["search"]
