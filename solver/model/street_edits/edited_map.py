"""Apply a scenario's edits to its streets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from solver.model.geometry import point_along
from solver.model.street_edits.edits import BY_HAND, LIMIT_KEYS, NO_LIMIT, Edits, StreetEdit, TurnEdit
from solver.model.street_edits.matching import MatchedEdits, UnmatchedEdit, match_layers, merge_layers
from solver.model.street_edits.matching.turns import Turn, arc_pairs
from solver.model.street_edits.single_edit import all_homes, kg_by_side
from solver.model.streets import Arc, Limits, Street, Streets, TurnBan

_CLOSED_BY_EDIT = "set in the street edits"


class WeighedStreet(NamedTuple):
    """A street with waste set by hand. Each pair is left and right."""

    kg: tuple[float, float]
    estimated_homes: tuple[float, float]  # whose waste comes on top


@dataclass(frozen=True, eq=False)
class EditedMap:
    """The streets with the edits applied, and whatever the edits say that a `Street` cannot hold."""

    #: With the edited directions, closures, limits, speeds, bans and homes. A street that is not collected
    #: has no homes, and a side has some exactly if it has waste. Never apply edits to it again.
    streets: Streets
    source: Streets  # the map as it was read
    #: What holds for each street and turn: the edits by hand, and else the imported ones.
    by_street: Mapping[str, StreetEdit] = field(default_factory=dict)
    by_turn: Mapping[Turn, TurnEdit] = field(default_factory=dict)
    unmatched: tuple[UnmatchedEdit, ...] = ()
    weighed: Mapping[str, WeighedStreet] = field(default_factory=dict)
    allowed_turns: frozenset[tuple[Arc, Arc]] = frozenset()
    homes_left_out: float = 0.0  # the map's homes on the streets that are not collected
    layers: Mapping[str, MatchedEdits] = field(default_factory=dict)  # by `imported_from`, the lowest first

    @property
    def by_hand(self) -> MatchedEdits:
        """The edits made by hand, without what was imported beneath them."""
        return self.layers.get(BY_HAND) or MatchedEdits({}, {}, ())

    @cached_property
    def imported(self) -> MatchedEdits:
        """What would hold if there were no edits by hand."""
        return merge_layers(self.source, (self.layers[name] for name in self.layers if name != BY_HAND))


def edited(streets: Streets, edits: Edits) -> EditedMap:
    """Apply the edits to the map as it was read. The result is cached."""
    return _edited(streets, edits) if edits else EditedMap(streets, streets)


@lru_cache(8)
def _edited(source: Streets, edits: Edits) -> EditedMap:
    layers = match_layers(source, edits)
    found = merge_layers(source, layers.values())
    skipped = {key for key, row in found.streets.items() if row.collect is False}
    if edits.area:
        inside = edits.in_area([point_along(street.points) for street in source.streets])
        skipped |= {street.id for street, within in zip(source.streets, inside, strict=True) if not within}
        skipped -= {key for key, row in found.streets.items() if row.collect}

    streets, weighed = [], {}
    for street in source.streets:
        row = found.streets.get(street.id)
        values = _for_driving(street, row) if row else {}
        if street.id in skipped:
            values |= {"homes_left": 0.0, "homes_right": 0.0}
        elif row:
            (left, right), own = _waste(street, row)
            if (left, right) != (street.homes_left, street.homes_right):
                values |= {"homes_left": left, "homes_right": right, "homes_from": "edits"}
            if own:
                weighed[street.id] = own
        streets.append(replace(street, **values) if values else street)

    pairs = {pair: row.allowed for turn, row in found.turns.items() for pair in arc_pairs(source, turn)}
    allowed = frozenset(pair for pair, is_allowed in pairs.items() if is_allowed)
    bans = [ban for ban in source.turn_bans if ban.arcs[-2:] not in allowed]
    bans += [TurnBan(pair) for pair in pairs if pair not in allowed]
    edited_streets = replace(source, streets=tuple(streets), turn_bans=tuple(bans))
    skipped_homes = math.fsum(source.by_id[key].homes for key in skipped)
    return EditedMap(edited_streets, source, *found, weighed, allowed, skipped_homes, layers)


def _for_driving(street: Street, row: StreetEdit) -> dict[str, Any]:
    values: dict[str, Any] = {}
    if row.direction:
        values |= {"forward": row.direction != "backward", "backward": row.direction != "forward"}
    if row.closed is not None:
        values["closed"] = _CLOSED_BY_EDIT if row.closed else ""
    if row.speed_kmh or (row.drive_min and street.metres):
        values["speed_kmh"] = row.speed_kmh or 0.06 * street.metres / (row.drive_min or 1)
    if row.weight_t or row.width_m or row.height_m:
        given = (getattr(row, key) or mapped for key, mapped in zip(LIMIT_KEYS, street.limits, strict=True))
        values["limits"] = Limits(*(math.inf if limit == NO_LIMIT else limit for limit in given))
    return values


def _waste(street: Street, row: StreetEdit) -> tuple[tuple[float, float], WeighedStreet | None]:
    """The stops on each side, and the weights if any are given."""
    homes, given = all_homes(row, street), kg_by_side(row, street)
    if given == (None, None):
        return homes, None
    sides = []
    for count, kg, covers in zip(homes, given, row.kg_covers or (1, 1), strict=True):
        estimated = count if kg is None else count * (1 - covers)
        weight = round(kg or 0.0, 3)
        sides.append(((count or 1.0) if weight else estimated, weight, estimated))
    stops, weights, estimates = zip(*sides, strict=True)
    return stops, WeighedStreet(weights, estimates)
