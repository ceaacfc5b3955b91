"""Lengths of time and times of day as people type them."""

import datetime
import re

from solver.model.errors import InputError

_HOURS_AND_MINUTES = re.compile(r"(\d{1,2})\s*[:h]\s*([0-5]\d)(?::00|\s*m(?:in)?)?")
_HOURS = re.compile(r"(\d{1,2})(?:[.,](\d+))?\s*h?")
DAY_MIN = 24 * 60


def parse_minutes(value: object) -> int:
    """Minutes in "7:30", "7h30", "7.5", "7,5", a number of hours or a time; at most 24 hours."""
    if isinstance(value, datetime.time):
        return value.hour * 60 + value.minute
    text = str(value).strip().lower()
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        minutes = int(match[1]) * 60 + int(match[2])
    elif match := _HOURS.fullmatch(text):
        hours, decimals = match[1], match[2] or "0"
        minutes = round(float(f"{hours}.{decimals}") * 60)
        if len(decimals) == 2 and int(decimals) < 60 and decimals not in ("00", "25", "50"):
            raise InputError(
                f'"{value}" could mean {hours}:{decimals} or {format_minutes(minutes)}. Write one of those.'
            )
    else:
        raise InputError(f'"{value}" is not a time. Write hours and minutes, such as "7:30".')
    if minutes > DAY_MIN:
        raise InputError(f'"{value}" is more than 24 hours. Write hours and minutes, such as "7:30".')
    return minutes


def format_minutes(minutes: int) -> str:
    """450 as "7:30"."""
    return f"{minutes // 60}:{minutes % 60:02d}"
