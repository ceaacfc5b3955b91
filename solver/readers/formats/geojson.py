"""Read GeoJSON: a collection, one feature or one geometry.

geopandas reads it with GDAL, which fetches a linked "crs", drops damaged shapes without an error, and changes
values: whole numbers become floats in a column with gaps, and text that looks like a date becomes one.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from shapely.errors import ShapelyError
from shapely.geometry import shape

from solver.model.errors import InputError
from solver.readers.formats.features import Feature, feature_table
from solver.readers.limits import MOST_ROWS, check_count, check_json_nesting
from solver.readers.table import Table


def read_geojson(text: str, name: str) -> Table:
    check_count(text.count('"Feature"'), MOST_ROWS, "features", name)
    check_json_nesting(text, name)
    try:
        root = json.loads(text, strict=False)
    except ValueError as error:
        raise InputError(f"{name} is damaged or cut short ({error}). Export it again.") from None
    root = _lower_keys(root)
    if "type" not in root:
        raise InputError(f"{name} is JSON, but not GeoJSON. Export it as GeoJSON.")
    features = root.get("features", [root if "geometry" in root else {"geometry": root}])
    if not isinstance(features, list):
        raise InputError(f'{name}: "features" should be a list. Export it again.')
    # Only a code is taken from the old "crs" member, which may also hold a link.
    declared = re.search(
        r"(EPSG|ESRI)\D{1,12}(?:[\d.]+[:/])?(\d{4,6})\b", str(root.get("crs")), re.IGNORECASE
    )
    crs = f"{declared[1].upper()}:{declared[2]}" if declared else ""
    return feature_table(_features(features, name), name, crs)


def _lower_keys(members: Any) -> dict[str, Any]:
    return {key.strip().lower(): value for key, value in members.items()} if isinstance(members, dict) else {}


def _features(features: list[Any], name: str) -> Iterator[Feature]:
    for number, raw in enumerate(features, 1):
        feature = _lower_keys(raw)
        try:
            attributes = dict(feature.get("properties") or {})
            geometry = _shape(_lower_keys(feature["geometry"])) if feature.get("geometry") else None
        except (ShapelyError, ValueError, TypeError, LookupError, AttributeError, OverflowError):
            raise InputError(f"{name}, feature {number}: its shape is damaged. Export it again.") from None
        if "id" in feature and not any(str(key).lower() == "id" for key in attributes):
            attributes["id"] = feature["id"]
        yield geometry, attributes


def _shape(geometry: dict[str, Any]) -> Any:
    if "coordinates" in geometry:
        geometry["coordinates"] = _without_heights(geometry["coordinates"])
        if str(geometry.get("type")).lower() == "linestring" and len(geometry["coordinates"]) == 1:
            geometry["coordinates"] *= 2
    return shape(geometry)


def _without_heights(coordinates: list[Any]) -> list[Any]:
    """Drop heights and measures, which exports give to some points only."""
    if coordinates and not isinstance(coordinates[0], list):
        return [float(value) for value in coordinates[:2]]
    return [_without_heights(part) for part in coordinates]
