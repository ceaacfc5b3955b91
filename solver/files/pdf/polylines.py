"""Lines and arrows on paper, in millimetres."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from solver.files.pdf.canvas import Point, polyline_path

_FINEST_MM = 0.5


class LinePoint(NamedTuple):
    """A place on a line, with the unit step in the direction of travel."""

    x: float
    y: float
    dx: float
    dy: float

    def beside(self, right: float, ahead: float = 0) -> Point:
        return self.x - right * self.dy + ahead * self.dx, self.y + right * self.dx + ahead * self.dy


class Polyline:
    """Moved `right` millimetres to the driver's right, so that the way out and the way back both show."""

    def __init__(self, points: Sequence[Sequence[float]], right: float = 0) -> None:
        kept = [points[0]]
        for point in points[1:-1]:
            if math.dist(point, kept[-1]) > _FINEST_MM and math.dist(point, points[-1]) > _FINEST_MM:
                kept.append(point)
        kept.append(points[-1])
        self._steps = [_direction(start, end) for start, end in pairwise(kept)]
        self.points: list[Point] = []
        before = self._steps[0]
        for (x, y), after in zip(kept, [*self._steps, self._steps[-1]], strict=True):
            # A mitre, which is kept short at a hairpin.
            reach = right / max(1 + before[0] * after[0] + before[1] * after[1], 0.6)
            self.points.append((x - reach * (before[1] + after[1]), y + reach * (before[0] + after[0])))
            before = after
        self._reached = [*accumulate(map(math.dist, self.points, self.points[1:]), initial=0.0)]
        self.length = self._reached[-1]

    def at(self, share: float) -> LinePoint:
        wanted = share * self.length
        end = min(max(bisect_left(self._reached, wanted), 1), len(self._steps))
        (x, y), (dx, dy), past = self.points[end - 1], self._steps[end - 1], wanted - self._reached[end - 1]
        return LinePoint(x + past * dx, y + past * dy, dx, dy)


def arrowhead(spot: LinePoint, size: float) -> str:
    """A path to fill."""
    return polyline_path(
        [spot.beside(0, size), spot.beside(0.68 * size, -0.7 * size), spot.beside(-0.68 * size, -0.7 * size)]
    )


def _direction(start: Sequence[float], end: Sequence[float]) -> Point:
    length = math.dist(start, end)
    return ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length else (1.0, 0.0)
