"""Distances, bearings and a flat projection in metres, for places given as latitude and longitude."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from solver.model.streets import LatLon, Ring

_EARTH_RADIUS_M = 6_371_009.0
_EXACT_DEGREE_M = _EARTH_RADIUS_M * math.pi / 180
METRES_PER_DEGREE = round(_EXACT_DEGREE_M)


def offset(origin: LatLon, point: LatLon) -> tuple[float, float]:
    """Metres east and north of `origin`."""
    east = ((point[1] - origin[1] + 180) % 360 - 180) * math.cos(math.radians(origin[0]))
    return METRES_PER_DEGREE * east, METRES_PER_DEGREE * (point[0] - origin[0])


def offsets(origins: np.ndarray, points: np.ndarray) -> np.ndarray:
    """`offset` for arrays whose last axis is latitude and longitude. The result's is north and east."""
    east = ((points[..., 1] - origins[..., 1] + 180) % 360 - 180) * np.cos(np.radians(origins[..., 0]))
    return METRES_PER_DEGREE * np.stack((points[..., 0] - origins[..., 0], east), axis=-1)


def metres_between(one: LatLon, other: LatLon) -> float:
    """The straight distance between two places in a town, taking the ground as flat."""
    return math.hypot(*offset(one, other))


def path_metres(points: Sequence[LatLon]) -> float:
    """The length of a street, along great circles, so that it is right however far apart its points are."""
    metres = 0.0
    for start, end in pairwise(points):
        lat_start, lat_end = math.radians(start[0]), math.radians(end[0])
        across = math.cos(lat_start) * math.cos(lat_end) * math.sin(math.radians(end[1] - start[1]) / 2) ** 2
        haversine = math.sin((lat_end - lat_start) / 2) ** 2 + across
        metres += 2 * _EARTH_RADIUS_M * math.asin(min(1.0, math.sqrt(haversine)))
    return metres


def bearing(start: LatLon, end: LatLon) -> float:
    """Degrees clockwise from north."""
    return math.degrees(math.atan2(*offset(start, end))) % 360


def turn_degrees(before: float, after: float) -> float:
    """The change from one bearing to another, from -180 to 180 degrees; positive to the right."""
    return (after - before + 180) % 360 - 180


def point_along(points: Sequence[LatLon], metres: float = math.inf) -> LatLon:
    """The point so far along a line, but no farther than its middle."""
    lengths = [metres_between(*pair) for pair in pairwise(points)]
    wanted = min(metres, sum(lengths) / 2)
    for (start, end), length, reached in zip(pairwise(points), lengths, accumulate(lengths), strict=True):
        if length and reached >= wanted:
            back = (reached - wanted) / length
            east = turn_degrees(end[1], start[1])  # longitudes wrap round as bearings do
            return end[0] + back * (start[0] - end[0]), end[1] + back * east
    return points[0]


def signed_area(loop: Sequence[LatLon]) -> float:
    """The square metres inside a closed line: positive if it runs anticlockwise, else negative."""
    sides = pairwise(offset(loop[0], point) for point in loop)
    return sum(x * next_y - next_x * y for (x, y), (next_x, next_y) in sides) / 2


def rounded_points(points: Sequence[LatLon]) -> tuple[LatLon, ...]:
    """The points rounded to about a decimetre."""
    return tuple([(round(lat, 6), round(lon, 6)) for lat, lon in points])


def points_from_distances(apart: np.ndarray, dimensions: int) -> np.ndarray:
    """Pivot MDS (Brandes and Pich, 2006): points, up to a factor, from their distances [point, pivot]."""
    squares = apart**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    vectors, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    points = np.zeros((len(apart), dimensions))
    points[:, : len(sizes)] = vectors[:, :dimensions] * np.sqrt(sizes[:dimensions])
    return points


@dataclass(frozen=True)
class Plane:
    """A flat projection, in metres east and north of an origin. It is within 1% over the width of a county."""

    origin: LatLon

    @property
    def _scale(self) -> tuple[float, float]:
        return _EXACT_DEGREE_M * max(math.cos(math.radians(self.origin[0])), 1e-3), _EXACT_DEGREE_M

    def to_xy(self, points: ArrayLike) -> NDArray[np.float64]:
        """Latitudes and longitudes as an array of [point, east or north]."""
        offsets = np.asarray(points, dtype=float).reshape(-1, 2) - self.origin
        offsets[:, 1] = (offsets[:, 1] + 180) % 360 - 180
        return offsets[:, ::-1] * self._scale

    def to_ring(self, xy: ArrayLike) -> Ring:
        """The inverse of `to_xy`, rounded to about a centimetre."""
        points = (np.asarray(xy, dtype=float) / self._scale)[:, ::-1] + self.origin
        return tuple((round(lat, 7), round(lon, 7)) for lat, lon in points.tolist())

    def point(self, point: LatLon) -> shapely.Point:
        return shapely.Point(self.to_xy(point)[0])

    def lines(self, paths: Sequence[Sequence[LatLon]]) -> NDArray[np.object_]:
        """One line for each path of two or more points."""
        owners = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
        return shapely.linestrings(self.to_xy(list(chain.from_iterable(paths))), indices=owners)

    def shape(self, rings: Sequence[Ring]) -> BaseGeometry:
        """The area that the rings enclose. A ring inside another is a hole."""
        shape = shapely.Polygon()
        for ring in rings:
            part = shapely.make_valid(
                shapely.Polygon(self.to_xy(ring)), method="structure", keep_collapsed=False
            )
            shape = shape.symmetric_difference(part)
        return shape

    def outlines(self, shape: BaseGeometry) -> tuple[Ring, ...]:
        """The outer rings of a shape, with its holes, and any islands in them, filled in."""
        parts = [part for part in shapely.get_parts(shape) if part.area > 0]
        filled = shapely.union_all([shapely.Polygon(part.exterior) for part in parts])
        return tuple(self.to_ring(part.exterior.coords) for part in shapely.get_parts(filled))
