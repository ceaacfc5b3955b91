"""Three-way merge of a list whose rows carry no ids, and may be added, removed, renamed or moved."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from solver.model.errors import InputError

Row = TypeVar("Row")
#: A row of the merged list: the side that first had it ("base", "mine" or "theirs"), and its number there.
_Origin = tuple[str, int]


class Conflict(InputError):
    """Two changes cannot both be kept."""


@dataclass(frozen=True)
class RowMatching(Generic[Row]):
    """How the rows of one list are recognised."""

    #: What tells that two rows are the same one, the surest first. A key of None tells nothing.
    keys: Sequence[Callable[[Row], Hashable]]
    #: Whether two rows that both sides have added are one row.
    added_key: Callable[[Row], Hashable]
    #: Whether a row that no key recognises is the row whose place it has taken.
    is_alike: Callable[[Row, Row], bool] = lambda old, new: False


def merge_rows(
    base: Sequence[Row],
    mine: Sequence[Row],
    theirs: Sequence[Row],
    rules: RowMatching[Row],
    merge_row: Callable[[Row | None, Row | None, Row | None], Row | None],
) -> tuple[Row, ...]:
    """The rows with the changes of both sides. Raises Conflict.

    `merge_row` is given the base's row, mine and theirs. None is a row that is not there.
    """
    from_mine, from_theirs = pair_rows(base, mine, rules), pair_rows(base, theirs, rules)
    added_by_both = _pairs_by_key(
        mine, _unpaired(mine, from_mine), theirs, _unpaired(theirs, from_theirs), rules.added_key
    )
    my_origins = {new: ("base", old) for new, old in from_mine.items()}
    their_origins = {new: ("base", old) for new, old in from_theirs.items()}
    their_origins |= {their: ("mine", my) for their, my in added_by_both.items()}
    my_rows = {my_origins.get(number, ("mine", number)): row for number, row in enumerate(mine)}
    their_rows = {their_origins.get(number, ("theirs", number)): row for number, row in enumerate(theirs)}
    my_order = [from_mine[number] for number in sorted(from_mine)]
    their_order = [from_theirs[number] for number in sorted(from_theirs)]
    if my_order == sorted(my_order) and their_order != sorted(their_order):
        order = _interleaved(list(their_rows), list(my_rows))
    else:
        order = _interleaved(list(my_rows), list(their_rows))
    merged = (
        merge_row(base[key[1]] if key[0] == "base" else None, my_rows.get(key), their_rows.get(key))
        for key in order
    )
    return tuple(row for row in merged if row is not None)


def pair_rows(old: Sequence[Row], new: Sequence[Row], rules: RowMatching[Row]) -> dict[int, int]:
    """For the index of each new row that is recognised, its index among the old rows."""
    pairs: dict[int, int] = {}
    for key in rules.keys:
        pairs |= _pairs_by_key(old, _unpaired(old, pairs.values()), new, _unpaired(new, pairs), key)
    free = set(_unpaired(old, pairs.values()))
    expected = 0  # the old row that follows the last one recognised
    for number, row in enumerate(new):
        if number not in pairs and expected in free and rules.is_alike(old[expected], row):
            pairs[number] = expected
            free.remove(expected)
        if number in pairs:
            expected = pairs[number] + 1
    return pairs


def _unpaired(rows: Sequence[Row], taken: Iterable[int]) -> list[int]:
    return sorted(set(range(len(rows))).difference(taken))


def _pairs_by_key(
    old: Sequence[Row],
    old_numbers: list[int],
    new: Sequence[Row],
    new_numbers: list[int],
    key: Callable[[Row], Hashable],
) -> dict[int, int]:
    """Pair the rows that share a key, in their order: for each new index, the old one."""
    waiting: dict[Hashable, deque[int]] = defaultdict(deque)
    for number in old_numbers:
        waiting[key(old[number])].append(number)
    waiting.pop(None, None)
    return {number: found.popleft() for number in new_numbers if (found := waiting.get(key(new[number])))}


def _interleaved(leading: list[_Origin], other: list[_Origin]) -> list[_Origin]:
    """The leading order, with each row that only the other has put before the shared row that follows it there."""
    known, pending = set(leading), list[_Origin]()
    before: dict[_Origin, list[_Origin]] = {}
    for key in other:
        if key in known:
            before[key], pending = pending, []
        else:
            pending.append(key)
    return [one for key in leading for one in (*before.get(key, ()), key)] + pending
