"""Share an edit among the pieces of a split street, and combine the edits of streets that were merged."""

from collections.abc import Sequence
from typing import Any

from solver.model.street_edits.edits import HOMES_KEYS, KG_KEYS, LIMIT_KEYS, NO_LIMIT, StreetEdit
from solver.model.street_edits.matching.overlap import Overlap
from solver.model.street_edits.single_edit import anchored_edit, homes_by_side, kg_by_side
from solver.model.streets import Street

#: Edits that cover this much of a street hold for all of it.
_WHOLE = 0.85
#: In sharing a collecting time, a metre of street weighs as much as this many homes.
_HOMES_PER_METRE = 0.02
_MIRRORED = {"kg_left": "kg_right", "homes_left": "homes_right", "forward": "backward"}
_MIRRORED |= {after: before for before, after in _MIRRORED.items()}

#: The share of a street that an edit covers, and the edit.
_Part = tuple[float, StreetEdit]


def split_edit(row: StreetEdit, pieces: Sequence[Overlap]) -> list[StreetEdit]:
    """An edit for each piece. Waste and collecting time follow the map's homes, if any; the rest follows length."""
    metres = [piece.metres for piece in pieces]
    left, right = zip(*(piece.homes for piece in pieces), strict=True)
    both = [sum(piece.homes) for piece in pieces]
    weights: dict[str, Sequence[float]] = {
        "collect_min": [homes + _HOMES_PER_METRE * m for homes, m in zip(both, metres, strict=True)],
        "drive_min": metres,
    }
    for keys in (KG_KEYS, HOMES_KEYS):
        weights |= zip(keys, (both, left, right), strict=True)

    parts = []
    for number, piece in enumerate(pieces):
        values = row.changes
        for key in weights.keys() & values.keys():
            by = weights[key] if any(weights[key]) else metres
            values[key] *= by[number] / sum(by) if any(by) else 1 / len(by)
        if piece.reversed:
            values = {_MIRRORED.get(key, key): value for key, value in values.items()}
            values["direction"] = _MIRRORED.get(row.direction or "", row.direction)
            values["kg_covers"] = row.kg_covers and row.kg_covers[::-1]
        parts.append(anchored_edit(piece.street, values))
    return parts


def combine_edits(street: Street, parts: Sequence[_Part]) -> tuple[StreetEdit, set[str]]:
    """One edit for the street, and the keys that could not be applied to it."""
    if len(parts) == 1 and parts[0][0] >= _WHOLE:
        return parts[0][1], set()
    values, refused = _amounts(street, parts), set()
    for key in {key for _, part in parts for key in part.changes} - values.keys():
        given = [(share, getattr(part, key)) for share, part in parts if getattr(part, key) is not None]
        options = {value for _, value in given}
        if len(options) == 1 and sum(share for share, _ in given) >= _WHOLE:
            values[key] = options.pop()
        elif (strictest := _strictest(street, key, options)) is not None:
            values[key] = strictest
        elif not (key == "collect" and False in options):
            refused.add(key)
    if values.get("collect") is None:
        values |= _amounts(street, [(share, _without_homes_if_skipped(part)) for share, part in parts])
    return anchored_edit(street, values), refused


def _without_homes_if_skipped(part: StreetEdit) -> StreetEdit:
    """A stretch that is not collected counts as one with no homes."""
    if part.collect is not False:
        return part
    return part.replace(**{**dict.fromkeys((*KG_KEYS, *HOMES_KEYS, "collect_min")), "homes": 0})


def _amounts(street: Street, parts: Sequence[_Part]) -> dict[str, Any]:
    """The merged street's amounts. They add up, and a stretch that no edit covers keeps its share of the map's."""
    values: dict[str, Any] = dict.fromkeys((*KG_KEYS, *HOMES_KEYS, "kg_covers", "speed_kmh"))
    covers = []
    for side, mapped in enumerate((street.homes_left, street.homes_right)):
        counted = [(share, homes_by_side(part, street)[side]) for share, part in parts]
        homes, rest = _sum_given(counted)
        if homes is not None:
            values[HOMES_KEYS[1 + side]] = homes + rest * mapped
        weighed = [(share, kg_by_side(part, street)[side]) for share, part in parts]
        values[KG_KEYS[1 + side]], unweighed = _sum_given(weighed)
        # Of the side's homes, those whose waste is still an estimate.
        estimated = unweighed * mapped + sum(
            count - share * mapped
            for (share, count), (_, kg) in zip(counted, weighed, strict=True)
            if kg is None and count is not None and unweighed
        )
        total = mapped if homes is None else values[HOMES_KEYS[1 + side]]
        covers.append(min(max(1 - estimated / total, 0), 1) if total and unweighed < 1 else 1.0)
    values["kg_covers"] = None if min(covers) == 1 else tuple(covers)

    minutes_at_1_kmh = 0.06 * street.metres
    drive_minutes = [
        (share, part.drive_min or (part.speed_kmh and share * minutes_at_1_kmh / part.speed_kmh))
        for share, part in parts
    ]
    driving, rest = _sum_given(drive_minutes)
    values["drive_min"] = driving and driving + rest * minutes_at_1_kmh / street.speed_kmh
    collecting, rest = _sum_given([(share, part.collect_min) for share, part in parts])
    values["collect_min"] = collecting and min(collecting / (1 - rest), 1440)
    return values


def _sum_given(amounts: Sequence[tuple[float, float | None]]) -> tuple[float | None, float]:
    """The sum of the amounts that are given, and the share of the street for which none is."""
    given = [(share, amount) for share, amount in amounts if amount is not None]
    covered = sum(share for share, _ in given)
    return sum(amount for _, amount in given) if given else None, 0 if covered >= _WHOLE else 1 - covered


def _strictest(street: Street, key: str, options: set[Any]) -> Any:
    """The strictest option, if the key can keep a truck out: that holds for the whole street. None for other keys."""
    if key == "closed":
        return True if True in options else None
    if key in LIMIT_KEYS and (numbers := options - {NO_LIMIT}):
        return min(*numbers, getattr(street.limits, key))
    if key == "direction" and len(one_way := options - {"both"}) == 1:
        return one_way.pop()
    if key == "driven_by":
        return tuple(name for name in min(options) if all(name in names for names in options))
    return None
