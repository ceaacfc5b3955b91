"""Decode a text file, whether it is UTF-8, has a byte-order mark, or is in UTF-16 or a Windows code page."""

import codecs
import unicodedata
from itertools import islice
from typing import NamedTuple

from solver.model.errors import InputError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
_WESTERN = "cp1252"
_SAMPLE_LINES = 2_000
_CODE_PAGES = [*(f"cp{number}" for number in range(1250, 1259)), "cp874", "cp932", "gbk", "cp949", "cp950"]
#: The encodings that the user can choose from if a guess looks wrong.
ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gbk": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp949": "Korean",
    "cp850": "MS-DOS",
    "mac_roman": "Old Macintosh",
}
GUESSED_ENCODING_WORDS = "is not UTF-8 and was read as"


class DecodedText(NamedTuple):
    """A file's text, and a warning for the user if its encoding was guessed."""

    text: str  # with plain line ends and composed accents, as OpenStreetMap has them
    warning: str = ""


def decode(data: bytes, name: str, code_page: str = "") -> DecodedText:
    """The text in `data`. If that is not Unicode, `code_page` is used in place of a guess."""
    text, warning = _decode(data, name, code_page)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return DecodedText(unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a")), warning)


def _decode(data: bytes, name: str, code_page: str) -> DecodedText:
    encoding = evident_encoding(data)
    if encoding is None and b"\0" in data:
        raise InputError(f"{name} is not a text file. Check that it is the right file.")
    try:
        return DecodedText(data.decode(encoding or "utf-8"))
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{name} is damaged at byte {error.start}. Save it again as UTF-8.") from None
        line = data.count(b"\n", 0, error.start)
    unknown = InputError(
        f"{name}, line {line + 1}: the letters are in an unknown encoding. Save it as UTF-8."
    )
    non_ascii = b"\n".join(islice((row for row in data.split(b"\n") if not row.isascii()), _SAMPLE_LINES))
    guess = code_page or (None if _is_mostly_utf8(non_ascii) else _guess_code_page(non_ascii))
    if guess is None:
        raise unknown
    try:
        text = data.decode(guess)
    except (LookupError, ValueError):
        raise unknown from None
    if code_page:
        return DecodedText(text)
    row = text.split("\n")[line].strip()
    start = max(0, next((at for at, letter in enumerate(row) if not letter.isascii()), 0) - 60)
    return DecodedText(
        text,
        f"{name} {GUESSED_ENCODING_WORDS} {guess}. Line {line + 1} became: {row[start : start + 80]}\n"
        "If that looks wrong, save the file as UTF-8.",
    )


def evident_encoding(data: bytes) -> str | None:
    """The encoding by a byte-order mark, or UTF-16 if every other byte is zero, as it is in mostly Latin text."""
    for encoding, marks in _BYTE_ORDER_MARKS.items():
        if data.startswith(marks):
            return encoding
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4 and min(even, odd) < len(data) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """A stray byte in UTF-8 text is no reason to misread all its other letters."""
    text = data.decode("utf-8", errors="replace")
    return sum(not character.isascii() for character in text) >= 2 * text.count("\ufffd")


def _guess_code_page(data: bytes) -> str | None:
    # Detectors go astray on a few accents in an otherwise English file, which is the usual case here.
    for code_page in (_WESTERN, "cp1250"):
        if _reads_as_latin_words(data.decode(code_page, errors="replace")):
            return code_page
    from charset_normalizer import from_bytes

    non_ascii = b" ".join(word for word in data.replace(b'"', b" ").split() if not word.isascii())
    for match in from_bytes(non_ascii, cp_isolation=_CODE_PAGES):
        if "\ufffd" not in data.decode(match.encoding, errors="replace"):
            return match.encoding
    return None if "\ufffd" in data.decode(_WESTERN, errors="replace") else _WESTERN


def _reads_as_latin_words(text: str) -> bool:
    """Whether accents come a few at a time, and no symbol stands in the middle or at the start of a word."""
    run = 0
    for character, following in zip(text, text[1:] + " ", strict=True):
        run = 0 if character.isascii() else run + 1
        is_symbol = unicodedata.category(character)[0] in "SN"
        if run > 3 or character == "\ufffd" or (run and is_symbol and following.isalpha()):
            return False
    return True
