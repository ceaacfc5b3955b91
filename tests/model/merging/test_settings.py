"""The three-way merge of settings. tests/projects/test_merge.py has the cases of two open tabs."""

import pytest

from solver.model.merging import Conflict, merge_settings, new_names
from tests.towns import scenario, site

BIG, MINI = {"name": "Big"}, {"name": "Mini", "payload_kg": 900}
BASE = scenario(vehicle_classes=[BIG, MINI])


def fleet(*rows):
    return BASE.replace(vehicle_classes=rows)


@pytest.mark.parametrize(
    ("mine", "theirs", "message"),
    [
        (BASE.replace(grace_min=5), BASE.replace(grace_min=9), "Both have changed grace min"),
        (fleet(BIG, MINI | {"count": 2}), fleet(BIG), 'One has changed "Mini", and the other has removed it'),
        (fleet(BIG, MINI | {"name": "Van"}), fleet(BIG, MINI | {"name": "Cart"}), 'Both have renamed "Mini"'),
        (
            BASE.replace(landfills=[site((0, 0), name="Tip")]),
            BASE.replace(landfills=[site((900, 0), name="Tip")]),
            'Both have added "Tip", with different values',
        ),
    ],
)
def test_a_conflict_is_named_unless_their_side_is_to_win(mine, theirs, message):
    with pytest.raises(Conflict, match=message):
        merge_settings(BASE, mine, theirs)
    assert merge_settings(BASE, mine, theirs, theirs_win=True) == theirs


def test_changes_that_are_valid_apart_but_not_together_conflict_whoever_wins():
    with pytest.raises(Conflict, match="10 working days a week"):
        merge_settings(
            BASE, BASE.replace(days=5), BASE.replace(costs={"cycles_per_week": 2}), theirs_win=True
        )


def test_rows_without_a_name_or_position_are_known_by_their_key_field():
    short, long = ({"over": rule.over, "minutes": rule.minutes} for rule in BASE.breaks)
    mine, theirs = BASE.replace(breaks=[long]), BASE.replace(breaks=[short, long | {"minutes": 60}])
    assert merge_settings(BASE, mine, theirs) == BASE.replace(breaks=[long | {"minutes": 60}])


def test_a_renamed_row_is_told_from_a_removed_one():
    assert new_names(BASE.vehicle_classes, fleet(MINI | {"name": "Van"}).vehicle_classes) == {
        "Big": None,
        "Mini": "Van",
    }
