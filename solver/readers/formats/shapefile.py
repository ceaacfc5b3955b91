"""Read the shapefiles in a zip archive with GDAL, through pyogrio.

GDAL gets only the three parts that it needs, under names of ours in an empty folder, and the first bytes are
checked so that it cannot take them for another format. The coordinate system and the encoding are read here.
No GeoDataFrame is made, because its shapes would replace an attribute that is called "geometry".
"""

import codecs
import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import shapely

from solver.model.errors import InputError
from solver.readers.formats.features import feature_table, layer_label
from solver.readers.limits import MOST_ROWS, check_count
from solver.readers.table import Table
from solver.readers.text import decode

#: No other format of GDAL's starts so, and the zeros hide the rest from those that look for text.
MAGIC = b"\0\0\x27\x0a" + bytes(20)
_HEADER_BYTES = 100
_INDEX_BYTES = 8  # for each shape


def read_shapefiles(members: Mapping[str, bytes], name: str, code_page: str) -> list[Table]:
    """One table for each shapefile among an archive's members; none if it has none."""
    by_name = {member.lower(): content for member, content in members.items()}
    stems = [member[:-4] for member in members if member.lower().endswith(".shp")]
    tables = []
    for stem in stems:
        layer = stem.rpartition("/")[2]
        parts = {
            end: by_name.get(f"{stem.lower()}.{end}", b"") for end in ("shp", "shx", "dbf", "prj", "cpg")
        }
        tables.append(_read(parts, layer, layer_label(name, layer, len(stems)), code_page))
    return tables


def _read(parts: Mapping[str, bytes], layer: str, name: str, code_page: str) -> Table:
    if missing := [f"{layer}.{end}" for end in ("shx", "dbf") if not parts[end]]:
        raise InputError(
            f"{name} lacks {' and '.join(missing)}. Zip all the files of the shapefile together."
        )
    damaged = InputError(f"{name} is damaged or cut short. Export it again.")
    if not parts["shp"].startswith(MAGIC) or len(parts["shp"]) < 2 * int.from_bytes(parts["shp"][24:28]):
        raise damaged
    count = (len(parts["shx"]) - _HEADER_BYTES) // _INDEX_BYTES
    check_count(count, MOST_ROWS, "features", name)
    if count != int.from_bytes(parts["dbf"][4:8], "little"):
        raise damaged
    from pyogrio import raw  # only here, because it is slow to load

    try:
        with (
            tempfile.TemporaryDirectory(prefix="kerbline-") as folder,
            warnings.catch_warnings(action="ignore"),
        ):
            for end in ("shp", "shx", "dbf"):
                Path(folder, f"layer.{end}").write_bytes(parts[end])
            meta, _, blobs, columns = raw.read(Path(folder, "layer.shp"), encoding="ISO-8859-1")
            shapes = shapely.from_wkb(blobs, on_invalid="fix")
    except OSError as error:
        raise InputError(f"{name} cannot be unpacked to a temporary folder: {error.strerror}.") from None
    except (RuntimeError, ValueError, TypeError, shapely.errors.ShapelyError):
        raise damaged from None
    cells = [column.tolist() for column in columns]
    rows = [list(meta["fields"]), *([column[row] for column in cells] for row in range(len(shapes)))]
    (keys, *records), warning = _decoded(rows, name, code_page or _declared_encoding(parts["cpg"]))
    features = zip(shapes, (dict(zip(keys, row, strict=True)) for row in records), strict=True)
    crs = parts["prj"].decode("utf-8-sig", "replace").strip()
    return feature_table(features, name, crs, layer).with_note(warning)


def _declared_encoding(cpg: bytes) -> str:
    text = re.sub(r"(?i)^(ansi|oem)\s*", "", cpg[:40].decode("ascii", "ignore").strip())
    text = re.sub(r"^(\d+)$", r"cp\1", re.sub(r"^8859-*", "iso8859-", text))
    try:
        return codecs.lookup(text).name
    except (LookupError, ValueError):
        return ""


def _decoded(rows: list[Any], name: str, code_page: str) -> tuple[list[Any], str]:
    """Decode the texts, which were read byte for byte, so that their encoding is settled as any other file's is."""
    non_ascii = sorted({cell for row in rows for cell in row if isinstance(cell, str) and not cell.isascii()})
    if not non_ascii:
        return rows, ""
    lines = [re.sub(r"[\r\n\0]", " ", cell) for cell in non_ascii]
    text, warning = decode("\n".join(lines).encode("latin-1", "replace"), name, code_page)
    read = dict(zip(non_ascii, text.split("\n"), strict=False))
    return [[read.get(cell, cell) for cell in row] for row in rows], re.sub(r"Line \d+", "A name", warning)
