"""Check that a truck which empties a container stops beside it, on the container's own street and side."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

from solver.model.plan import Stand
from solver.model.streets import MOTORWAYS, LatLon, Street
from solver.routing.checker.graph import is_forward, opposite
from solver.routing.checker.town import CheckedTown, street_label
from solver.routing.checker.truck import TruckRules

# The distances of "Containers" in docs/model.md.
_AT_A_JUNCTION_M = 2
_CORNER_M = 10
_NO_SIDE_M = 0.75
#: Ways of measuring, and rounding, differ by less than this.
_TOLERANCE_M = 0.1
_METRES_PER_DEGREE = 111_195
_CELL_DEGREES = 0.002


class _Projection(NamedTuple):
    """The point of one piece of a street that is nearest to a place."""

    away_m: float
    share: float  # of the whole street, from its first node
    to_the_right_m: float


class StandChecker:
    """Checks containers' stands against the map, with a grid index of the streets."""

    def __init__(self, town: CheckedTown) -> None:
        self._town = town
        self._faults: dict[Stand, list[str]] = {}

    def is_at_junction(self, container: LatLon, junction: int) -> bool:
        place = self._town.streets.junctions.get(junction)
        return (
            place is not None and math.hypot(*_offset_m(container, place)) <= _AT_A_JUNCTION_M + _TOLERANCE_M
        )

    def check(self, truck: TruckRules, arc: int, stand: Stand) -> Iterator[str]:
        """The faults of a stop for a container. `arc` is the one that the truck is driving."""
        town = self._town
        street = town.arcs.street(arc)
        if stand.street != street.id:
            yield f"stops on {street_label(street)} for a container on street {stand.street}."
            return
        if stand not in self._faults:
            self._faults[stand] = [*self._check_spot(street, stand), *self._check_street(street, stand)]
        yield from self._faults[stand]
        is_across = stand.kerb != "both" and (stand.kerb == town.driving_side) != is_forward(arc)
        if is_across and opposite(arc) in truck.usable:
            yield f"empties a container across {street_label(street)}, which the truck can have on its near side."

    def can_be_collected(self, stand: Stand) -> bool:
        street = self._town.streets.by_id[stand.street]
        in_reach = _distance_m(street, stand.container) < self._town.scenario.container_reach_m - _TOLERANCE_M
        return in_reach and self._is_usable(street)

    def _check_spot(self, street: Street, stand: Stand) -> Iterator[str]:
        projections = _projections(street, stand.container)
        away_m = min(nearest.away_m for nearest in projections)
        if away_m > self._town.scenario.container_reach_m + _TOLERANCE_M:
            yield f"empties a container from {street_label(street)}, {away_m:,.0f} m away."
        closest = [one for one in projections if one.away_m <= away_m + _TOLERANCE_M]
        leeway_m = _TOLERANCE_M + street.metres / 1000
        beside = [one for one in closest if abs(one.share * street.metres - stand.along_m) <= leeway_m]
        stopped_m = math.hypot(*_offset_m(stand.container, stand.at))
        errors_m = (stopped_m - away_m, stand.away_m - away_m, _distance_m(street, stand.at))
        if not beside or not all(abs(error_m) <= _TOLERANCE_M for error_m in errors_m):
            yield f"does not stop at the point of {street_label(street)} that is nearest to the container."
            return
        squarest_m = max((nearest.to_the_right_m for nearest in beside), key=abs)
        sides = {"both"} if abs(squarest_m) < _NO_SIDE_M + _TOLERANCE_M else set()
        if abs(squarest_m) > _NO_SIDE_M - _TOLERANCE_M:
            sides.add("right" if squarest_m > 0 else "left")
        if stand.kerb not in sides:
            yield f"gives the wrong kerb for a container on {street_label(street)}."

    def _check_street(self, street: Street, stand: Stand) -> Iterator[str]:
        own_m = _distance_m(street, stand.container)
        if street.kind in MOTORWAYS:
            yield f"stops on a motorway, {street_label(street)}."
        for other in self._streets_around(stand.container, min(own_m, self._town.scenario.container_reach_m)):
            nearer_m = own_m - _distance_m(other, stand.container) - _TOLERANCE_M
            if nearer_m > _CORNER_M or (nearer_m > 0 and not other.roundabout and self._is_usable(other)):
                yield f"empties a container from {street_label(street)}, though it stands on {street_label(other)}."
                return

    def _is_usable(self, street: Street) -> bool:
        arcs = [self._town.arcs.find(street.id, forward) for forward in (True, False)]
        return any(arc in truck.usable for truck in self._town.trucks.values() for arc in arcs)

    def _streets_around(self, place: LatLon, metres: float) -> list[Street]:
        north = metres / _METRES_PER_DEGREE
        east = north / max(math.cos(math.radians(place[0])), 0.01)
        cells = _cells((place[0] - north, place[1] - east), (place[0] + north, place[1] + east))
        ids = {street for cell in cells for street in self._by_cell.get(cell, ())}
        return [self._town.streets.by_id[street] for street in sorted(ids)]

    @cached_property
    def _by_cell(self) -> dict[tuple[int, int], set[str]]:
        """The streets that may pass through each cell of a grid, but for motorways."""
        found = defaultdict(set)
        for street in self._town.streets.streets:
            for one, other in () if street.kind in MOTORWAYS else pairwise(street.points):
                for cell in _cells(one, other):
                    found[cell].add(street.id)
        return found


def _cells(one: LatLon, other: LatLon) -> Iterator[tuple[int, int]]:
    """The grid cells of the box with these opposite corners."""
    east = (other[1] - one[1] + 180) % 360 - 180
    rows, columns = (
        range(math.floor(min(ends) / _CELL_DEGREES), math.floor(max(ends) / _CELL_DEGREES) + 1)
        for ends in ((one[0], other[0]), (one[1], one[1] + east))
    )
    return ((row, column % round(360 / _CELL_DEGREES)) for row, column in product(rows, columns))


def _offset_m(origin: LatLon, place: LatLon) -> tuple[float, float]:
    """Metres east and north of `origin`."""
    east = ((place[1] - origin[1] + 180) % 360 - 180) * math.cos(math.radians(origin[0]))
    return _METRES_PER_DEGREE * east, _METRES_PER_DEGREE * (place[0] - origin[0])


def _distance_m(street: Street, place: LatLon) -> float:
    return min(nearest.away_m for nearest in _projections(street, place))


def _projections(street: Street, place: LatLon) -> list[_Projection]:
    corners = [_offset_m(place, point) for point in street.points]
    whole_m, passed_m, projections = sum(map(math.dist, corners, corners[1:])), 0.0, []
    for (x, y), (next_x, next_y) in pairwise(corners):
        if length := math.hypot(next_x - x, next_y - y):
            east, north = (next_x - x) / length, (next_y - y) / length
            ahead = min(max(-x * east - y * north, 0), length)
            away_m = math.hypot(x + ahead * east, y + ahead * north)
            projections.append(_Projection(away_m, (passed_m + ahead) / whole_m, y * east - x * north))
            passed_m += length
    return projections or [_Projection(math.hypot(*corners[0]), 0, 0)]
