"""Setting, merging and removing edits, for many streets at once. Each function returns new edits."""

from collections.abc import Collection, Mapping
from typing import Any

from solver.model.edited import edited
from solver.model.edits import ANCHOR_KEYS, Edits, StreetEdit, TurnEdit
from solver.model.errors import InputError
from solver.model.matching.rows import merged
from solver.model.matching.turns import Turn, arc_pairs, turn_edit
from solver.model.streets import MOTORWAYS, Streets

#: As the changes for a street, this takes it back to the map.
AS_ON_THE_MAP: Mapping[str, None] = dict.fromkeys(StreetEdit.model_fields.keys() - ANCHOR_KEYS)


def edit_streets(edits: Edits, streets: Streets, changes: Mapping[str, Mapping[str, Any]]) -> Edits:
    """`changes` gives keys of StreetEdit by street id. A key left out stays as it is, and None clears it."""
    now = edited(streets, edits)
    rows = dict(now.by_street)
    for key, values in changes.items():
        street = streets.by_id.get(key)
        if street is None:
            raise InputError(f'No street on this map has the id "{key:.60}".')
        try:
            rows[key] = merged(rows.get(key), street, values)
        except InputError as error:
            raise InputError(f"{street.name or 'Street'} ({key}): {error}") from None
        if not rows[key].changes:
            del rows[key]
    kept = [item.edit for item in now.unmatched if isinstance(item.edit, StreetEdit)]
    return edits.replace(streets=[*rows.values(), *kept])


def edit_turns(edits: Edits, streets: Streets, changes: Mapping[Turn, bool | None]) -> Edits:
    """True allows a turn, False bans it, and None leaves it to the map."""
    now = edited(streets, edits)
    rows = dict(now.by_turn)
    for turn, allowed in changes.items():
        if not arc_pairs(streets, turn):
            raise InputError(
                f'The streets "{turn.from_street:.60}" and "{turn.to_street:.60}" '
                f"do not meet at junction {turn.junction}."
            )
        if allowed and turn.from_street == turn.to_street and streets.by_id[turn.to_street].kind in MOTORWAYS:
            raise InputError(f"A U-turn on a motorway cannot be allowed (junction {turn.junction}).")
        if allowed is None:
            rows.pop(turn, None)
        else:
            rows[turn] = turn_edit(streets, turn, allowed)
    kept = [item.edit for item in now.unmatched if isinstance(item.edit, TurnEdit)]
    return edits.replace(turns=[*rows.values(), *kept])


def without_unmatched(edits: Edits, streets: Streets, dropped: Collection[StreetEdit | TurnEdit]) -> Edits:
    """Less some of the edits that match nothing on this map."""
    now, gone = edited(streets, edits), set(dropped)
    kept = [item.edit for item in now.unmatched if item.edit not in gone]
    return edits.replace(
        streets=[*now.by_street.values(), *(row for row in kept if isinstance(row, StreetEdit))],
        turns=[*now.by_turn.values(), *(row for row in kept if isinstance(row, TurnEdit))],
    )
