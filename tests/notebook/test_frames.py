"""Streets and plans as GeoDataFrames."""

import math

import geopandas
import pytest
from geopandas.testing import assert_geodataframe_equal

from solver import InputError, export_plan, plan_frame, streets_frame
from tests.notebook.village import ODD, RULES, STREETS


def test_each_street_is_a_row_with_its_rules_and_its_line():
    frame = streets_frame(STREETS)
    assert list(frame.index) == list(STREETS.by_id)
    assert frame.loc["1-2", ["name", "homes", "homes_right", "to_junction"]].tolist() == [
        ODD[0],
        11.25,
        8.25,
        2,
    ]
    assert frame.loc["3-5-4", ["max_height_m", "max_width_m"]].tolist() == [4.5, math.inf]
    assert list(frame.index[frame.forward != frame.backward]) == ["2-3", "4-3"]
    assert frame.to_crs(frame.estimate_utm_crs()).length.tolist() == pytest.approx(frame.metres, rel=0.01)


def test_a_plan_s_layers_add_up_to_the_plan(result):
    steps, trips, unserved = (
        plan_frame(RULES, STREETS, result, one) for one in ("steps", "trips", "unserved")
    )
    assert steps.kg.sum() == trips.kg.sum() == pytest.approx(result.kg)
    assert (len(trips), trips.seconds.sum()) == (result.trips, result.seconds)
    assert (set(unserved.name), unserved.kg.sum()) == ({ODD[2]}, result.unserved_kg)


def test_every_layer_is_that_of_the_geopackage_even_if_it_is_empty(result, tmp_path):
    (path := tmp_path / "routes.gpkg").write_bytes(export_plan(RULES, STREETS, result, ["gpkg"])[path.name])
    layers = geopandas.list_layers(path).set_index("name").geometry_type
    assert (len(layers), layers["unserved_junctions"]) == (7, "Point")
    for layer in layers.index:
        written, frame = geopandas.read_file(path, layer=layer), plan_frame(RULES, STREETS, result, layer)
        assert_geodataframe_equal(frame, written, check_dtype=False)
        assert list(frame.select_dtypes("number")) == list(written.select_dtypes("number"))


def test_a_misspelt_layer_gets_a_suggestion(result):
    with pytest.raises(InputError, match=r'no layer "trip".*trips'):
        plan_frame(RULES, STREETS, result, "trip")
