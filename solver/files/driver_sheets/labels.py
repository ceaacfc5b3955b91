"""Find room on a map for numbers and names, so that none covers another."""

import math
from collections.abc import Iterable, Iterator

from solver.files.pdf.canvas import Point
from solver.files.pdf.document import Box
from solver.files.pdf.polylines import LinePoint, Polyline

BADGE_MM = 4.7
_SHARES = (0.5, 0.7, 0.3, 0.85, 0.15)
#: From a line to the middle of its number. Beyond the first, a thin line joins them.
_REACHES_MM = (3.6, 6.5, 9.5, 13.0, 17.0, 22.0, 30.0)
_SWINGS = (0.0, 0.6, -0.6, 1.2, -1.2, math.pi, 2.4, -2.4)
_CELL_MM = 1.5


class LabelPlacer:
    """What is taken on one map: discs where there is a label, and cells that the route runs through."""

    def __init__(self, box: Box) -> None:
        self._box = box
        self._discs: list[tuple[Point, float]] = []
        self._route: set[tuple[float, float]] = set()

    def take(self, at: Point, radius: float) -> None:
        self._discs.append((at, radius))

    def take_strip(self, x: float, y: float, width: float) -> None:
        for step in range(0, math.ceil(width), 4):
            self.take((x + step + 2, y), 2.6)

    def avoid(self, line: Polyline) -> None:
        for (x, y), (to_x, to_y) in zip(line.points, line.points[1:], strict=False):
            steps = int(math.hypot(to_x - x, to_y - y) / _CELL_MM) + 1
            dx, dy = (to_x - x) / steps, (to_y - y) / steps
            self._route.update([((x + n * dx) // _CELL_MM, (y + n * dy) // _CELL_MM) for n in range(steps)])

    def badge(self, line: Polyline, side: int) -> tuple[LinePoint, Point]:
        """A spot on the line, and the middle of its number: on the right for `side` 1, if there is room."""
        radius, fallback = BADGE_MM / 2, None
        for spot, at in _near(line, side):
            if self.is_free(at, radius):
                if not self._is_on_route(at):
                    break
                fallback = fallback or (spot, at)
        else:
            spot, at = fallback or next(_near(line, side))
        self.take(at, radius)
        return spot, at

    def name(self, line: Polyline, width: float) -> tuple[Point, float] | None:
        """The middle of a name's baseline and its angle, beside a straight stretch; None if there is no room."""
        half = min(width / 2 / max(line.length, 0.1), 0.5)
        for share in (0.5,) if half > 0.25 else (0.5, 0.25, 0.75):
            start, end = sorted(line.at(share + way * half)[:2] for way in (-1, 1))
            if (chord := math.dist(start, end)) < max(0.6 * width, 1.88 * half * line.length):
                continue
            x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
            middle = LinePoint(x, y, (end[0] - start[0]) / chord, (end[1] - start[1]) / chord)
            steps = int(width / 5) + 1
            for right in (-3.0, 3.0):
                discs = [middle.beside(right, (width / 2 - 1) * n / steps) for n in range(-steps, steps + 1)]
                if self._are_clear(discs):
                    self._discs += [(at, 1.3) for at in discs]
                    return middle.beside(right + 0.8), math.atan2(middle.dy, middle.dx)
        return None

    def is_free(self, at: Point, radius: float) -> bool:
        box = self._box
        if not (radius < at[0] - box.x < box.width - radius and radius < at[1] - box.y < box.height - radius):
            return False
        for other, own in self._discs:  # noqa: SIM110 (a generator would take twice as long)
            if math.dist(at, other) < radius + own:
                return False
        return True

    def _are_clear(self, discs: Iterable[Point]) -> bool:
        return all(self.is_free(at, 1.2) for at in discs)

    def _is_on_route(self, at: Point) -> bool:
        x, y, route = at[0] // _CELL_MM, at[1] // _CELL_MM, self._route
        return not route.isdisjoint(((x, y), (x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)))


def _near(line: Polyline, side: int) -> Iterator[tuple[LinePoint, Point]]:
    """Places for a number, the best first."""
    for share in _SHARES if line.length > 6 else _SHARES[:1]:
        spot = line.at(share)
        yield spot, spot.beside(side * _REACHES_MM[0])
    spot = line.at(0.5)
    for reach in _REACHES_MM[line.length > 0 :]:
        for swing in _SWINGS:
            yield spot, spot.beside(side * reach * math.cos(swing), reach * math.sin(swing))
