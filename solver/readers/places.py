"""Find where each row of a table lies, in degrees. Swapped or projected coordinates raise a question."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from solver.model.errors import InputError
from solver.model.geometry import offsets
from solver.model.streets import LatLon
from solver.readers.cells import Faults, numbers, read_cells
from solver.readers.columns import Field
from solver.readers.coordinate_systems import TownExtent, systems_that_fit, to_degrees
from solver.readers.questions import NO_ANSWERS, Answers, FileQuestion, ask
from solver.readers.table import Cell, Table, as_text

LAT = Field(
    "lat",
    "Latitude or Y",
    "latitude, lat, latitud, breitengrad, breite, y, northing, point y, y coord, coord y, y coordinate, "
    "coordenada y, utm y, hochwert",
    least=-1e8,
    most=1e8,
)
LON = replace(
    LAT,
    key="lon",
    label="Longitude or X",
    names="longitude, lon, lng, long, longitud, langengrad, x, easting, point x, x coord, coord x, "
    "x coordinate, coordenada x, utm x, rechtswert",
)
SHAPE = Field(
    "shape",
    "Both coordinates, or WKT",
    "wkt, geometry, geom, the geom, coordinates, lat lon, lat long, geo point 2d, gps",
    loose=False,
)
PLACE_FIELDS = (LAT, LON, SHAPE)
#: How far beyond a town's streets its data may lie.
_MARGIN_KM = 15
#: Degrees, minutes and seconds, with a compass point before or after.
_DMS = re.compile(
    r"([nsew-]?) ?(\d{1,3}(?:[.,]\d+)?) ?[°º]? ?(?:(\d\d?(?:[.,]\d+)?) ?['\u2032\u2019] ?)?"
    r"(?:(\d\d?(?:[.,]\d+)?) ?(?:[\"\u2033\u201d]|'') ?)?([nsew]?)"
)
_LAT_LON = re.compile(r"\(?(-?\d{1,9}\.\d+) ?[,; ] ?(-?\d{1,9}\.\d+)\)?")
XY = NDArray[np.float64]


def town_extent(points: Iterable[LatLon]) -> TownExtent:
    """The circle round a town's junctions, or round its depot alone, with a margin."""
    array = np.array(list(points))
    lat, lon = np.median(array, axis=0).tolist()
    return TownExtent(lat, lon, float(_km_from(TownExtent(lat, lon, 0), array[:, ::-1]).max()) + _MARGIN_KM)


def _km_from(town: TownExtent, xy: XY) -> XY:
    return np.hypot(*offsets(np.array([town.lat, town.lon]), xy[:, ::-1]).T) / 1000


