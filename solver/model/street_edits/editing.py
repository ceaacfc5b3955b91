"""Set and remove the edits of streets and turns, many at once. Each function returns new edits.

Edits made by hand override those that were imported from a file, so clearing one brings back the imported value.
"""

from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from solver.model.errors import InputError
from solver.model.street_edits.edited_map import EditedMap, edited
from solver.model.street_edits.edits import (
    ANCHOR_KEYS,
    BY_HAND,
    Edits,
    StreetEdit,
    TurnEdit,
    with_related_keys,
)
from solver.model.street_edits.matching.turns import Turn, arc_pairs, turn_edit
from solver.model.street_edits.single_edit import anchored_edit, merged_edit, street_with_id
from solver.model.streets import MOTORWAYS, Street, Streets

#: As the changes for a street, this takes back every edit by hand.
AS_ON_THE_MAP: Mapping[str, None] = dict.fromkeys(StreetEdit.model_fields.keys() - ANCHOR_KEYS)

_Edit = TypeVar("_Edit", StreetEdit, TurnEdit)


def edit_streets(
    edits: Edits, streets: Streets, changes: Mapping[str, Mapping[str, Any]], imported_from: str = BY_HAND
) -> Edits:
    """Set keys of StreetEdit, given by street id. A key left out stays as it is, and None clears it.

    Changes by hand leave what was imported beneath them. Those `imported_from` a file take the place of whatever
    was set for the same keys, by hand or by another file.
    """
    now = edited(streets, edits)
    layers = {origin: dict(layer.streets) for origin, layer in now.layers.items()}
    own = layers.setdefault(imported_from, {})
    for key, values in changes.items():
        street = street_with_id(streets, key)
        try:
            if imported_from == BY_HAND:
                own[key] = merged_edit(own.get(key), street, values)
            else:
                outcome = merged_edit(now.by_street.get(key), street, values).changes
                taken = {name: outcome.get(name) for name in with_related_keys(values)}
                for rows in layers.values():
                    _set(rows, street, taken if rows is own else dict.fromkeys(taken))
        except InputError as error:
            raise InputError(f"{street.name or 'Street'} ({key}): {error}") from None
    return edits.replace(streets=[*_rows(layers), *_unmatched(now, StreetEdit)])


def edit_turns(
    edits: Edits, streets: Streets, changes: Mapping[Turn, bool | None], imported_from: str = BY_HAND
) -> Edits:
    """Allow a turn with True, ban it with False, or clear its rule with None. `imported_from` is as for streets."""
    now = edited(streets, edits)
    layers = {origin: dict(layer.turns) for origin, layer in now.layers.items()}
    own = layers.setdefault(imported_from, {})
    for turn, allowed in changes.items():
        if not arc_pairs(streets, turn):
            raise InputError(
                f'The streets "{turn.from_street:.60}" and "{turn.to_street:.60}" '
                f"do not meet at junction {turn.junction}."
            )
        if allowed and turn.from_street == turn.to_street and streets.by_id[turn.to_street].kind in MOTORWAYS:
            raise InputError(f"A U-turn on a motorway cannot be allowed (junction {turn.junction}).")
        for rows in layers.values():
            if imported_from != BY_HAND or (rows is own and allowed is None):
                rows.pop(turn, None)
        if allowed is not None:
            own[turn] = turn_edit(streets, turn, allowed)
    return edits.replace(turns=[*_rows(layers), *_unmatched(now, TurnEdit)])


def without_imported(edits: Edits, streets: Streets, chosen: Collection[str]) -> Edits:
    """The edits without what was imported for the streets with these ids. Their edits by hand stay."""
    now = edited(streets, edits)
    layers = {
        origin: {key: row for key, row in layer.streets.items() if origin == BY_HAND or key not in chosen}
        for origin, layer in now.layers.items()
    }
    return edits.replace(streets=[*_rows(layers), *_unmatched(now, StreetEdit)])


def without_unmatched(edits: Edits, streets: Streets, dropped: Collection[StreetEdit | TurnEdit]) -> Edits:
    """The edits without some of those that match nothing on this map."""
    now, gone = edited(streets, edits), set(dropped)
    street_rows = _rows({origin: layer.streets for origin, layer in now.layers.items()})
    turn_rows = _rows({origin: layer.turns for origin, layer in now.layers.items()})
    street_rows += [row for row in _unmatched(now, StreetEdit) if row not in gone]
    turn_rows += [row for row in _unmatched(now, TurnEdit) if row not in gone]
    return edits.replace(streets=street_rows, turns=turn_rows)


def _set(rows: dict[str, StreetEdit], street: Street, values: Mapping[str, Any]) -> None:
    old = rows[street.id].changes if street.id in rows else {}
    if any(old.get(key) != value for key, value in values.items()):
        rows[street.id] = anchored_edit(street, {**old, **values})


def _rows(layers: Mapping[str, Mapping[Any, _Edit]]) -> list[_Edit]:
    """The edits that change something, each marked with where it came from."""
    return [
        row if row.imported_from == origin else row.model_copy(update={"imported_from": origin})
        for origin, rows in layers.items()
        for row in rows.values()
        if isinstance(row, TurnEdit) or row.changes
    ]


def _unmatched(now: EditedMap, kind: type[_Edit]) -> list[_Edit]:
    return [item.edit for item in now.unmatched if isinstance(item.edit, kind)]
