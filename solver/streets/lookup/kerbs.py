"""Find the kerb from which a bin at a known position is collected."""

from collections.abc import Sequence

import numpy as np
import shapely

from solver.model.geometry import Plane
from solver.model.streets import MOTORWAYS, LatLon, Street, Streets
from solver.streets.homes.frontage import NAMED_DETOUR_M


class KerbFinder:
    """A spatial index of the streets on which a truck may stop."""

    def __init__(self, streets: Streets) -> None:
        usable = [one for one in streets.streets if not (one.closed or one.kind in MOTORWAYS)]
        self._streets = usable or list(streets.streets)
        self._index_of = {street.id: at for at, street in enumerate(self._streets)}
        self._plane = Plane(self._streets[0].points[0])
        self._lines = self._plane.lines([street.points for street in self._streets])
        self._tree = shapely.STRtree(self._lines)

    def at(self, point: LatLon, reach_m: float, named: Sequence[Street] = ()) -> tuple[Street, int] | None:
        """The nearest street, and 0 for its left or 1 for its right. One that is `named` goes first if it is near."""
        spot = self._plane.point(point)
        found, metres = self._tree.query_nearest(spot, reach_m, return_distance=True)
        if not len(found):
            return None
        best = int(found.min())
        if named_indices := [self._index_of[street.id] for street in named if street.id in self._index_of]:
            apart = shapely.distance(self._lines[named_indices], spot)
            best = named_indices[apart.argmin()] if apart.min() <= metres[0] + NAMED_DETOUR_M else best
        along = self._lines[best].project(spot)
        ends = shapely.line_interpolate_point(self._lines[best], np.array([max(along - 1, 0), along + 1]))
        (x, y), (next_x, next_y) = shapely.get_coordinates(ends)
        return self._streets[best], int((next_x - x) * (spot.y - y) - (next_y - y) * (spot.x - x) < 0)
