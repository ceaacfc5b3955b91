"""The ranges of the assumptions over which a recommendation holds, and how they are put into words."""

import math
from dataclasses import dataclass
from typing import Literal

from solver.model.text import words

Assumption = Literal["stop_s", "tonnage", "speed", "wage", "truck_price"]

#: How the ranges were found, to stand beside them.
METHOD = "Each assumption was changed by itself, in steps, and the routes were planned again at each step."
#: What each is called, and how a fall and a rise in it read.
_WORDS: dict[Assumption, tuple[str, str, str, str]] = {
    "stop_s": ("the time at each home", "", "", "seconds a home"),
    "tonnage": ("the tonnage", "less", "more", "waste"),
    "speed": ("the travel speed", "slower", "faster", "driving"),
    "wage": ("the wage", "lower", "higher", "wages"),
    "truck_price": ("the truck price", "lower", "higher", "truck prices"),
}
#: How far off each assumption may well be, as a share. The one whose range covers least of that is named first.
_DOUBT: dict[Assumption, float] = {
    "stop_s": 0.4,
    "tonnage": 0.1,
    "speed": 0.1,
    "wage": 0.1,
    "truck_price": 0.2,
}


@dataclass(frozen=True)
class RangeEnd:
    """Values are seconds for `stop_s`, and otherwise per cent of what is assumed."""

    holds: float  # the farthest value tested at which the answer holds
    fails: float | None = None  # the next one; None if there is none
    instead: str = ""  # what happens there


@dataclass(frozen=True)
class Range:
    assumption: Assumption
    assumed: float
    low: RangeEnd
    high: RangeEnd

    @property
    def name(self) -> str:
        """As it reads within a sentence."""
        return _WORDS[self.assumption][0]

    @property
    def label(self) -> str:
        return words.opening(self.name.removeprefix("the "))

    @property
    def phrase(self) -> str:
        """As in "from 13 to 16 seconds a home", or "from 10% less to 5% more waste"."""
        name, _, _, noun = _WORDS[self.assumption]
        low, high = self.low.holds, self.high.holds
        failing = [
            self._value(end.fails) for end in (self.low, self.high) if end.fails and end.holds == self.assumed
        ]
        if self.assumption == "stop_s" and low == high:
            return (
                f"at {low:g} {noun}, but not at {' or '.join(failing)}" if failing else f"at {low:g} {noun}"
            )
        if self.assumption == "stop_s" or low < self.assumed < high:
            return f"from {self._value(low)} to {self._value(high)} {noun}"
        if low == high:
            return f"at {name} assumed, but not with {' or '.join(failing)} {noun}"
        return (
            f"with up to {self._value(low if low < self.assumed else high)} {noun}, but not with {failing[0]}"
        )

    @property
    def line(self) -> str:
        """With what happens beyond each end."""
        at, noun = "At" if self.assumption == "stop_s" else "With", _WORDS[self.assumption][3]
        ends = [
            f"{at} {self._value(end.fails)} {noun}, {end.instead}."
            for end in (self.low, self.high)
            if end.fails
        ]
        held = self.phrase.partition(", but not")[0]  # the ends say that
        return " ".join([f"It holds {held}{'' if ends else ', which is all that was tested'}.", *ends])

    @property
    def margin(self) -> float:
        """The way to the nearest value that overturns the answer, against how far off the assumption may be."""
        ways = [abs(end.fails / self.assumed - 1) for end in (self.low, self.high) if end.fails]
        return min(ways, default=math.inf) / _DOUBT[self.assumption]

    @property
    def nearest_failure(self) -> str:
        """As in "5% more waste". The range must have an end at which the answer fails."""
        failing = (end.fails for end in (self.low, self.high) if end.fails)
        nearest = min(failing, key=lambda value: abs(value - self.assumed))
        return f"{self._value(nearest)} {_WORDS[self.assumption][3]}"

    def _value(self, value: float) -> str:
        _, fall, rise, _ = _WORDS[self.assumption]
        if self.assumption == "stop_s":
            return f"{value:g}"
        return f"{abs(value - 100):g}% {fall if value < 100 else rise}"


@dataclass(frozen=True)
class Sensitivity:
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
