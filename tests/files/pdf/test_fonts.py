"""The fonts that are installed with Kerbline are enough for many scripts, on a computer that has no others."""

import pytest

from solver.files.pdf import fonts


@pytest.fixture(autouse=True)
def no_other_fonts(monkeypatch):
    monkeypatch.setattr(fonts, "_system_fonts", list)
    monkeypatch.delenv("KERBLINE_FONT", raising=False)


def test_dejavu_sans_is_found_in_the_ziafont_package():
    assert fonts.font_with("ש").parts[-3:] == ("ziafont", "fonts", "DejaVuSans.ttf")


def test_only_scripts_that_neither_roboto_nor_dejavu_has_are_unprintable():
    names = ["Αθήνα", "Київ", "Đường Hà Nội", "القاهرة", "חיפה", "Երևան", "თბილისი", "→ ↺ ✓ □", "서울"]
    assert fonts.unprintable(names) == ["서울"]
