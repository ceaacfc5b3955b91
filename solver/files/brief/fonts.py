"""Fonts for the PDF: Roboto, and for letters that it lacks the first other font that has them."""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import font_roboto
from fontTools.ttLib import TTFont

from solver.model.errors import InputError

REGULAR, BOLD = (Path(font_roboto.font_files[name]) for name in ("Roboto", "RobotoBold"))


def font_with(letter: str) -> Path | None:
    """From KERBLINE_FONT, else DejaVu Sans, else the computer's own fonts."""
    return next((path for path in _candidates() if ord(letter) in letters_in(path)), None)


@cache
def letters_in(path: Path) -> frozenset[int]:
    """None at all for a damaged font, or for one of pictures and not outlines."""
    # fontTools raises errors of every kind on a damaged file.
    with suppress(Exception), path.open("rb") as file:
        font = TTFont(file, fontNumber=0, lazy=True)
        if ("glyf" in font or "CFF " in font) and "OS/2" in font and not {"COLR", "sbix"} & {*font.keys()}:
            return frozenset(font.getBestCmap())
    return frozenset()


def _candidates() -> Iterator[Path]:
    if own := os.environ.get("KERBLINE_FONT"):
        if not letters_in(Path(own)):
            raise InputError(f"KERBLINE_FONT should name a .ttf or .otf font, and {own} is not one.")
        yield Path(own)
    # Found without importing matplotlib, which would take a second and write a cache.
    if (spec := find_spec("matplotlib")) and spec.origin:
        yield Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    yield from _system_fonts()


@cache
def _system_fonts() -> list[Path]:
    folders = [Path(name) for name in ("/usr/share/fonts", "/System/Library/Fonts", "/Library/Fonts")]
    if windows := os.environ.get("WINDIR"):
        folders.append(Path(windows, "Fonts"))
    paths = [path for folder in folders for path in folder.rglob("*.[oOtT][tT][fFcC]")]
    # A last-resort font claims every letter, and draws a box for each. Plain styles have the shortest names.
    return sorted(
        (path for path in paths if "LastResort" not in path.name), key=lambda path: (len(path.name), path)
    )
