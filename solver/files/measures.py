"""The units and the paper of those who read a brief or a driver sheet."""

from typing import NamedTuple

from solver.model.errors import InputError
from solver.model.text import words
from solver.readers.units import FOOT_M, MILE_KM, POUND_KG


class Measures(NamedTuple):
    ton: str
    ton_kg: float
    load: str
    load_kg: float
    distance: str
    distance_m: float
    short: str
    short_m: float
    paper: str

    @property
    def is_metric(self) -> bool:
        return self.ton_kg == 1000

    def weight(self, kg: float) -> str:
        if self.load not in ("kg", "lb"):  # a count of things, or nothing at all
            return self.load and words.counted(round(kg), self.load.removesuffix("s"))
        if self.is_metric:
            return words.weight(kg)
        if kg >= self.ton_kg:
            return f"{kg / self.ton_kg:,.1f} {self.ton}s"
        return "under 1 lb" if 0 < kg < POUND_KG else f"{kg / POUND_KG:,.0f} lb"

    def length(self, metres: float) -> str:
        """As a driver judges it: "45 m", "320 ft", "1.2 km"."""
        if (short := metres / self.short_m) >= 995:
            return f"{metres / self.distance_m:,.1f} {self.distance}"
        step = 5 if short < 100 else 10
        return f"{max(step * round(short / step), step)} {self.short}"


_MEASURES = {
    "metric": Measures("tonne", 1000, "kg", 1, "km", 1000, "m", 1, "A4"),
    "us": Measures("US ton", 2000 * POUND_KG, "lb", POUND_KG, "mi", 1000 * MILE_KM, "ft", FOOT_M, "Letter"),
}


def measures_named(units: str) -> Measures:
    if (measures := _MEASURES.get(units.lower())) is None:
        raise InputError(f'The units are "metric" or "us", not "{units}".')
    return measures
