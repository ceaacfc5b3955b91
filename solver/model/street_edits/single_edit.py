"""Make one street's edit, update it with newer values, and share its amounts between the two sides."""

from collections.abc import Mapping
from typing import Any

from solver.model.errors import InputError
from solver.model.geometry import rounded_points
from solver.model.street_edits.edits import HOMES_KEYS, KG_KEYS, StreetEdit
from solver.model.streets import Street, Streets

#: An amount on the left and on the right; None where the edit gives none.
_BySide = tuple[float | None, float | None]


def street_with_id(streets: Streets, key: str) -> Street:
    """The street that an edit is to be made on. Raises InputError if the map has none with that id."""
    if key not in streets.by_id:
        raise InputError(f'No street on this map has the id "{key:.60}".')
    return streets.by_id[key]


def anchor_of(street: Street) -> dict[str, Any]:
    """The fields of a `StreetAnchor`, by which the street can be found again on a newer map."""
    ends, line = (street.nodes[0], street.nodes[-1]), rounded_points(street.points)
    return {"street": street.id, "name": street.name, "way": street.way, "ends": ends, "line": line}


def anchored_edit(street: Street, changes: Mapping[str, Any]) -> StreetEdit:
    """A new edit of the street, with those of the changes that are not None."""
    given = {key: value for key, value in changes.items() if value is not None}
    return StreetEdit.from_dict(given | anchor_of(street))


def merged_edit(old: StreetEdit | None, street: Street, changes: Mapping[str, Any]) -> StreetEdit:
    """The old edit with the changes. A new value replaces any that says the same another way. None clears one."""
    if old is None:
        return anchored_edit(street, changes)
    values, given = old.changes, {key for key, value in changes.items() if value is not None}
    for (whole, *sides), amounts in ((KG_KEYS, kg_by_side), (HOMES_KEYS, homes_by_side)):
        if whole in given:
            values |= dict.fromkeys(sides)
        elif whole in values and whole not in changes and given.intersection(sides):
            values |= {whole: None, **dict(zip(sides, amounts(old, street), strict=True))}
    if old.kg_covers:
        covers = tuple(
            1.0 if "kg" in given or side in changes else share
            for side, share in zip(KG_KEYS[1:], old.kg_covers, strict=True)
        )
        values["kg_covers"] = None if covers == (1, 1) else covers
    if given & {"drive_min", "speed_kmh"}:
        values |= {"drive_min": None, "speed_kmh": None}
    return anchored_edit(street, {**values, **changes})


def homes_by_side(row: StreetEdit, street: Street) -> _BySide:
    """The homes that the edit gives. A figure for the whole street is shared as the map's homes are."""
    if row.homes is None:
        return row.homes_left, row.homes_right
    return _split_by_side(row.homes, street.homes_left, street.homes_right)


def all_homes(row: StreetEdit, street: Street) -> tuple[float, float]:
    """The homes on the left and on the right: the edit's where it gives any, and else the map's."""
    left, right = homes_by_side(row, street)
    return street.homes_left if left is None else left, street.homes_right if right is None else right


def kg_by_side(row: StreetEdit, street: Street) -> _BySide:
    return (row.kg_left, row.kg_right) if row.kg is None else _split_by_side(row.kg, *all_homes(row, street))


def _split_by_side(amount: float, left: float, right: float) -> tuple[float, float]:
    """Share an amount in proportion to the homes on each side, or equally if there are none."""
    if left and not right:
        return amount, 0.0
    on_the_left = min(round(amount * (left / (left + right) if right else 0.5), 3), amount)
    return on_the_left, round(amount - on_the_left, 9)
