"""The town's streets as a background for maps on paper. Each street is spelt out once, for all pages."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from solver.files.driver_sheets.panels import LARGEST_SCALE, PADDING_MM
from solver.files.pdf.canvas import Canvas
from solver.files.pdf.document import Box
from solver.model.geometry import Plane
from solver.model.streets import LatLon, Streets

#: Below this scale, in millimetres to a metre, bends of a few metres do not show.
_COARSE_SCALE = 0.04
_TOLERANCES_M = {True: 8.0, False: 0.7}


class MapView(NamedTuple):
    """From metres east and south to a box on paper."""

    box: Box
    scale: float
    origin: NDArray[np.float64]

    @classmethod
    def fitting(cls, box: Box, places: NDArray[np.float64]) -> "MapView":
        low, high, size = places.min(axis=0), places.max(axis=0), np.array(box[2:])
        scale = min(float(((size - 2 * PADDING_MM) / np.maximum(high - low, 1)).min()), LARGEST_SCALE)
        return cls(box, scale, box[:2] + size / 2 - scale * (low + high) / 2)

    def on_paper(self, places: NDArray[np.float64]) -> list[list[float]]:
        return (self.origin + self.scale * places).tolist()


class BaseMap:
    def __init__(self, streets: Streets, middle: LatLon) -> None:
        self._plane = Plane(middle)
        self._lines = self._plane.lines([street.points for street in streets.streets])
        self._tree = shapely.STRtree(self._lines)
        self._index = {street.id: index for index, street in enumerate(streets.streets)}
        self._paths: dict[bool, list[str]] = {}

    def places(self, points: Sequence[LatLon]) -> NDArray[np.float64]:
        """In metres east and south, as paper runs."""
        return self._plane.to_xy(points) * (1, -1)

    def indexes(self, streets: Iterable[str | None]) -> set[int]:
        return {self._index[street] for street in streets if street}

    def draw(
        self, pen: Canvas, view: MapView, colour: str, marked: Iterable[tuple[set[int], str, float]]
    ) -> None:
        """Every street in view, and above them the `marked` ones: indexes, a colour and a share of the width."""
        (left, top), box = (view.box[:2] - view.origin) / view.scale, view.box
        window = shapely.box(left, -top - box.height / view.scale, left + box.width / view.scale, -top)
        seen = self._tree.query(window).tolist()
        paths = self._spelt(view.scale < _COARSE_SCALE)
        # About as wide as a road, within what prints well. The paths are in half metres.
        unit = view.scale / 2
        weight = min(max(7 * view.scale, 0.25), 1.8) / unit
        pen.write(f"q {unit:.7f} 0 0 {-unit:.7f} {view.origin[0]:.2f} {view.origin[1]:.2f} cm")
        pen.stroke("".join([paths[index] for index in seen]), colour, weight)
        for indexes, own_colour, share in marked:
            pen.stroke("".join([paths[i] for i in seen if i in indexes]), own_colour, weight * share)
        pen.write("Q")

    def _spelt(self, coarse: bool) -> list[str]:
        if coarse not in self._paths:
            lines = shapely.simplify(self._lines, _TOLERANCES_M[coarse], preserve_topology=False)
            xy = np.rint(2 * shapely.get_coordinates(lines)).astype(int).tolist()
            points, ends = [f"{x} {y}" for x, y in xy], np.cumsum(shapely.get_num_coordinates(lines)).tolist()
            self._paths[coarse] = [
                f"{points[start]} m {' l '.join(points[start + 1 : end])} l " if end > start + 1 else ""
                for start, end in zip([0, *ends], ends, strict=False)
            ]
        return self._paths[coarse]
