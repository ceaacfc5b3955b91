"""Parse numbers as people write them: 1,234.5 or 1.234,5 or 1 234,5, with or without a unit."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

#: Sign, digits with their marks, exponent and unit.
_PARTS = re.compile(r"([+-]?)\s*([\d.,][\d.,' ]*?)(e[+-]?\d{1,3})?\s*((?:[^\W\d_]|[%°]).{0,15})?")
_ASCII_MARKS = str.maketrans("\u2212\u2013\u2019\u00a0\u202f\u2009\u066b\u066c", "--'   .'")
_MOST_LETTERS = 60


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    """Whole digits, plain or grouped (in threes, or in India's twos), then decimals."""
    grouped = rf"[1-9]\d{{0,2}}(?:[{grouping}' ]\d{{3}})+|[1-9]\d?(?:[{grouping}]\d\d)+[{grouping}]\d{{3}}"
    return re.compile(rf"(?=.*\d)({grouped}|\d*)(?:[{decimal}](\d*))?")


_WITH_POINT, _WITH_COMMA = _pattern(".", ","), _pattern(",", ".")


class WrittenNumber(NamedTuple):
    """A text's value if the decimal mark is a point, and if it is a comma. None where it cannot be that one."""

    point: float | None
    comma: float | None
    unit: str = ""

    @property
    def ambiguous(self) -> bool:
        return None not in (self.point, self.comma) and self.point != self.comma

    @property
    def mark(self) -> str:
        """The decimal mark that this spelling proves, if any."""
        return "." if self.comma is None else "," if self.point is None else ""

    def value(self, mark: str = ".") -> float:
        """The value with that decimal mark, or else with the only one that is possible."""
        readings = (self.comma, self.point) if mark == "," else (self.point, self.comma)
        return next(reading for reading in readings if reading is not None)


def read_number(cell: object) -> WrittenNumber | None:
    """The readings of a cell; None if it is not a number."""
    if isinstance(cell, str):
        return _parse(cell) if len(cell) <= _MOST_LETTERS else None
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e300:
        return WrittenNumber(float(cell), float(cell))
    return None


@lru_cache(maxsize=65_536)
def _parse(text: str) -> WrittenNumber | None:
    parts = _PARTS.fullmatch(text.translate(_ASCII_MARKS).strip().lower())
    if not parts:
        return None
    sign, digits, exponent, unit = parts.groups(default="")
    readings: list[float | None] = []
    for pattern in (_WITH_POINT, _WITH_COMMA):
        found = pattern.fullmatch(digits.strip())
        whole = re.sub(r"\D", "", found[1]) if found else ""
        value = float(f"{sign}0{whole}.{found[2] or 0}{exponent}") if found else math.inf
        grouped_mantissa = exponent and found and whole != found[1]
        readings.append(value if math.isfinite(value) and not grouped_mantissa else None)
    return None if readings == [None, None] else WrittenNumber(readings[0], readings[1], unit)


def plain_number(value: float) -> str:
    """A number for a message or a name: no exponent, and no ".0"."""
    return f"{value:.10f}".rstrip("0").rstrip(".")
