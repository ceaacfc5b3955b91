"""Each private or undocumented part of fpdf2 that the PDFs rely on. A failure here means that fpdf2 has changed."""

import re

import pypdfium2
import pytest
from fpdf import FPDF

from solver.files.pdf import fonts, fpdf_internals
from tests.conftest import ROOT


@pytest.fixture
def fpdf():
    """In points, with the font not yet used on the first page."""
    made = FPDF(unit="pt")
    made.add_font("main", "", fonts.REGULAR)
    made.add_page()
    made.set_font("main", size=20)
    return made


def last_page(fpdf):
    return pypdfium2.PdfDocument(bytes(fpdf.output()))[fpdf.pages_count - 1]


def text_on(page):
    return page.get_textpage().get_text_range()


def origin_of_text(page):
    (text,) = page.get_objects()
    return text.get_matrix().e, page.get_height() - text.get_matrix().f


def test_out_appends_operators_to_the_current_page(fpdf):
    fpdf_internals.append_to_page(fpdf, "10 20 30 40 re f")
    (shape,) = last_page(fpdf).get_objects()
    assert shape.get_bounds() == (10, 20, 40, 60), "FPDF._out"


def test_fonts_are_kept_by_family_and_style_and_have_each_letters_width_in_cw(fpdf):
    fpdf.add_font("main", "B", fonts.BOLD)
    for style in ("", "B"):
        fpdf.set_font("main", style, 20)
        font = fpdf_internals.EmbeddedFont(fpdf, "main", bold=style == "B")
        assert 20 * font.width("Ł") == pytest.approx(fpdf.get_string_width("Ł")), "FPDF.fonts or TTFFont.cw"


def write_directly(fpdf, text):
    font = fpdf_internals.EmbeddedFont(fpdf, "main", bold=False)
    codes = "".join(map(font.code, text))
    fpdf_internals.append_to_page(fpdf, f"BT {font.resource_name} 20 Tf 50 50 Td <{codes}> Tj ET")


def test_a_fonts_number_and_subset_pick_give_text_that_can_be_read_back(fpdf):
    fpdf.cell(text=" ")  # so that the page lists the font
    write_directly(fpdf, "Łódź")
    assert text_on(last_page(fpdf)).strip() == "Łódź", "TTFFont.i or TTFFont.subset.pick"


def test_single_resources_object_lets_a_page_use_a_font_that_fpdf2_never_set_on_it(fpdf):
    fpdf_internals.share_fonts_between_pages(fpdf)
    write_directly(fpdf, "Łódź")
    assert text_on(last_page(fpdf)) == "Łódź", "FPDF.single_resources_object"


def test_text_can_be_taken_out_of_a_pages_contents(fpdf):
    operators, _ = fpdf_internals.capture_text(fpdf, lambda: fpdf.cell(text="Taken"))
    assert "BT" in operators and text_on(last_page(fpdf)) == "", "FPDF.pages[n].contents"


def test_clearing_current_font_is_set_on_page_makes_captured_text_set_its_font(fpdf):
    fpdf.cell(text="First")
    operators, _ = fpdf_internals.capture_text(fpdf, lambda: fpdf.cell(text="Second"))
    assert re.search(r"/F\d+ 20\.?0* Tf", operators), "FPDF.current_font_is_set_on_page"


def test_c_margin_is_the_padding_of_a_cell(fpdf):
    fpdf_internals.remove_cell_padding(fpdf)
    fpdf.set_xy(100, 100)
    fpdf.cell(200, 30, "Text")
    assert origin_of_text(last_page(fpdf))[0] == pytest.approx(100, abs=0.01), "FPDF.c_margin"


def test_a_cells_baseline_is_where_it_is_expected(fpdf):
    fpdf.set_xy(100, 100)
    fpdf.cell(200, 30, "Text")
    baseline = 100 + fpdf_internals.baseline_in_cell(30, 20)
    assert origin_of_text(last_page(fpdf))[1] == pytest.approx(baseline, abs=0.02), "the layout of FPDF.cell"


def test_only_the_pdf_document_and_this_module_use_fpdf2():
    uses = re.compile(r"^\s*(?:from|import) fpdf\b|\.fpdf\.", re.MULTILINE)
    sources = (path for folder in ("solver", "pages") for path in (ROOT / folder).rglob("*.py"))
    users = {path.name for path in sources if uses.search(path.read_text("utf-8"))}
    assert users == {"document.py", "fpdf_internals.py"}
