"""Drive a given route through a sketched town, and read the directions that are printed for it."""

import csv
import io
import re
from dataclasses import replace
from itertools import pairwise

import pypdfium2
import pytest

from benchmarks.directions.audit import audit
from benchmarks.directions.roads import MapRoads
from solver.files.exports import export_plan
from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step
from solver.model.scenario import Scenario
from tests.streets.sketch import Sketch, lat_lon

SIDES = pytest.mark.parametrize("side", ["left", "right"])
#: The nodes of a ring round (0, 0), and the far ends of its arms.
SOUTH, WEST, NORTH, EAST = (0, -20), (-20, 0), (0, 20), (20, 0)
SOUTH_WEST, SOUTH_EAST, NORTH_WEST = (-14, -14), (14, -14), (-14, 14)
FROM_SOUTH, TO_WEST, TO_NORTH, TO_EAST = (0, -200), (-200, 0), (0, 200), (200, 0)


def printed(pdf):
    """Each line of directions, from its instruction to what the crew does."""
    text = " ".join(
        " ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(pdf)
    )
    starts = "Head|Turn|Straight|Keep|Bear|Sharp|Take|From|Roundabout,|Follow|Make|Reverse"
    table = " ".join(part.split("Map data")[0] for part in text.split("Step Go Street Do")[1:])
    return re.findall(rf"\d+ ((?:{starts}) .*? (?:Drive|Collect \w+)) \d", table)


def drive(town, *points, side="left", collect=(), pause=None, formats=("pdf",)):
    """The files of a shift that passes these junctions. It collects the streets that end at `collect`."""
    streets = town if not isinstance(town, Sketch) else town.read()
    nodes = [
        min(streets.junctions, key=lambda n, p=point: _apart(streets.junctions[n], p)) for point in points
    ]
    steps = []
    for (start, end), point in zip(pairwise(nodes), points[1:], strict=True):
        for arc in _way(streets, start, end):
            street = streets.by_id[arc.street]
            passed = street.nodes if arc.forward else street.nodes[::-1]
            step = Step(
                "drive", 10, street.metres, 0, street.name, street.id, street.way, passed, arc.forward
            )
            steps.append(replace(step, kind="collect", kg=5, kerb="left") if point in collect else step)
        if point == pause:
            steps.append(Step("break", 1800, junction=end))
    shift = Shift(1, 1, Scenario().vehicle_classes[0].name, tuple(steps))
    made = Plan((shift,), (), Junctions(nodes[0], (nodes[0],)), side, LowerBound(1, 1, 0))
    return export_plan(Scenario(), streets, made, formats)


def _apart(place, point):
    return sum(abs(one - other) for one, other in zip(place, lat_lon(*point), strict=True))


def _way(streets, start, end):
    """The fewest streets that may be driven from one junction to another."""
    paths = [(start, [])]
    for node, arcs in paths:
        if node == end and arcs:
            return arcs
        for arc in streets.leaving[node]:
            street = streets.by_id[arc.street]
            if (street.forward if arc.forward else street.backward) and arc not in arcs:
                paths.append((street.nodes[-1 if arc.forward else 0], [*arcs, arc]))
    raise AssertionError("no way")


def sheet(town, *points, on_paper=False, **options):
    """The lines after the first, from the PDF or from the table, which is quicker to make.

    On a map from OpenStreetMap, the audit must agree with them.
    """
    files = drive(town, *points, formats=["csv", "geojson", *(["pdf"] if on_paper else [])], **options)
    if isinstance(town, Sketch):
        assert audit(files, MapRoads(town.path), options.get("side", "left")).faults == []
    if on_paper:
        return printed(files["sheets.pdf"])[1:]
    rows = csv.DictReader(io.StringIO(files["directions.csv"].decode()))
    cells = (
        [row[head] for head in ("Go", "Street", "Hint", "Do")] for row in rows if float(row["Length (m)"])
    )
    return [" ".join(filter(None, row)) for row in cells][1:]


def crossroads(folder, side="left", *, south=True, west=None, **ring):
    """A roundabout with an arm to each point of the compass. The arms go on, so that none is a dead end."""
    town = Sketch(folder)
    town.ring(0, 0, clockwise=side == "left", **ring)
    if south:
        town.road(FROM_SOUTH, SOUTH, name="South Road")
    town.road(WEST, TO_WEST, **{"name": "West Road", **(west or {})})
    town.road(NORTH, TO_NORTH, name="North Road")
    town.road(EAST, TO_EAST, name="East Road")
    return town
