"""Distances, outlines and a flat plane in metres: all the geography that reading a town needs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from solver.model.streets import LatLon, Ring

EARTH_M = 6_371_009.0
DEGREE_M = EARTH_M * math.pi / 180


@dataclass(frozen=True)
class Plane:
    """Metres east and north of an origin; within 1% over the width of a county."""

    origin: LatLon

    @property
    def _scale(self) -> tuple[float, float]:
        return DEGREE_M * max(math.cos(math.radians(self.origin[0])), 1e-3), DEGREE_M

    def to_xy(self, points: ArrayLike) -> NDArray[np.float64]:
        offsets = np.asarray(points, dtype=float).reshape(-1, 2) - self.origin
        offsets[:, 1] = (offsets[:, 1] + 180) % 360 - 180
        return offsets[:, ::-1] * self._scale

    def to_ring(self, xy: ArrayLike) -> Ring:
        points = (np.asarray(xy, dtype=float) / self._scale)[:, ::-1] + self.origin
        return tuple((round(lat, 7), round(lon, 7)) for lat, lon in points.tolist())

    def point(self, point: LatLon) -> shapely.Point:
        return shapely.Point(self.to_xy(point)[0])

    def lines(self, paths: Sequence[Sequence[LatLon]]) -> NDArray[np.object_]:
        """One line for each path of two or more points."""
        owners = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
        return shapely.linestrings(self.to_xy(list(chain.from_iterable(paths))), indices=owners)

    def shape(self, rings: Sequence[Ring]) -> BaseGeometry:
        """The ground that the rings enclose. A ring inside another is a hole."""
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


def metres_between(a: LatLon, b: LatLon) -> float:
    """Great-circle distance."""
    lat_a, lat_b = math.radians(a[0]), math.radians(b[0])
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin(math.radians(b[1] - a[1]) / 2) ** 2
    return 2 * EARTH_M * math.asin(min(1.0, math.sqrt(math.sin((lat_b - lat_a) / 2) ** 2 + across)))


def path_metres(points: Sequence[LatLon]) -> float:
    return sum(metres_between(a, b) for a, b in pairwise(points))


def heading(a: LatLon, b: LatLon) -> float:
    """Degrees clockwise from north."""
    return math.degrees(math.atan2((b[1] - a[1]) * math.cos(math.radians(a[0])), b[0] - a[0]))


def bend(before: float, after: float) -> float:
    """The change between two headings, from -180 to 180 degrees; positive to the right."""
    return (after - before + 180) % 360 - 180
