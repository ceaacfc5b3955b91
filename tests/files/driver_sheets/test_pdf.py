"""The layout of the driver sheets."""

import pypdfium2

from tests.files.directions.driving import FROM_SOUTH, TO_WEST, drive
from tests.streets.sketch import Sketch


def test_a_hint_of_the_first_shift_may_be_in_a_script_that_roboto_lacks(tmp_path):
    """Such a hint is measured before there is any page."""
    town = Sketch(tmp_path)
    town.road(FROM_SOUTH, (0, 0), name="Long Road")
    town.road((0, 0), TO_WEST, highway="service")
    town.road((-200, -50), TO_WEST, (-200, 50), name="חיפה")
    _, page = pypdfium2.PdfDocument(drive(town, FROM_SOUTH, TO_WEST)["sheets.pdf"])
    assert set("חיפה") <= set(page.get_textpage().get_text_range())
