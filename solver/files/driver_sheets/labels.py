"""Place numbers and street names on a map, so that none covers another."""

import math
from collections.abc import Iterator
from itertools import pairwise

from solver.files.pdf.document import Box, Point
from solver.files.pdf.polylines import LinePoint, Polyline

BADGE_MM = 4.7
#: Where along its line a number may stand, the best first.
_SHARES = (0.5, 0.7, 0.3, 0.85, 0.15)
#: From a line to the middle of its number. Beyond the first, a thin line joins them.
_REACHES_MM = (3.6, 6.5, 9.5, 13.0, 17.0, 22.0, 30.0)
#: Turns in radians from straight out to the side.
_ANGLES = (0.0, 0.6, -0.6, 1.2, -1.2, math.pi, 2.4, -2.4)
_CELL_MM = 1.5


class LabelPlacer:
    """Finds room on one map. It holds a disc for each label, and the grid cells that the route runs through."""

    def __init__(self, box: Box) -> None:
        self._box = box
        self._discs: list[tuple[Point, float]] = []
        self._route_cells: set[tuple[float, float]] = set()

    def reserve(self, at: Point, radius: float) -> None:
        self._discs.append((at, radius))

    def reserve_strip(self, x: float, y: float, width: float) -> None:
        for step in range(0, math.ceil(width), 4):
            self.reserve((x + step + 2, y), 2.6)

    def avoid(self, line: Polyline) -> None:
        """Keep numbers off this line where there is a choice."""
        for (x, y), (to_x, to_y) in pairwise(line.points):
            steps = int(math.hypot(to_x - x, to_y - y) / _CELL_MM) + 1
            dx, dy = (to_x - x) / steps, (to_y - y) / steps
            self._route_cells.update(
                [((x + n * dx) // _CELL_MM, (y + n * dy) // _CELL_MM) for n in range(steps)]
            )

    def place_badge(self, line: Polyline, side: int) -> tuple[LinePoint, Point]:
        """Reserve room for a line's number: on its right for `side` 1 and its left for -1, if there is room.

        Returns the point on the line that the number refers to, and the number's middle.
        """
        radius, fallback = BADGE_MM / 2, None
        for anchor, at in _badge_candidates(line, side):
            if self.is_free(at, radius):
                if not self._is_on_route(at):
                    break
                fallback = fallback or (anchor, at)
        else:
            anchor, at = fallback or next(_badge_candidates(line, side))
        self.reserve(at, radius)
        return anchor, at

    def place_name(self, line: Polyline, width: float) -> tuple[Point, float] | None:
        """Reserve room for a name beside a straight stretch, if any. Returns its baseline's middle and its angle."""
        half = min(width / 2 / max(line.length, 0.1), 0.5)
        for share in (0.5,) if half > 0.25 else (0.5, 0.25, 0.75):
            start, end = sorted(line.at(share + way * half).point for way in (-1, 1))
            if (chord := math.dist(start, end)) < max(0.6 * width, 1.88 * half * line.length):
                continue
            x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
            middle = LinePoint(x, y, (end[0] - start[0]) / chord, (end[1] - start[1]) / chord)
            steps = int(width / 5) + 1
            for right in (-3.0, 3.0):
                discs = [middle.moved(right, (width / 2 - 1) * n / steps) for n in range(-steps, steps + 1)]
                if all(self.is_free(at, 1.2) for at in discs):
                    self._discs += [(at, 1.3) for at in discs]
                    return middle.moved(right + 0.8), math.atan2(middle.dy, middle.dx)
        return None

    def is_free(self, at: Point, radius: float) -> bool:
        box = self._box
        if not (radius < at[0] - box.x < box.width - radius and radius < at[1] - box.y < box.height - radius):
            return False
        for other, other_radius in self._discs:  # noqa: SIM110 (a generator would take twice as long)
            if math.dist(at, other) < radius + other_radius:
                return False
        return True

    def _is_on_route(self, at: Point) -> bool:
        x, y, route = at[0] // _CELL_MM, at[1] // _CELL_MM, self._route_cells
        return not route.isdisjoint(((x, y), (x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)))


def _badge_candidates(line: Polyline, side: int) -> Iterator[tuple[LinePoint, Point]]:
    """Each point on the line with a place for its number, the best first."""
    for share in _SHARES if line.length > 6 else _SHARES[:1]:
        anchor = line.at(share)
        yield anchor, anchor.moved(side * _REACHES_MM[0])
    anchor = line.at(0.5)
    for reach in _REACHES_MM[1:] if line.length else _REACHES_MM:
        for angle in _ANGLES:
            yield anchor, anchor.moved(side * reach * math.cos(angle), reach * math.sin(angle))
