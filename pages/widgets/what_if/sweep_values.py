"""Put a sweep's inputs and values into words, in the user's units, and read the values that are typed."""

from collections.abc import Sequence
from typing import Any

from pages.session.saved_sweep import SavedSweep
from pages.widgets import typed_numbers
from solver.model.errors import InputError
from solver.model.units import Unit, Units
from solver.studies.kinds import Kind, Value
from solver.studies.kinds.labels import ANY_FLEET, shown
from solver.studies.options.origin import AppliedFix, SweptValues

_PHRASES = {
    "payload": "a payload of {}",
    "tonnage": "{} of the waste",
    "fleet": "a fleet of up to {}",
    "days": "collection over {}",
    "depot": "the depot at {}",
    "landfill": "the landfill at {}",
}
_LEAST_PAYLOAD_KG = 100


def title(kinds: Sequence[Kind]) -> str:
    """Name what a sweep varies: "Shift length and payload"."""
    return " and ".join([kinds[0].label, *(kind.label[0].lower() + kind.label[1:] for kind in kinds[1:])])


def saved_title(saved: SavedSweep, units: Units) -> str:
    """Return a saved sweep's name, or else what it varies: "Shift length, 6 h 30 to 9 h 00"."""
    first, values = saved.kinds[0], saved.sweep.axes[0].values
    if saved.name or len(saved.kinds) > 1 or not first.numeric:
        return saved.name or title(saved.kinds)
    least, most = (shown(first, value, units) for value in (values[0], values[-1]))
    return f"{first.label}, {least} to {most}"


def rounded(kind: Kind, value: Any, units: Units) -> Value:
    """A suggested value as a round number in the user's units."""
    if kind.key == "payload" and not units.is_metric:
        return round(float(f"{units.load.of(value):.3g}") * units.load.size, 3)
    return value


def label(kinds: Sequence[Kind], values: Sequence[Value], units: Units) -> str:
    """Name a point of a sweep briefly: "8 h 00, 12,000 kg"."""
    return ", ".join(shown(kind, value, units) for kind, value in zip(kinds, values, strict=True))


def phrase(kinds: Sequence[Kind], values: Sequence[Value], units: Units) -> str:
    """Name a point of a sweep in a sentence: "8 h 00 with a payload of 12,000 kg"."""
    parts = [(kind.key, shown(kind, value, units)) for kind, value in zip(kinds, values, strict=True)]
    phrases = [text if text == ANY_FLEET else _PHRASES.get(key, "{}").format(text) for key, text in parts]
    return " with ".join(phrases)


def what_if(change: SweptValues | AppliedFix, units: Units) -> str:
    """Name, in a sentence, the change that makes a what-if out of the user's set-up."""
    return phrase(change.kinds, change.values, units) if isinstance(change, SweptValues) else change.phrase


def read(kind: Kind, typed: str, units: Units) -> Value:
    """Read a typed value. A bare payload is in the unit on screen, and a bare tonnage is a percentage."""
    text = typed.strip()
    if kind.key == "payload":
        kg = typed_numbers.read(text, units.load, is_possible=lambda kg: kg >= _LEAST_PAYLOAD_KG) or 0
        if kg >= _LEAST_PAYLOAD_KG:
            return round(kg, 3)
        if not units.is_metric:
            raise InputError(f'"{typed}" is not a payload. Write it in pounds, such as 22000.')
    if kind.key == "tonnage":
        share = typed_numbers.read(text, Unit("%"), usual=100)
        if not share or not 10 <= share < 10_000:
            raise InputError(f'"{typed}" is not a share of today\'s waste. Write one such as 115%.')
        return kind.parse(f"{share:g}%")
    return kind.parse(text)
