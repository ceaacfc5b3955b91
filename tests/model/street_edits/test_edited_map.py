"""The streets once edits are applied to them."""

import math

import pytest

from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets, edit_turns
from solver.model.street_edits.edits import Edits
from solver.model.street_edits.matching.turns import Turn
from solver.model.streets import Arc, Limits, TurnBan
from tests.towns import lat_lon, road, town

STREETS = town(
    {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (300, 0)},
    [
        road(1, 2, homes_left=1, homes_right=3, closed="private", limits=Limits(7.5, 2, 3)),
        road(2, 3, homes=5),
        road(3, 4),
    ],
    bans=[(1, 2, 3, 4)],
)


def with_edit(street, edits=None, **changes):
    return edited(STREETS, edit_streets(edits or Edits(), STREETS, {street: changes}))


def test_without_edits_the_map_is_the_same_object():
    assert edited(STREETS, Edits()).streets is STREETS


def test_rules_for_driving_replace_the_maps_and_leave_its_other_limits():
    changes = {"direction": "backward", "closed": False, "drive_min": 2, "weight_t": "none", "width_m": 2.6}
    street, *others = with_edit("1-2", **changes).streets.streets
    assert (street.forward, street.backward, street.closed, street.speed_kmh) == (False, True, "", 3)
    assert (street.limits, tuple(others)) == ((math.inf, 2.6, 3), STREETS.streets[1:])


@pytest.mark.parametrize(
    ("street", "changes", "stops", "weighed"),
    [
        ("1-2", {"homes": 8}, (2, 6), None),
        ("1-2", {"kg": 80}, (1, 3), ((20, 60), (0, 0))),
        ("1-2", {"kg_left": 0}, (0, 3), ((0, 0), (0, 3))),
        ("1-2", {"kg": 80, "collect": False}, (0, 0), None),
        ("3-4", {"kg": 80}, (1, 1), ((40, 40), (0, 0))),
    ],
)
def test_a_side_has_stops_exactly_if_it_has_waste(street, changes, stops, weighed):
    now = with_edit(street, **changes)
    found = now.streets.by_id[street]
    assert ((found.homes_left, found.homes_right), now.weighed.get(street)) == (stops, weighed)


def test_a_street_outside_the_area_is_collected_only_if_its_edit_says_so():
    area = Edits(area=[[lat_lon(*at) for at in ((-9, -9), (120, -9), (120, 9), (-9, 9))]])
    assert (edited(STREETS, area).streets.by_id["2-3"].homes, edited(STREETS, area).homes_left_out) == (0, 10)
    assert with_edit("2-3", area, collect=True).streets.by_id["2-3"].homes == 10


def test_an_allowed_turn_lifts_the_bans_that_end_in_it_and_a_banned_one_is_added():
    edits = edit_turns(Edits(), STREETS, {Turn(3, "2-3", "3-4"): True, Turn(2, "2-3", "2-3"): False})
    now = edited(STREETS, edits)
    assert now.streets.turn_bans == (TurnBan((Arc("2-3", False), Arc("2-3", True))),)
    assert now.allowed_turns == {(Arc("2-3", True), Arc("3-4", True))}
