"""Find the streets and turns that edits were made on, also on a map that has changed since."""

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
    """An edit that cannot be applied to this map, and why."""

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


def match_layers(streets: Streets, edits: Edits) -> dict[str, MatchedEdits]:
    """Match each imported file's edits as one layer, and those made by hand as the last. Later layers win."""
    rows: tuple[StreetEdit | TurnEdit, ...] = (*edits.streets, *edits.turns)
    files = dict.fromkeys(row.imported_from for row in rows if row.imported_from)
    by_origin = {}
    for origin in (*files, BY_HAND):
        street_rows = (row for row in edits.streets if row.imported_from == origin)
        turn_rows = (row for row in edits.turns if row.imported_from == origin)
        by_origin[origin] = _match(streets, street_rows, turn_rows)
    return by_origin


def merge_layers(streets: Streets, layers: Iterable[MatchedEdits]) -> MatchedEdits:
    """The layers as one. Where several set the same value, the last one counts."""
    found: dict[str, StreetEdit] = {}
    turns: dict[Turn, TurnEdit] = {}
    unmatched: list[UnmatchedEdit] = []
    for layer in layers:
        for key, row in layer.streets.items():
            found[key] = merged_edit(found[key], streets.by_id[key], row.changes) if key in found else row
        turns |= layer.turns
        unmatched += layer.unmatched
    return MatchedEdits(found, turns, tuple(unmatched))


def _match(
    streets: Streets, street_edits: Iterable[StreetEdit], turn_edits: Iterable[TurnEdit]
) -> MatchedEdits:
    found: dict[str, StreetEdit] = {}
    displaced, unmatched = [], []
    for row in street_edits:
        if street := unchanged_street(streets, row):
            earlier = found.get(street.id)
            found[street.id] = merged_edit(earlier, street, row.changes) if earlier else row
        else:
            displaced.append(row)

    parts: dict[str, list[tuple[StreetEdit, Overlap, StreetEdit]]] = defaultdict(list)
    overlaps = OverlapFinder(streets)
    for row in displaced:
        pieces = overlaps.find(row)
        if not pieces or any(piece.street.id in found for piece in pieces):
            unmatched.append(UnmatchedEdit(row, _OVERRULED if pieces else _GONE))
            continue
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
    return MatchedEdits(found, turns, tuple(unmatched))


def unchanged_street(streets: Streets, row: StreetAnchor) -> Street | None:
    """The street with the row's id, if it is still the one that was edited.

    An id alone proves little: half of a split street keeps it, and a file may be numbered afresh.
    """
    street = streets.by_id.get(row.street)
    if not street or row.way not in (None, street.way):
        return None
    if row.ends not in (None, (street.nodes[0], street.nodes[-1])):
        return None
    has_moved = row.line and any(
        metres_between(row.line[end], street.points[end]) > _MOVED_M for end in (0, -1)
    )
    return None if has_moved else street
