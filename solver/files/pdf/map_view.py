"""Fit a map into a box on paper, and work out its scale bar. The brief and the driver sheets share this."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.files.maps import round_step
from solver.files.pdf.document import Box, Point
from solver.model.geometry import Plane
from solver.model.streets import LatLon
from solver.model.units import Unit

#: [point][2], in metres east and south, as paper runs.
MapMetres = NDArray[np.float64]


def map_metres(plane: Plane, points: Sequence[LatLon]) -> MapMetres:
    return plane.to_xy(points) * (1, -1)


class MapView(NamedTuple):
    """The part of a map that a box on paper shows."""

    box: Box
    scale: float  # millimetres to a metre
    origin: NDArray[np.float64]  # where the plane's origin lies on paper

    @classmethod
    def fitting(cls, box: Box, places: MapMetres, padding_mm: float, largest_scale: float) -> "MapView":
        """The closest view that has all the places in its middle."""
        low, high, size = places.min(axis=0), places.max(axis=0), np.array(box[2:])
        scale = min(float(((size - 2 * padding_mm) / np.maximum(high - low, 1)).min()), largest_scale)
        return cls(box, scale, box[:2] + size / 2 - scale * (low + high) / 2)

    def on_paper(self, places: MapMetres) -> list[Point]:
        return (self.origin + self.scale * places).tolist()

    def scale_bar(self, x: float, y: float, least_mm: float, *units: Unit) -> tuple[list[Point], str]:
        """The line of a bar of a round length, and its label: in the first unit that needs no four digits."""
        for unit in units:
            if (length := round_step(least_mm / self.scale / unit.size)) < 1000:
                break
        end = x + length * unit.size * self.scale
        return [(x, y - 1), (x, y), (end, y), (end, y - 1)], f"{length:g} {unit.symbol}"
