"""Choose fonts for PDF files: Roboto, and for a letter that it lacks the first other font that has it."""

import os
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path

import font_roboto
from fontTools.ttLib import TTFont

from solver.model.errors import InputError

REGULAR = Path(font_roboto.font_files["Roboto"])
BOLD = Path(font_roboto.font_files["RobotoBold"])


def roboto_has(letters: Iterable[str]) -> bool:
    return letters_in(REGULAR).issuperset(map(ord, letters))


def font_with(letter: str) -> Path | None:
    """The first font that has the letter, of KERBLINE_FONT, DejaVu Sans and the computer's own."""
    return next((path for path in _candidates() if ord(letter) in letters_in(path)), None)


def visible(text: str) -> str:
    """The text as it is printed: a control character is a space, and a mark that only steers text is dropped."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(map(_visible, unicodedata.normalize("NFC", text)))


def unprintable(texts: Iterable[str]) -> list[str]:
    """The texts that have a letter which no font at hand has."""
    letters = {text: set(visible(text)) for text in set(texts) if not text.isascii()}
    rare = {letter for used in letters.values() for letter in used if not roboto_has(letter)}
    lacking = {letter for letter in rare if font_with(letter) is None}
    return sorted(text for text, used in letters.items() if used & lacking)


@cache
def letters_in(path: Path) -> frozenset[int]:
    """A font's code points: none for a damaged font, or for one of pictures and not outlines."""
    # fontTools raises errors of every kind on a damaged file.
    with suppress(Exception), path.open("rb") as file:
        font = TTFont(file, fontNumber=0, lazy=True)
        if ("glyf" in font or "CFF " in font) and "OS/2" in font and not {"COLR", "sbix"} & {*font.keys()}:
            return frozenset(font.getBestCmap())
    return frozenset()


def _visible(letter: str) -> str:
    if (kind := unicodedata.category(letter)) in ("Cc", "Zl", "Zp"):
        return " "
    return "" if kind == "Cf" and letter not in "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}" else letter


def _candidates() -> Iterator[Path]:
    if named := os.environ.get("KERBLINE_FONT"):
        if not letters_in(Path(named)):
            raise InputError(f"KERBLINE_FONT should name a .ttf or .otf font, and {named} is not one.")
        yield Path(named)
    yield Path(str(files("ziafont") / "fonts" / "DejaVuSans.ttf"))  # all that the package is needed for
    yield from _system_fonts()


@cache
def _system_fonts() -> list[Path]:
    folders = [Path(name) for name in ("/usr/share/fonts", "/System/Library/Fonts", "/Library/Fonts")]
    with suppress(RuntimeError):  # a service may have no home
        folders += [Path.home() / name for name in (".local/share/fonts", ".fonts", "Library/Fonts")]
    if windows := os.environ.get("WINDIR"):
        folders.append(Path(windows, "Fonts"))
    if local := os.environ.get("LOCALAPPDATA"):
        folders.append(Path(local, "Microsoft", "Windows", "Fonts"))
    paths = [path for folder in folders for path in folder.rglob("*.[oOtT][tT][fFcC]")]
    # A last-resort font claims every letter, and draws a box for each. Plain styles have the shortest names.
    return sorted(
        (path for path in paths if "LastResort" not in path.name), key=lambda path: (len(path.name), path)
    )
