"""Lines on the ground, measured in metres."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from solver.model.streets import LatLon

METRES_PER_DEGREE = 111_195


def offset(origin: LatLon, point: LatLon) -> tuple[float, float]:
    """Metres east and north of `origin`."""
    east = ((point[1] - origin[1] + 180) % 360 - 180) * math.cos(math.radians(origin[0]))
    return METRES_PER_DEGREE * east, METRES_PER_DEGREE * (point[0] - origin[0])


def metres_between(one: LatLon, other: LatLon) -> float:
    return math.hypot(*offset(one, other))


def bearing(start: LatLon, end: LatLon) -> float:
    """Degrees clockwise from north."""
    return math.degrees(math.atan2(*offset(start, end))) % 360


def turn_degrees(before: float, after: float) -> float:
    """The change from one bearing to another, from -180 to 180 degrees."""
    return (after - before + 180) % 360 - 180


def point_along(points: Sequence[LatLon], metres: float = math.inf) -> LatLon:
    """The point so far along a line, but no farther than its middle."""
    lengths = [metres_between(*pair) for pair in pairwise(points)]
    wanted = min(metres, sum(lengths) / 2)
    for (start, end), length, reached in zip(pairwise(points), lengths, accumulate(lengths), strict=True):
        if length and reached >= wanted:
            back = (reached - wanted) / length
            return end[0] + back * (start[0] - end[0]), end[1] + back * turn_degrees(end[1], start[1])
    return points[0]


def signed_area(loop: Sequence[LatLon]) -> float:
    """The square metres inside a closed line: positive if it runs anticlockwise, else negative."""
    sides = pairwise(offset(loop[0], point) for point in loop)
    return sum(x * next_y - next_x * y for (x, y), (next_x, next_y) in sides) / 2


def rounded_points(points: Sequence[LatLon]) -> tuple[LatLon, ...]:
    """To about a decimetre."""
    return tuple([(round(lat, 6), round(lon, 6)) for lat, lon in points])


def points_from_distances(apart: np.ndarray, dimensions: int) -> np.ndarray:
    """Points from their distances to a few pivots, [point, pivot], up to a factor (Brandes and Pich, 2006)."""
    squares = apart**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    vectors, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    points = np.zeros((len(apart), dimensions))
    points[:, : len(sizes)] = vectors[:, :dimensions] * np.sqrt(sizes[:dimensions])
    return points
