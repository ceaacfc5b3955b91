"""Metric and US units. The scenario is always metric; only what is shown and typed is converted."""

from dataclasses import dataclass

from solver.readers.units import FOOT_M, MILE_KM, POUND_KG

GALLON_L = 3.785411784


@dataclass(frozen=True)
class Unit:
    symbol: str
    size: float = 1.0  # of one, in the scenario's unit
    decimals: int = 0

    def of(self, value: float) -> float:
        """A scenario's value in this unit."""
        return value / self.size

    def show(self, value: float) -> str:
        """The value with its unit. One too small for the decimals is never shown as zero."""
        amount, least = self.of(value), 10.0**-self.decimals
        if 0 < amount <= least / 2:
            return f"under {least:.{self.decimals}f} {self.symbol}"
        return f"{amount:,.{self.decimals}f} {self.symbol}"


MINUTES = Unit("min")
SECONDS = Unit("s")
HOURS = Unit("h", 3600, 1)  # from seconds


@dataclass(frozen=True)
class Units:
    name: str
    load: Unit  # from kg
    tonnage: Unit  # from kg
    gross: Unit  # from tonnes
    size: Unit  # from metres
    length: Unit  # from metres
    distance: Unit  # from km
    speed: Unit  # from km/h
    area: Unit  # from square km

    def weight(self, kg: float) -> str:
        """An amount of waste, in the unit that suits its size."""
        return (self.tonnage if kg >= self.tonnage.size else self.load).show(kg)


METRIC = Units(
    name="Metric",
    load=Unit("kg"),
    tonnage=Unit("t", 1000, 1),
    gross=Unit("t", 1, 1),
    size=Unit("m", 1, 2),
    length=Unit("km", 1000, 1),
    distance=Unit("km", 1, 1),
    speed=Unit("km/h"),
    area=Unit("km²", 1, 2),
)
US = Units(
    name="US",
    load=Unit("lb", POUND_KG),
    tonnage=Unit("US tons", 2000 * POUND_KG, 1),
    gross=Unit("lb", POUND_KG / 1000),
    size=Unit("ft", FOOT_M, 1),
    length=Unit("mi", 1000 * MILE_KM, 1),
    distance=Unit("mi", MILE_KM, 1),
    speed=Unit("mph", MILE_KM),
    area=Unit("sq mi", MILE_KM**2, 2),
)
SYSTEMS = {units.name: units for units in (METRIC, US)}
