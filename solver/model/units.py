"""Metric and US units, for screens and files alike. Data is always metric; only what is shown or typed converts."""

from dataclasses import dataclass

from solver.model.errors import InputError
from solver.model.text.words import counted

FOOT_M = 0.3048
MILE_KM = 1.609344
POUND_KG = 0.45359237
US_TON_KG = 2000 * POUND_KG
GALLON_L = 3.785411784
#: How a compound metric unit ends, the US ending in its place, and the size of the US unit.
_US_ENDINGS = (
    ("litres per 100 km", "US gallons per 100 mi", GALLON_L / MILE_KM),
    ("kWh per 100 km", "kWh per 100 mi", 1 / MILE_KM),
    ("litres an hour", "US gallons an hour", GALLON_L),
    ("a litre", "a US gallon", 1 / GALLON_L),
)


@dataclass(frozen=True)
class Unit:
    """One unit in which a value is shown, such as the pound."""

    symbol: str
    size: float = 1.0  # of one, in the unit that the data is held in
    decimals: int = 0

    def of(self, value: float) -> float:
        """Convert a value of the data to this unit."""
        return value / self.size

    def show(self, value: float) -> str:
        """The value with its unit. One too small for the decimals is never shown as zero."""
        amount, least = self.of(value), 10.0**-self.decimals
        if 0 < amount <= least / 2:
            return f"under {least:.{self.decimals}f} {self.symbol}"
        return f"{amount:,.{self.decimals}f} {self.symbol}"


MINUTES = Unit("min")
HOURS = Unit("h", 3600, 1)  # from seconds


@dataclass(frozen=True)
class Units:
    """A system of units: the unit for each kind of quantity, and the paper that goes with it."""

    name: str
    load: Unit  # from kg. A service that counts its loads names the things counted here.
    tonnage: Unit  # from kg
    gross: Unit  # from tonnes
    size: Unit  # from metres
    short: Unit  # from metres, for a stretch of street
    length: Unit  # from metres
    distance: Unit  # from km
    speed: Unit  # from km/h
    area: Unit  # from square km
    ton_name: str
    paper: str

    @property
    def is_metric(self) -> bool:
        return self.name == "Metric"

    def unit_for(self, stored: str) -> Unit:
        """This system's unit for an input that is stored in `stored`. One that it does not know stays as it is."""
        for metric, counterpart, size in () if self.is_metric else _US_ENDINGS:
            if stored.endswith(metric):
                return Unit(stored.removesuffix(metric) + counterpart, size, 2)
        own = {"kg": self.load, "t": self.gross, "m": self.size, "km": self.distance, "km/h": self.speed}
        return own.get(stored, Unit(stored))

    def weight(self, kg: float) -> str:
        """An amount of waste, in the unit that suits its size."""
        symbol = self.load.symbol
        if symbol not in ("kg", "lb"):  # a count of things, or nothing at all
            return counted(round(kg), symbol.removesuffix("s")) if symbol else ""
        if self.load.of(kg) >= self.load.of(self.tonnage.size) - 0.5:
            return self.tonnage.show(kg)
        return f"under 1 {symbol}" if 0 < kg < self.load.size else self.load.show(kg)

    def rough_length(self, metres: float) -> str:
        """A length as a driver judges it: "45 m", "320 ft", "1.2 km"."""
        if (amount := self.short.of(metres)) >= 995:
            return self.length.show(metres)
        step = 5 if amount < 100 else 10
        return f"{max(step * round(amount / step), step)} {self.short.symbol}"


METRIC = Units(
    name="Metric",
    load=Unit("kg"),
    tonnage=Unit("t", 1000, 1),
    gross=Unit("t", 1, 1),
    size=Unit("m", 1, 2),
    short=Unit("m"),
    length=Unit("km", 1000, 1),
    distance=Unit("km", 1, 1),
    speed=Unit("km/h"),
    area=Unit("km²", 1, 2),
    ton_name="tonne",
    paper="A4",
)
US = Units(
    name="US",
    load=Unit("lb", POUND_KG),
    tonnage=Unit("US tons", US_TON_KG, 1),
    gross=Unit("lb", POUND_KG / 1000),
    size=Unit("ft", FOOT_M, 1),
    short=Unit("ft", FOOT_M),
    length=Unit("mi", 1000 * MILE_KM, 1),
    distance=Unit("mi", MILE_KM, 1),
    speed=Unit("mph", MILE_KM),
    area=Unit("sq mi", MILE_KM**2, 2),
    ton_name="US ton",
    paper="Letter",
)
SYSTEMS = {units.name: units for units in (METRIC, US)}


def units_named(name: str) -> Units:
    """The system that a command or a caller names, in any case."""
    for units in SYSTEMS.values():
        if units.name.lower() == name.lower():
            return units
    raise InputError(f'The units are "metric" or "us", not "{name}".')
