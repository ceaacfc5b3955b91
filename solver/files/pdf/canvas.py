"""A quick way to fill hundreds of pages: drawing operators, written straight into a `PdfDocument`.

fpdf2 takes about 0.2 ms for each piece of text, and a town's driver sheets have some 80,000. This is the only
module that reaches into fpdf2. Places are in millimetres from the top left, and text sits on its baseline.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from solver.files.pdf import fonts
from solver.files.pdf.document import BODY, Box, PdfDocument, Style

Point = tuple[float, float]
POINT_MM = 25.4 / 72
#: Text that is too wide shrinks to this share of its size, and is then cut short.
_SMALLEST = 0.72


class _Face:
    """Roboto, regular or bold: the code and width of each letter that has been used."""

    def __init__(self, font: Any) -> None:
        self.name, self._font = f"/F{font.i}", font
        self._codes: dict[int, str] = {}
        self._widths: dict[str, float] = {}
        self._set: dict[str, tuple[str, float] | None] = {}

    def set(self, text: str) -> tuple[str, float] | None:
        """The text in the font's codes, and its width at size 1. None if it needs another font."""
        if text not in self._set:
            shown = text if text.isascii() and text.isprintable() else fonts.visible(text)
            new = {*shown}.difference(self._widths)
            if not fonts.letters_in(fonts.REGULAR).issuperset(map(ord, new)):
                self._set[text] = None
                return None
            for letter in sorted(new):
                self._codes[ord(letter)] = f"{self._font.subset.pick(ord(letter)) or 0:04x}"
                self._widths[letter] = self._font.cw[ord(letter)] / 1000
            self._set[text] = shown.translate(self._codes), sum(map(self._widths.__getitem__, shown))
        return self._set[text]


class Canvas:
    def __init__(self, sheet: PdfDocument) -> None:
        self._sheet, self._pdf = sheet, sheet.pdf
        self._pdf.single_resources_object = True  # so that every page may use every font
        self._faces = {bold: _Face(self._pdf.fonts["mainB" if bold else "main"]) for bold in (False, True)}
        self._shaped: dict[tuple[str, Style, float], tuple[str, float]] = {}
        self._operators: list[str] = []
        self.write = self._operators.append

    @contextmanager
    def page(self) -> Iterator[None]:
        pdf = self._pdf
        pdf.add_page()
        self.write(f"q {pdf.k:.5f} 0 0 {-pdf.k:.5f} 0 {pdf.h_pt:.2f} cm 1 J 1 j")
        yield
        pdf._out("\n".join([*self._operators, "Q"]))
        self._operators.clear()

    @contextmanager
    def clipped(self, box: Box) -> Iterator[None]:
        self.write(f"q {_rectangle(box)} W n")
        yield
        self.write("Q")

    def text(
        self,
        x: float,
        y: float,
        text: str,
        style: Style = BODY,
        room: float = 500,
        align: float = 0,
        angle: float = 0,
    ) -> float:
        """Returns its width. `align` is 0 to start at `x`, 0.5 to centre and 1 to end there. `angle` is clockwise."""
        if not text:
            return 0.0
        face, size = self._faces[style.bold], style.size * POINT_MM
        plain = face.set(text)
        if is_plain := plain is not None and plain[1] * size * _SMALLEST <= room:
            content, width = plain[0], plain[1] * size
        else:
            content, width = self._by_fpdf(text, style, room / _SMALLEST)
        shrink = room / width if width > room else 1.0
        width *= shrink
        if is_plain and not angle:
            place = f"1 0 0 -1 {x - align * width:.2f} {y:.2f}"
        else:
            cos, sin, unit = math.cos(angle), math.sin(angle), 1 if is_plain else shrink * POINT_MM
            turned = f"{unit * cos:.4f} {unit * sin:.4f} {unit * sin:.4f} {-unit * cos:.4f}"
            place = f"{turned} {x - align * width * cos:.2f} {y - align * width * sin:.2f}"
        if is_plain:
            font = f"{face.name} {size * shrink:.2f} Tf"
            self.write(f"BT {pdf_colour(style.colour)} rg {font} {place} Tm <{content}> Tj ET")
        else:
            self.write(f"q {place} cm {content} Q")
        return width

    def measure(self, text: str, style: Style) -> float:
        plain = self._faces[style.bold].set(text)
        return plain[1] * style.size * POINT_MM if plain else self._by_fpdf(text, style, 500 / _SMALLEST)[1]

    def stroke(self, path: str, colour: str, weight: float, dashes: str = "") -> None:
        if path:
            self.write(f"{pdf_colour(colour)} RG {weight:.3f} w [{dashes}] 0 d {path} S")

    def fill(self, path: str, colour: str) -> None:
        if path:
            self.write(f"{pdf_colour(colour)} rg {path} f")

    def box(self, box: Box, colour: str) -> None:
        self.fill(_rectangle(box), colour)

    def frame(self, box: Box, colour: str, weight: float) -> None:
        self.stroke(_rectangle(box), colour, weight)

    def _by_fpdf(self, text: str, style: Style, room: float) -> tuple[str, float]:
        """Let fpdf2 set a text once, in any script and at the page's origin, and keep what it wrote."""
        pdf, key = self._pdf, (text, style, 500 / _SMALLEST)
        if key in self._shaped and self._shaped[key][1] > room:
            key = (text, style, math.floor(room))
        if key not in self._shaped:
            written: Any = pdf.pages[pdf.page].contents
            start, pdf.current_font_is_set_on_page = len(written), False
            top = pdf.h - 0.5 * style.leading - 0.3 * style.size * POINT_MM
            width = self._sheet.line(0, top, key[2], text, style)
            self._shaped[key] = written[start:].decode("latin-1"), width
            del written[start:]
            return self._by_fpdf(text, style, room)
        return self._shaped[key]


def polyline_path(points: Iterable[Point]) -> str:
    first, *rest = [f"{x:.2f} {y:.2f}" for x, y in points]
    return f"{first} m {' l '.join(rest or [first])} l "


@cache
def pdf_colour(colour: str) -> str:
    return " ".join(f"{part / 255:.2g}" for part in bytes.fromhex(colour[1:]))


def _rectangle(box: Box) -> str:
    return f"{box.x:.2f} {box.y:.2f} {box.width:.2f} {box.height:.2f} re"
