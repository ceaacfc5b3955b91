"""Write text in any script, tables and simple shapes on a PDF's pages, at positions in millimetres."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from fpdf import FPDF
from fpdf.enums import StrokeCapStyle, StrokeJoinStyle

from solver.files.pdf import fonts, fpdf_internals
from solver.model.palette import BRAND, BRAND_TINT, MUTED, RULE, TEXT

MARGIN = 16.0
ROW_HEIGHT = 5.6
MAIN_FONT = "main"
#: What stays on one line: "7 h 30", "EUR 61,000", "2.1 t", "a year".
_WORD = re.compile(r"(?:\d+ h \d\d|[A-Z]{3} \d|\d+ \u00d7 |\S+ (?:t|kg|lb)\b|a (?:week|year)\b)\S*|\S+")
_NO_LETTER = "\N{WHITE SQUARE}"

Point = tuple[float, float]


class Style(NamedTuple):
    """The size, colour, weight and direction of a text."""

    size: float = 9  # points
    colour: str = TEXT
    bold: bool = False
    direction: str | None = "ltr"  # None for a name by itself, which runs as its own script does

    @property
    def leading(self) -> float:
        """The height of a line, in millimetres."""
        return self.size * 0.49


class Box(NamedTuple):
    """A rectangle on a page, in millimetres from the top left."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height


class PrintedTable(NamedTuple):
    """A table whose cells are text already, for a PDF or an HTML file."""

    head: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    total: int | None = None  # the row that sums up those above it


BODY = Style()
SMALL = Style(7.5, MUTED)
HEADING = Style(12, BRAND, True)


