"""Parse what the instance formats have in common: numbered lines, `KEY : value` headers and whole numbers."""

import codecs
import re
from collections.abc import Iterable
from typing import NamedTuple

from solver.model.errors import InputError

_WHOLE = re.compile(r"[+-]?[0-9]{1,18}")


class NumberedLine(NamedTuple):
    """A line of a file, which names its number in the errors that it makes."""

    number: int
    text: str

    def error(self, what: str) -> InputError:
        return InputError(f"line {self.number}: {what}")

    def unexpected(self, expected: str) -> InputError:
        return self.error(f"expected {expected}, but found {self.text[:80]!r}.")

    def whole(self, word: str, what: str) -> int:
        if not _WHOLE.fullmatch(word):
            raise self.error(f"{what} must be a whole number of at most 18 digits, not {word[:40]!r}.")
        return int(word)

    def amount(self, word: str, what: str) -> int:
        """A whole number that is not negative."""
        if (value := self.whole(word, what)) < 0:
            raise self.error(f"{what} must not be negative, but is {value}.")
        return value


def split_lines(data: bytes) -> list[NumberedLine]:
    """The lines that are not blank, with their spacing evened out."""
    encoding = "utf-8-sig"
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    # Only names and comments hold more than ASCII, so a byte of some other code page can change no number.
    text = data.decode(encoding, errors="replace").replace("\x1a", "")
    lines = (" ".join(line.split()) for line in re.split(r"\r*\n|\r", text))
    return [NumberedLine(number, line) for number, line in enumerate(lines, 1) if line]


def plain_key(key: str) -> str:
    """The same for `#Required-N` and `#Required N`, or for `UPPER BOUND` and `UPPER_BOUND`."""
    return re.sub(r"[^A-Z]", "", key.upper())


class Header:
    """The `KEY : value` lines of a file. Each look-up takes the key's spellings, the usual one first."""

    def __init__(self, lines: Iterable[NumberedLine]) -> None:
        self._values: dict[str, list[NumberedLine]] = {}
        for line in lines:
            key, colon, value = line.text.partition(":")
            if colon:
                self._values.setdefault(plain_key(key), []).append(NumberedLine(line.number, value.strip()))

    def find(self, *keys: str) -> NumberedLine | None:
        found = [value for key in keys for value in self._values.get(plain_key(key), [])]
        for other in found[1:]:
            if other.text != found[0].text:
                raise other.error(f"{keys[0]} was given another value on line {found[0].number}.")
        return found[0] if found else None

    def get(self, *keys: str) -> NumberedLine:
        if value := self.find(*keys):
            return value
        raise InputError(f"there is no {' or '.join(keys)} line. Is the file cut short?")

    def whole(self, *keys: str) -> int:
        value = self.get(*keys)
        return value.whole(value.text, keys[0])

    def amount(self, *keys: str) -> int:
        value = self.get(*keys)
        return value.amount(value.text, keys[0])

    def expect(self, count: int, things: str, *keys: str) -> None:
        """Check what was read against the header's count, which is how a cut or edited file shows."""
        if (stated := self.amount(*keys)) != count:
            hint = " Is the file cut short?" if count < stated else ""
            raise self.get(*keys).error(f"{stated} {things} are announced, but {count} are listed.{hint}")

    def expect_nodes(self, nodes: set[int], *keys: str) -> None:
        """Some sets number their nodes sparsely or list nodes without a link, so only too many is wrong."""
        if (stated := self.amount(*keys)) < len(nodes):
            raise self.get(*keys).error(f"{stated} nodes are announced, but the links join {len(nodes)}.")
