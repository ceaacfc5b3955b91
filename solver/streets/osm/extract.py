"""Read the roads, barriers, turn restrictions, buildings and addresses of a map file, with their tags as they are."""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, get_args

import osmium
import shapely
from osmium.filter import KeyFilter
from shapely.geometry.base import BaseGeometry

from solver.model.errors import InputError
from solver.model.streets import LatLon, MappedTurningPlace
from solver.model.work import Progress, Watch
from solver.readers.limits import MOST_STREETS
from solver.streets.osm.access import Tags
from solver.streets.osm.map_file import stated_box
from solver.streets.osm.roads import is_car_park_road, is_street

#: Keys that make a node an obstacle.
OBSTACLE_KEYS = ("barrier", "maxheight", "maxheight:physical", "maxwidth", "maxwidth:physical", "maxweight")
CONTAINERS = {"waste_disposal": "Container", "recycling": "Recycling point"}
_HOME_KEYS = ("building", "addr:housenumber", "addr:interpolation")
_HOME_DETAILS = frozenset(_HOME_KEYS) | {"addr:street", "addr:unit", "addr:flats", "addr:country"}
_HOME_DETAILS |= {"building:flats", "building:units", "building:levels"}


class Way(NamedTuple):
    """An OpenStreetMap way: a line through nodes."""

    nodes: tuple[int, ...]
    tags: Tags


class Relation(NamedTuple):
    """An OpenStreetMap relation, such as a turn restriction."""

    members: tuple[tuple[str, int, str], ...]  # type letter, id, role
    tags: Tags


class Outline(NamedTuple):
    """A building, or any other way or multipolygon with an address."""

    line: BaseGeometry  # in degrees, longitude first
    tags: Tags


@dataclass
class OsmExtract:
    """The parts of a map that matter to waste collection, by their OpenStreetMap ids."""

    roads: dict[int, Way] = field(default_factory=dict)
    locations: dict[int, LatLon] = field(default_factory=dict)  # a clipped file lacks some
    obstacles: dict[int, Tags] = field(default_factory=dict)
    restrictions: dict[int, Relation] = field(default_factory=dict)
    addresses: dict[int, Tags] = field(default_factory=dict)  # by node
    containers: dict[int, tuple[str, float, float]] = field(default_factory=dict)
    interpolations: dict[int, Way] = field(default_factory=dict)
    outlines: dict[tuple[str, int], Outline] = field(default_factory=dict)
    car_park_roads: list[Way] = field(default_factory=list)  # no streets, but a driver sees them
    turning_places: dict[int, MappedTurningPlace] = field(default_factory=dict)
    no_exits: set[int] = field(default_factory=set)  # nodes at which a road is known to end
    box: osmium.osm.Box | None = None  # that the file says it was cut to


def too_many_streets(name: str) -> InputError:
    return InputError(
        f"{name} has more than {MOST_STREETS:,} streets, the most that can be planned at once. "
        "Use a smaller area, such as one town or district."
    )


def read_extract(file: osmium.io.File, name: str, watch: Watch) -> OsmExtract:
    """Read one kind of object in each pass, so that their order in the file does not matter."""
    reader = _Reader(file, watch)
    # Roads come first so that a whole country is refused before its nodes fill the memory.
    multipolygons = reader.read_roads_and_relations(name)
    if _street_count(reader.extract.roads.values()) > MOST_STREETS:
        raise too_many_streets(name)
    if reader.extract.roads:
        reader.read_nodes()
        reader.read_outlines(multipolygons)
        reader.locate_ways()
        reader.extract.box = stated_box(file)
    return reader.extract


def _street_count(roads: Collection[Way]) -> int:
    """How many streets the roads make when cut at their junctions."""
    uses = Counter(node for way in roads for node in way.nodes)
    return len(roads) + sum(uses[node] > 1 for way in roads for node in way.nodes[1:-1])


def _home_tags(item: Any) -> Tags:
    return {key: value for key, value in item.tags if key in _HOME_DETAILS}


