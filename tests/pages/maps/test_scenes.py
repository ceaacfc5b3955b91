"""The data that tells the browser what a map shows."""

import base64

import numpy as np

from pages.maps import scenes


def test_a_highlight_has_a_bit_for_each_street_and_only_looks_in_use_reach_the_legend(project):
    streets = project.town.streets
    highlights = {"locked": ("Locked", ()), "selected": ("Selected", {"5-6", 9, "not on this map"})}
    scene = scenes.with_highlights({"legend": [("open", "Roads")]}, streets, highlights)
    assert scene["legend"] == [("open", "Roads"), ("selected", "Selected")]
    _, selected = scene["highlights"]
    bits = np.unpackbits(np.frombuffer(base64.b64decode(selected["streets"]), np.uint8))
    assert [streets.streets[index].id for index in np.flatnonzero(bits)] == ["5-6"]
    assert selected["junctions"] == [streets.junctions[9]]
