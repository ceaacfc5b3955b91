"""The colours of the dashboard, the brief, the driver sheets and exported maps, and which one each route gets.

Routes and charts use colours that colour-blind readers can tell apart.
"""

import math
from collections.abc import Sequence

from solver.model.streets import LatLon

#: For routes, by theme. The same place in each list is the same route.
ROUTES = {
    "light": ("#0072b2", "#d55e00", "#009e73", "#882255", "#e6a800", "#332288", "#56b4e9", "#222222"),
    "dark": ("#3d8bfd", "#e0620d", "#12b388", "#c9508f", "#f0e442", "#c3b5ff", "#7ff0e6", "#ffffff"),
}
#: For routes in files, where black stands for unserved streets.
PRINTED_ROUTES = (*ROUTES["light"][:-1], "#6b4c1e")
UNSERVED = "#111111"

# Charts on screen, in either theme.
MAIN = "#2b83c6"
LIGHT = "#8cc3ea"
SECOND = "#e69f00"
BREAK = "#7b5ea7"
ALERT = "#d55e00"
FAINT = "rgba(135, 140, 150, 0.28)"
GUIDE_LINE = "#878c96"
RISKS = (MAIN, ALERT, SECOND, "#009e73")
#: A heat map is light throughout, so that one text colour reads on every cell.
HEAT = ("#eaf4fb", "#5aa7dc")
ON_HEAT = "#14212b"

# Text, lines and backgrounds of PDF and HTML files.
TEXT = "#1d2630"
MUTED = "#5d6873"
RULE = "#d5dae0"
WHITE = "#ffffff"
BACKGROUND = "#f5f7f8"
BRAND = "#0b6e5f"
BRAND_TINT = "#e7f3f0"
AMBER = "#a35a00"
AMBER_TINT = "#fbf1e2"
NEUTRAL = "#9db7c9"  # a bar or a street that needs no attention
BASE_MAP = "#c9cfd6"  # the streets beneath the brief's routes

# What a truck is doing, on a driver's map.
COLLECTING = "#005a9c"
DRIVING = "#a34700"
REVERSING = "#f2a0a8"
HAZARD = "#b3261e"
HAZARD_TINT = "#fff3b0"

#: The dashboard's map: each colour in the light theme, and in the dark one.
SCREEN_MAP = {
    "background": ("#f6f7f5", "#161a21"),
    "faint": ("#d3d6d9", "#333944"),
    "street": ("#b4b9bf", "#4d5562"),
    "homes": ("#2b6f9e", "#6cb2e4"),
    "alert": ("#d1351b", "#ff8a4d"),
    "selected": ("#ffd21f", "#b08c00"),
    "second": ("#5fe0e6", "#13868c"),
    "locked": ("#a9adb5", "#6a7282"),
    "changed": ("#f590d0", "#a8408a"),
    "imported": ("#b5dd94", "#3f6b2a"),
}


def assign(centres: Sequence[LatLon]) -> list[int]:
    """Choose a place in ROUTES for each route, given where its streets lie.

    Nobody can tell 25 colours apart. Once all are used, each further route takes the colour whose nearest
    user is farthest away, and the labels on the map do the rest.
    """
    users: list[list[tuple[float, float]]] = [[] for _ in ROUTES["light"]]
    east_scale = math.cos(math.radians(centres[0][0])) if centres else 1.0
    chosen = []
    for lat, lon in centres:
        here = (lat, lon * east_scale)
        gaps = [min((math.dist(here, other) for other in places), default=math.inf) for places in users]
        chosen.append(gaps.index(max(gaps)))
        users[chosen[-1]].append(here)
    return chosen
