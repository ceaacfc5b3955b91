"""The spellings of units in headers and cells, with conversion factors: `KG` to kilograms, and so on."""

from collections.abc import Mapping
from typing import TypeVar

from solver.model.units import FOOT_M, GALLON_L, MILE_KM, POUND_KG, US_TON_KG

T = TypeVar("T")
UnitSizes = Mapping[str, float]


def by_word(*meanings: tuple[T, str]) -> dict[str, T]:
    """Each word's meaning, from pairs of a meaning and its words with spaces between."""
    return {word: meaning for meaning, words in meanings for word in words.split()}


KG: UnitSizes = by_word(
    (1, "kg kgs kilo kilos kilogram kilograms kilogramos"),
    (1000, "t tonne tonnes tonelada toneladas tonnen tonnellate tonnia"),
    (POUND_KG, "lb lbs pounds"),
    (US_TON_KG, "uston ustons shortton shorttons"),
)
METRES: UnitSizes = by_word(
    (1, "m metre metres meter meters metros"),
    (FOOT_M, "ft feet foot"),
    (1000, "km kilometres kilometers"),
    (1000 * MILE_KM, "mi mile miles"),
    (0.01, "cm"),
    (0.001, "mm"),
)
KMH: UnitSizes = by_word((1, "kmh kph kmph"), (MILE_KM, "mph"))
SECONDS: UnitSizes = by_word(
    (1, "s sec secs second seconds"), (60, "min mins minute minutes"), (3600, "h hr hrs hour hours")
)
LITRES: UnitSizes = by_word(
    (1, "l litre litres liter liters litros"), (1000, "m3"), (GALLON_L, "gal gallons"), (764.555, "yd3")
)

#: A ton is 1,000 kg to some and 907 kg to others.
TONS = frozenset({"ton", "tons", "tonnage"})
ALL = frozenset({*KG, *METRES, *KMH, *SECONDS, *LITRES, *TONS})
LABELS = {
    "kg": "Kilograms",
    "t": "Tonnes (1,000 kg)",
    "lb": "Pounds",
    "uston": "US tons (2,000 lb)",
    "m": "Metres",
    "ft": "Feet",
    "km": "Kilometres",
    "mi": "Miles",
    "kmh": "km/h",
    "mph": "mph",
    "s": "Seconds",
    "min": "Minutes",
    "h": "Hours",
    "l": "Litres",
    "m3": "Cubic metres",
    "gal": "US gallons",
    "yd3": "Cubic yards",
}


def sizes_in(unit: str) -> UnitSizes:
    """The size in `unit` of every unit that measures the same thing. Empty if `unit` is not known."""
    word = unit.lower().replace("/", "")
    for family in (KG, METRES, KMH, SECONDS, LITRES):
        if word in family:
            return {other: size / family[word] for other, size in family.items()}
    return {}
