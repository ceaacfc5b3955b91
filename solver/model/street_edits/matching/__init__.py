"""Finds the streets and turns that edits were made on, also on a map that has changed since."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from solver.model.geometry import metres_between
from solver.model.street_edits.edits import BY_HAND, Edits, StreetAnchor, StreetEdit, TurnEdit
from solver.model.street_edits.matching.overlap import Overlap, OverlapFinder
from solver.model.street_edits.matching.splits_and_merges import combine_edits, split_edit
from solver.model.street_edits.matching.turns import Turn, TurnFinder, turn_edit
from solver.model.street_edits.single_edit import merged_edit
from solver.model.streets import Street, Streets

#: A junction that keeps its number may have been redrawn this far away.
_MOVED_M = 30
_GONE = "Its street is not on this map."
_MERGED = "Its street is now part of a longer one, for the rest of which it may not hold."
_OVERRULED = "Its street has been edited again since the map changed."


class UnmatchedEdit(NamedTuple):
    edit: StreetEdit | TurnEdit
    reason: str

    @property
    def where(self) -> str:
        edit = self.edit
        if isinstance(edit, StreetEdit):
            return edit.name or f"street {edit.street}"
        return f"the turn from {edit.from_name or edit.from_street} into {edit.to_name or edit.to_street}"


class MatchedEdits(NamedTuple):
    """The edits as they would be written for this map, and those that cannot be."""

    streets: dict[str, StreetEdit]
    turns: dict[Turn, TurnEdit]
    unmatched: tuple[UnmatchedEdit, ...]
    moved: int  # street edits that were found by their shape or their ends


def match_layers(streets: Streets, edits: Edits) -> dict[str, MatchedEdits]:
    """By the file that they were imported from, and those made by hand last: each lies over the ones before."""
    rows: tuple[StreetEdit | TurnEdit, ...] = (*edits.streets, *edits.turns)
    files = dict.fromkeys(row.imported_from for row in rows if row.imported_from)
    return {
        origin: _match(
            streets,
            (row for row in edits.streets if row.imported_from == origin),
            (row for row in edits.turns if row.imported_from == origin),
        )
        for origin in (*files, BY_HAND)
    }


def merge_layers(streets: Streets, layers: Iterable[MatchedEdits]) -> MatchedEdits:
    """What the layers come to, where each takes the place of what those before it say of the same thing."""
    found: dict[str, StreetEdit] = {}
    turns: dict[Turn, TurnEdit] = {}
    unmatched: list[UnmatchedEdit] = []
    moved = 0
    for layer in layers:
        for key, row in layer.streets.items():
            found[key] = merged_edit(found[key], streets.by_id[key], row.changes) if key in found else row
        turns |= layer.turns
        unmatched += layer.unmatched
        moved += layer.moved
    return MatchedEdits(found, turns, tuple(unmatched), moved)


def _match(
    streets: Streets, street_edits: Iterable[StreetEdit], turn_edits: Iterable[TurnEdit]
) -> MatchedEdits:
    found: dict[str, StreetEdit] = {}
    strays, unmatched = [], []
    for row in street_edits:
        street = streets.by_id.get(row.street)
        if street and is_unchanged(row, street):
            found[street.id] = (
                merged_edit(found[street.id], street, row.changes) if street.id in found else row
            )
        else:
            strays.append(row)

    parts: dict[str, list[tuple[StreetEdit, Overlap, StreetEdit]]] = defaultdict(list)
    overlaps, moved = OverlapFinder(streets), 0
    for row in strays:
        pieces = overlaps.of(row)
        if not pieces or any(piece.street.id in found for piece in pieces):
            unmatched.append(UnmatchedEdit(row, _OVERRULED if pieces else _GONE))
            continue
        moved += 1
        for piece, part in zip(pieces, split_edit(row, pieces), strict=True):
            parts[piece.street.id].append((row, piece, part))

    refused: dict[StreetEdit, set[str]] = defaultdict(set)
    for key, own in parts.items():
        whole, left_out = combine_edits(streets.by_id[key], [(piece.covers, part) for _, piece, part in own])
        if whole.changes:
            found[key] = whole
        for row, _, part in own:
            refused[row] |= left_out & part.changes.keys()
    for row, keys in refused.items():
        if keys:
            rest = row.replace(**dict.fromkeys(row.changes.keys() - keys))
            unmatched.append(UnmatchedEdit(rest, _MERGED))

    turns: dict[Turn, TurnEdit] = {}
    finder = TurnFinder(streets)
    for edit in turn_edits:
        if turn := finder.find(edit):
            turns[turn] = turn_edit(streets, turn, edit.allowed)
        else:
            unmatched.append(UnmatchedEdit(edit, "Its junction, or one of its streets, is not on this map."))
    return MatchedEdits(found, turns, tuple(unmatched), moved)


def is_unchanged(row: StreetAnchor, street: Street) -> bool:
    """An id alone proves little: half of a split street keeps it, and a file may be numbered afresh."""
    if row.way not in (None, street.way) or row.ends not in (None, (street.nodes[0], street.nodes[-1])):
        return False
    return not row.line or all(
        metres_between(row.line[end], street.points[end]) <= _MOVED_M for end in (0, -1)
    )
