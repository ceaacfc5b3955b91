"""Write counts, money, durations, chances and lists as they read in a sentence."""

import math
from collections.abc import Sequence

_SMALL = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def count(number: int, noun: str) -> str:
    """A count with small numbers in words, as in "one truck" or "12 trucks"."""
    if number >= len(_SMALL):
        return counted(number, noun)
    return f"{_SMALL[number]} {noun}{'' if number == 1 else 's'}"


def counted(number: int, noun: str) -> str:
    """A count in digits, as in "1 truck" or "1,200 streets"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def about(amount: float, currency: str, figures: int = 2) -> str:
    """Money as in "EUR 61,000": rounded, because the digits beyond would claim too much."""
    digits = figures - 1 - math.floor(math.log10(amount)) if amount >= 1 else 0
    return f"{currency} {round(amount, min(digits, 0)):,.0f}"


def at_least(amount: float, currency: str) -> str:
    """A lower bound to three digits, rounded down so that it still holds."""
    step = 10 ** max(math.floor(math.log10(max(amount, 1))) - 2, 0)
    return f"{currency} {step * int(amount // step):,}"


def duration(minutes: int) -> str:
    """As in "7 h 30", which unlike "7:30" is not taken for a time of day."""
    return f"{minutes // 60} h {minutes % 60:02d}"


def chance(share: float) -> str:
    """A percentage that is never rounded to 0% or 100%."""
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def days_in(percent: float) -> str:
    """As in "9 days in 10" for 90, "1 day in 20" for 5, and "97 days in 100"."""
    percent = round(percent, 6)
    among = next((days for days in (10, 20) if (percent * days / 100).is_integer()), 100)
    days = percent * among / 100
    return f"{days:.8g} day{'' if days == 1 else 's'} in {among}"


def on_time(percent: float | None) -> str:
    """How often shifts are asked to finish on time."""
    return "on an average day" if percent is None else days_in(percent)


def listed(items: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def capitalised(phrase: str) -> str:
    """The phrase with a capital first letter, and the rest as it is."""
    return phrase[:1].upper() + phrase[1:]


def free_name(name: str, taken: list[str]) -> str:
    """The name, with a number if it is taken."""
    numbered = (f"{name} ({n})" if name[-1].isdigit() else f"{name} {n}" for n in range(2, len(taken) + 2))
    return next(free for free in (name, *numbered) if free not in taken)
