"""Edits find their streets and turns again on a map that has changed."""

import pytest
from pytest import approx

from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets, edit_turns
from solver.model.street_edits.edits import Edits
from solver.model.street_edits.matching.turns import Turn
from tests.towns import road, town

PLACES = {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (100, 100)}
WHOLE = town(PLACES, [road(1, 3, homes=4)])
HALVES = town(PLACES, [road(1, 2, homes=1, way=1), road(2, 3, homes=3, way=1)])
FORK = town(PLACES, [road(1, 2), road(2, 3), road(2, 4)])


def carried_over(old, changes, new):
    """The changes by street id on the new map, and the reasons for those that are not applied."""
    now = edited(new, edit_streets(Edits(), old, changes))
    return {key: row.changes for key, row in now.by_street.items()}, [item.reason for item in now.unmatched]


def test_a_split_street_shares_waste_by_homes_and_driving_time_by_length():
    found, lost = carried_over(WHOLE, {"1-3": {"kg": 80, "drive_min": 4, "closed": True}}, HALVES)
    assert found["1-2"] == approx({"kg": 20, "drive_min": 2, "closed": True})
    assert found["2-3"] == approx({"kg": 60, "drive_min": 2, "closed": True})
    assert lost == []


def test_a_street_drawn_the_other_way_swaps_its_sides_and_its_direction():
    changes = {"1-3": {"kg_left": 7, "homes_right": 2, "direction": "forward"}}
    assert carried_over(WHOLE, changes, town(PLACES, [road(3, 1)])) == (
        {"3-1": {"kg_right": 7, "homes_left": 2, "direction": "backward"}},
        [],
    )


def test_merged_streets_add_their_amounts_and_keep_the_strictest_rule():
    changes = {
        "1-2": {"kg": 20, "weight_t": 7.5, "driven_by": ("A", "B"), "direction": "forward"},
        "2-3": {"kg": 60, "weight_t": 18, "driven_by": ("B", "C")},
    }
    merged = {"kg_left": 40, "kg_right": 40, "weight_t": 7.5, "driven_by": ("B",), "direction": "forward"}
    assert carried_over(HALVES, changes, WHOLE) == ({"1-3": merged}, [])


def test_the_unedited_half_of_a_merged_street_keeps_the_maps_estimate():
    now = edited(WHOLE, edit_streets(Edits(), HALVES, {"1-2": {"kg": 20}}))
    assert (*now.weighed["1-3"].kg, *now.weighed["1-3"].estimated_homes) == approx((10, 10, 2, 2), abs=0.01)
    found, _ = carried_over(HALVES, {"1-2": {"collect": False}}, WHOLE)
    assert found["1-3"] == approx({"homes_left": 2, "homes_right": 2}, abs=0.01)


def test_a_rule_that_may_not_hold_for_the_whole_merged_street_is_listed():
    found, (reason,) = carried_over(HALVES, {"1-2": {"by_hand": True, "closed": True}}, WHOLE)
    assert found == {"1-3": {"closed": True}}
    assert "now part of a longer one" in reason


@pytest.mark.parametrize(
    ("north_m", "fields", "is_found"),
    [
        (2, {"way": 9}, True),
        (8, {"way": 9}, False),
        (8, {"way": 9, "name": "1-3"}, True),
        (8, {"way": 9, "name": "1-3", "backward": False}, False),  # the other carriageway
        (8, {"way": 1}, True),
        (20, {"way": 1}, False),
    ],
)
def test_a_redrawn_street_may_lie_farther_off_if_its_way_or_name_is_the_same(north_m, fields, is_found):
    redrawn = town({7: (0, north_m), 8: (200, north_m)}, [road(7, 8, **fields)])
    found, lost = carried_over(WHOLE, {"1-3": {"closed": True}}, redrawn)
    assert ([*found], lost) == ((["7-8"], []) if is_found else ([], ["Its street is not on this map."]))


def test_the_same_id_somewhere_else_is_another_street():
    elsewhere = town({1: (0, 500), 3: (200, 500)}, [road(1, 3, way=2)])
    assert carried_over(WHOLE, {"1-3": {"closed": True}}, elsewhere)[0] == {}


def test_an_edit_without_a_shape_is_found_between_its_ends():
    edits = Edits(streets=[{"street": "old", "way": 1, "ends": (3, 1), "direction": "forward"}])
    found = edited(HALVES, edits).by_street
    assert {key: row.direction for key, row in found.items()} == {"1-2": "backward", "2-3": "backward"}


def test_an_edit_made_on_the_new_map_overrules_an_old_one():
    old, new = (edit_streets(Edits(), on, {on.streets[0].id: {"kg": 5}}).streets for on in (WHOLE, HALVES))
    now = edited(HALVES, Edits(streets=[*old, *new]))
    assert ([*now.by_street], [item.where for item in now.unmatched]) == (["1-2"], ["1-3"])


def test_a_turn_is_found_by_its_directions_after_everything_is_renumbered():
    edits = edit_turns(Edits(), FORK, {Turn(2, "1-2", "2-4"): False})
    places = {10 * node: (east + 2, north) for node, (east, north) in PLACES.items()}
    roads = [road(20, 10), road(20, 30), road(40, 20)]
    assert [*edited(town(places, roads), edits).by_turn] == [Turn(20, "20-10", "40-20")]
    (lost,) = edited(town(places, roads[:2]), edits).unmatched
    assert lost.where == "the turn from 1-2 into 2-4"


def test_a_weight_typed_for_a_merged_street_covers_all_of_its_side():
    edits = edit_streets(edit_streets(Edits(), HALVES, {"1-2": {"kg": 20}}), WHOLE, {"1-3": {"kg_left": 50}})
    weighed = edited(WHOLE, edits).weighed["1-3"]
    assert (*weighed.kg, *weighed.estimated_homes) == approx((50, 10, 0, 2), abs=0.01)
