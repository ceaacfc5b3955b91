"""Draw the town's streets as the background of a driver sheet's maps."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from solver.files.pdf.canvas import Canvas
from solver.files.pdf.map_view import MapMetres, MapView, map_metres
from solver.model.geometry import Plane
from solver.model.streets import LatLon, Streets

#: Below this scale, in millimetres to a metre, bends of a few metres do not show.
_COARSE_SCALE = 0.04
_COARSE_TOLERANCE_M, _FINE_TOLERANCE_M = 8.0, 0.7
_STREET = "#dadde1"


class Highlight(NamedTuple):
    """Streets that are drawn above the others."""

    indexes: set[int]
    colour: str
    width: float  # as a multiple of the other streets'


class BaseMap:
    """The town's streets. Each is turned into PDF operators once, for all pages."""

    def __init__(self, streets: Streets, middle: LatLon) -> None:
        self._plane = Plane(middle)
        self._lines = self._plane.lines([street.points for street in streets.streets])
        self._tree = shapely.STRtree(self._lines)
        self._index = {street.id: index for index, street in enumerate(streets.streets)}
        self._paths = cache(self._street_paths)

    def project(self, points: Sequence[LatLon]) -> MapMetres:
        return map_metres(self._plane, points)

    def indexes(self, streets: Iterable[str | None]) -> set[int]:
        return {self._index[street] for street in streets if street}

    def draw(self, canvas: Canvas, view: MapView, highlights: Iterable[Highlight]) -> None:
        (left, top), box = (view.box[:2] - view.origin) / view.scale, view.box
        window = shapely.box(left, -top - box.height / view.scale, left + box.width / view.scale, -top)
        seen = self._tree.query(window).tolist()
        paths = self._paths(_COARSE_TOLERANCE_M if view.scale < _COARSE_SCALE else _FINE_TOLERANCE_M)
        unit = view.scale / 2
        # About as wide as a road, within what prints well.
        weight = min(max(7 * view.scale, 0.25), 1.8) / unit
        canvas.write(f"q {unit:.7f} 0 0 {-unit:.7f} {view.origin[0]:.2f} {view.origin[1]:.2f} cm")
        canvas.stroke("".join([paths[index] for index in seen]), _STREET, weight)
        for indexes, colour, width in highlights:
            path = "".join([paths[index] for index in seen if index in indexes])
            canvas.stroke(path, colour, weight * width)
        canvas.write("Q")

    def _street_paths(self, tolerance_m: float) -> list[str]:
        """Each street's path operators, in whole half metres east and north."""
        lines = shapely.simplify(self._lines, tolerance_m, preserve_topology=False)
        xy = np.rint(2 * shapely.get_coordinates(lines)).astype(int).tolist()
        points, ends = [f"{x} {y}" for x, y in xy], np.cumsum(shapely.get_num_coordinates(lines)).tolist()
        return [
            f"{points[start]} m {' l '.join(points[start + 1 : end])} l " if end > start + 1 else ""
            for start, end in pairwise([0, *ends])
        ]
