"""Parse the values of OpenStreetMap tags: lengths, weights, speeds, lists and conditions.

Every parser accepts any text. What it cannot read counts as not given.
"""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from solver.model.streets import NO_LIMITS, Limits
from solver.model.units import FOOT_M, MILE_KM

MOST_FLATS = 2_000

_NUMBER = r"(\d{1,6}(?:\.\d+)?|\.\d+)"
_QUANTITY = re.compile(rf"{_NUMBER}\s*([a-z/ ]*)\.?")
_FEET = re.compile(rf"""{_NUMBER}\s*(?:'|ft|feet|foot)[\s-]*(?:{_NUMBER}\s*(?:"|''|in|inch|inches)?)?""")
_QUOTES = str.maketrans({"\u2019": "'", "\u2032": "'", "\u00b4": "'", "\u201d": '"', "\u2033": '"'})
_METRES = {"cm": 0.01} | dict.fromkeys(("", "m", "meter", "meters", "metre", "metres"), 1.0)
_TONNES = {"kg": 0.001, "lt": 1.01604691}
_TONNES |= dict.fromkeys(("", "t", "to", "tonne", "tonnes"), 1.0)
_TONNES |= dict.fromkeys(("st", "ton", "tons"), 0.90718474)  # of a short and a metric ton, the stricter
_TONNES |= dict.fromkeys(("lb", "lbs"), 0.00045359237)
_KMH = {"mph": MILE_KM, "knots": 1.852} | dict.fromkeys(("", "km/h", "kmh", "kph"), 1.0)
#: Endings of the implicit limits, such as RO:urban and GB:nsl_single.
_IMPLIED_KMH = {
    "walk": 7,
    "living_street": 10,
    "urban": 50,
    "nsl_restricted": 48,
    "rural": 80,
    "nsl_single": 80,
    "nsl_dual": 96,
    "trunk": 90,
    "motorway": 110,
}
_CONDITIONAL = re.compile(r"(?:^|;)([^;@()]*)@")
_LARGER_THAN = re.compile(r"(weight|width|height)(?:rating)?\s*>(=?)\s*([^;)]+?)\s*(?=\band\b|[;)]|$)")


def words(text: str) -> list[str]:
    """The items of a list such as `psv; Taxi`."""
    return [word for part in re.split(r"[;|]", text.lower()) if (word := part.strip())]


def _least_of_list(text: str, parse: Callable[[str], float]) -> float:
    """The strictest readable item of a list. Zero is a mapper's "unknown"."""
    text = re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "", text).replace(",", ".").translate(_QUOTES)
    return min((value for word in words(text) if (value := round(parse(word), 4)) > 0), default=math.inf)


def _quantity(word: str, units: dict[str, float]) -> float:
    match = _QUANTITY.fullmatch(word)
    return float(match[1]) * units.get(match[2].strip(), 0) if match else 0


def _metres(word: str) -> float:
    if match := _FEET.fullmatch(word):
        return FOOT_M * (float(match[1]) + float(match[2] or 0) / 12)
    value = _quantity(word, _METRES)
    return value if value <= 10 else 0


def _tonnes(word: str) -> float:
    value = _quantity(word, _TONNES)
    value = value / 1000 if value >= 1000 else value  # kilograms with no unit
    return value if value <= 250 else 0


def _kmh(word: str) -> float:
    if zone := re.search(r"zone:?(\d{1,3})$", word):
        return float(zone[1]) * (MILE_KM if word.startswith(("gb:", "uk:", "us:")) else 1)
    value = _quantity(word, _KMH) or _IMPLIED_KMH.get(word.rpartition(":")[2], 0)
    return value if 3 <= value <= 150 else 0


@lru_cache(maxsize=4096)
def metres(text: str) -> float:
    """A width or height; infinite if there is none, or it is over 10 m and so binds no truck."""
    return _least_of_list(text, _metres)


def clearance(text: str) -> float:
    """A signed width or height, where a bare 190 can only mean centimetres."""
    return metres(text + " cm" if re.fullmatch(r"[1-5]\d\d", text) else text)


@lru_cache(maxsize=4096)
def tonnes(text: str) -> float:
    """A weight; infinite if there is none."""
    return _least_of_list(text, _tonnes)


@lru_cache(maxsize=4096)
def kmh(text: str) -> float:
    """A speed limit; infinite if there is none. Also reads a list written as `['30', '50']`."""
    return _least_of_list(re.sub(r"""['"]\s*,|,\s+""", ";", text).translate(dict.fromkeys(b"[]'\"")), _kmh)


def conditionals(text: str) -> list[tuple[str, str]]:
    """The (value, condition) pairs of `no @ (Mo; Tu); yes @ wet`. Brackets need not balance."""
    pieces = _CONDITIONAL.split(text.lower())
    if len(pieces) == 1:
        return [(word, "") for word in words(text)]
    return [(value.strip(), when.strip()) for value, when in zip(pieces[1::2], pieces[2::2], strict=True)]


def exempt_size(condition: str) -> Limits | None:
    """The largest vehicle that a condition such as `weight>7.5` leaves alone; None if it binds all."""
    limits = NO_LIMITS
    for measure, or_equal, amount in _LARGER_THAN.findall(condition):
        value = (tonnes(amount) if measure == "weight" else metres(amount)) - (1e-5 if or_equal else 0)
        field = "weight_t" if measure == "weight" else f"{measure}_m"
        limits = strictest(limits, Limits(**{field: value}))
    return None if limits == NO_LIMITS else limits


def strictest(a: Limits, b: Limits) -> Limits:
    return Limits(*map(min, a, b))


def whole_number(text: str, most: int) -> int:
    """A count from 1 to `most`, else 0."""
    match = re.fullmatch(r"\s*(\d{1,6})(?:[.,]\d+)?\s*", text)
    return int(match[1]) if match and int(match[1]) <= most else 0


def flats_listed(text: str) -> int:
    """How many flats `addr:flats` names: `1-12;14` is 13."""
    count = 0
    for word in words(text.replace(",", ";")):
        span = re.fullmatch(r"(\d{1,6})\s*-\s*(\d{1,6})", word)
        count += abs(int(span[2]) - int(span[1])) + 1 if span else 1
    return count if count <= MOST_FLATS else 0
