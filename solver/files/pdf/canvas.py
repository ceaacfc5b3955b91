"""Fill hundreds of pages quickly, by writing PDF operators straight into a `PdfDocument`.

fpdf2 takes about 0.2 ms for each piece of text, and a town's driver sheets have some 80,000.
Positions are in millimetres from the top left, and text sits on its baseline.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from solver.files.pdf import fonts, fpdf_internals
from solver.files.pdf.document import BODY, MAIN_FONT, Box, PdfDocument, Point, Style

_MM_PER_POINT = 25.4 / 72
#: Text that is too wide shrinks to this share of its size, and is then cut short.
_LEAST_SHRINK = 0.72
#: Wider than any page.
_UNLIMITED_MM = 500


class _SetText(NamedTuple):
    """A text that is ready to be placed on a page."""

    content: str  # Roboto's codes from `_Encoder`, or whole operators from fpdf2
    width: float  # at size 1 from `_Encoder`, or in millimetres from fpdf2


class _Encoder:
    """Encodes texts for regular or bold Roboto, and remembers each letter and text."""

    def __init__(self, pdf: PdfDocument, bold: bool) -> None:
        self.font = fpdf_internals.EmbeddedFont(pdf.fpdf, MAIN_FONT, bold=bold)
        self._codes: dict[int, str] = {}
        self._widths: dict[str, float] = {}
        self.encode = cache(self._encode)

    def _encode(self, text: str) -> _SetText | None:
        """Returns None if the text needs another font."""
        shown = fonts.visible(text)
        new = {*shown}.difference(self._widths)
        if not fonts.roboto_has(new):
            return None
        for letter in sorted(new):
            self._codes[ord(letter)] = self.font.code(letter)
            self._widths[letter] = self.font.width(letter)
        return _SetText(shown.translate(self._codes), sum(map(self._widths.__getitem__, shown)))


class Canvas:
    """Draws text, lines and shapes on a document's pages. A `path` is a string of PDF path operators."""

    def __init__(self, pdf: PdfDocument) -> None:
        self._pdf = pdf
        fpdf_internals.share_fonts_between_pages(pdf.fpdf)
        self._encoders = {bold: _Encoder(pdf, bold) for bold in (False, True)}
        self._set_once = cache(self._set_by_fpdf)
        # Measured without setting the text, which would need an open page.
        self._shaped_width = cache(pdf.text_width)
        self._operators: list[str] = []
        self.write = self._operators.append

    @contextmanager
    def page(self) -> Iterator[None]:
        """Add a page, for all that is drawn within the block."""
        self._pdf.add_page()
        scale = 1 / _MM_PER_POINT
        self.write(f"q {scale:.5f} 0 0 {-scale:.5f} 0 {scale * self._pdf.page_height:.2f} cm 1 J 1 j")
        yield
        fpdf_internals.append_to_page(self._pdf.fpdf, "\n".join([*self._operators, "Q"]))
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
        room: float = _UNLIMITED_MM,
        align: float = 0,
        angle: float = 0,
    ) -> float:
        """Write a text no wider than `room`, and return its width.

        `align` is 0 to start at `x`, 0.5 to centre and 1 to end there. `angle` is in radians, clockwise.
        """
        if not text:
            return 0.0
        encoder, size = self._encoders[style.bold], style.size * _MM_PER_POINT
        plain = encoder.encode(text)
        if is_plain := plain is not None and plain.width * size * _LEAST_SHRINK <= room:
            content, width = plain.content, plain.width * size
        else:
            content, width = self._shaped(text, style, room)
        shrink = room / width if width > room else 1.0
        width *= shrink
        if is_plain and not angle:
            matrix = f"1 0 0 -1 {x - align * width:.2f} {y:.2f}"
        else:
            cos, sin, unit = math.cos(angle), math.sin(angle), 1 if is_plain else shrink * _MM_PER_POINT
            rotation = f"{unit * cos:.4f} {unit * sin:.4f} {unit * sin:.4f} {-unit * cos:.4f}"
            matrix = f"{rotation} {x - align * width * cos:.2f} {y - align * width * sin:.2f}"
        if is_plain:
            font = f"{encoder.font.resource_name} {size * shrink:.2f} Tf"
            self.write(f"BT {pdf_colour(style.colour)} rg {font} {matrix} Tm <{content}> Tj ET")
        else:
            self.write(f"q {matrix} cm {content} Q")
        return width

    def text_width(self, text: str, style: Style) -> float:
        plain = self._encoders[style.bold].encode(text)
        return plain.width * style.size * _MM_PER_POINT if plain else self._shaped_width(text, style)

    def stroke(self, path: str, colour: str, weight: float, dashes: str = "") -> None:
        if path:
            self.write(f"{pdf_colour(colour)} RG {weight:.3f} w [{dashes}] 0 d {path} S")

    def lines(self, lines: Iterable[Iterable[Point]], colour: str, weight: float, dashes: str = "") -> None:
        """Stroke lines through points. A line of one point is a dot as wide as `weight`."""
        self.stroke("".join(map(polyline_path, lines)), colour, weight, dashes)

    def fill(self, path: str, colour: str) -> None:
        if path:
            self.write(f"{pdf_colour(colour)} rg {path} f")

    def fill_box(self, box: Box, colour: str) -> None:
        self.fill(_rectangle(box), colour)

    def stroke_box(self, box: Box, colour: str, weight: float) -> None:
        self.stroke(_rectangle(box), colour, weight)

    def _shaped(self, text: str, style: Style, room: float) -> _SetText:
        """A text in any script, which fpdf2 sets once at the page's origin. It is cut if it cannot shrink to `room`."""
        whole = self._set_once(text, style, _UNLIMITED_MM / _LEAST_SHRINK)
        widest = room / _LEAST_SHRINK
        return self._set_once(text, style, math.floor(widest)) if whole.width > widest else whole

    def _set_by_fpdf(self, text: str, style: Style, width: float) -> _SetText:
        pdf = self._pdf
        top = pdf.page_height - fpdf_internals.baseline_in_cell(style.leading, style.size * _MM_PER_POINT)
        return _SetText(*fpdf_internals.capture_text(pdf.fpdf, lambda: pdf.text(0, top, width, text, style)))


def polyline_path(points: Iterable[Point]) -> str:
    first, *rest = [f"{x:.2f} {y:.2f}" for x, y in points]
    return f"{first} m {' l '.join(rest or [first])} l "


@cache
def pdf_colour(colour: str) -> str:
    """Convert "#rrggbb" to the operands of a colour operator."""
    return " ".join(f"{part / 255:.2g}" for part in bytes.fromhex(colour[1:]))


def _rectangle(box: Box) -> str:
    return f"{box.x:.2f} {box.y:.2f} {box.width:.2f} {box.height:.2f} re"
