"""Zipped shapefiles."""

import datetime

import numpy as np
import pytest
from pyogrio import raw

from solver.model.errors import InputError
from solver.readers.files import read_table
from solver.readers.places import locate
from tests.readers.samples import records, wkts, zipped


@pytest.fixture(scope="module")
def parts(roads, tmp_path_factory):
    folder = tmp_path_factory.mktemp("shapefile")
    roads.to_file(folder / "roads.shp", encoding="cp1252")
    return {path.suffix[1:]: path.read_bytes() for path in folder.iterdir()}


def read(parts):
    return read_table(
        zipped({f"gis/Roads.{end.upper()}": content for end, content in parts.items()}), "t.zip"
    )


def test_attributes_flat_shapes_and_the_coordinate_system_are_read(parts):
    table = read(parts)
    assert records(table) == [{"name": "Østre Gate", "kg": 1.5}, {"name": "Elm", "kg": None}]
    assert wkts(table.shapes) == ["LINESTRING (500000 5300000, 500100 5300000)", None]
    assert (table.sheet, locate(table, {})[0].coords[0]) == ("Roads", pytest.approx((9, 47.853), abs=1e-3))


@pytest.mark.parametrize(
    ("cpg", "is_guessed"), [(b"ANSI 1252", False), (b"88591", False), (b"", True), (b"?", True)]
)
def test_the_encoding_is_as_declared_or_else_guessed_with_a_note(parts, cpg, is_guessed):
    table = read(parts | {"cpg": cpg})
    assert (table.rows[0][0], bool(table.notes)) == ("Østre Gate", is_guessed)


def test_a_date_stays_a_date_and_an_attribute_may_be_called_geometry(roads, tmp_path):
    columns = [np.array(["2020-01-02"], "datetime64[D]"), np.array(["bend"], object)]
    shapes = roads.geometry[:1].to_wkb().to_numpy()
    raw.write(
        tmp_path / "a.shp",
        shapes,
        columns,
        ["laid", "geometry"],
        geometry_type="LineString",
        crs="EPSG:25832",
    )
    table = read({path.suffix[1:]: path.read_bytes() for path in tmp_path.iterdir()})
    assert records(table) == [{"laid": datetime.date(2020, 1, 2), "geometry": "bend"}]


def test_a_missing_part_is_named(parts):
    with pytest.raises(InputError, match=r"lacks Roads\.shx and Roads\.dbf"):
        read({"shp": parts["shp"]})


@pytest.mark.parametrize("end", ["shp", "shx", "dbf"])
def test_a_part_that_is_cut_short_is_refused(parts, end):
    with pytest.raises(InputError, match="damaged or cut short"):
        read(parts | {end: parts[end][:-8]})


def test_another_format_in_place_of_the_shapes_cannot_name_a_file_to_open(parts, tmp_path):
    (other := tmp_path / "other.csv").write_text("a,b\n1,2\n3,4")
    layer = f'<OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer>'
    virtual = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>".encode()
    with pytest.raises(InputError, match="damaged"):
        read(parts | {"shp": virtual})
    assert read(parts | {"shp": parts["shp"] + virtual}).columns == ("name", "kg")
