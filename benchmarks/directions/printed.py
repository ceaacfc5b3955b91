"""The directions as they are exported: the words of directions.csv, on the lines of routes.geojson."""

import csv
import io
import json
from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise
from typing import NamedTuple

from benchmarks.directions.roads import Node


class PrintedLine(NamedTuple):
    """One instruction along a street."""

    label: str  # where it is printed
    go: str
    street: str
    hint: str
    do: str
    nodes: list[Node]


class PrintedRun(NamedTuple):
    """The driving between two sites."""

    nodes: list[Node]
    lines: dict[int, PrintedLine]  # by the place in `nodes` at which each starts


def runs(files: Mapping[str, bytes]) -> Iterator[PrintedRun]:
    features = [one for one in json.loads(files["routes.geojson"])["features"] if "step" in one["properties"]]
    features.sort(key=lambda one: [one["properties"][key] for key in ("day", "truck", "step")])
    rows = csv.DictReader(io.StringIO(files["directions.csv"].decode("utf-8-sig")))
    run = PrintedRun([], {})
    for feature, row in zip(features, rows, strict=True):
        about = feature["properties"]
        if about["kind"] in ("depot", "unload", "haul"):
            if run.lines:
                yield run
            run = PrintedRun([], {})
        elif about["layer"] == "steps":
            nodes = [(lon, lat) for (lon, lat), _ in groupby(feature["geometry"]["coordinates"])]
            label = "day {day}, truck {truck}, step {step}".format(**about)
            go, street, hint, do = (row[head].removeprefix("'") for head in ("Go", "Street", "Hint", "Do"))
            if len(nodes) > 1:
                run.lines[max(len(run.nodes) - 1, 0)] = PrintedLine(label, go, street, hint, do, nodes)
                run.nodes.extend(nodes[bool(run.nodes) :])


def hops(line: PrintedLine) -> list[tuple[Node, Node]]:
    return list(pairwise(line.nodes))
