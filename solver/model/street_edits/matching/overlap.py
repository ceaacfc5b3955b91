"""The streets of today's map that lie where an edited street lay."""

import math
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from solver.model.geometry import offset, rounded_points
from solver.model.street_edits.edits import StreetAnchor
from solver.model.streets import LatLon, Street, Streets

#: How far a street may have been redrawn: if its way or its name is the same, and if neither is.
_KNOWN_M, _STRANGER_M = 12, 3
_STEP_M, _LEAST_STEPS, _MOST_STEPS = 4, 8, 400
_PARALLEL = math.cos(math.radians(35))
#: So much of the old street must be found again.
_ENOUGH = 0.75
#: An overlap smaller than this share of both streets is a junction that has moved a little.
_SLIVER = 0.2


class Overlap(NamedTuple):
    street: Street
    metres: float  # that it shares with the old street
    reversed: bool

    @property
    def covers(self) -> float:
        return min(self.metres / self.street.metres, 1.0) if self.street.metres else 1.0


class OverlapFinder:
    def __init__(self, streets: Streets) -> None:
        self._streets = streets.streets

    def of(self, row: StreetAnchor) -> list[Overlap]:
        """None unless most of the old street is there."""
        if not self._streets:
            return []
        if not row.line:
            return self._between_ends(row)
        for line, backwards in ((row.line, False), (row.line[::-1], True)):
            if len(twins := self._by_line.get(line, [])) == 1:
                return [Overlap(twins[0], twins[0].metres, backwards)]
        old = self._line(row.line)
        near = self._tree.query(old, "dwithin", _KNOWN_M)
        if not len(near) or not old.length:
            return self._between_ends(row)
        steps = min(max(round(old.length / _STEP_M), _LEAST_STEPS), _MOST_STEPS)
        places = (np.arange(steps) + 0.5) * old.length / steps
        points, lines = shapely.line_interpolate_point(old, places), self._tree.geometries[near, None]
        # [street near by, point on the old street]
        gaps, feet = shapely.distance(lines, points), shapely.line_locate_point(lines, points)
        alike = (_heading(lines, feet) * _heading(old, places)).sum(axis=-1)
        streets = [self._streets[number] for number in near]
        known = np.array([[self._is_known(row, street)] for street in streets])
        # A point beyond a street's end is near it, but not beside it.
        beside = ((feet > 0) & (feet < shapely.length(lines))) | (gaps < 0.5)
        fits = beside & (np.abs(alike) >= _PARALLEL) & (gaps <= np.where(known, _KNOWN_M, _STRANGER_M))
        # The other carriageway of a divided road has the same name, and is not the same street.
        fits &= (gaps <= _STRANGER_M) | np.array(
            [[s.way == row.way or (s.forward and s.backward)] for s in streets]
        )
        same_way = np.array([[street.way == row.way] for street in streets])
        nearest = np.where(fits, gaps - 0.5 * same_way, np.inf).argmin(axis=0)
        pieces = []
        for number, street in enumerate(streets):
            own = (nearest == number) & fits[number]
            piece = Overlap(street, float(own.mean()) * old.length, bool(alike[number, own].sum() < 0))
            if own.any() and max(own.mean(), piece.covers) >= _SLIVER:
                pieces.append(piece)
        if sum(piece.metres for piece in pieces) >= _ENOUGH * old.length:
            return pieces
        return []

    @staticmethod
    def _is_known(row: StreetAnchor, street: Street) -> bool:
        return street.way == row.way or (bool(row.name) and street.name == row.name)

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
