"""The words for units in headers and cells. Each table gives their sizes in the unit that it is named after."""

from collections.abc import Mapping

from solver.model.units import FOOT_M, GALLON_L, MILE_KM, POUND_KG, US_TON_KG

UnitSizes = Mapping[str, float]


def _by_word(sizes: Mapping[str, float]) -> dict[str, float]:
    return {word: size for words, size in sizes.items() for word in words.split()}


def _measured_in(units: UnitSizes, unit: str) -> dict[str, float]:
    return {word: size / units[unit] for word, size in units.items()}


KG = _by_word(
    {
        "kg kgs kilo kilos kilogram kilograms kilogramos": 1,
        "t tonne tonnes tonelada toneladas tonnen tonnellate tonnia": 1000,
        "lb lbs pounds": POUND_KG,
        "uston ustons shortton shorttons": US_TON_KG,
    }
)
METRES = _by_word(
    {
        "m metre metres meter meters metros": 1,
        "ft feet foot": FOOT_M,
        "km kilometres kilometers": 1000,
        "mi mile miles": 1000 * MILE_KM,
        "cm": 0.01,
        "mm": 0.001,
    }
)
KMH = _by_word({"kmh kph kmph": 1, "mph": MILE_KM})
SECONDS = _by_word(
    {"s sec secs second seconds": 1, "min mins minute minutes": 60, "h hr hrs hour hours": 3600}
)
LITRES = _by_word(
    {"l litre litres liter liters litros": 1, "m3": 1000, "gal gallons": GALLON_L, "yd3": 764.555}
)
TONNES = _measured_in(KG, "t")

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
