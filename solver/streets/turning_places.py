"""Find where a truck has room to turn round: the map's turning places, corrected by the user's marks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

import shapely

from solver.model.geometry import Plane, metres_between
from solver.model.street_edits.edits import Edits, TurningMark
from solver.model.streets import LatLon, MappedTurningPlace, Street, Streets
from solver.streets.lookup.by_position import street_finder

TurningPlace = MappedTurningPlace | Literal["marked"]
TURNING_PLACE_NAMES: Mapping[TurningPlace, str] = {
    "turning_circle": "turning circle",
    "turning_loop": "turning loop",
    "mini_roundabout": "mini-roundabout",
    "marked": "turning place",
}
#: A mark this near to a junction or a mapped turning place of its street means that place.
_SAME_PLACE_M = 15
#: How far a mark's street may have been redrawn.
_SAME_NAME_REACH_M = 15
#: How near a street must be to take over the mark of a street with another name.
_OTHER_NAME_REACH_M = 4


class TurningSpot(NamedTuple):
    """A place where a truck might turn: a junction, or a point along a street."""

    at: LatLon
    junction: int | None = None
    street: str | None = None  # None at a junction
    metres: float = 0.0  # from the street's first node


@dataclass(frozen=True, eq=False)
class TurningPlaces:
    """A town's turning places: those on the map, and those that the user has marked as usable or too small."""

    mapped: Mapping[TurningSpot, MappedTurningPlace]
    marks: Mapping[TurningSpot, TurningMark]
    unmatched: tuple[TurningMark, ...]  # that fit no place on this map

    @cached_property
    def usable(self) -> Mapping[TurningSpot, TurningPlace]:
        places: dict[TurningSpot, TurningPlace] = dict.fromkeys(self.marks, "marked")
        places.update(self.mapped)
        return {spot: kind for spot, kind in places.items() if spot not in self.too_small}

    @cached_property
    def too_small(self) -> frozenset[TurningSpot]:
        return frozenset(spot for spot, mark in self.marks.items() if not mark.can_turn)


@lru_cache(8)
def turning_places(streets: Streets, edits: Edits) -> TurningPlaces:
    """Match the user's marks to the map. `streets` is the map as it was read, without edits."""
    marks, unmatched = {}, []
    for mark in edits.turning_places:
        if spot := spot_of_mark(streets, mark):
            marks[spot] = mark
        else:
            unmatched.append(mark)
    return TurningPlaces(_mapped(streets), marks, tuple(unmatched))


def mark_turning_places(edits: Edits, streets: Streets, changes: Mapping[TurningSpot, bool | None]) -> Edits:
    """The edits with these marks: True if a truck can turn there, False if not, and None to leave it to the map."""
    marks = [mark for mark in edits.turning_places if spot_of_mark(streets, mark) not in changes]
    for spot, can_turn in changes.items():
        if can_turn is not None:
            lat, lon = (round(degrees, 7) for degrees in spot.at)
            marks.append(TurningMark(lat=lat, lon=lon, can_turn=can_turn, name=name_at(streets, spot)))
    return edits.replace(turning_places=marks)


def spot_of_mark(streets: Streets, mark: TurningMark) -> TurningSpot | None:
    """The place on this map that a mark means. None if its street is gone."""
    point = mark.lat, mark.lon
    spot = spot_at(streets, point, _SAME_NAME_REACH_M)
    if spot and mark.name and mark.name not in (street.name for street in _streets_at(streets, spot)):
        return spot_at(streets, point, _OTHER_NAME_REACH_M)
    return spot


def spot_at(
    streets: Streets, point: LatLon, reach_m: float, snap_m: float = 0, others: Iterable[TurningSpot] = ()
) -> TurningSpot | None:
    """The place that a point means, on the nearest street within reach.

    That is the street's end, a mapped turning place or one of `others`, if one is near or within `snap_m`.
    """
    key = street_finder(streets).street_at(point, reach_m) if streets.streets else None
    if key is None:
        return None
    street = streets.by_id[key]
    ends = [junction_spot(streets, street.nodes[end]) for end in (0, -1)]
    known = [*ends, *_mapped_along(streets, street), *(spot for spot in others if spot.street == key)]
    nearest = min(known, key=lambda spot: metres_between(point, spot.at))
    plane = Plane(street.points[0])
    line = shapely.LineString(plane.to_xy(street.points))
    # To the metre, so that a mark which is stored and read again is the same spot.
    metres = round(line.project(plane.point(point)))
    (at,) = plane.to_ring(line.interpolate(metres).coords)
    if metres_between(point, nearest.at) <= snap_m or metres_between(at, nearest.at) <= _SAME_PLACE_M:
        return nearest
    return TurningSpot(at, street=key, metres=metres)


def junction_spot(streets: Streets, junction: int) -> TurningSpot:
    return TurningSpot(streets.junctions[junction], junction)


def name_at(streets: Streets, spot: TurningSpot) -> str:
    """The name of a street there; empty if none has one."""
    return next((street.name for street in _streets_at(streets, spot) if street.name), "")


def _streets_at(streets: Streets, spot: TurningSpot) -> list[Street]:
    if spot.junction is not None:
        return [streets.by_id[arc.street] for arc in streets.leaving[spot.junction]]
    return [streets.by_id[spot.street or ""]]


@lru_cache(4)
def _mapped(streets: Streets) -> dict[TurningSpot, MappedTurningPlace]:
    by_node = streets.turning_places or {}
    places = {junction_spot(streets, node): by_node[node] for node in by_node if node in streets.junctions}
    for street in streets.streets if by_node else ():
        places |= _mapped_along(streets, street)
    return places


def _mapped_along(streets: Streets, street: Street) -> dict[TurningSpot, MappedTurningPlace]:
    """The mapped turning places between a street's ends."""
    by_node = streets.turning_places or {}
    if not any(node in by_node for node in street.nodes[1:-1]):
        return {}
    distances = accumulate(metres_between(*pair) for pair in pairwise(street.points))
    return {
        TurningSpot(point, street=street.id, metres=metres): by_node[node]
        for node, point, metres in zip(street.nodes[1:-1], street.points[1:], distances, strict=False)
        if node in by_node
    }
