"""Which streets and junctions a click or a drawn shape picks."""

import pytest

from pages.maps.map_view import DrawnShape, MapClick
from pages.maps.picking import picked_places, updated_selection
from tests.towns import lat_lon

#: Around the street from junction 1 to junction 2, which is the first of the grid's southern edge.
BOX = tuple(lat_lon(*corner) for corner in ((-10, -10), (110, -10), (110, 10), (-10, 10)))


def click(east, north):
    return MapClick(*lat_lon(east, north), None, reach_m=10)


@pytest.mark.parametrize(
    ("event", "junctions", "places"),
    [
        (click(50, 5), (), ["1-2"]),
        (click(50, 50), (), []),
        (click(97, 1), (), ["1-2"]),
        (click(97, 1), None, [2]),
        (DrawnShape(BOX), (), ["1-2"]),
        (DrawnShape(BOX), [2, 9], ["1-2", 2]),
    ],
)
def test_only_streets_within_reach_and_junctions_on_offer_are_picked(project, event, junctions, places):
    assert picked_places(project.town.streets, event, junctions) == places


@pytest.mark.parametrize(
    ("event", "selected"),
    [(click(0, 0), {"a", "c"}), (DrawnShape(BOX), {"a", "b", "c"}), (DrawnShape(BOX, subtract=True), {"a"})],
)
def test_a_click_toggles_and_a_shape_adds_or_takes_away(event, selected):
    assert updated_selection(frozenset("ab"), event, ["b", "c"]) == selected
