"""Find the street or junction at a point, and those inside an outline or along a line."""

import math
import weakref
from collections.abc import Collection, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from solver.model.geometry import Plane
from solver.model.streets import LatLon, Ring, Streets

#: A line follows a street where it is this near to it.
_ALONG_M = 15


class StreetFinder:
    """A spatial index of a town's streets and junctions. Get one from `street_finder`."""

    def __init__(self, streets: Streets) -> None:
        self._plane = Plane(streets.streets[0].points[0])
        self._ids = [street.id for street in streets.streets]
        self._lines = self._plane.lines([street.points for street in streets.streets])
        self._tree = shapely.STRtree(self._lines)
        middles = shapely.line_interpolate_point(self._lines, 0.5, normalized=True)
        self._middles = shapely.get_coordinates(middles)
        self._nodes = np.array(list(streets.junctions), dtype=np.int64)
        self._junction_xy = self._plane.to_xy(list(streets.junctions.values()))

    def street_at(self, point: LatLon, reach_m: float = math.inf) -> str | None:
        found, metres = self._tree.query_nearest(self._plane.point(point), return_distance=True)
        return self._ids[found.min()] if len(found) and metres[0] <= reach_m else None

    def junction_at(
        self, point: LatLon, reach_m: float = math.inf, among: Collection[int] | None = None
    ) -> int | None:
        metres = np.hypot(*(self._junction_xy - self._plane.to_xy(point)).T)
        near = np.flatnonzero((metres <= reach_m) & self._among(among))
        return int(self._nodes[near[metres[near].argmin()]]) if len(near) else None

    def streets_within(self, rings: Sequence[Ring]) -> list[str]:
        """The streets whose middle is inside, so that areas which share a border share no street."""
        return [self._ids[index] for index in np.flatnonzero(self._inside(rings, self._middles))]

    def streets_along(self, shape: shapely.Geometry) -> list[str]:
        """The streets that a line in longitude and latitude follows for most of their length, or the one at a point."""
        flat = shapely.transform(shape, lambda xy: self._plane.to_xy(xy[:, ::-1]))
        if not flat.length:
            nearest = self._tree.query_nearest(flat, 3 * _ALONG_M, all_matches=False)
            return [self._ids[index] for index in nearest]
        band = flat.buffer(_ALONG_M, cap_style="flat")
        near = np.sort(self._tree.query(band, "intersects"))
        lines = self._lines[near]
        shares = shapely.length(shapely.intersection(lines, band)) / shapely.length(lines)
        return [self._ids[index] for index in near[shares > 0.7]]

    def junctions_within(self, rings: Sequence[Ring], among: Collection[int] | None = None) -> list[int]:
        return self._nodes[self._inside(rings, self._junction_xy) & self._among(among)].tolist()

    def _among(self, nodes: Collection[int] | None) -> NDArray[np.bool_]:
        return np.ones(len(self._nodes), dtype=bool) if nodes is None else np.isin(self._nodes, list(nodes))

    def _inside(self, rings: Sequence[Ring], xy: NDArray[np.float64]) -> NDArray[np.bool_]:
        shape = self._plane.shape([ring for ring in rings if len(set(ring)) > 2])
        shapely.prepare(shape)
        return shapely.intersects_xy(shape, xy[:, 0], xy[:, 1])


_finders: weakref.WeakKeyDictionary[Streets, StreetFinder] = weakref.WeakKeyDictionary()


def street_finder(streets: Streets) -> StreetFinder:
    """The index of these streets. It is built once, and kept for as long as they are."""
    if streets not in _finders:
        _finders[streets] = StreetFinder(streets)
    return _finders[streets]
