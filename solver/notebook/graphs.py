"""Convert streets to and from an osmnx graph.

A graph that `streets_to_graph` made holds all that Streets holds, as text and numbers that GraphML can store.
Any other edge is read by its OpenStreetMap tags, as a GraphML file's is.
"""

import json
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import networkx as nx
import osmnx
import shapely
from pydantic import TypeAdapter

from solver.files.exports.layers import line_of
from solver.model.errors import InputError
from solver.model.file_settings import StreetFile
from solver.model.streets import Limits, Street, Streets, TurnBan
from solver.readers.formats.features import feature_table
from solver.readers.formats.graphml import EDGES, from_u_to_v
from solver.streets.osm.roads import is_street
from solver.streets.street_file.columns import node_id
from solver.streets.street_file.lines import place_id
from solver.streets.street_file.read import StreetTable, read_street_file

#: The graph's attribute for what is not a street's own, such as turn bans and barriers. It holds JSON.
_TOWN_ATTRIBUTE = "kerbline"
#: An attribute that only the edges of `streets_to_graph` have.
_OWN_MARK = "homes_from"
#: The attribute of an edge for each field of Street that is copied as it is.
_ATTRIBUTES = {"id": "street", "way": "osmid", "metres": "length", "speed_kmh": "speed_kph"} | {
    field: field for field in ("name", "closed", "inside", "homes_left", "homes_right", "homes_from")
}
_LIMIT_TAGS = ("maxweight", "maxwidth", "maxheight")  # in the order of Limits
#: Simplifying ends a street wherever one of these changes.
_DIVIDING_TAGS = ("osmid", "name", "highway", "maxspeed", "access", *_LIMIT_TAGS)
_STREET, _STREETS = TypeAdapter(Street), TypeAdapter(Streets)


class _Edge(NamedTuple):
    """A directed edge of a graph, with its attributes."""

    u: int
    v: int
    data: dict[str, Any]
    line: shapely.LineString  # from u to v, in longitude and latitude

    @property
    def is_reversed(self) -> bool:
        return str(self.data.get("reversed")) == "True"


def streets_to_graph(streets: Streets) -> nx.MultiDiGraph:
    """A simplified osmnx graph in WGS 84, with an edge for each direction in which a street may be driven."""
    graph = nx.MultiDiGraph(crs="epsg:4326", simplified=True, name=streets.name)
    graph.graph[_TOWN_ATTRIBUTE] = json.dumps(_STREETS.dump_python(replace(streets, streets=())))
    for node, (lat, lon) in streets.junctions.items():
        graph.add_node(node, x=lon, y=lat, street_count=len(streets.leaving[node]))
    for position, street in enumerate(streets.streets):
        data, line = _edge_data(street) | {"position": position}, line_of(street.points)
        first, last = street.nodes[0], street.nodes[-1]
        if street.forward:
            graph.add_edge(first, last, **data, reversed=False, geometry=line)
        if street.backward:
            graph.add_edge(last, first, **data, reversed=True, geometry=line.reverse())
    return graph


def _edge_data(street: Street) -> dict[str, Any]:
    data = {attribute: getattr(street, field) for field, attribute in _ATTRIBUTES.items()}
    data |= {tag: limit for tag, limit in zip(_LIMIT_TAGS, street.limits, strict=True) if limit < math.inf}
    data |= {"highway": "service", "service": "alley"} if street.kind == "alley" else {"highway": street.kind}
    data["oneway"] = street.forward != street.backward
    data["travel_time"] = math.inf if street.closed else 3.6 * street.metres / street.speed_kmh
    data["bends"] = ";".join(map(str, street.nodes[1:-1]))
    if street.closed:
        data["access"] = "no"
    if street.roundabout:
        data["junction"] = "roundabout"
    return data


