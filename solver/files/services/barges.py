"""The barges' spreadsheets: stations, travel times and tides."""

from typing import Any

from solver.files.services.sheet_reader import SheetReader
from solver.model.services import Barges
from solver.readers import cells, units
from solver.readers.columns import Columns, Field
from solver.readers.places import PLACE_FIELDS
from solver.streets.lookup.by_name import street_key

_NAME = Field("name", "Name", "name, site, station, id, container, address")
_LOADS = Field("loads", "Loads", "loads, barges, demand, load")
_FROM, _TO = Field("start", "From", "from, origin"), Field("end", "To", "to, destination")
_MINUTES = Field(
    "minutes", "Travel time", "minutes, time, hours, duration", units.MINUTES, ask_unit=True, most=1440
)
_TIME = Field("time", "Time of day", "from, time, start")
_CURRENT = Field(
    "current_kmh",
    "Current",
    "current, speed, stream",
    {**units.KMH, "kn": 1.852, "knots": 1.852},
    least=-30,
    most=30,
)
STATION_FIELDS = (_NAME, _LOADS, *PLACE_FIELDS)
TIME_FIELDS = (_FROM, _TO, _MINUTES)
TIDE_FIELDS = (_TIME, _CURRENT)


def read_stations(source: SheetReader, barges: Barges) -> dict[str, Any]:
    """A row with the landfill's name gives its position."""
    points = source.points(in_town=False)
    rows = source.rows(
        [_NAME],
        name=source.texts(_NAME),
        loads=source.numbers(_LOADS),
        lat=[point and point[0] for point in points],
        lon=[point and point[1] for point in points],
    )
    changes: dict[str, Any] = {}
    stations: dict[str, dict[str, Any]] = {}
    for index, row in rows.items():
        if street_key(row["name"]) in (street_key(barges.landfill.name), "landfill"):
            changes["landfill"] = dict(barges.landfill) | {
                key: row[key] for key in ("lat", "lon") if key in row
            }
        elif "loads" not in row or row["loads"] % 1:
            source.faults[index] = f'"{row["name"]}" has no whole number of loads.'
        elif stations.setdefault(row["name"], row) is not row:
            source.faults[index] = f'"{row["name"]}" is in an earlier row too.'
    return changes | {"stations": [*stations.values()]}


def is_square(columns: Columns) -> bool:
    """Whether a table of times has the names along its top and down its first column, and not a row for each pair."""
    return len(columns) < len(TIME_FIELDS)


def read_times(source: SheetReader, barges: Barges) -> dict[str, Any]:
    """Names match those of the stations as street names do: in any letter case, and with the usual short forms."""
    table = source.table
    if is_square(source.columns):
        crossings = [
            (index, start, end, minutes)
            for end in table.columns[1:]
            for index, (start, minutes) in enumerate(
                zip(
                    table.texts(table.columns[0]),
                    cells.numbers(table, end, _MINUTES, source.answers, source.faults),
                    strict=True,
                )
            )
            if start and minutes is not None
        ]
    else:
        rows = source.rows(
            TIME_FIELDS, start=source.texts(_FROM), end=source.texts(_TO), minutes=source.numbers(_MINUTES)
        )
        crossings = [(index, row["start"], row["end"], row["minutes"]) for index, row in rows.items()]
    places = [berth.name for berth in (*barges.stations, barges.landfill)]
    spelt = {street_key(name): name for name in places} | {name: name for name in places}
    times, unknown = [], dict[str, None]()
    for index, *names, minutes in crossings:
        start, end = (spelt.get(name) or spelt.get(street_key(name)) or name for name in names)
        strangers = [name for name in (start, end) if name not in places and barges.stations]
        if strangers and is_square(source.columns) and start in places:
            unknown[end] = None
        elif strangers:
            source.faults.setdefault(index, f'"{strangers[0]}" is neither a station nor the landfill.')
        elif start != end and index not in source.faults:
            times.append({"start": start, "end": end, "minutes": minutes})
    if unknown:
        source.notes.append(f"Columns that are neither a station nor the landfill: {', '.join(unknown)}.")
    return {"times": times}


def read_tides(source: SheetReader, _: Barges) -> dict[str, Any]:
    rows = source.rows(TIDE_FIELDS, time=source.times(_TIME), current_kmh=source.numbers(_CURRENT))
    return {"tides": [{"start": row["time"], "current_kmh": row["current_kmh"]} for row in rows.values()]}
