"""A PDF to write on at given places, in millimetres. Text is only ever text, in any script."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fpdf import FPDF

from solver.files.pdf import fonts

INK, MUTED, RULE, WHITE = "#1d2630", "#5d6873", "#d5dae0", "#ffffff"
BRAND, WASH, GROUND, AMBER = "#0b6e5f", "#e7f3f0", "#f5f7f8", "#a35a00"
MARGIN, ROW = 16.0, 5.6
#: What stays on one line: "7 h 30", "EUR 61,000", "2.1 t", "a year".
_WORD = re.compile(r"(?:\d+ h \d\d|[A-Z]{3} \d|\d+ \u00d7 |\S+ (?:t|kg|lb)\b|a (?:week|year)\b)\S*|\S+")
_NO_LETTER = "\N{WHITE SQUARE}"


class Style(NamedTuple):
    size: float = 9  # points
    colour: str = INK
    bold: bool = False
    direction: str | None = "ltr"  # None for a name by itself, which runs as its own script does

    @property
    def leading(self) -> float:
        return self.size * 0.49


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class PrintedTable(NamedTuple):
    head: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    total: int | None = None  # the row that sums up those above it


BODY, SMALL, HEADING = Style(), Style(7.5, MUTED), Style(12, BRAND, True)


class PdfDocument:
    def __init__(self, paper: str) -> None:
        self.pdf = pdf = FPDF(format=paper)
        pdf.set_auto_page_break(False)
        pdf.alias_nb_pages("")  # or "{nb}" in a name would turn into the number of pages
        pdf.c_margin = 0
        pdf.add_font("main", "", fonts.REGULAR)
        pdf.add_font("main", "B", fonts.BOLD)
        self.width, self.bottom = pdf.w - 2 * MARGIN, pdf.h - MARGIN - 2
        #: Whether some letter is in no font, and was printed as a box.
        self.lacks_letters = False
        self._fallbacks: dict[Path, str] = {}

    def line(
        self, x: float, y: float, width: float, text: str, style: Style = BODY, align: str = "L"
    ) -> float:
        """One line, cut short if need be. Returns its width."""
        text = self._prepare(text, style)[:400]
        if self.pdf.get_string_width(text) > width + 0.01:
            while text and self.pdf.get_string_width(f"{text}…") > width:
                text = text[: min(len(text) - 1, int(len(text) * 0.97))]
            text = f"{text.rstrip()}…"
        self.pdf.set_xy(x, y)
        self.pdf.cell(width, style.leading, text, align=align)
        return self.pdf.get_string_width(text)

    def measure(self, text: str, style: Style) -> float:
        return self.pdf.get_string_width(self._prepare(text, style))

    def fitted(self, text: str, width: float, style: Style) -> Style:
        """Smaller if need be, since a figure must never be cut short."""
        return style._replace(size=style.size * min(1, width / max(self.measure(text, style), 1)))

    def wrap(self, text: str, width: float, style: Style = BODY, most: int = 99) -> list[str]:
        """At most `most` lines. The last then holds all the rest, for `line` to cut short."""
        lines: list[str] = []
        for word in _WORD.findall(text):
            if lines and (len(lines) >= most or self.measure(f"{lines[-1]} {word}", style) <= width):
                lines[-1] += f" {word}"
            else:
                lines.append(word)
                while len(lines) < most and (cut := self._fitting(lines[-1], width, style)) < len(lines[-1]):
                    lines[-1:] = lines[-1][:cut], lines[-1][cut:]
        return lines

    def _fitting(self, word: str, width: float, style: Style) -> int:
        """How many of its letters fit on a line. Chinese, Japanese and Thai have no spaces to break at."""
        if self.measure(word, style) <= width:
            return len(word)
        cut = bisect_right(range(1, len(word)), width, key=lambda count: self.measure(word[:count], style))
        while cut > 1 and unicodedata.category(word[cut]).startswith("M"):  # an accent stays with its letter
            cut -= 1
        return max(cut, 1)

    def paragraph(
        self,
        x: float,
        y: float,
        width: float,
        text: str,
        style: Style = BODY,
        most: int = 99,
        align: str = "L",
    ) -> float:
        """Returns where it ends."""
        for line in self.wrap(text, width, style, most):
            self.line(x, y, width, line, style, align)
            y += style.leading
        return y

    def heading(self, x: float, y: float, text: str) -> float:
        self.line(x, y, self.width + MARGIN - x, text, HEADING)
        return y + 7

    def fill(self, box: Box, colour: str) -> None:
        self.pdf.set_fill_color(colour)
        self.pdf.rect(*box, style="F")

    def stroke(self, points: Sequence[tuple[float, float]], colour: str = RULE, weight: float = 0.2) -> None:
        self.pdf.set_draw_color(colour)
        self.pdf.set_line_width(weight)
        self.pdf.polyline(points)

    def dot(self, x: float, y: float, radius: float, colour: str) -> None:
        self.pdf.set_fill_color(colour)
        self.pdf.circle(x, y, radius, style="F")

    def table(
        self, x: float, y: float, widths: Sequence[float], table: PrintedTable, marked: int | None = None
    ) -> float:
        """The first column to the left and the others to the right. Returns where it ends."""
        edges = [x + sum(widths[:column]) for column in range(len(widths) + 1)]
        columns = [
            (edge + 1.2, width - 2.4, "R" if edge > x else "L")
            for edge, width in zip(edges, widths, strict=False)
        ]
        head = SMALL._replace(bold=True)
        depths = [
            len(self.wrap(text, width, head, 2))
            for text, (_, width, _) in zip(table.head, columns, strict=True)
        ]
        y += max(depths) * head.leading
        for text, depth, (left, width, align) in zip(table.head, depths, columns, strict=True):
            self.paragraph(left, y - depth * head.leading, width, text, head, 2, align)
        y += 1
        self.stroke([(x, y), (edges[-1], y)], INK, 0.3)
        for number, row in enumerate(table.rows):
            if number == marked:
                self.fill(Box(x, y + 0.15, edges[-1] - x, ROW - 0.15), WASH)
            style = Style(8.5, BRAND if number == marked else INK, number in (marked, table.total))
            for text, (left, width, align) in zip(row, columns, strict=True):
                own = self.fitted(text, width, style) if align == "R" else style
                self.line(left, y + (ROW - own.leading) / 2, width, text, own, align)
            y += ROW
            self.stroke([(x, y), (edges[-1], y)], INK if number + 1 == table.total else RULE)
        return y

    def _prepare(self, text: str, style: Style) -> str:
        self.pdf.set_font("main", "B" if style.bold else "", style.size)
        self.pdf.set_text_color(style.colour)
        text = "".join(map(self._printable, fonts.visible(text)))
        # Joining letters and setting them right to left is slow, and Roboto's scripts need neither.
        if fonts.letters_in(fonts.REGULAR).issuperset(map(ord, text)):
            self.pdf.set_text_shaping(False)
        else:
            self.pdf.set_text_shaping(True, direction=style.direction)
        return text

    def _printable(self, letter: str) -> str:
        if any(ord(letter) in fonts.letters_in(path) for path in (fonts.REGULAR, *self._fallbacks)):
            return letter
        if (path := fonts.font_with(letter)) is None:
            self.lacks_letters = True
            return "?" if letter == _NO_LETTER else self._printable(_NO_LETTER)
        self._fallbacks[path] = f"other{len(self._fallbacks)}"
        self.pdf.add_font(self._fallbacks[path], "", path)
        self.pdf.set_fallback_fonts([*self._fallbacks.values()], exact_match=False)
        return letter
