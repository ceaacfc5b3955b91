"""A plan as GeoDataFrames, one for each map layer, and as GeoJSON and GeoPackage. Figures are always metric."""

import json
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import shapely
from geopandas import GeoDataFrame

from solver.files.maps import CREDIT
from solver.files.names import name_cells_for, safe_text
from solver.files.route_book import RouteBook
from solver.model.streets import LatLon
from solver.model.text.naming import name_columns

_POINT_LAYERS = ("stops", "sites", "unserved_junctions")
#: Other columns hold text. Types are stated so that an empty layer has them too.
_NUMBER_COLUMNS: dict[str, type] = dict.fromkeys(("day", "truck", "trip", "step", "seconds"), int)
_NUMBER_COLUMNS |= dict.fromkeys(("metres", "kg"), float)
_TRIP_COLUMNS = "day truck trip round vehicle_class seconds metres kg"
_STEP_COLUMNS = "day truck trip step kind instruction name hint hazard side starts seconds metres kg"
_UNSERVED_COLUMNS = "street name kerb kg cause reason"
_REVERSE_COLUMNS = "day truck round place metres why hazard"


def routes_geojson(book: RouteBook) -> str:
    """All layers in one file, with one feature to a line. The property `layer` tells them apart."""
    lines = []
    for layer, frame in plan_layers(book).items():
        frame.insert(0, "layer", layer)
        frame.geometry = frame.geometry.transform(_to_centimetres)
        lines += [json.dumps(feature, separators=(",", ":")) for feature in frame.iterfeatures(drop_id=True)]
    credit = f'"attribution":{json.dumps(CREDIT)},' if book.streets.from_osm else ""
    return f'{{"type":"FeatureCollection",{credit}"features":[\n' + ",\n".join(lines) + "\n]}\n"


def routes_gpkg(book: RouteBook) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "routes.gpkg")
        for layer, frame in plan_layers(book).items():
            frame.to_file(
                path,
                layer=layer,
                driver="GPKG",
                engine="pyogrio",
                geometry_type="Point" if layer in _POINT_LAYERS else "LineString",
                layer_options={"DESCRIPTION": CREDIT} if book.streets.from_osm else {},
                dataset_options={"VERSION": "1.2"},  # older GIS programs warn about a newer one
            )
        return path.read_bytes()


def plan_layers(book: RouteBook) -> dict[str, GeoDataFrame]:
    """The layers by name, in WGS 84. docs/python.md lists them."""
    # In each row, the points come first and the cells follow.
    trips, steps = list[tuple](), list[tuple]()
    name_cells, named = name_cells_for(book.plan), list(name_columns(book.plan))
    for shift, _, shift_trips in book.shifts:
        round_and_class, names = (safe_text(shift.name), safe_text(shift.vehicle_class)), name_cells(shift)
        for trip in shift_trips:
            crew, total = (shift.day, shift.truck, trip.number), trip.figures
            figures = total.seconds, round(total.metres, 1), round(total.kg, 3)
            trips.append((trip.points, *crew, *round_and_class, *figures, *names))
            for row in trip.rows:
                words = row.words.instruction, row.words.place, row.words.hint, row.words.hazard
                texts = row.kind, *words, row.side or "", row.starts
                figures = row.seconds, round(row.metres, 1), round(row.kg, 3)
                steps.append((row.points, *crew, row.number, *texts, *figures, *names))
    sites = [([pin.at], "depot" if pin.letter == "D" else "landfill", pin.label) for pin in book.pins]
    unserved = []
    for one, points in book.left_out:
        place = one.street or "", safe_text(one.name), one.kerb or ""
        unserved.append((points, *place, one.kg, one.cause, safe_text(one.reason)))
    layers: dict[str, tuple[list[tuple], str, Sequence[str]]] = {
        "trips": (trips, _TRIP_COLUMNS, named),
        "steps": ([row for row in steps if len(row[0]) > 1], _STEP_COLUMNS, named),
        "stops": ([row for row in steps if len(row[0]) == 1], _STEP_COLUMNS, named),
        "sites": (sites, "kind name", ()),
        "unserved": ([row for row in unserved if len(row[0]) > 1], _UNSERVED_COLUMNS, ()),
        "unserved_junctions": ([row for row in unserved if len(row[0]) == 1], _UNSERVED_COLUMNS, ()),
    }
    if book.lists_reverses:
        layers["reverses"] = _reverse_rows(book), _REVERSE_COLUMNS, named
    return {
        layer: _frame(rows, [*columns.split(), *more], is_points=layer in _POINT_LAYERS)
        for layer, (rows, columns, more) in layers.items()
    }


def _reverse_rows(book: RouteBook) -> list[tuple]:
    """Each line runs from where the truck stops to where it can turn."""
    rows, name_cells = [], name_cells_for(book.plan)
    for one in book.register.reverses:
        crew = one.shift.day, one.shift.truck, safe_text(one.shift.name)
        cells = one.place, round(one.metres or 0, 1), one.why, one.hazard
        rows.append((one.line, *crew, *cells, *name_cells(one.shift)))
    return rows


def _frame(rows: Sequence[tuple], columns: Sequence[str], *, is_points: bool) -> GeoDataFrame:
    shapes = [shapely.Point(row[0][0][::-1]) if is_points else line_of(row[0]) for row in rows]
    frame = GeoDataFrame([row[1:] for row in rows], columns=columns, geometry=shapes, crs="EPSG:4326")
    return frame.astype({column: _NUMBER_COLUMNS.get(column, str) for column in columns})


def line_of(points: Iterable[LatLon]) -> shapely.LineString:
    """The points as a line in longitude and latitude. A lone point gives a line of no length."""
    lon_lats = [(lon, lat) for lat, lon in points]
    return shapely.linestrings(lon_lats if len(lon_lats) > 1 else 2 * lon_lats)


def _to_centimetres(degrees: np.ndarray) -> np.ndarray:
    """Python's `round` is exact where NumPy's is not."""
    return np.reshape([round(value, 7) for value in degrees.ravel().tolist()], degrees.shape)
