"""The values of a sweep in words and in the user's units, and the reading of those that are typed."""

import re
from collections.abc import Sequence
from typing import Any

from pages.parts.units import METRIC, Units
from solver.model.errors import InputError
from solver.studies.kinds import Kind, Value

_PHRASES = {
    "payload": "a payload of {}",
    "tonnage": "{} of the waste",
    "fleet": "a fleet of {}",
    "days": "collecting in {}",
    "depot": "the depot at {}",
    "landfill": "the landfill at {}",
}
#: A number with its thousands grouped by commas, as the values on offer are.
_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?\s*[a-z]*")


def title(kinds: Sequence[Kind]) -> str:
    return " and ".join([kinds[0].label, *(kind.label[0].lower() + kind.label[1:] for kind in kinds[1:])])


def shown(kind: Kind, value: Any, units: Units) -> str:
    if kind.key == "payload":
        return units.load.show(value)
    if kind.key == "tonnage":
        return f"{round(value, 1):g}%"
    if kind.key == "fleet" and all(count is None for count in value):
        return "as many as needed"
    return kind.show(value)


def rounded(kind: Kind, value: Any, units: Units) -> Value:
    """A suggested value as a round number in the user's units."""
    if kind.key == "payload" and units is not METRIC:
        return round(float(f"{units.load.of(value):.3g}") * units.load.size, 3)
    return value


def label(kinds: Sequence[Kind], values: Sequence[Value], units: Units) -> str:
    return ", ".join(shown(kind, value, units) for kind, value in zip(kinds, values, strict=True))


def phrase(kinds: Sequence[Kind], values: Sequence[Value], units: Units) -> str:
    """As it reads in a sentence: "8 h 00 with a payload of 12,000 kg"."""
    return " with ".join(
        _PHRASES.get(kind.key, "{}").format(shown(kind, value, units))
        for kind, value in zip(kinds, values, strict=True)
    )


def read(kind: Kind, typed: str, units: Units) -> Value:
    """A bare payload is in the unit on screen, and a bare tonnage is a percentage."""
    text = typed.strip()
    if kind.key == "payload":
        text = text.lower().replace(",", "") if _GROUPED.fullmatch(text.lower()) else text.lower()
        if re.fullmatch(r"\d{1,3}\.\d{3}\s*(kg|lb)?", text):
            raise InputError(f'"{typed}" could be read in two ways. Write it with no point.')
        if units is not METRIC:
            if not (found := re.fullmatch(r"(\d{3,9}(?:\.\d+)?)\s*(?:lbs?)?", text)):
                raise InputError(f'"{typed}" is not a payload. Write it in pounds, such as 22000.')
            return round(float(found[1]) * units.load.size, 3)
    if kind.key == "tonnage":
        if not (found := re.fullmatch(r"(\d{2,4}(?:\.\d+)?)\s*%?", text)):
            raise InputError(f'"{typed}" is not a share of today\'s waste. Write one such as 115%.')
        return kind.parse(f"{found[1]}%")
    return kind.parse(text)
