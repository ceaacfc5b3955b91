"""Where rows lie, from coordinates in any notation or system."""

import pytest

from solver.model.errors import InputError
from solver.readers.columns import guess_columns
from solver.readers.coordinate_systems import to_degrees
from solver.readers.places import PLACE_FIELDS, locate, town_extent
from solver.readers.questions import FileQuestion
from tests.readers.samples import csv_table

TOWN = town_extent([(-34.90, -56.16), (-34.91, -56.17), (-34.80, -56.16)])  # Montevideo
HERE = pytest.approx((-34.9, -56.175), abs=1e-4)


def places(*lines, faults=None, **answers):
    table = csv_table(*lines, fields=PLACE_FIELDS)
    shapes = locate(table, guess_columns(table, PLACE_FIELDS), TOWN, answers, faults)
    return [shape and (shape.y, shape.x) for shape in shapes]


def test_a_town_s_extent_reaches_beyond_its_farthest_junction():
    assert tuple(TOWN) == pytest.approx((-34.9, -56.16, 11.12 + 15), abs=0.01)


@pytest.mark.parametrize(
    "lines",
    [
        ("Lat;Lon", "-34.900;-56.175"),
        ("Latitud;Longitud", "-34,900;-56,175"),
        ("Lat;Lon", "34°54'S;W 56° 10' 30''"),
        ("Name;GPS", "Bin;(-34.9, -56.175)"),
        ("Name;WKT", "Bin;POINT Z (-56.175 -34.9 12)"),
    ],
)
def test_every_notation_gives_the_same_place(lines):
    assert places(*lines) == [HERE]


def test_blanks_and_zeros_are_no_place():
    assert places("Name;Lat;Lon", "a;-34.9;-56.175", "b;0;0", "c;;") == [HERE, None, None]


def test_swapped_columns_are_asked_about():
    lines = "Lat;Lon", "-56.175;-34.9"
    with pytest.raises(FileQuestion, match=r"far from the town.*swapped"):
        places(*lines)
    assert places(*lines, axes="swapped") == [HERE]
    assert places(*lines, axes="as_given") == [(-56.175, -34.9)]


def test_projected_coordinates_get_the_systems_that_put_them_in_the_town():
    lines = "X;Y", "575375;6137736"
    with pytest.raises(FileQuestion, match="Which system") as asked:
        places(*lines)
    assert next(iter(asked.value.options)) == "EPSG:32721"
    assert places(*lines, crs="32721") == [HERE]


def test_after_a_mistyped_code_the_question_is_asked_again():
    with pytest.raises(FileQuestion, match="not a known coordinate system"):
        places("X;Y", "575375;6137736", crs="EPSG:99999")


def test_a_row_that_is_not_in_degrees_among_those_that_are_is_named():
    lines, faults = ("Lat;Lon", "-34.9;-56.175", "-34.9;-56.175", "-349;-56.17"), {}
    with pytest.raises(InputError, match='row 4, columns "Lat" and "Lon"'):
        places(*lines)
    assert (places(*lines, faults=faults), list(faults)) == ([HERE, HERE, None], [2])


def test_a_cell_that_is_no_shape_is_named():
    with pytest.raises(InputError, match=r'row 2, column "WKT": "near the park" is neither'):
        places("Name;WKT", "Bin;near the park")


@pytest.mark.parametrize(
    "system",
    [
        "+proj=longlat +ellps=WGS84 +nadgrids=grid.gsb",
        'GEOGCS["x",DATUM["x",SPHEROID["x",6378137,298.3],EXTENSION["PROJ4_GRIDS","grid.gsb"]],'
        'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]',
    ],
)
def test_a_coordinate_system_that_names_a_file_is_refused(system):
    with pytest.raises(InputError, match="not a known coordinate system"):
        to_degrees(system)
