"""Read today's routes: a street-to-crew table, or a geo file of the crews' areas."""

from collections.abc import Mapping

import shapely

from solver.model.errors import InputError
from solver.model.streets import Ring, Streets
from solver.model.today import CrewArea, CrewRow, Today
from solver.readers.columns import Field, guess_columns
from solver.readers.files import choose_table, read_tables
from solver.readers.places import locate, town_around
from solver.readers.questions import NO_ANSWERS, Answers
from solver.readers.table import Table
from solver.streets.finder import finder

_CREW = Field(
    "crew",
    "Crew or route",
    "crew, route, round, truck, team, vehicle, beat, zone, district, sector, area, tour, ruta, rota, circuito, kolonne",
)
_DAY = Field("day", "Day", "day, weekday, collection day, trash day, tag, wochentag, dia, jour, dag")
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
)
AREA_FIELDS = (Field(_CREW.key, _CREW.label, f"{_CREW.names}, name"), _DAY, _CLASS)


def today_table(data: bytes, name: str, answers: Answers = NO_ANSWERS) -> Table:
    """Of several sheets, one with streets and crews. So an exported workbook can be read back."""
    tables = read_tables(data, name, ROW_FIELDS, answers)
    exact = [table for table in tables if {"street", "crew"} <= guess_columns(table, ROW_FIELDS).keys()]
    return choose_table(exact or tables, name, ROW_FIELDS, answers)


def fields_of(table: Table) -> tuple[Field, ...]:
    return AREA_FIELDS if _has_areas(table) else ROW_FIELDS


def today_columns(table: Table) -> dict[str, str]:
    """The guess, passing over columns that are empty."""
    empty = {column for column in table.columns if not any(table.texts(column))}
    filled = Table(table.name, tuple(column for column in table.columns if column not in empty), (), ())
    return guess_columns(filled, fields_of(table))


def read_today(
    table: Table, streets: Streets, columns: Mapping[str, str] | None = None, answers: Answers = NO_ANSWERS
) -> Today:
    columns = today_columns(table) if columns is None else columns
    texts = {wanted.key: table.texts(columns.get(wanted.key)) for wanted in ROW_FIELDS}
    shapes = locate(table, {}, town_around(streets.junctions.values()), answers)
    if _has_areas(table):
        areas = (
            CrewArea(
                texts["crew"][at] or f"Area {at + 1}",
                _rings(shape),
                texts["day"][at],
                texts["vehicle_class"][at],
            )
            for at, shape in enumerate(shapes)
            if shape is not None and shape.area
        )
        return Today(areas=tuple(areas))
    if "crew" not in columns:
        raise InputError(
            f"{table.name} has no column for the crew or route. It has: {', '.join(table.columns[:40])}."
        )
    if table.shapes is None and not columns.keys() & {"street", "name", "way", "junction"}:
        raise InputError(
            f"{table.name} has no column for the street. It has: {', '.join(table.columns[:40])}."
        )
    rows = []
    for at, (number, shape) in enumerate(zip(table.numbers, shapes, strict=True)):
        cells = {key: column[at] for key, column in texts.items()}
        if shape is None:
            rows.append(CrewRow(number, **cells))
        else:
            found = finder(streets).streets_along(shape)
            rows += [CrewRow(number, **cells | {"street": street}) for street in found] or [
                CrewRow(number, **cells)
            ]
    return Today(tuple(rows), table_name=table.name)


def _has_areas(table: Table) -> bool:
    return any(shape is not None and shape.area for shape in table.shapes or ())


def _rings(shape: shapely.Geometry) -> tuple[Ring, ...]:
    rings = shapely.get_rings(shapely.get_parts(shape))
    return tuple(tuple((lat, lon) for lon, lat in ring.coords) for ring in rings)
