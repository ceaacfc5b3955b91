"""Setting and clearing edits, by hand and from files."""

import pytest

from solver.model.errors import InputError
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import (
    AS_ON_THE_MAP,
    edit_streets,
    edit_turns,
    without_imported,
    without_unmatched,
)
from solver.model.street_edits.edits import Edits
from solver.model.street_edits.matching.turns import Turn
from tests.towns import road, town

PLACES = {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (300, 0)}
ROADS = [road(1, 2, homes_left=1, homes_right=3), road(2, 3), road(3, 4, kind="motorway")]
STREETS, ONWARD = town(PLACES, ROADS), Turn(2, "1-2", "2-3")


def edit(edits, source="", **changes):
    return edit_streets(edits, STREETS, {"1-2": changes}, source)


def in_force(edits):
    return edited(STREETS, edits).by_street["1-2"].changes


@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [
        ({"kg": 80}, {"closed": True}, {"kg": 80, "closed": True}),
        ({"kg": 80, "closed": True}, {"kg": None}, {"closed": True}),
        ({"kg": 80}, {"kg_left": 5}, {"kg_left": 5, "kg_right": 60}),
        ({"homes_left": 2}, {"homes": 9}, {"homes": 9}),
        ({"drive_min": 2}, {"speed_kmh": 9}, {"speed_kmh": 9}),
    ],
)
def test_a_new_value_replaces_only_what_says_the_same_thing(first, second, outcome):
    assert in_force(edit(edit(Edits(), **first), **second)) == outcome


def test_clearing_an_edit_by_hand_uncovers_the_imported_value():
    imported = edit(Edits(), "a.csv", kg=80)
    both = edit(imported, kg=5)
    assert in_force(both) == {"kg": 5}
    assert edit(both, **AS_ON_THE_MAP) == imported
    assert without_imported(both, STREETS, ["1-2"]) == edit(Edits(), kg=5)


def test_an_import_takes_over_its_own_keys_from_hand_and_from_other_files():
    edits = edit(edit(edit(Edits(), "a.csv", kg_left=7, homes=2), kg=5, closed=True), "b.csv", kg=90)
    assert {row.imported_from: row.changes for row in edits.streets} == {
        "a.csv": {"homes": 2},
        "": {"closed": True},
        "b.csv": {"kg": 90},
    }


def test_a_turn_rule_by_hand_lies_over_an_imported_one_until_the_next_import():
    imported = edit_turns(Edits(), STREETS, {ONWARD: False}, "a.csv")
    both = edit_turns(imported, STREETS, {ONWARD: True})
    assert edited(STREETS, both).by_turn[ONWARD].allowed
    assert edit_turns(both, STREETS, {ONWARD: None}) == imported
    assert edit_turns(both, STREETS, {ONWARD: False}, "a.csv") == imported


def test_an_edit_for_a_street_that_is_gone_is_kept_until_it_is_dropped():
    smaller = town(PLACES, ROADS[1:])
    edits = edit_streets(edit(Edits(), kg=80), smaller, {"2-3": {"closed": True}})
    assert in_force(edits) == {"kg": 80}
    dropped = [item.edit for item in edited(smaller, edits).unmatched]
    assert [row.street for row in without_unmatched(edits, smaller, dropped).streets] == ["2-3"]


def test_a_refusal_names_the_street_or_the_junction():
    with pytest.raises(InputError, match='No street on this map has the id "9-9"'):
        edit_streets(Edits(), STREETS, {"9-9": {"kg": 1}})
    with pytest.raises(InputError, match=r"1-2 \(1-2\): kg"):
        edit(Edits(), kg=-1)
    with pytest.raises(InputError, match="do not meet at junction 3"):
        edit_turns(Edits(), STREETS, {Turn(3, "1-2", "2-3"): False})
    with pytest.raises(InputError, match=r"U-turn on a motorway cannot be allowed \(junction 4\)"):
        edit_turns(Edits(), STREETS, {Turn(4, "3-4", "3-4"): True})
