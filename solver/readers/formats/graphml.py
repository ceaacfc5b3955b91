"""Read the edges of an osmnx graph that was saved as GraphML.

networkx and osmnx would expand a file's entities, and hold all of it in memory before its edges can be counted.
They also reorder the edges, and may swap the ends of undirected ones.
"""

import re
from collections.abc import Iterator

import shapely

from solver.model.errors import InputError
from solver.readers.formats.features import Feature, feature_table
from solver.readers.formats.safe_xml import elements
from solver.readers.limits import MOST_ROWS, check_count
from solver.readers.table import Table

#: The layer name that tells a graph's edges from other lines.
EDGES = "GraphML edges"


def read_graphml(text: str, name: str) -> Table:
    """One row for each edge, with its ends in the columns u and v."""
    attribute_names: dict[str | None, str] = {}
    nodes, edges, crs = {}, [], ""
    for element in elements(text, name, {"key", "node", "edge", "graph"}):
        data = {attribute_names.get(item.get("key"), ""): item.text or "" for item in element.findall("data")}
        if element.tag == "key":
            attribute_names[element.get("id")] = element.get("attr.name", "")
        elif element.tag == "node":
            nodes[element.get("id", "")] = (data.get("x", ""), data.get("y", ""))
        elif element.tag == "edge":
            edges.append(data | {"u": element.get("source", ""), "v": element.get("target", "")})
        else:
            crs = data.get("crs", "")
        check_count(max(len(edges), len(nodes)), MOST_ROWS, "edges or nodes", name)
    if zone := re.search(r"\+proj=utm \+zone=(\d+)", crs):  # as older versions of osmnx wrote it
        crs = f"EPSG:{(32700 if '+south' in crs else 32600) + int(zone[1][:2])}"
    return feature_table(_features(edges, nodes, name), name, crs, EDGES)


def from_u_to_v(line: shapely.LineString, u: tuple[float, ...], v: tuple[float, ...]) -> shapely.LineString:
    """An edge's line, reversed if it starts at v. Both directions of a street may share one line."""
    start = shapely.Point(line.coords[0])
    return line.reverse() if start.distance(shapely.Point(v)) < start.distance(shapely.Point(u)) else line


def _features(edges: list[dict[str, str]], nodes: dict[str, tuple[str, str]], name: str) -> Iterator[Feature]:
    for number, edge in enumerate(edges, 1):
        try:
            ends = [tuple(map(float, nodes[edge[end]])) for end in "uv"]
            wkt = edge.pop("geometry", "")
            line = shapely.from_wkt(wkt) if wkt.count("(") == 1 else shapely.LineString(ends)
            line = from_u_to_v(line, *ends)
        except (KeyError, IndexError, ValueError, NotImplementedError, shapely.errors.ShapelyError):
            raise InputError(
                f"{name}, edge {number}: its nodes lack x and y, or its line is damaged. "
                "Save the graph with osmnx.save_graphml."
            ) from None
        yield line, edge
