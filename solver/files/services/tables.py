"""The services' spreadsheets, as rows of their settings."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, get_args

from solver.model.clock import format_minutes
from solver.model.errors import InputError
from solver.model.services import (
    Barges,
    Containers,
    KerbSide,
    Key,
    Services,
    Sweepers,
    days_in_words,
    weekdays,
)
from solver.model.streets import Streets
from solver.readers import cells, units
from solver.readers.columns import Columns, Field, guess_columns, header_words
from solver.readers.files import read_table
from solver.readers.places import PLACE_FIELDS, locate, town_around
from solver.readers.questions import Answers
from solver.readers.table import Cell, Table, as_text

_NAME = Field("name", "Name", "name, site, station, id, container, address")
_KG = Field("kg", "Load at each visit", "kg, load, weight, waste", units.KG, most=1e6)
_PER_WEEK = Field(
    "per_week", "Visits a week", "per week, frequency, visits, times a week, days a week", least=1, most=7
)
_DAYS = Field("days", "Fixed days", "days, weekdays, pattern", loose=False)
_LOADS = Field("loads", "Loads", "loads, barges, demand, load")
_FROM, _TO = Field("start", "From", "from, origin, time"), Field("end", "To", "to, destination, until")
_MINUTES = Field(
    "minutes", "Travel time", "minutes, time, hours, duration", units.MINUTES, ask_unit=True, most=1440
)
_CURRENT = Field(
    "current_kmh",
    "Current",
    "current, speed, stream",
    {**units.KMH, "kn": 1.852, "knots": 1.852},
    least=-30,
    most=30,
)
_PERIOD, _STREET = (
    Field("period", "Period", "parking period"),
    Field("street", "Street", "street id, name, road"),
)
_SIDE = Field("side", "Side", "kerb, curb")


class _Source(NamedTuple):
    table: Table
    columns: Columns
    answers: Answers
    streets: Streets | None

    def numbers(self, field: Field) -> list[float | None]:
        return cells.numbers(self.table, self.columns.get(field.key), field, self.answers)

    def texts(self, field: Field) -> list[str]:
        return self.table.texts(self.columns.get(field.key))

    def times(self, field: Field) -> list[str | None]:
        found = cells.minutes(self.table, self.columns.get(field.key))
        return [None if minutes is None else format_minutes(minutes) for minutes in found]

    def places(self) -> dict[str, list[float | None]]:
        town = town_around(self.streets.junctions.values()) if self.streets else None
        shapes = locate(self.table, self.columns, town, self.answers)
        points = [None if shape is None or shape.is_empty else shape.centroid for shape in shapes]
        return {
            "lat": [point and point.y for point in points],
            "lon": [point and point.x for point in points],
        }

    def rows(self, *needed: str, **columns: Sequence[Any]) -> list[dict[str, Any]]:
        """Without their empty cells."""
        rows = [
            {key: value for key, value in zip(columns, values, strict=True) if value not in (None, "")}
            for values in zip(*columns.values(), strict=True)
        ]
        for index, row in enumerate(rows):
            if lacking := next((key for key in needed if key not in row), None):
                heads = ", ".join(self.table.columns[:20])
                what = {"lat": "position", "current_kmh": "current"}.get(lacking, lacking)
                raise InputError(f"{self.table.where(index)}: it has no {what}. Its columns are: {heads}.")
        return rows


def _days(cell: Cell) -> str:
    try:
        return days_in_words(weekdays(as_text(cell)))
    except ValueError as error:
        raise InputError(str(error)) from None


def _sites(source: _Source, containers: Containers) -> dict[str, Any]:
    days = cells.each(source.table, source.columns.get("days"), _days)
    values = {"name": source.texts(_NAME), "kg": source.numbers(_KG), "per_week": source.numbers(_PER_WEEK)}
    return {"sites": source.rows("lat", days=days, **values, **source.places())}  # type: ignore[arg-type]


def _stations(source: _Source, barges: Barges) -> dict[str, Any]:
    """A row with the landfill's name gives its position."""
    places = source._replace(streets=None).places()
    rows = source.rows("name", name=source.texts(_NAME), loads=source.numbers(_LOADS), **places)
    changes: dict[str, Any] = {"stations": []}
    for index, row in enumerate(rows):
        if row["name"].casefold() in (barges.landfill.name.casefold(), "landfill"):
            changes["landfill"] = dict(barges.landfill) | {key: row[key] for key in places if key in row}
        elif "loads" in row:
            changes["stations"].append(row)
        else:
            raise InputError(f'{source.table.where(index)}: "{row["name"]}" has no number of loads.')
    return changes


