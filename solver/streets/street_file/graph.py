"""Merge the edges of an osmnx graph, which has one for each direction, into one line for each street."""

import re

import shapely

from solver.model.errors import InputError
from solver.readers.table import Table, as_text
from solver.streets.osm.roads import HIGHWAYS, is_street
from solver.streets.street_file.columns import node_id
from solver.streets.street_file.lines import StreetLine, StreetLines, place_id


def graph_lines(table: Table, shapes: list[shapely.LineString]) -> StreetLines:
    edges = {}
    for row, (cells, shape) in enumerate(zip(table.rows, shapes, strict=True)):
        by_column = zip(table.columns, cells, strict=True)
        tags = {key: _single_value(key, as_text(cell)) for key, cell in by_column if cell}
        points = [(round(lat, 7), round(lon, 7)) for lon, lat in shape.coords]
        ends = node_id(tags.get("u", "0")), node_id(tags.get("v", "0"))
        if tags.get("from", tags.get("u")) != tags.get("u"):  # an undirected graph keeps the direction here
            ends, points = ends[::-1], points[::-1]
        edges[ends[0], *(-place_id(point) for point in points[1:-1]), ends[1]] = row, tags, points

    joined = StreetLines()
    for nodes, (row, tags, points) in edges.items():
        # Of a street's two edges, keep the one that follows its way, or else the first.
        if twin := edges.get(nodes[::-1]):
            twin_row, twin_tags, _ = twin
            if (twin_tags.get("reversed") == "True", twin_row) < (tags.get("reversed") == "True", row):
                continue
        tags.setdefault("highway", "residential")
        one_way = tags.pop("oneway", "")
        if not twin and one_way != "False":
            tags["oneway"] = "yes"
        if is_street(tags):
            way = re.match(r"\d{1,15}", tags.get("osmid", ""))
            joined.lines.append(StreetLine(row, int(way[0]) if way else row + 1, nodes, tags))
            joined.locations.update(zip(nodes, points, strict=True))
    if not joined.lines:
        raise InputError(
            f"{table.name} has no streets for motor vehicles. Save a graph of the driving network."
        )
    return joined


def _single_value(key: str, text: str) -> str:
    """osmnx writes the values of ways that it has merged as a list. The tag parsers take the strictest."""
    if not (text.startswith("[") and text.endswith("]")):
        return text
    items = sorted(item.strip(" '\"") for item in text[1:-1].split(","))
    if key == "highway":
        return next((item for item in items if item not in HIGHWAYS), items[0])
    return items[0] if key in ("name", "ref", "osmid", "junction", "service") else ";".join(items)
