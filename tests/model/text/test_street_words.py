"""A street's direction and rules in words."""

from solver.model.streets import Limits
from solver.model.text.street_words import forward_in_words, rules_in_words
from tests.towns import road, town

STREETS = town(
    {1: (0, 0), 2: (100, 0), 3: (150, 50), 4: (150, -50)},
    [
        road(1, 2, name="Elm Street"),
        road(
            2, 3, 4, 2, name="Mill Road", forward=False, closed="private", limits=Limits(7.5, 2), inside=False
        ),
    ],
)
ELM, MILL = STREETS.streets


def test_a_direction_names_the_street_ahead_if_there_is_one():
    assert forward_in_words(STREETS, ELM) == "east, towards Mill Road"
    assert forward_in_words(STREETS, ELM, forward=False) == "west"


def test_a_loop_is_told_by_how_it_starts():
    assert forward_in_words(STREETS, MILL) == "north-east at first, round the loop"
    assert forward_in_words(STREETS, MILL, forward=False) == "south-east at first, round the loop"


def test_every_rule_is_listed():
    assert rules_in_words(ELM) == []
    assert rules_in_words(MILL) == [
        *("closed: private", "one-way backward", "up to 7.5 t", "up to 2 m wide", "outside the town")
    ]
