"""The result of a sensitivity analysis: the range of each assumption over which a recommendation holds."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.model.text import words

Assumption = Literal["stop_s", "tonnage", "speed", "wage", "truck_price"]

#: How the ranges were found, to stand beside them.
METHOD = "Each assumption was changed by itself, in steps, and the routes were planned again at each step."


class _AssumptionText(NamedTuple):
    name: str
    fall: str  # as in "5% less waste"
    rise: str
    noun: str
    #: How far off it may well be, as a share. The assumption whose range covers least of that is named first.
    likely_error: float


_TEXTS: dict[Assumption, _AssumptionText] = {
    "stop_s": _AssumptionText("the time at each home", "", "", "seconds a home", 0.4),
    "tonnage": _AssumptionText("the tonnage", "less", "more", "waste", 0.1),
    "speed": _AssumptionText("the travel speed", "slower", "faster", "driving", 0.1),
    "wage": _AssumptionText("the wage", "lower", "higher", "wages", 0.1),
    "truck_price": _AssumptionText("the truck price", "lower", "higher", "truck prices", 0.2),
}


@dataclass(frozen=True)
class RangeEnd:
    """One end of a range. Values are seconds for `stop_s`, and otherwise per cent of what is assumed."""

    holds: float  # the farthest value tested at which the answer holds
    fails: float | None = None  # the next one; None if there is none
    instead: str = ""  # what happens there


@dataclass(frozen=True)
class Range:
    """The values of one assumption over which the recommendation holds."""

    assumption: Assumption
    assumed: float
    low: RangeEnd
    high: RangeEnd

    @property
    def name(self) -> str:
        """The assumption's name, as it reads within a sentence."""
        return _TEXTS[self.assumption].name

    @property
    def label(self) -> str:
        return words.capitalised(self.name.removeprefix("the "))

    @property
    def phrase(self) -> str:
        """As in "from 13 to 16 seconds a home", or "from 10% less to 5% more waste"."""
        name, noun = self.name, _TEXTS[self.assumption].noun
        low, high = self.low.holds, self.high.holds
        failing = [self._value(value) for value, end in self._failures.items() if end.holds == self.assumed]
        if self.assumption == "stop_s" and low == high:
            held = f"at {low:g} {noun}"
            return f"{held}, but not at {' or '.join(failing)}" if failing else held
        if self.assumption == "stop_s" or low < self.assumed < high:
            return f"from {self._value(low)} to {self._value(high)} {noun}"
        if low == high:
            return f"at {name} assumed, but not with {' or '.join(failing)} {noun}"
        farthest = low if low < self.assumed else high
        return f"with up to {self._value(farthest)} {noun}, but not with {failing[0]}"

    @property
    def line(self) -> str:
        """The range in a sentence, with what happens beyond each end."""
        at, noun = "At" if self.assumption == "stop_s" else "With", _TEXTS[self.assumption].noun
        ends = [f"{at} {self._value(value)} {noun}, {end.instead}." for value, end in self._failures.items()]
        held = self.phrase.partition(", but not")[0]  # the ends say that
        return " ".join([f"It holds {held}{'' if ends else ', which is all that was tested'}.", *ends])

    @property
    def margin(self) -> float:
        """The gap to the nearest value that overturns the answer, as a multiple of the assumption's likely error."""
        gaps = [abs(value / self.assumed - 1) for value in self._failures]
        return min(gaps, default=math.inf) / _TEXTS[self.assumption].likely_error

    @property
    def nearest_failure(self) -> str:
        """As in "5% more waste". The range must have an end at which the answer fails."""
        nearest = min(self._failures, key=lambda value: abs(value - self.assumed))
        return f"{self._value(nearest)} {_TEXTS[self.assumption].noun}"

    @property
    def _failures(self) -> dict[float, RangeEnd]:
        """The ends at which the answer fails, by the value at which it does."""
        return {end.fails: end for end in (self.low, self.high) if end.fails}

    def _value(self, value: float) -> str:
        text = _TEXTS[self.assumption]
        if self.assumption == "stop_s":
            return f"{value:g}"
        return f"{abs(value - 100):g}% {text.fall if value < 100 else text.rise}"


@dataclass(frozen=True)
class Sensitivity:
    """How sure a recommendation is: a range for each assumption that was tested."""

    ranges: tuple[Range, ...]

    def __post_init__(self) -> None:
        if not self.ranges or any(one.assumed <= 0 for one in self.ranges):
            raise ValueError("it is damaged")

    @property
    def sentence(self) -> str:
        """One line to stand beside the recommendation: the assumption that is likeliest to overturn it."""
        first, *others = sorted(self.ranges, key=lambda one: one.margin)
        if first.margin == math.inf:
            names = words.listed([one.name for one in others])
            return f"The answer holds {first.phrase}, and with every tested change in {names}."
        assumed = ""
        if first.assumption == "stop_s" and first.low.holds < first.high.holds:
            assumed = f" (planned with {first.assumed:g})"
        verb = "check" if first.assumption in ("wage", "truck_price") else "measure"
        advice = f"; {verb} this before deciding" if first.margin <= 1 else ""
        sentence = f"The answer holds {first.phrase}{assumed}{advice}."
        if close := [one.nearest_failure for one in others if one.margin <= 1]:
            sentence += f" It also changes with {', or with '.join(close)}."
        return sentence
