"""Read the placemarks of a KML file. Network links are not followed.

geopandas reads it with GDAL, which makes each folder a layer, and puts a point that it cannot read at 0, 0.
"""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import shapely

from solver.model.errors import InputError
from solver.readers.formats.features import Feature, feature_table
from solver.readers.formats.safe_xml import elements
from solver.readers.table import Table


def read_kml(text: str, name: str) -> Table:
    return feature_table(_placemarks(text, name), name)


def _placemarks(text: str, name: str) -> Iterator[Feature]:
    for number, mark in enumerate(elements(text, name, {"Placemark"}), 1):
        attributes = {tag: value for tag in ("name", "description") if (value := mark.findtext(tag))}
        attributes |= {data.get("name", ""): data.findtext("value") or "" for data in mark.iter("Data")}
        attributes |= {data.get("name", ""): data.text or "" for data in mark.iter("SimpleData")}
        try:
            yield _shape(mark), attributes
        except (ValueError, IndexError, TypeError, shapely.errors.ShapelyError):
            raise InputError(f"{name}, feature {number}: its coordinates cannot be read.") from None


def _shape(mark: Element) -> Any:
    def points(element: Element) -> list[tuple[float, float]]:
        text = re.sub(r" ?, ?", ",", " ".join(element.findtext(".//coordinates", "").split()))
        return [(float(parts[0]), float(parts[1])) for word in text.split() if (parts := word.split(","))]

    areas = []
    for area in mark.iter("Polygon"):
        outline = points(area.findall("outerBoundaryIs")[0])
        areas.append(shapely.Polygon(outline, [points(hole) for hole in area.iterfind("innerBoundaryIs/*")]))
    lines = [shapely.LineString(points(line)) for line in mark.iter("LineString")]
    dots = [shapely.Point(points(dot)[0]) for dot in mark.iter("Point")]
    # A point beside a line or an area only places its label.
    if not (parts := areas or lines or dots):
        return None
    multiple = shapely.MultiPolygon if areas else shapely.MultiLineString if lines else shapely.MultiPoint
    return parts[0] if len(parts) == 1 else multiple(parts)
