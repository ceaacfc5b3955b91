"""Read the barges' spreadsheets: stations, travel times and tides."""

from typing import Any

from solver.files.services.sheet_reader import SheetReader
from solver.model.descriptions import describe
from solver.model.services import Barges, Crossing, Tide
from solver.readers import cells, units
from solver.readers.columns import Columns, Field, input_column
from solver.readers.places import PLACE_FIELDS
from solver.streets.lookup.by_name import street_key

_NAME = Field("name", "Name", "name, site, station, id, container, address")
_LOADS = Field("loads", "Loads", "loads, barges, demand, load")
_FROM = Field("start", "From", "from, origin")
_TO = Field("end", "To", "to, destination")
_MINUTES = input_column(describe(Crossing)["minutes"], "minutes, time, hours, duration", ask_unit=True)
_TIME = Field("time", "Time of day", "from, time, start")
_CURRENT = input_column(
    describe(Tide)["current_kmh"], "current, speed, stream", units={**units.KMH, "kn": 1.852, "knots": 1.852}
)
STATION_FIELDS = (_NAME, _LOADS, *PLACE_FIELDS)
TIME_FIELDS = (_FROM, _TO, _MINUTES)
TIDE_FIELDS = (_TIME, _CURRENT)


def read_stations(reader: SheetReader, barges: Barges) -> dict[str, Any]:
    """Read the stations. A row with the landfill's name gives the landfill's position."""
    points = reader.points(in_town=False)
    rows = reader.rows(
        [_NAME],
        name=reader.texts(_NAME),
        loads=reader.numbers(_LOADS),
        lat=[point and point[0] for point in points],
        lon=[point and point[1] for point in points],
    )
    changes: dict[str, Any] = {}
    stations: dict[str, dict[str, Any]] = {}
    for index, row in rows.items():
        if street_key(row["name"]) in (street_key(barges.landfill.name), "landfill"):
            position = {key: row[key] for key in ("lat", "lon") if key in row}
            changes["landfill"] = dict(barges.landfill) | position
        elif "loads" not in row or row["loads"] % 1:
            reader.faults[index] = f'"{row["name"]}" has no whole number of loads.'
        elif stations.setdefault(row["name"], row) is not row:
            reader.faults[index] = f'"{row["name"]}" is in an earlier row too.'
    return changes | {"stations": [*stations.values()]}


def is_square(columns: Columns) -> bool:
    """Whether a table of times has the names along its top and down its first column, and not a row for each pair."""
    return len(columns) < len(TIME_FIELDS)


def read_times(reader: SheetReader, barges: Barges) -> dict[str, Any]:
    """Read travel times. Names match as street names do: in any letter case, and with the usual short forms."""
    table = reader.table
    if is_square(reader.columns):
        starts = table.texts(table.columns[0])
        crossings = []
        for end in table.columns[1:]:
            column = cells.numbers(table, end, _MINUTES, reader.answers, reader.faults)
            for index, minutes in enumerate(column):
                if starts[index] and minutes is not None:
                    crossings.append((index, starts[index], end, minutes))
    else:
        rows = reader.rows(
            TIME_FIELDS, start=reader.texts(_FROM), end=reader.texts(_TO), minutes=reader.numbers(_MINUTES)
        )
        crossings = [(index, row["start"], row["end"], row["minutes"]) for index, row in rows.items()]
    places = [berth.name for berth in (*barges.stations, barges.landfill)]
    place_called = {street_key(name): name for name in places} | {name: name for name in places}
    times, unknown = [], dict[str, None]()
    for index, *names, minutes in crossings:
        start, end = (place_called.get(name) or place_called.get(street_key(name)) or name for name in names)
        unknown_ends = [name for name in (start, end) if name not in places and barges.stations]
        if unknown_ends and is_square(reader.columns) and start in places:
            unknown[end] = None
        elif unknown_ends:
            reader.faults.setdefault(index, f'"{unknown_ends[0]}" is neither a station nor the landfill.')
        elif start != end and index not in reader.faults:
            times.append({"start": start, "end": end, "minutes": minutes})
    if unknown:
        reader.notes.append(f"Columns that are neither a station nor the landfill: {', '.join(unknown)}.")
    return {"times": times}


def read_tides(reader: SheetReader, _: Barges) -> dict[str, Any]:
    rows = reader.rows(TIDE_FIELDS, time=reader.times(_TIME), current_kmh=reader.numbers(_CURRENT))
    return {"tides": [{"start": row["time"], "current_kmh": row["current_kmh"]} for row in rows.values()]}
