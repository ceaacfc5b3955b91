"""List the kinds of spreadsheet that the services take, and import one into a service's settings."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from solver.files.services import barges, kerbs, sites
from solver.files.services.sheet_reader import SheetReader, holds_weekdays
from solver.files.spreadsheets.outcome import Miss, missed, refuse
from solver.model.errors import InputError
from solver.model.services import Key, Services
from solver.model.streets import Streets
from solver.readers.columns import Columns, Field, guess_columns
from solver.readers.files import read_table
from solver.readers.questions import Answers
from solver.readers.table import Table

_MOST_COLUMNS_NAMED = 40


class ServiceSheet(NamedTuple):
    """One kind of spreadsheet: its service, its columns, and the function that reads it."""

    key: Key
    fields: Sequence[Field]
    needed: tuple[str, ...]  # the keys of the fields that it cannot do without
    read: Callable[[SheetReader, Any], dict[str, Any]]  # from the service's settings to their new values
    hint: str


class ServiceImport(NamedTuple):
    """The outcome of importing a spreadsheet."""

    services: Services  # with its rows in place of those of its kind
    notes: tuple[str, ...]  # how it was read
    misses: tuple[Miss, ...]


SHEETS = {
    "sites": ServiceSheet(
        "containers",
        sites.FIELDS,
        (),
        sites.read_sites,
        "Latitude and longitude, or an address; and any of name, kg, visits a week and days.",
    ),
    "stations": ServiceSheet(
        "barges",
        barges.STATION_FIELDS,
        ("name", "loads"),
        barges.read_stations,
        "Name and loads, with latitude and longitude if you have them.",
    ),
    "times": ServiceSheet(
        "barges", barges.TIME_FIELDS, (), barges.read_times, "From, to and minutes; or a square table."
    ),
    "tides": ServiceSheet(
        "barges",
        barges.TIDE_FIELDS,
        ("time", "current_kmh"),
        barges.read_tides,
        "From (a time of day) and current, in km/h or knots.",
    ),
    "kerbs": ServiceSheet(
        "sweepers", kerbs.FIELDS, ("street",), kerbs.read_kerbs, "Street, side, day or period, start and end."
    ),
}


def sheet_table(kind: str, data: bytes, name: str, answers: Answers) -> Table:
    return read_table(data, name, SHEETS[kind].fields, answers)


def sheet_columns(kind: str, table: Table, chosen: Mapping[str, str] | None = None) -> Columns:
    """Match fields to columns by their headers, unless `chosen` says otherwise. Weekdays are also known by content."""
    fields, chosen = SHEETS[kind].fields, chosen or {}
    columns = guess_columns(table, fields, chosen)
    if any(field.key == "days" for field in fields) and "days" not in {*columns, *chosen}:
        # A header such as "Frequency" may stand over weekdays too.
        taken = {column for key, column in columns.items() if key != "per_week" or key in chosen}
        for column in table.columns:
            if column not in taken and holds_weekdays(table, column):
                return guess_columns(table, fields, {**chosen, "days": column})
    return columns


def import_sheet(
    services: Services, kind: str, table: Table, columns: Columns, answers: Answers, streets: Streets | None
) -> ServiceImport:
    """Put a sheet's rows into the settings. Those that cannot be read or placed are listed with the reason."""
    sheet, heads = SHEETS[kind], ", ".join(table.columns[:_MOST_COLUMNS_NAMED])
    for field in sheet.fields:
        if field.key in sheet.needed and field.key not in columns:
            raise InputError(
                f'{table.name}: choose the column that holds "{field.label}" ({field.key}). It has: {heads}.'
            )
    reader, settings = SheetReader(table, columns, answers, streets), getattr(services, sheet.key)
    changes = sheet.read(reader, settings)
    if len(reader.faults) == len(table):
        try:
            refuse(table, reader.faults)
        except InputError as error:
            raise InputError(
                f"No row of {table.name} can be used. Its columns are: {heads}.\n{error}"
            ) from None
    notes = [*table.notes, *reader.notes]
    unused = [column for column in table.columns if column not in columns.values()]
    if unused and not (kind == "times" and barges.is_square(columns)):
        notes.append(f"Columns that are not used: {', '.join(unused[:_MOST_COLUMNS_NAMED])}.")
    try:
        changed = services.replace(**{sheet.key: settings.replace(**changes)})
    except InputError as error:
        raise InputError(f"{table.name}: {error}") from None
    return ServiceImport(changed, tuple(notes), missed(table, reader.faults))
