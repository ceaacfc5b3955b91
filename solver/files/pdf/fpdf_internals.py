"""Every use of fpdf2's private or undocumented parts.

requirements.txt caps fpdf2 at the minor version that these were tested with. Before raising the cap, run
tests/files/pdf/test_fpdf_internals.py, which names the part that has changed.
"""

from collections.abc import Callable
from typing import Any

from fpdf import FPDF


class EmbeddedFont:
    """A font that was added to a document, as PDF operators refer to it."""

    def __init__(self, fpdf: FPDF, family: str, *, bold: bool) -> None:
        self._font: Any = fpdf.fonts[f"{family}B" if bold else family]
        self.resource_name = f"/F{self._font.i}"

    def code(self, letter: str) -> str:
        """The letter's code in the font, as four hex digits. Asking for it embeds the letter in the file."""
        return f"{self._font.subset.pick(ord(letter)) or 0:04x}"

    def width(self, letter: str) -> float:
        """The letter's width as a share of the font's size."""
        return self._font.cw[ord(letter)] / 1000


def remove_cell_padding(fpdf: FPDF) -> None:
    fpdf.c_margin = 0


def share_fonts_between_pages(fpdf: FPDF) -> None:
    """Let every page use every font. Otherwise a page lists only those that fpdf2 itself used on it."""
    fpdf.single_resources_object = True


def append_to_page(fpdf: FPDF, operators: str) -> None:
    fpdf._out(operators)


def capture_text(fpdf: FPDF, draw: Callable[[], float]) -> tuple[str, float]:
    """Call `draw`, and take its operators off the page. Returns them, with their font set, and its result."""
    contents: Any = fpdf.pages[fpdf.page].contents
    start = len(contents)
    fpdf.current_font_is_set_on_page = False
    result = draw()
    operators = contents[start:].decode("latin-1")
    del contents[start:]
    return operators, result


def baseline_in_cell(cell_height: float, font_size: float) -> float:
    """How far below a cell's top fpdf2 puts the baseline of its text, in the unit of the arguments."""
    return 0.5 * cell_height + 0.3 * font_size
