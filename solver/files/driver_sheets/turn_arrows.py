"""Draw the little arrow that shows a row's turn at a glance."""

import math
from functools import cache
from typing import Literal

from solver.files.directions.junctions import TurnKind
from solver.files.pdf.canvas import Canvas, pdf_colour, polyline_path
from solver.files.pdf.polylines import Polyline, arrowhead
from solver.model.palette import TEXT

#: Anticlockwise from the bottom, three quarters round. It points to no exit, since the words give that.
_RING = [
    (1.25 * math.sin(step * math.pi / 6), 1.25 * math.cos(step * math.pi / 6) - 0.4) for step in range(10)
]
#: In millimetres about the arrow's middle. A turn to the left is the mirror image.
_SHAPES: dict[str, list[tuple[float, float]]] = {
    "straight": [(0, 1.7), (0, -0.9)],
    "keep right": [(-0.5, 1.7), (-0.5, 0.4), (0.4, -0.9)],
    "bear right": [(-0.9, 1.7), (-0.9, 0.3), (0.6, -0.8)],
    "right": [(-1.1, 1.7), (-1.1, -0.6), (0.8, -0.6)],
    "sharp right": [(-1.1, 1.7), (-1.1, -1.5), (0.7, 0.4)],
    "round": [(-1, 1.7), (-1, -0.7), (-0.5, -1.4), (0.5, -1.4), (1, -0.7), (1, 0.8)],
    "reverse": [(0, -1.7), (0, 0.9)],
    "roundabout": [(0, 1.9), *_RING],
}


def draw_turn_arrow(
    canvas: Canvas, x: float, y: float, turn: TurnKind | Literal["reverse"], keeps_left: bool
) -> None:
    is_mirrored = {"round": not keeps_left, "roundabout": keeps_left}.get(turn, turn.endswith("left"))
    mirror = -1 if is_mirrored else 1
    shape = "straight" if turn == "start" else turn.replace("left", "right")
    canvas.write(f"q {mirror} 0 0 1 {x:.2f} {y:.2f} cm {_operators(shape)} Q")


@cache
def _operators(shape: str) -> str:
    points = _SHAPES[shape]
    tip = Polyline(points).at(1)
    colour = pdf_colour(TEXT)
    return f"{colour} RG {colour} rg 0.45 w [] 0 d {polyline_path(points)} S {arrowhead(tip, 1.05)} f"
