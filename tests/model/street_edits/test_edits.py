"""What an edit may hold, and how edits follow vehicle classes and weights."""

import pytest

from solver.model.errors import InputError
from solver.model.street_edits.edits import Edits, class_changes, with_related_keys, with_scaled_weights


def edits_of(**changes):
    return Edits.from_dict({"streets": [{"street": 12, **changes}]})


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"streets": [{"street": "a", "kg": 5, "kg_left": 1}]}, "but not both"),
        ({"streets": [{"street": "a", "homes": 5, "homes_right": 0}]}, "but not both"),
        (
            {"streets": [{"street": "a", "drive_min": 5, "speed_kmh": 9}]},
            "only one of drive_min and speed_kmh",
        ),
        ({"streets": [{"street": "a", "weight_t": 0}]}, "a number above 0"),
        ({"streets": [{"street": "a", "width_m": "wide"}]}, "a number above 0"),
        ({"streets": [{"street": "a", "line": [(1, 1)]}]}, "at least two points"),
        ({"hazards": [{"street": "a", "note": " "}]}, "1 to 1,000 characters"),
        ({"area": [[(0, 0), (1, 1), (2, 2)]]}, "not in one line"),
    ],
)
def test_an_edit_that_contradicts_itself_or_means_nothing_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        Edits.from_dict(given)


def test_zero_and_false_are_changes_and_only_changes_are_stored():
    edits = edits_of(name="Elm", kg=0, closed=False, weight_t=" None ", width_m="2.5")
    changes = {"kg": 0, "closed": False, "weight_t": "none", "width_m": 2.5}
    assert edits.streets[0].changes == changes
    assert [*edits.model_dump()["streets"]] == [{"street": "12", "name": "Elm", **changes}]


def test_a_copy_with_other_values_does_not_keep_the_cached_hash_or_classes():
    edits = edits_of(driven_by=["Mini"])
    assert (edits.classes, {edits} == {edits_of(driven_by=["Mini"])}) == ({"Mini"}, True)
    emptied = edits.model_copy(update={"streets": ()})
    assert (emptied, emptied.classes, bool(emptied)) == (Edits(), frozenset(), False)


def test_notes_for_crews_are_no_part_of_planning():
    noted = edits_of(kg=5).replace(hazards=[{"street": "a", "note": "Low\n  wires"}])
    assert (noted.hazards[0].note, noted.for_planning) == ("Low wires", edits_of(kg=5))
    assert edits_of(kg=5).with_crew_notes_of(noted) == noted


@pytest.mark.parametrize(
    ("after", "changes"),
    [("AX", {"B": "X"}), ("A", {"B": None}), ("BA", {}), ("BX", {"A": None}), ("ABC", {})],
)
def test_a_class_is_renamed_only_if_a_new_name_stands_in_its_place(after, changes):
    assert class_changes(["A", "B"], [*after]) == changes


def test_removing_the_only_class_that_may_collect_leaves_none_and_not_all():
    edits = edits_of(driven_by=["A", "B"], collected_by=["B"]).with_classes({"A": "Big", "B": None})
    assert edits.streets[0].changes == {"driven_by": ("Big",), "collected_by": ()}


def test_scaling_changes_weights_and_not_homes():
    scaled = with_scaled_weights(edits_of(kg_left=10, kg_right=0, homes=4), 1.25)
    assert scaled == edits_of(kg_left=12.5, kg_right=0, homes=4)


def test_keys_that_say_the_same_thing_go_together():
    assert with_related_keys(["speed_kmh", "closed"]) == {"speed_kmh", "drive_min", "closed"}
