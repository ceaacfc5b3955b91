"""Distances and bearings, held against PROJ's geodesics on the same sphere."""

import numpy as np
import pytest
from pyproj import Geod

from solver.model import geometry

SPHERE = Geod(a=6_371_009, b=6_371_009)


@pytest.mark.parametrize("origin", [(0, 0), (60.5, 26.9), (-33.9, 151.2), (-16.8, 179.999)])
@pytest.mark.parametrize("degrees", [10, 90, 200, 315])
def test_distance_and_bearing_within_a_town_agree_with_geodesics(origin, degrees):
    lon, lat, _ = SPHERE.fwd(origin[1], origin[0], degrees, 2000)
    point = (lat, lon)
    east, north = geometry.offset(origin, point)
    assert geometry.bearing(origin, point) == pytest.approx(degrees, abs=0.05)
    assert geometry.metres_between(origin, point) == pytest.approx(2000, abs=0.5)
    assert geometry.path_metres([origin, point, origin]) == pytest.approx(4000, abs=1e-3)
    assert geometry.offsets(np.array(origin), np.array(point)) == pytest.approx((north, east))
    assert geometry.Plane(origin).to_xy(point)[0] == pytest.approx((east, north), abs=0.01)


def test_a_turn_to_the_right_is_positive_also_across_north():
    assert (geometry.turn_degrees(350, 20), geometry.turn_degrees(20, 350)) == (30, -30)


def test_a_point_along_a_line_goes_no_farther_than_its_middle():
    line = [(0, 0), (0, 0), (0.001, 0), (0.001, 0.003)]
    assert geometry.point_along(line, 55.5975) == pytest.approx((0.0005, 0))
    assert geometry.point_along(line, 400) == pytest.approx((0.001, 0.001))


def test_an_area_is_positive_if_its_outline_runs_anticlockwise():
    square = [(0, 0), (0, 0.001), (0.001, 0.001), (0.001, 0), (0, 0)]
    assert geometry.signed_area(square) == pytest.approx(111.195**2)
    assert geometry.signed_area(square[::-1]) == pytest.approx(-(111.195**2))


def test_a_ring_inside_another_is_a_hole_which_the_outline_fills():
    plane = geometry.Plane((50, 5))
    rings = [plane.to_ring([(-m, -m), (m, -m), (m, m), (-m, m), (-m, -m)]) for m in (100, 50)]
    shape = plane.shape(rings)
    assert shape.area == pytest.approx(30_000, rel=1e-3)
    assert plane.shape(plane.outlines(shape)).area == pytest.approx(40_000, rel=1e-3)
