"""Find the streets of the current map that lie where an edited street lay, by comparing their shapes."""

import math
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from solver.model.geometry import offset, rounded_points
from solver.model.street_edits.edits import StreetAnchor
from solver.model.streets import LatLon, Street, Streets

_KNOWN_M = 12  # how far a street may have been redrawn if its way or its name is the same
_UNKNOWN_M = 3  # and if neither is
_STEP_M = 4  # between the points at which the old street is sampled
_LEAST_STEPS, _MOST_STEPS = 8, 400
_PARALLEL = math.cos(math.radians(35))
#: So much of the old street must be found again.
_ENOUGH = 0.75
#: An overlap smaller than this share of both streets is a junction that has moved a little.
_SLIVER = 0.2


class Overlap(NamedTuple):
    """A street of the current map that runs along some of the old street."""

    street: Street
    metres: float  # that it shares with the old street
    reversed: bool

    @property
    def covers(self) -> float:
        """The share of this street that the old one covers."""
        return min(self.metres / self.street.metres, 1.0) if self.street.metres else 1.0

    @property
    def homes(self) -> tuple[float, float]:
        """The map's homes on the covered stretch, on the old street's left and right."""
        left, right = self.covers * self.street.homes_left, self.covers * self.street.homes_right
        return (right, left) if self.reversed else (left, right)


class OverlapFinder:
    """Looks up old streets on one map. Its indexes are built when they are first needed."""

    def __init__(self, streets: Streets) -> None:
        self._streets = streets.streets

    def find(self, row: StreetAnchor) -> list[Overlap]:
        """The streets that the old one has become. Empty unless most of it is still there."""
        if not self._streets:
            return []
        if not row.line:
            return self._between_ends(row)
        for line, backwards in ((row.line, False), (row.line[::-1], True)):
            if len(identical := self._by_line.get(line, [])) == 1:
                return [Overlap(identical[0], identical[0].metres, backwards)]
        old = self._line(row.line)
        near = self._tree.query(old, "dwithin", _KNOWN_M)
        if not len(near) or not old.length:
            return self._between_ends(row)
        steps = min(max(round(old.length / _STEP_M), _LEAST_STEPS), _MOST_STEPS)
        places = (np.arange(steps) + 0.5) * old.length / steps
        points, lines = shapely.line_interpolate_point(old, places), self._tree.geometries[near, None]
        # [street near by, point on the old street]
        gaps, along = shapely.distance(lines, points), shapely.line_locate_point(lines, points)
        cosines = (_heading(lines, along) * _heading(old, places)).sum(axis=-1)
        streets = [self._streets[number] for number in near]
        same_way = np.array([[street.way == row.way] for street in streets])
        known = same_way | np.array([[bool(row.name) and street.name == row.name] for street in streets])
        # A point beyond a street's end is near it, but not beside it.
        beside = ((along > 0) & (along < shapely.length(lines))) | (gaps < 0.5)
        fits = beside & (np.abs(cosines) >= _PARALLEL) & (gaps <= np.where(known, _KNOWN_M, _UNKNOWN_M))
        # The other carriageway of a divided road has the same name, and is not the same street.
        two_way = np.array([[street.forward and street.backward] for street in streets])
        fits &= (gaps <= _UNKNOWN_M) | same_way | two_way
        nearest = np.where(fits, gaps - 0.5 * same_way, np.inf).argmin(axis=0)
        pieces = []
        for number, street in enumerate(streets):
            own = (nearest == number) & fits[number]
            piece = Overlap(street, float(own.mean()) * old.length, bool(cosines[number, own].sum() < 0))
            if own.any() and max(own.mean(), piece.covers) >= _SLIVER:
                pieces.append(piece)
        return pieces if sum(piece.metres for piece in pieces) >= _ENOUGH * old.length else []

    def _between_ends(self, row: StreetAnchor) -> list[Overlap]:
        """For an edit with no shape: the run of its way's streets from one of its ends to the other."""
        if row.way is None or row.ends is None:
            return []
        starting = {street.nodes[0]: street for street in self._by_way.get(row.way, ())}
        for backwards, (node, end) in ((False, row.ends), (True, row.ends[::-1])):
            run: list[Overlap] = []
            while node in starting and len(run) < len(starting):
                run.append(Overlap(starting[node], starting[node].metres, backwards))
                if (node := starting[node].nodes[-1]) == end:
                    return run
        return []

    @cached_property
    def _by_way(self) -> dict[int, list[Street]]:
        ways = defaultdict(list)
        for street in self._streets:
            ways[street.way].append(street)
        return ways

    @cached_property
    def _by_line(self) -> dict[tuple[LatLon, ...], list[Street]]:
        lines = defaultdict(list)
        for street in self._streets:
            lines[rounded_points(street.points)].append(street)
        return lines

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree([self._line(street.points) for street in self._streets])

    def _line(self, points: tuple[LatLon, ...]) -> shapely.LineString:
        return shapely.LineString([offset(self._streets[0].points[0], point) for point in points])


def _heading(lines: np.ndarray | shapely.LineString, places: np.ndarray) -> np.ndarray:
    """A unit vector for each place along the lines."""
    behind, ahead = (
        shapely.get_coordinates(shapely.line_interpolate_point(lines, np.maximum(places + step, 0)))
        for step in (-1, 1)
    )
    vectors = (ahead - behind).reshape(*places.shape, 2)
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9)
