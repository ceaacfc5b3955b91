"""Colours that colour-blind readers can tell apart, on a light and on a dark ground."""

import math
from collections.abc import Sequence

from solver.model.streets import LatLon

#: The same place in both lists is the same route.
ROUTES = {
    "light": ("#0072b2", "#d55e00", "#009e73", "#882255", "#e6a800", "#332288", "#56b4e9", "#222222"),
    "dark": ("#3d8bfd", "#e0620d", "#12b388", "#c9508f", "#f0e442", "#c3b5ff", "#7ff0e6", "#ffffff"),
}
#: For charts, on either ground.
MAIN = "#2b83c6"
LIGHT = "#8cc3ea"
SECOND = "#e69f00"
ALERT = "#d55e00"
FAINT = "rgba(135, 140, 150, 0.28)"
RULE = "#878c96"
RISKS = (MAIN, ALERT, SECOND, "#009e73")
#: Light throughout, so that one ink reads on every cell.
HEAT, ON_HEAT = ("#eaf4fb", "#5aa7dc"), "#14212b"


def assign(centres: Sequence[LatLon]) -> list[int]:
    """A place in ROUTES for each route, given where its streets lie.

    Nobody can tell 25 colours apart. Once all are used, each further route takes the colour whose nearest
    user is farthest away, and the labels on the map do the rest.
    """
    users: list[list[tuple[float, float]]] = [[] for _ in ROUTES["light"]]
    squeeze = math.cos(math.radians(centres[0][0])) if centres else 1.0
    chosen = []
    for lat, lon in centres:
        here = (lat, lon * squeeze)
        gaps = [min((math.dist(here, other) for other in places), default=math.inf) for places in users]
        chosen.append(gaps.index(max(gaps)))
        users[chosen[-1]].append(here)
    return chosen
