"""Read today's rounds from a table that gives each street its crew, or from a geo file of the crews' areas."""

import re
from collections.abc import Mapping, Sequence

import shapely

from solver.model.errors import InputError
from solver.model.streets import Ring, Streets
from solver.model.today import CrewArea, CrewRow, Today
from solver.readers.columns import Field, guess_columns, header_words
from solver.readers.files import choose_table, read_tables
from solver.readers.places import locate, town_extent
from solver.readers.questions import NO_ANSWERS, Answers
from solver.readers.table import Table
from solver.streets.lookup.by_position import street_finder

_CREWS = "crew, truck, team, vehicle, kolonne"
_ROUNDS = "route, round, beat, tour, ruta, rota, circuito"
_CREW = Field(
    "crew",
    "Crew or route",
    "crew, route, round, truck, team, vehicle, beat, zone, district, sector, area, tour, ruta, rota, circuito, kolonne",
)
_ROUND = Field("round", "Round, if named apart from the crew", _ROUNDS, loose=False)
_DAY = Field("day", "Day", "weekday, day, collection day, trash day, wochentag, tag, dia, jour, dag")
_CLASS = Field("vehicle_class", "Truck type", "vehicle class, truck type, vehicle type", loose=False)
ROW_FIELDS = (
    Field("street", "Street id", "street id, id, segment id, segment", loose=False),
    Field("name", "Street name", "street name, street, road, name, strasse, calle, rua, rue, straat"),
    _CREW,
    _DAY,
    Field("side", "Side", "side, kerb, curb", loose=False),
    _CLASS,
    Field("way", "OpenStreetMap way", "way, way id, osm id, osmid, osm way", loose=False),
    Field("junction", "Junction", "junction, node", loose=False),
    _ROUND,
)
AREA_FIELDS = (Field(_CREW.key, _CREW.label, f"{_CREW.names}, name"), _DAY, _CLASS, _ROUND)
#: Only Kerbline's own workbook has this column. Its trucks' numbers are not the town's names for them.
_OWN_COLUMN = "Driver's side"


def today_table(data: bytes, name: str, answers: Answers = NO_ANSWERS) -> Table:
    """Read the file. Of several sheets take one with streets and crews, so that an exported workbook reads back."""
    tables = read_tables(data, name, ROW_FIELDS, answers)
    exact = [table for table in tables if {"street", "crew"} <= guess_columns(table, ROW_FIELDS).keys()]
    return choose_table(exact or tables, name, ROW_FIELDS, answers)


def fields_of(table: Table) -> tuple[Field, ...]:
    """The fields for which a column can be chosen: fewer for a file of areas."""
    return AREA_FIELDS if _has_areas(table) else ROW_FIELDS


def today_columns(table: Table) -> dict[str, str]:
    """Guess the columns, ignoring empty ones. The round gets its own only if the crew has another."""
    empty = {column for column in table.columns if not any(table.texts(column))}
    filled = Table(table.name, tuple(column for column in table.columns if column not in empty), (), ())
    fields = [wanted for wanted in fields_of(table) if wanted is not _ROUND]
    crews = Field(_CREW.key, _CREW.label, "crew" if _OWN_COLUMN in table.columns else _CREWS, loose=False)
    both = guess_columns(filled, (crews, _ROUND))
    return guess_columns(filled, (*fields, _ROUND), both if len(both) == 2 else {_ROUND.key: ""})


def read_today(
    table: Table, streets: Streets, columns: Mapping[str, str] | None = None, answers: Answers = NO_ANSWERS
) -> Today:
    """The crews' areas, or a row for each street. A line in a geo file stands for the streets along it."""
    columns = today_columns(table) if columns is None else columns
    texts = {wanted.key: table.texts(columns.get(wanted.key)) for wanted in ROW_FIELDS}
    for key in (_CREW.key, _ROUND.key, _DAY.key):  # some programs write every number as "12.0"
        texts[key] = [re.sub(r"^(\d+)[.,]0$", r"\1", cell) for cell in texts[key]]
    for key in (_CREW.key, _ROUND.key):
        texts[key] = _as_names(texts[key], columns.get(key, ""))
    shapes = locate(table, {}, town_extent(streets.junctions.values()), answers)
    if _has_areas(table):
        areas = []
        for at, shape in enumerate(shapes):
            if shape is not None and shape.area:
                crew, day = texts["crew"][at] or f"Area {at + 1}", texts["day"][at]
                vehicle_class, round_name = texts["vehicle_class"][at], texts["round"][at]
                areas.append(CrewArea(crew, _rings(shape), day, vehicle_class, round_name))
        return Today(areas=tuple(areas))
    lacks_street = table.shapes is None and not columns.keys() & {"street", "name", "way", "junction"}
    if "crew" not in columns or lacks_street:
        missing = "street" if "crew" in columns else "crew or route"
        raise InputError(
            f"{table.name} has no column for the {missing}. It has: {', '.join(table.columns[:40])}."
        )
    rows = []
    for at, (number, shape) in enumerate(zip(table.numbers, shapes, strict=True)):
        cells = {key: column[at] for key, column in texts.items()}
        along = [] if shape is None else street_finder(streets).streets_along(shape)
        rows += [CrewRow(number, **cells | {"street": street}) for street in along or [cells["street"]]]
    return Today(tuple(rows), table_name=table.name)


def _as_names(cells: Sequence[str], header: str) -> list[str]:
    """Put the column's word before a bare number, so that a sheet reads "Route 12" and not "12"."""
    known = {name.strip() for name in _CREW.names.split(",")}
    word = next((word for word in header_words(header) if word in known), "crew").capitalize()
    return [f"{word} {cell}" if cell.isdecimal() else cell for cell in cells]


def _has_areas(table: Table) -> bool:
    return any(shape is not None and shape.area for shape in table.shapes or ())


def _rings(shape: shapely.Geometry) -> tuple[Ring, ...]:
    rings = shapely.get_rings(shapely.get_parts(shape))
    return tuple(tuple((lat, lon) for lon, lat in ring.coords) for ring in rings)