def _times(source: _Source, barges: Barges) -> dict[str, Any]:
    """A row for each pair, or a square with the names along its top and down its first column."""
    table = source.table
    if {"start", "end", "minutes"} <= {*source.columns}:
        ends = {"start": source.texts(_FROM), "end": source.texts(_TO)}
        return {"times": source.rows("start", "end", "minutes", minutes=source.numbers(_MINUTES), **ends)}
    return {
        "times": [
            {"start": start, "end": end, "minutes": minutes}
            for end in table.columns[1:]
            for start, minutes in zip(
                table.texts(table.columns[0]),
                cells.numbers(table, end, _MINUTES, source.answers),
                strict=True,
            )
            if minutes is not None and start != end
        ]
    }


def _tides(source: _Source, barges: Barges) -> dict[str, Any]:
    return {
        "tides": source.rows(
            "start", "current_kmh", start=source.times(_FROM), current_kmh=source.numbers(_CURRENT)
        )
    }


def _kerbs(source: _Source, sweepers: Sweepers) -> dict[str, Any]:
    sides = {side: side for side in get_args(KerbSide)} | {side[0]: side for side in get_args(KerbSide)}
    rows = source.rows(
        "street",
        street=source.texts(_STREET),
        period=source.texts(_PERIOD),
        side=cells.choices(source.table, source.columns.get("side"), sides),
        start=source.times(_FROM),
        end=source.times(_TO),
    )
    known, periods = {one.name: dict(one) for one in sweepers.periods}, dict[str, dict[str, Any]]()
    for index, row in enumerate(rows):
        hours = {key: row.pop(key) for key in ("start", "end") if key in row}
        typed = row.get("period") or " to ".join(hours.values()) or next(iter(known), "Morning")
        alike = (
            name for name in (*periods, *known) if header_words(name.lower()) == header_words(typed.lower())
        )
        row["period"] = name = next(alike, typed)
        period = periods.setdefault(name, known.get(name, {"name": name}) | hours)
        if len(period) < 3:
            raise InputError(f'{source.table.where(index)}: the period "{name}" needs a start and an end.')
        if period | hours != period:
            raise InputError(
                f'{source.table.where(index)}: the period "{name}" has other hours in an earlier row.'
            )
    return {"kerbs": rows, "periods": [*periods.values()]}


class Sheet(NamedTuple):
    key: Key
    fields: Sequence[Field]
    changes: Callable[[_Source, Any], dict[str, Any]]
    hint: str


SHEETS = {
    "sites": Sheet(
        "containers",
        (*PLACE_FIELDS, _NAME, _KG, _PER_WEEK, _DAYS),
        _sites,
        "Latitude and longitude; and any of name, kg, per week and days.",
    ),
    "stations": Sheet(
        "barges",
        (*PLACE_FIELDS, _NAME, _LOADS),
        _stations,
        "Name and loads, with latitude and longitude if you have them.",
    ),
    "times": Sheet(
        "barges",
        (replace(_FROM, names="from, origin"), _TO, _MINUTES),
        _times,
        "From, to and minutes; or a square table.",
    ),
    "tides": Sheet(
        "barges", (_FROM, _CURRENT), _tides, "From (a time of day) and current, in km/h or knots."
    ),
    "kerbs": Sheet(
        "sweepers", (_PERIOD, _STREET, _SIDE, _FROM, _TO), _kerbs, "Period, start, end, street and side."
    ),
}


def with_sheet(
    services: Services, kind: str, data: bytes, name: str, answers: Answers, streets: Streets | None
) -> tuple[Services, list[str]]:
    """The sheet's rows replace those of its kind. The notes say how it was read."""
    sheet = SHEETS[kind]
    table, settings = read_table(data, name, sheet.fields, answers), getattr(services, sheet.key)
    columns = guess_columns(table, sheet.fields)
    changes = sheet.changes(_Source(table, columns, answers, streets), settings)
    is_square = kind == "times" and len(columns) < len(sheet.fields)
    unused = [] if is_square else [column for column in table.columns if column not in columns.values()]
    notes = [*table.notes, *[f"Columns that are not used: {', '.join(unused[:20])}."] * bool(unused)]
    try:
        return services.replace(**{sheet.key: settings.replace(**changes)}), notes
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def with_mapped_sites(containers: Containers, streets: Streets) -> Containers:
    """With those of OpenStreetMap's containers that it does not have yet."""
    if not streets.containers:
        raise InputError("This map shows no containers. Use a spreadsheet, or click where they are.")
    have = {(site.lat, site.lon) for site in containers.sites}
    new = [
        {"name": name, "lat": lat, "lon": lon}
        for name, lat, lon in streets.containers
        if (lat, lon) not in have
    ]
    return containers.replace(sites=[*containers.sites, *new])
