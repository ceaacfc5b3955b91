"""The three-way merge of lists. A row is a word, and is recognised by its first letter."""

import pytest

from solver.model.merging.rows import RowMatching, merge_rows, pair_rows

BY_INITIAL = RowMatching(keys=(str, lambda row: row[0]), added_key=str)


def changed_one(base, mine, theirs):
    return theirs if mine == base else mine


@pytest.mark.parametrize(
    ("mine", "theirs", "merged"),
    [
        ("a2 b c", "a b c2", "a2 b c2"),
        ("b c", "a b c2", "b c2"),
        ("c b a", "a2 b c", "c b a2"),
        ("a2 b c", "c b a", "c b a2"),
        ("a b c x", "a y b c z", "a y b c x z"),
        ("a b c x", "x a b c", "a b c x"),
        ("a", "c", ""),
    ],
)
def test_both_sides_changes_removals_additions_and_order_are_kept(mine, theirs, merged):
    assert " ".join(merge_rows([*"abc"], mine.split(), theirs.split(), BY_INITIAL, changed_one)) == merged


def test_a_surer_key_pairs_first_and_equal_rows_pair_in_their_order():
    assert pair_rows(["a1", "a2"], ["a3", "a1"], BY_INITIAL) == {1: 0, 0: 1}
    assert pair_rows(["a", "a"], ["a", "x", "a"], BY_INITIAL) == {0: 0, 2: 1}


def test_a_row_that_no_key_knows_is_the_one_in_its_place_if_they_are_alike():
    by_length = RowMatching(keys=(str,), added_key=str, is_alike=lambda old, new: len(old) == len(new))
    assert pair_rows(["a", "b", "c"], ["a", "x", "yy"], by_length) == {0: 0, 1: 1}
