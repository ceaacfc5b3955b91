"""Find roundabouts by their shape, in streets that do not mark them."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from solver.model.geometry import bearing, metres_between, signed_area, turn_degrees
from solver.model.streets import LatLon, Side, Street, Streets
from solver.streets.osm.network import SERVICE_ROADS
from solver.streets.osm.roads import ROUNDABOUT_KMH

#: The longest way round that is looked for.
_MOST_METRES = 900
#: The most paths that are tried from one street.
_MOST_PATHS = 300
#: A ring has no sharper corner than this. A one-way block has corners of 90 degrees.
_SHARPEST_DEGREES = 75
#: A ring's area as a share of that of a circle of its length. A square has 0.79.
_LEAST_ROUNDNESS = 0.85
#: A round service road with fewer junctions is a forecourt or a drop-off loop.
_LEAST_SERVICE_ARMS = 3


class _OneWay(NamedTuple):
    """A one-way street, in driving order."""

    street: Street
    start: int
    end: int
    points: tuple[LatLon, ...]


def with_roundabouts(streets: Streets) -> Streets:
    """The same streets, with `Street.roundabout` filled in from their shapes if it has not been yet.

    Nothing else changes, so every plan that was made on them stays valid.
    """
    if streets.roundabouts_marked:
        return streets
    possible: Iterable[Street] = streets.streets
    if streets.from_osm:
        # Even unmarked, the roundabouts of an OpenStreetMap file are slow and have no homes.
        possible = (one for one in possible if one.speed_kmh <= ROUNDABOUT_KMH and not one.homes)
    rings = ring_streets(possible, streets.driving_side)
    marked = (replace(one, roundabout=True) if one.id in rings else one for one in streets.streets)
    return replace(streets, streets=tuple(marked), roundabouts_marked=True)


def ring_streets(streets: Iterable[Street], driving_side: Side | None) -> set[str]:
    """The ids of the one-way streets that form a round loop, driven the way that traffic circles."""
    leaving: dict[int, list[_OneWay]] = defaultdict(list)
    for street in streets:
        if street.forward != street.backward:
            step = 1 if street.forward else -1
            nodes = street.nodes[::step]
            points = tuple(point for point, _ in groupby(street.points[::step]))
            if nodes and len(points) > 1 and _is_smooth(points):
                leaving[nodes[0]].append(_OneWay(street, nodes[0], nodes[-1], points))

    rings = []
    for first in (one for from_node in leaving.values() for one in from_node):
        for loop in _loops(first, leaving):
            if len(loop) < _LEAST_SERVICE_ARMS and first.street.kind in SERVICE_ROADS:
                continue
            roundness = _roundness([point for one in loop for point in one.points])
            side = "right" if roundness > 0 else "left"
            if abs(roundness) >= _LEAST_ROUNDNESS and driving_side in (None, side):
                rings.append((abs(roundness), [one.street.id for one in loop]))

    # A slip road can close a second loop with part of a ring. The rounder of the two is the roundabout.
    found: set[str] = set()
    for _, ids in sorted(rings, reverse=True):
        if found.isdisjoint(ids):
            found.update(ids)
    return found


def _loops(first: _OneWay, leaving: Mapping[int, Sequence[_OneWay]]) -> Iterator[list[_OneWay]]:
    """The smooth loops that begin with `first`. Each is found once, from its junction with the lowest id."""
    paths = deque([([first], first.street.metres)])
    for _ in range(_MOST_PATHS):
        if not paths:
            return
        path, metres = paths.popleft()
        last = path[-1]
        if metres > _MOST_METRES or last.end < first.start:
            continue
        if last.end == first.start:
            if _joins_smoothly(last, first):
                yield path
        elif all(one.start != last.end for one in path):
            for after in leaving.get(last.end, ()):
                if _joins_smoothly(last, after):
                    paths.append(([*path, after], metres + after.street.metres))


def _joins_smoothly(before: _OneWay, after: _OneWay) -> bool:
    return _is_smooth((*before.points[-2:], after.points[1]))


def _is_smooth(points: Sequence[LatLon]) -> bool:
    headings = (bearing(*pair) for pair in pairwise(points))
    return all(abs(turn_degrees(*pair)) <= _SHARPEST_DEGREES for pair in pairwise(headings))


def _roundness(loop: Sequence[LatLon]) -> float:
    """1 for a circle that is driven anticlockwise, -1 for one driven clockwise, and nearer 0 for other shapes."""
    return 4 * math.pi * signed_area(loop) / sum(metres_between(*side) for side in pairwise(loop)) ** 2