def streets_from_graph(graph: nx.Graph) -> Streets:
    """The streets of an osmnx graph, simplified or not and in any coordinate system. The graph is not changed."""
    if not (isinstance(graph, nx.Graph) and graph.number_of_edges() and graph.graph.get("crs")):
        raise InputError('This is not an osmnx graph: it needs edges, and its coordinate system as "crs".')
    edges, name = _edges(graph), str(graph.graph.get("name") or "The graph")
    found = list(_restored_streets([edge for edge in edges if _OWN_MARK in edge.data]))
    if not found:
        return _read_by_tags(edges, name)
    if added := [edge for edge in edges if _OWN_MARK not in edge.data]:
        found += _read_by_tags(added, name).streets
    if _TOWN_ATTRIBUTE not in graph.graph:
        note = (
            f'The graph has lost its attribute "{_TOWN_ATTRIBUTE}", and with it any turn bans and barriers.'
        )
        return _with_streets(Streets((), name=name, roundabouts_marked=True, notes=(note,)), found)
    return _with_streets(_STREETS.validate_python(json.loads(graph.graph[_TOWN_ATTRIBUTE])), found)


def _edges(graph: nx.Graph) -> list[_Edge]:
    """The edges in degrees, joined up between junctions if the graph has a node at every bend."""
    for node, data in graph.nodes(data=True):
        if not {"x", "y"} <= data.keys():
            raise InputError(f'The graph\'s node {node} has no "x" and "y".')
    graph = _directed_copy(graph)
    tagged = list(graph.edges(keys=True, data=True))
    if not graph.graph.get("simplified") and all(_is_plain_segment(data) for *_, data in tagged):
        # Paths are removed first, or a street would end wherever one meets it.
        graph.remove_edges_from(edge for edge in tagged if not is_street({"highway": "road"} | edge[-1]))
        graph.remove_nodes_from(list(nx.isolates(graph)))
        if not graph:
            raise InputError(
                "The graph has no streets for motor vehicles. Use a graph of the driving network."
            )
        graph = osmnx.simplify_graph(graph, edge_attrs_differ=_DIVIDING_TAGS, remove_rings=False)
    xy = {node: (data["x"], data["y"]) for node, data in graph.nodes(data=True)}
    lines = osmnx.convert.graph_to_gdfs(graph, nodes=False).geometry
    lines[:] = [from_u_to_v(line, xy[u], xy[v]) for (u, v, _), line in lines.items()]
    if not lines.crs.equals("EPSG:4326"):
        lines = lines.to_crs("EPSG:4326").transform(lambda degrees: degrees.round(7))
    edges = []
    for (u, v, data), line in zip(graph.edges(data=True), lines, strict=True):
        given = {key: value for key, value in data.items() if key != "geometry" and not _is_missing(value)}
        edges.append(_Edge(node_id(str(u)), node_id(str(v)), given, line))
    return edges


def _is_plain_segment(data: dict[str, Any]) -> bool:
    """Whether an edge can be merged with others: simplifying would lose its bends, or mix up its homes."""
    return _OWN_MARK not in data and ("geometry" not in data or len(data["geometry"].coords) == 2)


def _is_missing(value: object) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def _directed_copy(graph: nx.Graph) -> nx.MultiDiGraph:
    """A copy whose edges alone tell the directions. An undirected graph of osmnx's has them in attributes."""
    copy = nx.MultiDiGraph(**graph.graph)
    copy.add_nodes_from(graph.nodes(data=True))
    for u, v, data in graph.edges(data=True):
        kept = {key: value for key, value in data.items() if key not in ("oneway", "from", "to")}
        if graph.is_directed():
            copy.add_edges_from([(u, v, kept)])
            continue
        start, end = (v, u) if str(data.get("from")) == str(v) else (u, v)
        copy.add_edges_from([(start, end, kept)])
        if str(data.get("oneway")) != "True":
            copy.add_edges_from([(end, start, kept | {"reversed": str(data.get("reversed")) != "True"})])
    return copy


