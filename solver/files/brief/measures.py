"""The units and the paper of a brief's readers."""

from typing import NamedTuple

from solver.studies import words

_POUND_KG = 0.45359237


class Measures(NamedTuple):
    ton: str
    ton_kg: float
    distance: str
    distance_m: float
    paper: str

    def weight(self, kg: float) -> str:
        if self.ton_kg == 1000:
            return words.weight(kg)
        if kg >= self.ton_kg:
            return f"{kg / self.ton_kg:,.1f} {self.ton}s"
        return "under 1 lb" if 0 < kg < _POUND_KG else f"{kg / _POUND_KG:,.0f} lb"


MEASURES = {
    "metric": Measures("tonne", 1000, "km", 1000, "A4"),
    "us": Measures("US ton", 2000 * _POUND_KG, "mi", 1609.344, "Letter"),
}
