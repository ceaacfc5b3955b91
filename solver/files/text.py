"""Text files as people save them: with a byte-order mark, in UTF-16 or in a Windows code page."""

import codecs
import unicodedata
import warnings
from pathlib import Path

from solver.model.errors import InputError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WESTERN = "cp1252"
_CODE_PAGES = [*(f"cp{number}" for number in range(1250, 1259)), "cp874", "cp932", "gbk", "cp949", "cp950"]


class GuessedEncoding(UserWarning):
    """A file does not say how its letters are encoded, so names in it may have been misread."""


def read_text(path: Path, most_bytes: int) -> str:
    """The file's text, with plain line ends and composed accents, as OpenStreetMap has them."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"Cannot read {path}: {cause}.") from None
    if len(data) > most_bytes:
        raise InputError(f"{path} is larger than {most_bytes // 10**6} MB. Check that it is the right file.")
    text = _decode(data, path).replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text.lstrip("\ufeff"))


def _decode(data: bytes, path: Path) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding is None and b"\0" in data:
        raise InputError(f"{path} is not a text file. Check that it is the right file.")
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{path} is damaged at byte {error.start}. Save it again as UTF-8.") from None
        line = data.count(b"\n", 0, error.start)
    code_page = None if _is_mostly_utf8(data) else _guess_code_page(data)
    if code_page is None:
        raise InputError(
            f"{path}, line {line + 1}: the letters are in an unknown encoding. Save it as UTF-8."
        )
    text = data.decode(code_page)
    sample = text.split("\n")[line].strip()[:80]
    warnings.warn(
        f"{path} is not UTF-8 and was read as {code_page}. Line {line + 1} became: {sample}\n"
        "If that looks wrong, save the file as UTF-8.",
        GuessedEncoding,
        stacklevel=3,
    )
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly Latin text in UTF-16 has a zero in every other byte."""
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

    foreign = b" ".join(word for word in data.replace(b'"', b" ").split() if not word.isascii())
    for match in from_bytes(foreign, cp_isolation=_CODE_PAGES):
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
