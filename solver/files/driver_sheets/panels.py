"""Split a page's directions among several small maps, so that every step is drawn large enough to read.

A long drive and a knot of short streets cannot be read at one scale.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.files.pdf.document import Box

#: Left free inside a map's frame, for the numbers.
PADDING_MM = 7.0
#: In millimetres to a metre. Any closer, a map would show too little around the route.
LARGEST_SCALE = 0.45
#: A row shorter than this on paper counts as partly unreadable.
_READABLE_MM = 9.0
#: What one more map must gain, in unreadable rows.
_COST_OF_A_PANEL = 1.6
_GRIDS = ((1, 1), (2, 1), (1, 2), (3, 1), (2, 2))
_GAP_MM = 2.0


class Panel(NamedTuple):
    """One map on a page, and the rows that it shows."""

    box: Box
    rows: slice


def split_into_panels(area: Box, bounds: NDArray[np.float64], metres: Sequence[float]) -> list[Panel]:
    """Choose the grid of maps, and the cuts between rows, that leave the fewest rows too small to read.

    `bounds` holds each row's least x and y and greatest x and y, and `metres` its length, or 0 for a stop.
    """
    lengths = np.array([length or np.inf for length in metres])
    first, last = np.indices((len(lengths), len(lengths)))
    within = (first <= last)[..., None]
    # Of the run from row i to row j, at [i, j].
    low = np.minimum.accumulate(np.where(within, bounds[:, :2], np.inf), axis=1)
    high = np.maximum.accumulate(np.where(within, bounds[:, 2:], -np.inf), axis=1)
    spans = np.maximum(high - low, 1.0)
    is_in_run = within[..., 0][:, None, :] & within[..., 0].T[None, :, :]

    best: tuple[float, list[Panel]] = (np.inf, [])
    for columns, rows in _GRIDS:
        boxes = _grid(area, columns, rows)
        if len(boxes) > len(lengths) or _COST_OF_A_PANEL * (len(boxes) - 1) >= best[0]:
            continue
        room = np.array(boxes[0][2:]) - 2 * PADDING_MM
        scales = np.minimum((room / spans).min(axis=2), LARGEST_SCALE)
        unreadable = np.maximum(1 - scales[..., None] * (lengths / _READABLE_MM), 0) * is_in_run
        cost, runs = _cheapest_cuts(np.where(first <= last, unreadable.sum(axis=2), np.inf), len(boxes))
        if (cost := cost + _COST_OF_A_PANEL * (len(boxes) - 1)) < best[0]:
            best = cost, [*map(Panel, boxes, runs)]
    return best[1]


def _cheapest_cuts(costs: NDArray[np.float64], parts: int) -> tuple[float, list[slice]]:
    """Cut the rows into so many runs by dynamic programming. The run from i to j costs `costs[i, j]`."""
    least_costs, starts = costs[0], []
    for _ in range(parts - 1):
        choices = least_costs[:-1, None] + costs[1:]
        starts.append(choices.argmin(axis=0) + 1)
        least_costs = choices.min(axis=0)
    runs, end = [], len(costs)
    for start in reversed(starts):
        runs.append(slice(int(start[end - 1]), end))
        end = runs[-1].start
    return float(least_costs[-1]), [slice(0, end), *reversed(runs)]


def _grid(area: Box, columns: int, rows: int) -> list[Box]:
    across, down = (area.width + _GAP_MM) / columns, (area.height + _GAP_MM) / rows
    lefts = [area.x + column * across for column in range(columns)]
    tops = [area.y + row * down for row in range(rows)]
    return [Box(x, y, across - _GAP_MM, down - _GAP_MM) for y in tops for x in lefts]
