"""A plan as map layers, for GeoJSON and GeoPackage. Their fields are always metric."""

import json
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from solver.files.maps import CREDIT
from solver.files.names import name_cells_for, safe_text
from solver.files.route_book import RouteBook
from solver.model.streets import LatLon
from solver.model.text.naming import name_columns

_CREW = {"day": int, "truck": int, "trip": int}
_LEFT = {"street": str, "name": str, "kerb": str, "kg": float, "cause": str, "reason": str}

Feature = tuple[Sequence[LatLon], tuple[Any, ...]]


class ExportLayer(NamedTuple):
    name: str
    geometry: str  # "LineString" or "Point"
    fields: dict[str, type]
    features: list[Feature]


def routes_geojson(book: RouteBook) -> str:
    """One feature to a line. The property `layer` tells them apart."""
    features = (
        json.dumps(
            {
                "type": "Feature",
                "properties": {"layer": layer.name, **dict(zip(layer.fields, values, strict=True))},
                "geometry": {"type": layer.geometry, "coordinates": _lon_lat(points, layer.geometry)},
            },
            separators=(",", ":"),
        )
        for layer in _layers(book)
        for points, values in layer.features
    )
    credit = f'"attribution":{json.dumps(CREDIT)},' * book.streets.from_osm
    return f'{{"type":"FeatureCollection",{credit}"features":[\n' + ",\n".join(features) + "\n]}\n"


def routes_gpkg(book: RouteBook) -> bytes:
    from pyogrio.raw import write

    about = {"DESCRIPTION": CREDIT} if book.streets.from_osm else {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "routes.gpkg")
        for layer in _layers(book):
            columns: list[np.ndarray] = [
                np.array([values[at] for _, values in layer.features], object if kind is str else kind)
                for at, kind in enumerate(layer.fields.values())
            ]
            write(
                path,
                shapely.to_wkb(_shapes(layer)),
                columns,
                list(layer.fields),
                layer=layer.name,
                driver="GPKG",
                geometry_type=layer.geometry,
                crs="EPSG:4326",
                layer_options=about,
                dataset_options={"VERSION": "1.2"},  # older GIS programs warn about a newer one
            )
        return path.read_bytes()


def _layers(book: RouteBook) -> Iterator[ExportLayer]:
    trips, steps, stops = list[Feature](), list[Feature](), list[Feature]()
    own_names = name_cells_for(book.plan)
    for shift, _, own in book.shifts:
        for trip in own:
            crew, sums = (shift.day, shift.truck, trip.number), trip.figures
            names = safe_text(shift.name), safe_text(shift.vehicle_class)
            totals = sums.seconds, round(sums.metres, 1), round(sums.kg, 3)
            trips.append((trip.points, (*crew, *names, *totals, *own_names(shift))))
            for row in trip.rows:
                said = (row.words.instruction, row.words.place, row.words.hint, row.words.hazard)
                words = (row.kind, *said, row.side or "", row.starts)
                values = (*crew, row.number, *words, row.seconds, round(row.metres, 1), round(row.kg, 3))
                (steps if len(row.points) > 1 else stops).append((row.points, (*values, *own_names(shift))))
    last_fields = {"seconds": int, "metres": float, "kg": float} | dict.fromkeys(name_columns(book.plan), str)
    texts = ("kind", "instruction", "name", "hint", "hazard", "side", "starts")
    of_rows = _CREW | {"step": int} | dict.fromkeys(texts, str)
    yield ExportLayer(
        "trips", "LineString", _CREW | {"round": str, "vehicle_class": str} | last_fields, trips
    )
    yield ExportLayer("steps", "LineString", of_rows | last_fields, steps)
    yield ExportLayer("stops", "Point", of_rows | last_fields, stops)
    kinds = {"D": "depot", "L": "landfill"}
    sites = [([pin.at], (kinds[pin.letter], pin.label)) for pin in book.pins]
    yield ExportLayer("sites", "Point", {"kind": str, "name": str}, sites)  # type: ignore[arg-type]
    left = [
        (
            points,
            (
                item.street or "",
                safe_text(item.name),
                item.kerb or "",
                item.kg,
                item.cause,
                safe_text(item.reason),
            ),
        )
        for item, points in book.left_out
    ]
    yield ExportLayer("unserved", "LineString", _LEFT, [one for one in left if len(one[0]) > 1])
    yield ExportLayer("unserved_junctions", "Point", _LEFT, [one for one in left if len(one[0]) == 1])
    if book.lists_reverses:
        yield _reverses(book)


def _reverses(book: RouteBook) -> ExportLayer:
    """Each line runs from where the truck stops to where it can turn."""
    names = name_cells_for(book.plan)
    fields = {
        "day": int,
        "truck": int,
        "round": str,
        "place": str,
        "metres": float,
        "why": str,
        "hazard": str,
    }
    features: list[Feature] = []
    for one in book.register.reverses:
        crew = one.shift.day, one.shift.truck, safe_text(one.shift.name)
        values = one.place, round(one.metres or 0, 1), one.why, one.hazard
        features.append((one.line, (*crew, *values, *names(one.shift))))
    return ExportLayer(
        "reverses", "LineString", fields | dict.fromkeys(name_columns(book.plan), str), features
    )


def _lon_lat(points: Sequence[LatLon], geometry: str) -> Any:
    pairs = [(round(lon, 7), round(lat, 7)) for lat, lon in points]
    return pairs[0] if geometry == "Point" else pairs * (1 + (len(pairs) == 1))


def _shapes(layer: ExportLayer) -> np.ndarray:
    if not layer.features:
        return np.empty(0, object)
    if layer.geometry == "Point":
        return shapely.points([points[0][::-1] for points, _ in layer.features])
    lines = [[*points] * (1 + (len(points) == 1)) for points, _ in layer.features]
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    return shapely.linestrings(np.array([point for line in lines for point in line])[:, ::-1], indices=owners)
