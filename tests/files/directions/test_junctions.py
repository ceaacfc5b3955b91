"""Turns at junctions get the words that a driver would use."""

from tests.files.directions.driving import FROM_SOUTH, TO_EAST, TO_NORTH, TO_WEST, crossroads, sheet
from tests.streets.sketch import Sketch


def test_two_turnings_to_one_side_get_different_words(tmp_path):
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, 0), TO_NORTH, name="Long Road")
    for end in ((-100, 80), (-100, 0), (-100, -70)):
        town.road((0, 0), end, name="Star Place")
    said = [sheet(town, FROM_SOUTH, end)[0].split(" Star")[0] for end in ((-100, 80), (-100, 0), (-100, -70))]
    assert said == ["Bear left", "Turn left", "Sharp left"]


def test_a_turn_is_judged_at_the_junction_and_not_by_a_later_bend(tmp_path):
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, 0), TO_NORTH, name="Long Road")
    town.road((0, 0), (11, 0), (11, 150), name="Crook Close")
    assert sheet(town, FROM_SOUTH, (11, 150))[0].startswith("Turn right Crook Close")


def test_a_car_park_counts_among_the_turnings_before_an_unnamed_one(tmp_path):
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, -100), (0, 0), TO_NORTH, name="Long Road")
    town.road((0, -100), (-50, -100), highway="service", service="parking_aisle")
    town.road((0, 0), TO_WEST, highway="service")
    assert sheet(town, FROM_SOUTH, TO_WEST)[0].startswith("Take the 2nd left Unnamed service road west")


def test_a_road_that_goes_on_but_is_closed_is_not_called_a_dead_end(tmp_path):
    town = crossroads(tmp_path)
    town.road(TO_WEST, (-300, 0), name="West Road", access="private")
    assert sheet(town, FROM_SOUTH, TO_WEST) == ["Roundabout, 1st exit West Road to the closed road Drive"]


def test_a_street_drawn_twice_is_no_fork(tmp_path):
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, 0), name="Long Road")
    town.road((0, 0), TO_NORTH, name="Long Road")
    town.road((0, 0), (0, 1e-9), TO_NORTH, name="Long Road")
    assert sheet(town, FROM_SOUTH, TO_NORTH) == []


def test_reversing_round_a_corner_says_which_way(tmp_path):
    town = Sketch(tmp_path)
    town.road(TO_WEST, (0, 0), TO_EAST, name="Long Road")
    town.road((0, 0), (0, 50), (0, 55), name="Elm Close")
    town.road((0, 50), (40, 50), name="Elm Close")
    lines = sheet(town, TO_WEST, (40, 50), TO_WEST)
    assert any(line.startswith("Keep reversing, left Elm Close") for line in lines)
    assert lines[-1].startswith("Turn right Long Road west")