class _Reader:
    """Fills an OsmExtract in several passes over a file."""

    def __init__(self, file: osmium.io.File, watch: Watch) -> None:
        self.file, self.watch = file, watch
        self.extract = OsmExtract()
        self.node_table = osmium.index.create_map("flex_mem")
        self.locator = osmium.NodeLocationsForWays(self.node_table)
        self.locator.ignore_errors()
        self.wkb = osmium.geom.WKBFactory()

    def _scan(self, kinds: Any, *handlers: Any) -> Iterator[Any]:
        processor = osmium.FileProcessor(self.file, kinds)
        for handler in handlers:
            processor.with_filter(handler)
        for count, item in enumerate(processor):
            if count % 2000 == 0:
                self.watch.raise_if_cancelled()
            yield item

    def read_roads_and_relations(self, name: str) -> dict[int, Relation]:
        """Keep the roads and turn restrictions; return the buildings that are made of several ways."""
        self.watch.report(Progress("Reading the map", 0.0))
        multipolygons = {}
        for item in self._scan(osmium.osm.WAY | osmium.osm.RELATION, KeyFilter("highway", "type")):
            if item.is_way():
                if is_street(item.tags):
                    self._keep_road(item)
                    if len(self.extract.roads) > MOST_STREETS:
                        raise too_many_streets(name)
                elif is_car_park_road(item.tags):
                    nodes = tuple(node.ref for node in item.nodes)
                    self.extract.car_park_roads.append(Way(nodes, dict(iter(item.tags))))
                continue
            kind = item.tags.get("type", "")
            if kind.startswith("restriction"):
                members = tuple((member.type, member.ref, member.role) for member in item.members)
                self.extract.restrictions[item.id] = Relation(members, dict(item.tags))
            elif kind == "multipolygon" and any(key in item.tags for key in _HOME_KEYS):
                members = tuple(("w", one.ref, one.role) for one in item.members if one.type == "w")
                multipolygons[item.id] = Relation(members, _home_tags(item))
        return multipolygons

    def _keep_road(self, way: Any) -> None:
        nodes = list(way.nodes)
        self.extract.roads[way.id] = Way(tuple(node.ref for node in nodes), dict(iter(way.tags)))
        if nodes and nodes[0].location.valid():  # some exports put the locations on the ways
            self.extract.locations.update((n.ref, (n.lat, n.lon)) for n in nodes if n.location.valid())

    def read_nodes(self) -> None:
        self.watch.report(Progress("Reading the map", 0.3))
        wanted = KeyFilter("addr:housenumber", "amenity", "highway", "noexit", *OBSTACLE_KEYS)
        for node in self._scan(osmium.osm.NODE, self.locator, wanted):
            if "addr:housenumber" in node.tags and node.location.valid():
                self.extract.addresses[node.id] = _home_tags(node)
                self.extract.locations[node.id] = (node.lat, node.lon)
            kind = CONTAINERS.get(node.tags.get("amenity"))
            if kind and node.tags.get("recycling_type") != "centre" and node.location.valid():
                name = node.tags.get("name", "")[:180] or f"{kind} {node.id}"
                self.extract.containers[node.id] = (name, node.lat, node.lon)
            if node.tags.get("highway") in get_args(MappedTurningPlace):
                self.extract.turning_places[node.id] = node.tags["highway"]
            if node.tags.get("noexit") == "yes":
                self.extract.no_exits.add(node.id)
            if any(key in node.tags for key in OBSTACLE_KEYS):
                self.extract.obstacles[node.id] = dict(node.tags)

    def read_outlines(self, multipolygons: dict[int, Relation]) -> None:
        self.watch.report(Progress("Reading the map", 0.5))
        members = {way for relation in multipolygons.values() for _, way, _ in relation.members}
        member_lines = {}
        for way in self._scan(osmium.osm.WAY, self.locator):
            tags = way.tags
            if way.id in members and (line := self._line(way)):
                member_lines[way.id] = line
            if "addr:interpolation" in tags and "building" not in tags:
                nodes = tuple(node.ref for node in way.nodes)
                self.extract.interpolations[way.id] = Way(nodes, _home_tags(way))
            elif ("building" in tags or "addr:housenumber" in tags) and (line := self._line(way)):
                self.extract.outlines["w", way.id] = Outline(line, _home_tags(way))
        for number, relation in multipolygons.items():
            if lines := [member_lines[way] for _, way, _ in relation.members if way in member_lines]:
                self.extract.outlines["r", number] = Outline(shapely.MultiLineString(lines), relation.tags)

    def _line(self, way: Any) -> BaseGeometry | None:
        with suppress(RuntimeError, osmium.InvalidLocationError):
            return shapely.from_wkb(self.wkb.create_linestring(way))
        points = [point[::-1] for node in way.nodes if (point := self._locate(node.ref))]
        return shapely.LineString(points) if len(points) > 1 else None

    def locate_ways(self) -> None:
        """Look up the nodes of all kept ways. Call `read_outlines` first: the table is sorted when it meets a way."""
        self.watch.report(Progress("Reading the map", 0.8))
        extract, locations = self.extract, self.extract.locations
        for way in (*extract.roads.values(), *extract.interpolations.values(), *extract.car_park_roads):
            for node in way.nodes:
                if node not in locations and (point := self._locate(node)):
                    locations[node] = point

    def _locate(self, node: int) -> LatLon | None:
        if node < 0:
            return self._editor_nodes.get(node)
        try:
            location = self.node_table.get(node)
        except KeyError:
            return None
        return (location.lat, location.lon) if location.valid() else None

    @cached_property
    def _editor_nodes(self) -> dict[int, LatLon]:
        """Nodes drawn in an editor have negative ids, which pyosmium's table drops."""
        nodes = self._scan(osmium.osm.NODE)
        return {node.id: (node.lat, node.lon) for node in nodes if node.id < 0 and node.location.valid()}
