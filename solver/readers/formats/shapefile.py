"""The shapefiles in a zip archive."""

import codecs
import re
import tempfile
import warnings
from collections.abc import Mapping
from contextlib import ExitStack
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
_HEADER_BYTES, _INDEX_BYTES = 100, 8


def read_shapefiles(members: Mapping[str, bytes], name: str, code_page: str) -> list[Table]:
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
    from pyogrio import raw

    if missing := [f"{layer}.{end}" for end in ("shx", "dbf") if not parts[end]]:
        raise InputError(
            f"{name} lacks {' and '.join(missing)}. Zip all the files of the shapefile together."
        )
    damaged = InputError(f"{name} is damaged or cut short. Export it again.")
    if not parts["shp"].startswith(MAGIC) or len(parts["shp"]) < 2 * int.from_bytes(parts["shp"][24:28]):
        raise damaged
    count = (len(parts["shx"]) - _HEADER_BYTES) // _INDEX_BYTES
    check_count(count, MOST_ROWS, "features", name)
    with ExitStack() as stack, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="kerbline-"))
            for end in ("shp", "shx", "dbf"):
                (Path(folder) / f"layer.{end}").write_bytes(parts[end])
        except OSError as error:
            raise InputError(f"{name} cannot be unpacked to a temporary folder: {error.strerror}.") from None
        try:
            meta, _, blobs, columns = raw.read(
                Path(folder) / "layer.shp", encoding="ISO-8859-1", force_2d=True
            )
            shapes = shapely.from_wkb(blobs, on_invalid="fix")
        except (RuntimeError, ValueError, TypeError, shapely.errors.ShapelyError):
            raise damaged from None
    if count != int.from_bytes(parts["dbf"][4:8], "little"):
        raise damaged
    rows = [list(meta["fields"]), *zip(*(column.tolist() for column in columns), strict=True)]
    (keys, *records), doubt = _decoded(rows, name, code_page or _declared(parts["cpg"]))
    features = (
        (shape, dict(zip(keys, row, strict=True)))
        for shape, row in zip(shapes, records or [()] * len(shapes), strict=True)
    )
    return feature_table(features, name, parts["prj"].decode("utf-8-sig", "replace").strip(), layer, doubt)


def _declared(cpg: bytes) -> str:
    text = re.sub(r"(?i)^(ansi|oem)\s*", "", cpg[:40].decode("ascii", "ignore").strip())
    text = (
        f"iso8859-{text[4:].lstrip('-')}"
        if text.startswith("8859")
        else f"cp{text}"
        if text.isdecimal()
        else text
    )
    try:
        return codecs.lookup(text).name
    except (LookupError, ValueError):
        return ""


def _decoded(rows: list[Any], name: str, code_page: str) -> tuple[list[Any], str]:
    """The texts were read byte for byte, so that their encoding is settled as any other file's is."""
    foreign = sorted({cell for row in rows for cell in row if isinstance(cell, str) and not cell.isascii()})
    if not foreign:
        return rows, ""
    lines = [re.sub(r"[\r\n\0]", " ", cell) for cell in foreign]
    text, doubt = decode("\n".join(lines).encode("latin-1", "replace"), name, code_page)
    read = dict(zip(foreign, text.split("\n"), strict=False))
    return [[read.get(cell, cell) for cell in row] for row in rows], re.sub(r"Line \d+", "A name", doubt)
