"""Read a spreadsheet of the kerbs to sweep, with their periods."""

import re
from collections import defaultdict
from typing import Any, get_args

from solver.files.services.sheet_reader import SheetReader
from solver.model.errors import InputError
from solver.model.services import MOST_PERIODS, WEEK, KerbSide, Period, Sweepers
from solver.model.text.clock import format_minutes, parse_minutes
from solver.model.text.weekdays import parse_schedule, schedule_in_words
from solver.readers import cells
from solver.readers.columns import Field, header_key
from solver.services.kerbs import StreetLookup

_STREET = Field("street", "Street", "street id, street name, name, road, strasse, calle, rua, rue, straat")
_SIDE = Field("side", "Side", "side of street, street side, kerb, curb")
_DAYS = Field("days", "Day", "days, day, weekday, weekdays, wochentag, tag, dia, jour")
_PERIOD = Field("period", "Period", "parking period")
_FROM = Field("start", "From", "start time, from time, start, from, begins", loose=False)
_UNTIL = Field("end", "Until", "end time, to time, end, to, until, finish, ends", loose=False)
_HOURS = Field("hours", "Both times, as 8:00-10:00", "hours, time, times", loose=False)
_NOON = 12 * 60
FIELDS = (_STREET, _SIDE, _DAYS, _PERIOD, _FROM, _UNTIL, _HOURS)
_SIDES = {
    word: side for side in get_args(KerbSide) for word in (side, side[0], f"{side} side", f"{side} sides")
}


def read_kerbs(reader: SheetReader, sweepers: Sweepers) -> dict[str, Any]:
    starts, ends = _hours(reader)
    rows = reader.rows(
        [_STREET],
        street=reader.texts(_STREET),
        period=reader.texts(_PERIOD),
        days=reader.days(_DAYS, lambda text, others: schedule_in_words(parse_schedule(text, others))),
        side=cells.choices(reader.table, reader.columns.get("side"), _SIDES, reader.faults),
        start=starts,
        end=ends,
    )
    periods = _periods(reader, rows, sweepers)
    if len(periods) > MOST_PERIODS:
        raise InputError(
            f"{reader.table.name} has {len(periods):,} periods. Divide it: a plan may have {MOST_PERIODS}."
        )
    kerbs = [row for index, row in rows.items() if index not in reader.faults]
    # A street that is not found stays among the kerbs, where it can be corrected and every plan names it.
    if reader.streets:
        lookup = StreetLookup(reader.streets)
        for index, row in rows.items():
            if why := lookup.find(row["street"]).why_not:
                reader.faults.setdefault(index, why)
    return {"kerbs": kerbs, "periods": periods}


def _hours(reader: SheetReader) -> tuple[list[str | None], list[str | None]]:
    """Each row's start and end, from two columns or from one that holds both."""
    starts, ends = reader.times(_FROM), reader.times(_UNTIL)
    for index, text in enumerate(reader.texts(_HOURS)):
        if not text or (starts[index] and ends[index]):
            continue
        times = re.split(r"\s*(?:[-\u2013\u2014]|\bto\b)\s*", text)
        try:
            if len(times) == 1 and ends[index]:
                times.append(ends[index])
            if len(times) != 2:
                raise InputError(f'"{text:.40}" is not two times, such as "8:00-10:00".')
            start, end = map(parse_minutes, times)
        except InputError as error:
            reader.refuse(index, _HOURS, error)
            continue
        # As in "1-3pm", where only the end says so.
        is_afternoon = "p" in times[1].casefold() and "m" not in times[0].casefold() and start + _NOON < end
        starts[index] = format_minutes(start + _NOON if is_afternoon else start)
        ends[index] = format_minutes(end)
    return starts, ends


def _periods(
    reader: SheetReader, rows: dict[int, dict[str, Any]], sweepers: Sweepers
) -> list[dict[str, str]]:
    """The periods that the rows describe. Each row is left with its period's name in place of its days and hours."""
    known = {header_key(period.name): period for period in sweepers.periods}
    usual = next(iter(sweepers.periods), Period(name="Morning"))
    days_of = defaultdict(set)
    for row in rows.values():
        days_of[header_key(row.get("period", ""))].add(row.get("days", ""))
    periods: dict[str, dict[str, str]] = {}
    for index, row in rows.items():
        hours = {key: row.pop(key) for key in ("start", "end") if key in row}
        label, days = row.get("period", ""), row.pop("days", "")
        day = next((name for name in WEEK if name[:3] == days), days)
        if not label:
            name = " ".join(filter(None, (day, " to ".join(hours.values())))) or usual.name
        else:
            name = f"{label}, {day}" if day and len(days_of[header_key(label)]) > 1 else label
        key = header_key(name) or name
        period = periods.get(key) or dict(known.get(key) or {"name": name}) | hours
        period["days"] = days or period.get("days", "")
        if not (label or hours or "start" in period):
            period |= {"start": usual.start, "end": usual.end}
            reader.notes.append(
                f"{name} has no hours, so it is taken to last from {usual.start} to {usual.end}."
            )
        if not {"start", "end"} <= period.keys():
            reader.faults[index] = f'The period "{name}" needs a start and an end.'
        elif period["start"] == period["end"]:
            reader.faults[index] = f'The period "{name}" ends as it starts.'
        elif period | hours != period:
            reader.faults[index] = f'The period "{name}" has other hours in an earlier row.'
        else:
            row["period"] = periods.setdefault(key, period)["name"]
    return [*periods.values()]
