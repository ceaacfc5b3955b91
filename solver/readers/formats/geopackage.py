"""Read the layers of a GeoPackage in memory, as plain SQLite tables.

geopandas reads it with GDAL, which would run a file's views and virtual tables, and those can name other files.
It also drops a damaged shape without an error, and makes floats of whole numbers in a column with gaps.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import Any

import shapely

from solver.model.errors import InputError
from solver.readers.formats.features import Feature, feature_table, layer_label
from solver.readers.limits import MOST_COLUMNS, SMALL_BYTES, check_count
from solver.readers.table import Table

#: The size of the bounding box between a shape's header and its WKB, by the code in the header's flags.
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_LAYERS = """
    SELECT table_name, column_name, organization, organization_coordsys_id, definition
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) LIMIT 1000"""


def read_geopackage(data: bytes, name: str) -> list[Table]:
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            # A file saved with a write-ahead log opens in memory only once it is marked as having none.
            database.deserialize(data[:18] + b"\1\1" + data[20:])
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, SMALL_BYTES)
            database.execute("PRAGMA trusted_schema = OFF")
            database.text_factory = lambda raw: raw.decode(errors="replace")
            plain_tables = {
                row[0] for row in database.execute("SELECT name FROM sqlite_master WHERE rootpage > 0")
            }
            if not {"gpkg_geometry_columns", "gpkg_spatial_ref_sys"} <= plain_tables:
                raise InputError(f"{name} is a database, but not a GeoPackage with shapes in it.")
            database.set_authorizer(partial(_allow_only_reading, plain_tables))
            layers = [layer for layer in database.execute(_LAYERS) if layer[0] in plain_tables]
            check_count(len(layers), MOST_COLUMNS, "layers", name)
            tables = []
            for layer, column, authority, code, definition in layers:
                label = layer_label(name, layer, len(layers))
                crs = f"EPSG:{code}" if str(authority).upper() == "EPSG" else str(definition or "")
                crs = "" if str(authority).upper() == "NONE" and "PROJC" not in crs else crs
                tables.append(feature_table(_features(database, layer, column, label), label, crs, layer))
            return tables
    except (sqlite3.Error, UnicodeError, MemoryError) as error:
        raise InputError(f"{name} is damaged or cut short ({error}). Export it again.") from None


def _allow_only_reading(plain_tables: set[str], action: int, table: str | None, *_: object) -> int:
    allowed = action == sqlite3.SQLITE_SELECT or (action == sqlite3.SQLITE_READ and table in plain_tables)
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY


def _features(database: sqlite3.Connection, layer: str, column: str, name: str) -> Iterator[Feature]:
    cursor = database.execute('SELECT * FROM "{}"'.format(layer.replace('"', '""')))
    keys = [description[0] for description in cursor.description]
    for number, row in enumerate(cursor, 1):
        attributes = dict(zip(keys, row, strict=True))
        yield _shape(attributes.pop(column, None), f"{name}, feature {number}"), attributes


def _shape(blob: Any, where: str) -> Any:
    if blob is None:
        return None
    try:
        return shapely.from_wkb(blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :])
    except (shapely.errors.ShapelyError, NotImplementedError, IndexError, TypeError):
        raise InputError(
            f"{where}: its shape is damaged, or is made of curves. Export the layer as GeoJSON."
        ) from None
