"""Hazard notes, on the map that they were written for and on a changed one."""

import pytest

from solver.model.errors import InputError
from solver.model.street_edits.edits import Edits
from solver.model.street_edits.hazards import hazards, set_hazards
from tests.towns import road, town

PLACES = {1: (0, 0), 2: (100, 0), 3: (200, 0), 4: (0, 100)}
WHOLE, HALVES = town(PLACES, [road(1, 3)]), town(PLACES, [road(1, 2), road(2, 3)])
DOG = set_hazards(Edits(), WHOLE, {"1-3": "Dog"})


def test_each_piece_of_a_split_street_has_the_note_and_can_lose_it_alone():
    assert hazards(HALVES, DOG).by_street == {"1-2": "Dog", "2-3": "Dog"}
    assert hazards(HALVES, set_hazards(DOG, HALVES, {"1-2": " "})).by_street == {"2-3": "Dog"}


@pytest.mark.parametrize(("second", "merged"), [("Wires", "Dog / Wires"), ("Dog", "Dog")])
def test_a_merged_street_has_each_note_once(second, merged):
    edits = set_hazards(Edits(), HALVES, {"1-2": "Dog", "2-3": second})
    assert hazards(WHOLE, edits).by_street == {"1-3": merged}


def test_a_note_whose_street_is_gone_is_listed_and_kept():
    other = town(PLACES, [road(1, 4)])
    assert hazards(other, set_hazards(DOG, other, {"1-4": "Steps"})) == ({"1-4": "Steps"}, DOG.hazards)


def test_an_unknown_street_and_an_overlong_note_are_refused():
    with pytest.raises(InputError, match='No street on this map has the id "9"'):
        set_hazards(DOG, WHOLE, {"9": "Dog"})
    with pytest.raises(InputError, match="The hazard note should have 1 to 1,000 characters, not 1,001"):
        set_hazards(DOG, WHOLE, {"1-3": "x" * 1001})
