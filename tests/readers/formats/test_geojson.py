"""GeoJSON, above all where GDAL would read it otherwise."""

import json

import pytest

from solver.model.errors import InputError
from solver.readers.files import read_table
from tests.readers.samples import records, wkts

POINT = {"type": "Point", "coordinates": [11, 48]}


def collection(*features, **more):
    root = {"type": "FeatureCollection", "features": [{"geometry": POINT} | one for one in features], **more}
    return read_table(json.dumps(root).encode(), "t.json")


def test_values_stay_as_they_are_written_and_ids_become_a_column():
    given = {"way": 2**53 + 1, "day": "2020/01/02", "kg": "1,234"}
    table = collection({"id": 7, "properties": given}, {"properties": {"kg": 1.5}, "geometry": None})
    assert records(table) == [given | {"id": 7}, {"way": None, "day": None, "kg": 1.5, "id": None}]
    assert wkts(table.shapes) == ["POINT (11 48)", None]


@pytest.mark.parametrize(
    ("coordinates", "wkt"),
    [([[11, 48, 5], ["12", "48"]], "LINESTRING (11 48, 12 48)"), ([[11, 48]], "LINESTRING (11 48, 11 48)")],
)
def test_a_sloppy_line_is_read(coordinates, wkt):
    assert wkts(collection({"geometry": {"Type": "LineString", "Coordinates": coordinates}}).shapes) == [wkt]


@pytest.mark.parametrize(
    ("properties", "crs"),
    [
        ({"name": "urn:ogc:def:crs:EPSG::25832"}, "EPSG:25832"),
        ({"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}, ""),
        ({"href": "other.prj"}, ""),
    ],
)
def test_only_a_code_is_taken_from_the_coordinate_system(properties, crs):
    assert collection({}, crs={"properties": properties}).crs == crs


@pytest.mark.parametrize(
    ("coordinates", "words"), [(["x", 48], "damaged"), ([1e12, 48], "not a place on Earth")]
)
def test_a_damaged_shape_is_named(coordinates, words):
    with pytest.raises(InputError, match=f"feature 2: .*{words}"):
        collection({}, {"geometry": POINT | {"coordinates": coordinates}})


@pytest.mark.parametrize(
    ("data", "words"), [(b'{"type": "Fea', "cut short"), (b'{"a": 1}', "JSON, but not GeoJSON")]
)
def test_other_json_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        read_table(data, "t.json")
