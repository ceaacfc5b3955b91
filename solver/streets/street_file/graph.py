"""The edges of an osmnx graph, which has one for each direction, as one line for each street."""

import re

import shapely

from solver.model.errors import InputError
from solver.readers.table import Table, as_text
from solver.streets.osm.roads import HIGHWAYS, is_street
from solver.streets.street_file.columns import node_id
from solver.streets.street_file.lines import StreetLine, StreetLines, place_id


def graph_lines(table: Table, shapes: list[shapely.LineString]) -> tuple[StreetLines, list[int]]:
    """The lines, and the OpenStreetMap way of each."""
    edges = {}
    for row, (cells, shape) in enumerate(zip(table.rows, shapes, strict=True)):
        tags = {
            key: _merged(key, as_text(cell)) for key, cell in zip(table.columns, cells, strict=True) if cell
        }
        points = [(round(lat, 7), round(lon, 7)) for lon, lat in shape.coords]
        ends = node_id(tags.get("u", "0")), node_id(tags.get("v", "0"))
        if tags.get("from", tags.get("u")) != tags.get("u"):  # an undirected graph keeps the direction here
            ends, points = ends[::-1], points[::-1]
        edges[ends[0], *(-place_id(point) for point in points[1:-1]), ends[1]] = row, tags, points

    drawing, ways = StreetLines(), []
    for nodes, (row, tags, points) in edges.items():
        twin = edges.get(nodes[::-1])
        if twin and (twin[1].get("reversed") == "True", twin[0]) < (tags.get("reversed") == "True", row):
            continue
        tags.setdefault("highway", "residential")
        said = tags.pop("oneway", "")
        if not twin and said != "False":
            tags["oneway"] = "yes"
        if is_street(tags):
            drawing.lines.append(StreetLine(row, nodes, tags))
            drawing.locations.update(zip(nodes, points, strict=True))
            way = re.match(r"\d{1,15}", tags.get("osmid", ""))
            ways.append(int(way[0]) if way else row + 1)
    if not ways:
        raise InputError(
            f"{table.name} has no streets for motor vehicles. Save a graph of the driving network."
        )
    return drawing, ways


def _merged(key: str, text: str) -> str:
    """osmnx writes the values of ways that it has merged as a list. The tag parsers take the strictest."""
    if not (text.startswith("[") and text.endswith("]")):
        return text
    items = sorted(item.strip(" '\"") for item in text[1:-1].split(","))
    if key == "highway":
        return next((item for item in items if item not in HIGHWAYS), items[0])
    return items[0] if key in ("name", "ref", "osmid", "junction", "service") else ";".join(items)
