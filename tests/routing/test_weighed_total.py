"""A weighed total is shared among the homes whose waste is not set by hand."""

import pytest

from solver.model.errors import InputError
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets
from solver.routing.town.roads import RoadArrays
from solver.routing.town.waste import street_grams
from tests.towns import road, scenario, site, town


def grams_by_street(total_kg, weighed, homes=(1, 3), **keys):
    places = {1: (0, 0), 2: (100, 0), 3: (200, 0)}
    streets = town(places, [road(1, 2, homes=homes[0]), road(2, 3, homes=homes[1])])
    rules = scenario(waste={"total_kg": total_kg}, **keys)
    changes = {street: {"kg": kg} for street, kg in weighed.items()}
    rules = rules.replace(edits=edit_streets(rules.edits, streets, changes))
    roads = RoadArrays(edited(streets, rules.edits))
    grams = street_grams(roads, rules)
    return [grams[roads.number[street]].tolist() for street in ("1-2", "2-3")]


def test_the_homes_share_what_is_left_after_set_weights_and_containers():
    market = [site((100, 0), kg=100)]
    assert grams_by_street(1000, {"1-2": 300}, junctions=market) == [[150_000] * 2, [300_000] * 2]


@pytest.mark.parametrize("total_kg", [999.5, 1000, 1000.5])
def test_set_weights_that_miss_the_total_by_rounding_are_not_scaled(total_kg):
    assert grams_by_street(total_kg, {"1-2": 400, "2-3": 600}) == [[200_000] * 2, [300_000] * 2]


def test_no_street_gets_negative_waste_when_set_weights_just_pass_the_total():
    assert grams_by_street(1000, {"1-2": 1000.5}) == [[500_250] * 2, [0, 0]]


@pytest.mark.parametrize(
    ("weighed", "homes", "words"),
    [
        ({"1-2": 1002}, (1, 3), r"adds up to 1,002 kg, .* is 1,000 kg\. Change the total"),
        ({"1-2": 998}, (1, 0), "adds up to 998 kg, .* is 1,000 kg, and no other street has homes"),
        ({}, (0, 0), "none of them has homes"),
    ],
)
def test_a_total_that_cannot_be_met_is_refused(weighed, homes, words):
    with pytest.raises(InputError, match=words):
        grams_by_street(1000, weighed, homes)