def locate(
    table: Table,
    columns: Mapping[str, str],
    town: TownExtent | None = None,
    answers: Answers = NO_ANSWERS,
    faults: Faults | None = None,
) -> list[Any]:
    """Each row's shape in WGS84, or None: from a geo file's shapes, or from the columns of PLACE_FIELDS."""
    named: tuple[str | None, ...] = ()  # the columns that messages point to
    if table.shapes is not None and any(shape is not None for shape in table.shapes):
        shapes = list(table.shapes)
    elif "lat" in columns and "lon" in columns:
        named = (columns["lat"], columns["lon"])
        ys, xs = (_coordinate_column(table, columns[axis], answers, faults) for axis in ("lat", "lon"))
        # Databases write 0, 0 for "not known".
        pairs = zip(xs, ys, strict=True)
        shapes = [shapely.Point(x, y) if None not in (x, y) and (x or y) else None for x, y in pairs]
    else:
        named = (columns.get("shape"),)
        shapes = read_cells(table, columns.get("shape"), _parse_shape, faults)
    xy, owners = shapely.get_coordinates(np.array(shapes, dtype=object), return_index=True)
    if not len(xy):
        return [None] * len(table)
    middle = np.lexsort(xy.T)[len(xy) // 2]
    xy = _in_degrees(xy, middle, table.where(owners[middle], *named), table.crs, town, answers)
    off_earth = set(owners[~_on_earth(xy)].tolist())
    for index in sorted(off_earth):
        cause = "its coordinates are not degrees of latitude and longitude, as those of the others are."
        if faults is None:
            raise InputError(f"{table.where(index, *named)}: {cause}")
        faults.setdefault(index, cause.capitalize())
    placed = shapely.set_coordinates(np.array(shapes, dtype=object), np.nan_to_num(xy, posinf=0, neginf=0))
    return [None if index in off_earth else shape for index, shape in enumerate(placed)]


def _on_earth(xy: XY) -> NDArray[np.bool_]:
    return (np.abs(xy[:, 0]) <= 180) & (np.abs(xy[:, 1]) <= 90)


def _in_degrees(xy: XY, middle: int, where: str, crs: str, town: TownExtent | None, answers: Answers) -> XY:
    """Convert all points to degrees. The one at index `middle` stands for them in checks and questions."""
    x, y = xy[middle].tolist()
    system = answers.get("crs") or crs
    try:
        transformer: Any = to_degrees(system) if system else None
    except InputError as error:
        raise FileQuestion("crs", f"{where}: {error}", {}, open_ended=True) from None
    if max(abs(x), abs(y)) > 360 and (transformer is None or transformer.source_crs.is_geographic):
        options = systems_that_fit(x, y, town) if town else {}
        text = f"{where}: {x:,.0f} and {y:,.0f} are not degrees, and the file names no coordinate system. "
        if options:
            text += "Which system are they in?"
        elif town:
            text += "No system in use here puts them in this town: is the file from another? "
            text += "If not, give the EPSG code of their system."
        else:
            text += "Give the EPSG code of their system."
        raise FileQuestion("crs", text, options, open_ended=True)

    def convert(points: XY) -> XY:
        return points if transformer is None else np.column_stack(transformer.transform(*points.T.tolist()))

    def share_in_town(points: XY) -> float:
        good = _on_earth(points)
        inside = _km_from(town, points[good]) <= town.radius_km if town else good
        return inside.sum() / len(points)

    as_given = convert(xy)
    if answers.get("axes", "").casefold() == "swapped":
        return convert(xy[:, ::-1])
    if share_in_town(as_given) < 0.5 < share_in_town(swapped := convert(xy[:, ::-1])):
        lon, lat = as_given[middle]
        found = "far from the town" if _on_earth(as_given)[middle] else "no place on Earth"
        text = f"{where}: latitude {lat:.5f}, longitude {lon:.5f} is {found}. Are latitude and longitude swapped?"
        reply = ask(
            answers, "axes", text, {"swapped": "Yes, swap them", "as_given": "No, read them as they are"}
        )
        return swapped if reply == "swapped" else as_given
    return as_given


def _coordinate_column(
    table: Table, column: str, answers: Answers, faults: Faults | None
) -> list[float | None]:
    """Read a column of numbers, or of degrees and minutes with a compass point."""
    texts = table.texts(column)
    cells = table.cells(column)
    for index, text in enumerate(texts):
        if re.search(r"(?i)[°º]|^[nsew] ?\d|\d ?[nsew]$", text) and (degrees := _parse_dms(text)) is not None:
            cells[index] = degrees
    # 51.586 is never fifty thousand, unless its column has larger numbers that say so.
    like_degrees = sum(bool(re.fullmatch(r"[-+]?\d{1,3}([.,]\d+)?", text)) for text in texts)
    if are_degrees := like_degrees > sum(map(bool, texts)) / 2:
        cells = [cell.replace(",", ".") if isinstance(cell, str) else cell for cell in cells]
    alone = replace(table, columns=(column,), rows=[(cell,) for cell in cells])
    return numbers(alone, column, LAT, {"decimal": "."} if are_degrees else answers, faults)


def _parse_dms(text: str) -> float | None:
    if not (found := _DMS.fullmatch(text.lower())):
        return None
    before, *parts, after = found.groups(default="0")
    value = sum(float(part.replace(",", ".")) / 60**place for place, part in enumerate(parts))
    return -value if set(before + after) & set("sw-") else value


def _parse_shape(cell: Cell) -> Any:
    """Read WKT, or latitude then longitude as a web map copies them."""
    text = as_text(cell)
    if pair := _LAT_LON.fullmatch(text if "." in text else text.replace(",", ".")):
        return shapely.Point(float(pair[2]), float(pair[1]))
    try:
        shape = None if "COLLECTION" in text.upper() else shapely.from_wkt(text)
    except (shapely.errors.ShapelyError, NotImplementedError):
        shape = None
    if shape is None or not (np.abs(shapely.get_coordinates(shape)) < 1e9).all():
        raise InputError(f'"{text:.40}" is neither "latitude, longitude" nor a shape in WKT.')
    return None if shape.is_empty else shapely.force_2d(shape)
