"""Thin, offset and measure lines on paper, and make arrowheads for them. All is in millimetres."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from solver.files.pdf.canvas import polyline_path
from solver.files.pdf.document import Point

_FINEST_MM = 0.5


class LinePoint(NamedTuple):
    """A place on a line, with the unit step in the direction of travel."""

    x: float
    y: float
    dx: float
    dy: float

    @property
    def point(self) -> Point:
        return self.x, self.y

    def moved(self, right: float, ahead: float = 0) -> Point:
        return self.x - right * self.dy + ahead * self.dx, self.y + right * self.dx + ahead * self.dy


class Polyline:
    """A line moved `right` millimetres to the driver's right, so that the ways out and back both show."""

    def __init__(self, points: Sequence[Point], right: float = 0) -> None:
        kept = thinned(points, _FINEST_MM)
        self._directions = [_direction(start, end) for start, end in pairwise(kept)]
        self.points: list[Point] = []
        before = self._directions[0]
        for (x, y), after in zip(kept, [*self._directions, self._directions[-1]], strict=True):
            # A mitre, which is kept short at a hairpin.
            reach = right / max(1 + before[0] * after[0] + before[1] * after[1], 0.6)
            self.points.append((x - reach * (before[1] + after[1]), y + reach * (before[0] + after[0])))
            before = after
        self._distances = [*accumulate(map(math.dist, self.points, self.points[1:]), initial=0.0)]
        self.length = self._distances[-1]

    def at(self, share: float) -> LinePoint:
        """The point at a share of the line's length."""
        wanted = share * self.length
        segment = min(max(bisect_left(self._distances, wanted), 1), len(self._directions)) - 1
        (x, y), (dx, dy) = self.points[segment], self._directions[segment]
        past = wanted - self._distances[segment]
        return LinePoint(x + past * dx, y + past * dy, dx, dy)


def thinned(points: Sequence[Point], finest_mm: float) -> list[Point]:
    """The line without the steps that are too short to be seen. It keeps both ends."""
    kept = [points[0]]
    for point in points[1:-1]:
        if math.dist(point, kept[-1]) > finest_mm and math.dist(point, points[-1]) > finest_mm:
            kept.append(point)
    return [*kept, points[-1]]


def arrowhead(at: LinePoint, size: float) -> str:
    """The path, to be filled, of a triangle that points in the direction of travel."""
    back, half_width = -0.7 * size, 0.68 * size
    return polyline_path([at.moved(0, size), at.moved(half_width, back), at.moved(-half_width, back)])


def _direction(start: Point, end: Point) -> Point:
    length = math.dist(start, end)
    return ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length else (1.0, 0.0)
