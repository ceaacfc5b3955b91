"""The roads of an OpenStreetMap file as a driver sees them, read with none of Kerbline's code."""

import cmath
import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import osmium
import shapely

#: Longitude and latitude to seven decimals, as both the map and the exports give them.
Node = tuple[float, float]

_MAIN = ("motorway", "trunk", "primary", "secondary", "tertiary")
_FOR_CARS = {*_MAIN, *(f"{kind}_link" for kind in _MAIN)}
_FOR_CARS |= {"unclassified", "residential", "living_street", "road", "service"}
_CAR_PARKS = {"parking_aisle", "parking", "drive-through", "drive_through", "slipway"}
_ACCESS_KEYS = ("hgv", "motorcar", "motor_vehicle", "vehicle", "access")
_ALLOWED = {"yes", "designated", "permissive", "destination", "delivery", "local", "customers"}
_METRES_PER_DEGREE = 111_320


class Arm(NamedTuple):
    """A road as it leaves a node."""

    to: Node
    name: str
    outward: bool  # traffic may leave the node by it
    two_way: bool
    public: bool  # not a car park, and no tag keeps trucks out
    car_park: bool
    ring: bool  # tagged as a roundabout


class MapRoads:
    """A map file's roads, by the nodes that they join."""

    def __init__(self, path: Path) -> None:
        self.arms: dict[Node, list[Arm]] = defaultdict(list)
        self.mini_roundabouts: set[Node] = set()
        self.turning_circles: list[Node] = []
        self.buildings: list[Node] = []  # the middle of each, and each address
        wanted = osmium.filter.KeyFilter("highway", "building", "addr:housenumber")
        for item in osmium.FileProcessor(str(path)).with_locations().with_filter(wanted):
            if isinstance(item, osmium.osm.Node):
                if item.tags.get("highway") == "mini_roundabout":
                    self.mini_roundabouts.add(_node(item.location))
                elif item.tags.get("highway") in ("turning_circle", "turning_loop"):
                    self.turning_circles.append(_node(item.location))
                elif "addr:housenumber" in item.tags:
                    self.buildings.append(_node(item.location))
            elif isinstance(item, osmium.osm.Way):
                nodes = [_node(one.location) if one.location.valid() else None for one in item.nodes]
                if "highway" in item.tags:
                    self._add_road(nodes, dict(iter(item.tags)))
                elif placed := [node for node in nodes if node]:
                    middle = shapely.MultiPoint(placed).centroid
                    self.buildings.append((middle.x, middle.y))
        lines = [
            shapely.LineString([node, arm.to])
            for node, arms in self.arms.items()
            for arm in arms
            if arm.ring and arm.outward
        ]
        #: The island of each closed roundabout, by the nodes round it.
        self.islands: dict[Node, shapely.Polygon] = {
            (lon, lat): island
            for island in shapely.get_parts(shapely.union_all(shapely.polygonize(lines).geoms))
            for lon, lat in island.exterior.coords
        }

    def between(self, start: Node, end: Node) -> list[Arm]:
        """More than one where ways overlap."""
        return [arm for arm in self.arms[start] if arm.to == end]

    def is_ring(self, start: Node, end: Node) -> bool:
        return (
            start in self.islands
            and end in self.islands
            and any(one.ring for one in self.between(start, end))
        )

    def streets_at(self, node: Node, *but: Node) -> list[Arm]:
        return [arm for arm in self.arms[node] if not arm.car_park and arm.to not in but]

    def direction(self, start: Node, to: Node, metres: float) -> complex:
        """Where a road has got to after so many metres, or at its next junction: east + north * 1j."""
        reached, before, here = 0j, start, to
        for _ in range(100):
            step = vector(before, here)
            if abs(step) >= metres:
                return reached + step * metres / abs(step)
            reached, metres = reached + step, metres - abs(step)
            onward = {arm.to for arm in self.streets_at(here, before)}
            if len(onward) != 1:
                break
            before, here = here, onward.pop()
        return reached

    def angle(self, before: Node, here: Node, after: Node, metres: float) -> float:
        """The turn in degrees, positive to the left, judged over so many metres of each road."""
        came, goes = -self.direction(here, before, metres), self.direction(here, after, metres)
        return math.degrees(cmath.phase(goes * came.conjugate()))

    def _add_road(self, nodes: list[Node | None], tags: Mapping[str, str]) -> None:
        service = tags.get("service") if tags["highway"] == "service" else None
        if tags["highway"] not in _FOR_CARS or tags.get("area") == "yes" or service == "driveway":
            return
        ring = tags.get("junction") in ("roundabout", "circular")
        one_way = tags.get("oneway", "yes" if ring or tags["highway"].startswith("motorway") else "no")
        along, against = one_way != "-1", one_way not in ("yes", "true", "1")
        along = along and "no" not in (tags.get(f"{key}:forward") for key in _ACCESS_KEYS)
        against = against and "no" not in (tags.get(f"{key}:backward") for key in _ACCESS_KEYS)
        access = next((tags[key] for key in _ACCESS_KEYS if key in tags), "yes")
        car_park = service in _CAR_PARKS
        public = access in _ALLOWED and not car_park and service != "emergency_access"
        name, two_way = " ".join((tags.get("name") or tags.get("ref", "")).split()), along and against
        for start, end in pairwise(nodes):
            if start and end and start != end:
                self.arms[start].append(
                    Arm(end, name, along, two_way, public, car_park, ring and not two_way)
                )
                self.arms[end].append(
                    Arm(start, name, against, two_way, public, car_park, ring and not two_way)
                )


def vector(start: Node, end: Node) -> complex:
    """In metres, east + north * 1j."""
    east = (end[0] - start[0]) * math.cos(math.radians(start[1]))
    return _METRES_PER_DEGREE * complex(east, end[1] - start[1])


def leftward(before: Node, here: Node, to: Node) -> float:
    """The turn in degrees from one segment into the next, positive to the left."""
    return math.degrees(cmath.phase(vector(here, to) * vector(before, here).conjugate()))


def _node(location: osmium.osm.Location) -> Node:
    return round(location.lon, 7), round(location.lat, 7)
