"""Small maps drawn in metres east and north, and written as OpenStreetMap XML."""

import math
from xml.sax.saxutils import quoteattr

from solver.model.geometry import Plane
from solver.model.streets import Arc
from solver.streets.read import read_streets

PLANE = Plane((45.0, 10.0))


def lat_lon(x, y):
    return PLANE.to_ring([(x, y)])[0]


def box(west, south, east, north):
    return PLANE.to_ring([(west, south), (east, south), (east, north), (west, north), (west, south)])


def _tags(tags):
    """`addr__street` stands for `addr:street`."""
    return "".join(
        f"<tag k={quoteattr(key.replace('__', ':').rstrip('_'))} v={quoteattr(str(value))}/>"
        for key, value in tags.items()
        if value is not None
    )


class Sketch:
    """Ways that pass through the same point share a node there. With `sign=-1` all ids are negative."""

    def __init__(self, folder, sign=1):
        self.path, self.sign = folder / "town.osm", sign
        self.ids, self.node_tags, self.ways, self.relations = {}, {}, [], []

    def node(self, point, **tags):
        node = self.ids.setdefault(point, self.sign * (len(self.ids) + 1))
        self.node_tags.setdefault(node, {}).update(tags)
        return node

    def way(self, *points, **tags):
        way = self.sign * (len(self.ways) + 1)
        nodes = "".join(f'<nd ref="{self.node(point)}"/>' for point in points)
        self.ways.append(f'<way id="{way}">{nodes}{_tags(tags)}</way>')
        return way

    def road(self, *points, highway="residential", **tags):
        return self.way(*points, highway=highway, **tags)

    def ring(self, x, y, clockwise=False, **tags):
        """A roundabout of radius 20 m whose first node is due east of its middle."""
        angles = [(-1 if clockwise else 1) * step * math.pi / 4 for step in range(9)]
        points = [(x + round(20 * math.cos(a)), y + round(20 * math.sin(a))) for a in angles]
        return self.road(*points, **{"junction": "roundabout", **tags})

    def building(self, x, y, side=10, building="yes", **tags):
        corners = [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]
        return self.way(
            *((x + dx * side / 2, y + dy * side / 2) for dx, dy in corners), building=building, **tags
        )

    def address(self, x, y, number=None, **tags):
        return self.node((x, y), addr__housenumber=number or len(self.ids) + 1, **tags)

    def relation(self, members, **tags):
        listed = "".join(f'<member type="{kind}" ref="{ref}" role="{role}"/>' for kind, ref, role in members)
        number = self.sign * (len(self.relations) + 1)
        self.relations.append(f'<relation id="{number}">{listed}{_tags(tags)}</relation>')

    def restrict(self, start, via, end, restriction=None, **tags):
        """`via` is a point, a list of ways, or None."""
        middle = (
            [("node", self.node(via), "via")]
            if isinstance(via, tuple)
            else [("way", w, "via") for w in via or ()]
        )
        members = [("way", start, "from"), *middle, ("way", end, "to")]
        self.relation(members, **{"type": "restriction", "restriction": restriction, **tags})

    def xml(self, without=(), ways_first=False):
        nodes = [
            '<node id="{}" lat="{}" lon="{}">{}</node>'.format(
                node, *lat_lon(*point), _tags(self.node_tags[node])
            )
            for point, node in self.ids.items()
            if point not in without
        ]
        body = (
            [*self.relations, *self.ways, *nodes[::-1]]
            if ways_first
            else [*nodes, *self.ways, *self.relations]
        )
        return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *body, "</osm>"])

    def save(self, **options):
        self.path.write_text(self.xml(**options), encoding="utf-8")
        return self.path

    def read(self, area=None, **options):
        return read_streets(self.save(**options), area=area)

    def bans(self):
        """Each banned route as the junctions it passes."""
        streets, points = self.read(), {node: point for point, node in self.ids.items()}

        def ends(arc: Arc):
            nodes = streets.by_id[arc.street].nodes
            return (nodes[0], nodes[-1]) if arc.forward else (nodes[-1], nodes[0])

        routes = [[ends(ban.arcs[0])[0], *(ends(arc)[1] for arc in ban.arcs)] for ban in streets.turn_bans]
        return {tuple(points[node] for node in route) for route in routes}


def of_way(streets, way):
    return [street for street in streets.streets if street.way == way]


def homes(streets, way=None):
    return sum(street.homes for street in streets.streets if way in (None, street.way))


def content(streets):
    """Everything that reading decides, for comparing two Streets."""
    return streets.streets, streets.turn_bans, dict(streets.barriers), streets.driving_side, streets.notes
