"""Read and write lengths of time and times of day, such as "7:30"."""

import datetime
import re

from solver.model.errors import InputError

_HOUR_WORD = r"(?:h|hrs?|hours?)"
_HOURS_AND_MINUTES = re.compile(
    rf"(\d{{1,2}})\s*(?::|{_HOUR_WORD})\s*([0-5]\d)(?::00(?:\.0+)?|\s*(?:m|mins?|minutes|{_HOUR_WORD}))?"
)
_HOURS = re.compile(rf"(\d{{1,2}})(?:[.,](\d+))?\s*{_HOUR_WORD}?")
_MINUTES = re.compile(r"(\d{1,4})\s*(?:min|mins|minutes)")
_AM_PM = re.compile(r"(1[0-2]|0?[1-9])(?:[:.]([0-5]\d)(?::00)?)?\s*([ap])\.?\s?m\.?")
_SHARE_OF_DAY = re.compile(r"0[.,]\d{3,}")
_EXCEL_DAY_ONE = datetime.datetime(1900, 1, 1)
DAY_MIN = 24 * 60


def parse_minutes(value: object) -> int:
    """Minutes in "7:30", "7h30", "7.5", "7,5", "7:30 pm", a number of hours or an Excel time; up to 24 hours."""
    if isinstance(value, datetime.time):
        return round(value.hour * 60 + value.minute + value.second / 60)
    text = str(value).strip().lower()
    if isinstance(value, datetime.timedelta) and value.days >= 0:
        minutes = round(value.total_seconds() / 60)
    elif value == _EXCEL_DAY_ONE:  # how a spreadsheet keeps 24:00
        minutes = DAY_MIN
    elif match := _AM_PM.fullmatch(text):
        minutes = (int(match[1]) % 12 + 12 * (match[3] == "p")) * 60 + int(match[2] or 0)
    elif match := _MINUTES.fullmatch(text):
        minutes = int(match[1])
    elif _SHARE_OF_DAY.fullmatch(text):
        minutes = round(float(text.replace(",", ".")) * DAY_MIN)
    elif match := _HOURS_AND_MINUTES.fullmatch(text):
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
    """Write 450 as "7:30"."""
    return f"{minutes // 60}:{minutes % 60:02d}"