class PdfDocument:
    """A PDF file that is being written, through fpdf2. No text is ever read as markup."""

    def __init__(self, paper: str, title: str) -> None:
        self.fpdf = fpdf = FPDF(format=paper)
        fpdf.set_title(title.encode(errors="replace").decode())
        fpdf.set_creator("Kerbline")
        fpdf.set_lang("en")
        fpdf.set_auto_page_break(False)
        fpdf.alias_nb_pages(None)  # type: ignore[arg-type]  # or "{nb}" in a name would be replaced
        fpdf.add_font(MAIN_FONT, "", fonts.REGULAR)
        fpdf.add_font(MAIN_FONT, "B", fonts.BOLD)
        fpdf_internals.remove_cell_padding(fpdf)
        self.page_width, self.page_height = fpdf.w, fpdf.h
        #: The width between the margins, and the lowest that text should reach.
        self.width, self.bottom = fpdf.w - 2 * MARGIN, fpdf.h - MARGIN - 2
        #: Whether some letter is in no font, and was printed as a box.
        self.lacks_letters = False
        self._fallbacks: dict[Path, str] = {}

    @property
    def page_count(self) -> int:
        return self.fpdf.pages_count

    def add_page(self) -> None:
        self.fpdf.add_page()

    def add_bookmark(self, title: str, level: int = 0) -> None:
        self.fpdf.start_section(title, level)

    def to_bytes(self) -> bytes:
        return bytes(self.fpdf.output())

    @contextmanager
    def map_frame(self, box: Box) -> Iterator[None]:
        """Clip what the block draws to the box, and give its lines round ends and corners."""
        ends, corners = StrokeCapStyle.ROUND, StrokeJoinStyle.ROUND
        with (
            self.fpdf.local_context(stroke_cap_style=ends, stroke_join_style=corners),
            self.fpdf.rect_clip(*box),
        ):
            yield

    def text(
        self, x: float, y: float, width: float, text: str, style: Style = BODY, align: str = "L"
    ) -> float:
        """Write one line, cut short if need be, and return its width. `y` is its top."""
        text = self._select_font(text, style)[:400]
        if self.fpdf.get_string_width(text) > width + 0.01:
            while text and self.fpdf.get_string_width(f"{text}…") > width:
                text = text[: min(len(text) - 1, int(len(text) * 0.97))]
            text = f"{text.rstrip()}…"
        self.fpdf.set_xy(x, y)
        self.fpdf.cell(width, style.leading, text, align=align)
        return self.fpdf.get_string_width(text)

    def text_width(self, text: str, style: Style) -> float:
        return self.fpdf.get_string_width(self._select_font(text, style))

    def shrunk_to_fit(self, text: str, width: float, style: Style) -> Style:
        """The style at a size at which the text fits, since a figure must never be cut short."""
        return style._replace(size=style.size * min(1, width / max(self.text_width(text, style), 1)))

    def wrap(self, text: str, width: float, style: Style = BODY, most_lines: int = 99) -> list[str]:
        """Break a text into lines. The last that is allowed holds all the rest, for `text` to cut short."""
        lines: list[str] = []
        for word in _WORD.findall(text):
            if lines and (len(lines) >= most_lines or self.text_width(f"{lines[-1]} {word}", style) <= width):
                lines[-1] += f" {word}"
                continue
            lines.append(word)
            while len(lines) < most_lines and (cut := self._break_in(word, width, style)) < len(word):
                lines[-1:] = word[:cut], word[cut:]
                word = lines[-1]
        return lines

    def _break_in(self, word: str, width: float, style: Style) -> int:
        """How many of a word's letters fit on a line. Chinese, Japanese and Thai have no spaces to break at."""
        if self.text_width(word, style) <= width:
            return len(word)
        cut = bisect_right(range(1, len(word)), width, key=lambda count: self.text_width(word[:count], style))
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
        most_lines: int = 99,
        align: str = "L",
    ) -> float:
        """Write a text on several lines, and return the y at which it ends."""
        for line in self.wrap(text, width, style, most_lines):
            self.text(x, y, width, line, style, align)
            y += style.leading
        return y

    def paragraph_height(self, text: str, width: float, style: Style, most_lines: int = 99) -> float:
        return len(self.wrap(text, width, style, most_lines)) * style.leading

    def heading(self, x: float, y: float, text: str) -> float:
        self.text(x, y, self.width + MARGIN - x, text, HEADING)
        return y + 7

    def fill_box(self, box: Box, colour: str) -> None:
        self.fpdf.set_fill_color(colour)
        self.fpdf.rect(*box, style="F")

    def line(self, points: Sequence[Point], colour: str = RULE, weight: float = 0.2) -> None:
        self.fpdf.set_draw_color(colour)
        self.fpdf.set_line_width(weight)
        self.fpdf.polyline(points)

    def dot(self, x: float, y: float, radius: float, colour: str) -> None:
        self.fpdf.set_fill_color(colour)
        self.fpdf.circle(x, y, radius, style="F")

    def table(
        self, x: float, y: float, widths: Sequence[float], table: PrintedTable, marked: int | None = None
    ) -> float:
        """Draw a table with its first column to the left and the others to the right. Returns where it ends."""
        edges = [x + sum(widths[:column]) for column in range(len(widths) + 1)]
        spans = zip(edges, widths, strict=False)
        columns = [(edge + 1.2, width - 2.4, "R" if edge > x else "L") for edge, width in spans]
        head = SMALL._replace(bold=True)
        titles = zip(table.head, columns, strict=True)
        head_lines = [len(self.wrap(text, width, head, 2)) for text, (_, width, _) in titles]
        y += max(head_lines) * head.leading
        for text, count, (left, width, align) in zip(table.head, head_lines, columns, strict=True):
            self.paragraph(left, y - count * head.leading, width, text, head, 2, align)
        y += 1
        self.line([(x, y), (edges[-1], y)], TEXT, 0.3)
        for number, row in enumerate(table.rows):
            if number == marked:
                self.fill_box(Box(x, y + 0.15, edges[-1] - x, ROW_HEIGHT - 0.15), BRAND_TINT)
            style = Style(8.5, BRAND if number == marked else TEXT, number in (marked, table.total))
            for text, (left, width, align) in zip(row, columns, strict=True):
                cell_style = self.shrunk_to_fit(text, width, style) if align == "R" else style
                self.text(left, y + (ROW_HEIGHT - cell_style.leading) / 2, width, text, cell_style, align)
            y += ROW_HEIGHT
            self.line([(x, y), (edges[-1], y)], TEXT if number + 1 == table.total else RULE)
        return y

    def _select_font(self, text: str, style: Style) -> str:
        """Set fpdf2 up for a text, and return the text as it can be printed."""
        self.fpdf.set_font(MAIN_FONT, "B" if style.bold else "", style.size)
        self.fpdf.set_text_color(style.colour)
        if not fonts.roboto_has(text := fonts.visible(text)):
            text = "".join(map(self._printable, text))
        # Joining letters and setting them right to left is slow, and Roboto's scripts need neither.
        if fonts.roboto_has(text):
            self.fpdf.set_text_shaping(False)
        else:
            self.fpdf.set_text_shaping(True, direction=style.direction)
        return text

    def _printable(self, letter: str) -> str:
        """The letter, once a fallback font that has it is added; or a box if there is none."""
        if any(ord(letter) in fonts.letters_in(path) for path in (fonts.REGULAR, *self._fallbacks)):
            return letter
        if (path := fonts.font_with(letter)) is None:
            self.lacks_letters = True
            return "?" if letter == _NO_LETTER else self._printable(_NO_LETTER)
        self._fallbacks[path] = f"other{len(self._fallbacks)}"
        self.fpdf.add_font(self._fallbacks[path], "", path)
        self.fpdf.set_fallback_fonts([*self._fallbacks.values()], exact_match=False)
        return letter