def _read_by_tags(edges: Sequence[_Edge], name: str) -> Streets:
    features = (
        (line, {key: str(value) for key, value in (data | {"u": u, "v": v}).items()})
        for u, v, data, line in edges
    )
    table = feature_table(features, name, layer=EDGES)
    return replace(read_street_file(StreetTable(table, ()), name, StreetFile()).streets, name=name)


def _restored_streets(edges: Sequence[_Edge]) -> Iterator[Street]:
    """The streets that `streets_to_graph` wrote, in their order, with the directions that are left."""
    by_street: dict[object, list[_Edge]] = defaultdict(list)
    in_order = sorted(edges, key=lambda edge: (float(edge.data.get("position", math.inf)), edge.is_reversed))
    for edge in in_order:
        by_street[edge.data.get("street"), frozenset((edge.u, edge.v))].append(edge)
    for edge, *others in by_street.values():
        try:
            yield _restored_street(edge, is_two_way=any(other.u == edge.v for other in others))
        except (KeyError, ValueError) as error:
            raise InputError(
                f"The graph's edge from {edge.u} to {edge.v} has a missing or unreadable attribute: {error}"
            ) from None


def _restored_street(edge: _Edge, *, is_two_way: bool) -> Street:
    data, step = {"name": "", "closed": ""} | edge.data, -1 if edge.is_reversed else 1
    points = [(lat, lon) for lon, lat in edge.line.coords][::step]
    first, last = (edge.u, edge.v)[::step]
    bends = str(data.get("bends", "")).replace(";", " ").split()
    if len(bends) != len(points) - 2:  # the line has been redrawn
        bends = [str(-place_id(point)) for point in points[1:-1]]
    copied = {field: data[attribute] for field, attribute in _ATTRIBUTES.items()}
    derived = {
        "kind": "alley" if data.get("service") == "alley" else data["highway"],
        "nodes": (first, *bends, last),
        "points": points,
        "forward": is_two_way or not edge.is_reversed,
        "backward": is_two_way or edge.is_reversed,
        "limits": Limits(*(float(data.get(tag, math.inf)) for tag in _LIMIT_TAGS)),
        "roundabout": data.get("junction") == "roundabout",
    }
    street = _STREET.validate_python(copied | derived)
    if not (0 < street.metres < math.inf and 0 < street.speed_kmh < math.inf):
        raise ValueError("length and speed_kph must be above 0.")
    if not 0 <= street.homes_left <= street.homes < math.inf:
        raise ValueError("homes_left and homes_right must be 0 or more.")
    return street


def _with_streets(town: Streets, found: Sequence[Street]) -> Streets:
    """`town` with these streets, and without what belonged to streets that the graph no longer has."""
    by_id: dict[str, Street] = {}
    for street in found:
        while street.id in by_id:  # an edge was copied or split
            street = replace(street, id=f"{street.id}+")
        by_id[street.id] = street
    nodes = {node for street in found for node in street.nodes}

    def can_be_driven(ban: TurnBan) -> bool:
        if any(arc.street not in by_id for arc in ban.arcs):
            return False
        paths = [by_id[arc.street].nodes[:: 1 if arc.forward else -1] for arc in ban.arcs]
        return all(before[-1] == after[0] for before, after in pairwise(paths))

    places = town.turning_places
    return replace(
        town,
        streets=tuple(by_id.values()),
        turn_bans=tuple(filter(can_be_driven, town.turn_bans)),
        barriers={node: limits for node, limits in town.barriers.items() if node in nodes},
        mini_roundabouts=tuple(node for node in town.mini_roundabouts if node in nodes),
        car_park_entrances=tuple(one for one in town.car_park_entrances if one[0] in nodes),
        turning_places=places and {node: kind for node, kind in places.items() if node in nodes},
        cut_ends=tuple(node for node in town.cut_ends if node in nodes),
    )
