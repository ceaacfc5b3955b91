"""One street's edit: made, and merged with newer values."""

from collections.abc import Mapping
from typing import Any

from solver.model.geometry import rounded_points
from solver.model.street_edits.edits import HOMES_KEYS, KG_KEYS, StreetEdit
from solver.model.streets import Street

Pair = tuple[float | None, float | None]


def anchored_edit(street: Street, changes: Mapping[str, Any]) -> StreetEdit:
    anchor = {
        "street": street.id,
        "name": street.name,
        "way": street.way,
        "ends": (street.nodes[0], street.nodes[-1]),
        "line": rounded_points(street.points),
    }
    return StreetEdit.from_dict({key: value for key, value in changes.items() if value is not None} | anchor)


def merged_edit(old: StreetEdit | None, street: Street, changes: Mapping[str, Any]) -> StreetEdit:
    """A new value replaces any that says the same thing another way. None clears one."""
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


def homes_by_side(row: StreetEdit, street: Street) -> Pair:
    """The homes that the edit gives. A figure for the whole street is shared as the map's homes are."""
    if row.homes is None:
        return row.homes_left, row.homes_right
    return split_by_side(row.homes, street.homes_left, street.homes_right)


def all_homes(row: StreetEdit, street: Street) -> tuple[float, float]:
    left, right = homes_by_side(row, street)
    return street.homes_left if left is None else left, street.homes_right if right is None else right


def kg_by_side(row: StreetEdit, street: Street) -> Pair:
    return (row.kg_left, row.kg_right) if row.kg is None else split_by_side(row.kg, *all_homes(row, street))


def split_by_side(amount: float, left: float, right: float) -> tuple[float, float]:
    first = (
        round(amount * (left / (left + right) if left + right else 0.5), 3) if right or not left else amount
    )
    first = min(first, amount)
    return first, round(amount - first, 9)
