"""Turning places reach the streets by a download as they do from a file."""

from solver.streets.area import circle
from solver.streets.download import download_streets
from tests.streets.sketch import lat_lon


def test_a_download_brings_the_turning_places_of_its_roads(town, serve, no_child):
    town.road((0, 0), (100, 0), (200, 0), (1500, 0))
    town.road((100, 0), (100, 80))
    town.way((0, 50), (0, 90), highway="footway")
    town.node((0, 90), highway="turning_circle")
    kinds = {(100, 80): "turning_circle", (200, 0): "mini_roundabout", (1500, 0): "turning_loop"}
    expected = {town.node(point, highway=kind): kind for point, kind in kinds.items()}
    serve(town.save())
    assert download_streets(circle(lat_lon(0, 0), 0.5)).turning_places == expected
    assert town.read().turning_places == expected
