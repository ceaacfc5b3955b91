"""GeoPackages."""

import sqlite3
from contextlib import closing

import pytest

from solver.model.errors import InputError
from solver.readers.files import read_tables
from tests.readers.samples import records, wkts


@pytest.fixture(scope="module")
def package(roads, tmp_path_factory):
    path = tmp_path_factory.mktemp("package") / "t.gpkg"
    for layer in ("roads", 'odd "name"'):
        roads.to_file(path, layer=layer, SPATIAL_INDEX="NO")
    return path.read_bytes()


def altered(package, script):
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(package)
        database.executescript(script)
        return read_tables(database.serialize(), "t.gpkg")


def test_each_layer_is_a_table(package):
    first, second = sorted(read_tables(package, "t.gpkg"), key=lambda table: table.sheet, reverse=True)
    assert (first.name, first.crs, second.sheet) == ('t.gpkg, layer "roads"', "EPSG:25832", 'odd "name"')
    assert records(first) == [
        {"fid": 1, "name": "Østre Gate", "kg": 1.5},
        {"fid": 2, "name": "Elm", "kg": None},
    ]
    assert wkts(first.shapes) == ["LINESTRING (500000 5300000, 500100 5300000)", None]


def test_a_file_with_a_write_ahead_log_opens(package):
    assert len(read_tables(package[:18] + b"\2\2" + package[20:], "t.gpkg")) == 2


def test_a_layer_that_is_a_view_is_not_run(package):
    tables = altered(package, "ALTER TABLE roads RENAME TO hidden; CREATE VIEW roads AS SELECT * FROM hidden")
    assert [table.sheet for table in tables] == ['odd "name"']


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("UPDATE roads SET geom = x'4750' WHERE fid = 2", "feature 2: its shape is damaged"),
        ("DROP TABLE gpkg_geometry_columns", "a database, but not a GeoPackage"),
    ],
)
def test_damage_is_named(package, script, words):
    with pytest.raises(InputError, match=words):
        altered(package, script)


def test_a_file_that_is_cut_short_is_refused(package):
    with pytest.raises(InputError, match="damaged or cut short"):
        read_tables(package[:5000], "t.gpkg")
