"""Write the Overpass queries for an area: roads all round it, and homes and containers only inside it."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver.model.errors import InputError
from solver.model.geometry import Plane
from solver.model.streets import LatLon, Ring
from solver.streets.area import Area
from solver.streets.osm.extract import CONTAINERS
from solver.streets.osm.roads import HIGHWAYS, NOT_STREETS

#: Roads are fetched this far beyond the boundary, so that a one-way street that leaves has a way back.
BUFFER_M = 1_500
#: A site needs this much map around it.
SITE_MARGIN_M = 500
#: Roads to an outside site wander; the corridor's half-width is this share of its length, or the least.
CORRIDOR_SHARE = 0.3
LEAST_CORRIDOR_M = 2_500
MOST_SITE_KM = 60
SERVER_TIMEOUT_S = 180
#: With their buildings, this many roads are an answer of some tens of megabytes.
WAYS_PER_QUERY = 8_000

_HEADER = f"[out:json][timeout:{SERVER_TIMEOUT_S}];"
_ROADS = f'way["highway"~"^({"|".join(HIGHWAYS)})$"]'
_HOMES = (
    'node["addr:housenumber"]',
    f'node["amenity"~"^({"|".join(CONTAINERS)})$"]',
    *(f'way["{key}"]' for key in ("building", "addr:housenumber", "addr:interpolation")),
    *(f'rel["type"="multipolygon"]["{key}"]' for key in ("building", "addr:housenumber")),
)


def _widened(shape: BaseGeometry, metres: float) -> BaseGeometry:
    """The shape at least `metres` larger all round, with few corners: the server's work grows with them."""
    return shape.simplify(0.1 * metres).buffer(1.45 * metres, quad_segs=3).simplify(0.25 * metres)


def roads_region(area: Area, sites: Sequence[LatLon]) -> tuple[Ring, ...]:
    """The area, a buffer round it, and a corridor to each site that lies beyond."""
    plane = Plane(area.centre)
    town = plane.shape(area.rings)
    buffered = _widened(town, BUFFER_M)
    parts = [buffered]
    for lat, lon in sorted(sites):
        site = plane.point((lat, lon))
        if (km := town.distance(site) / 1000) > MOST_SITE_KM:
            raise InputError(
                f"The depot or landfill at {lat:.5f}, {lon:.5f} is {km:,.0f} km from {area.name}, and roads "
                f"are downloaded for at most {MOST_SITE_KM} km. Check its position, or put it where trucks "
                "leave town and give the rest of the way as its distance beyond the map."
            )
        if not buffered.covers(site.buffer(SITE_MARGIN_M)):
            # Rounded, so that moving a site a little finds the same download in the cache.
            link = shapely.shortest_line(town, plane.point((round(lat, 2), round(lon, 2))))
            parts.append(link.buffer(max(LEAST_CORRIDOR_M, CORRIDOR_SHARE * link.length), quad_segs=3))
    rings = plane.outlines(shapely.union_all(parts))
    if any(abs(lon) > 180 for ring in rings for _, lon in ring):
        raise InputError(f"{area.name} reaches across the 180th meridian. Use a map file for it.")
    return rings


def homes_region(area: Area) -> tuple[Ring, ...]:
    plane = Plane(area.centre)
    return plane.outlines(_widened(plane.shape(area.rings), 200))


def _within(selectors: Sequence[str], rings: Sequence[Ring]) -> str:
    outlines = [" ".join(f"{lat:.6f} {lon:.6f}" for lat, lon in ring[:-1]) for ring in rings]
    return "".join(f'{selector}(poly:"{outline}");' for outline in outlines for selector in selectors)


def count_query(roads: Sequence[Ring]) -> str:
    """A query for the number of streets alone, by which a region that is too large is refused early."""
    streets = f'{_ROADS}["area"!="yes"]["service"!~"^({"|".join(NOT_STREETS)})$"]'
    return f"{_HEADER}({_within([streets], roads)});out count;"


def map_queries(roads: Sequence[Ring], homes: Sequence[Ring], ways: int) -> list[str]:
    """One query for each strip of the region. Each ends with a count, by which to check its answer."""
    plane = Plane((roads[0][0][0], roads[0][0][1]))
    shapes = [plane.shape(roads), plane.shape(homes)]
    west, south, east, north = shapes[0].bounds
    queries = []
    for left, right in pairwise(np.linspace(west, east, max(1, math.ceil(ways / WAYS_PER_QUERY)) + 1)):
        strip = shapely.box(left - 20, south - 20, right + 20, north + 20)
        its_roads, its_homes = (plane.outlines(shape.intersection(strip)) for shape in shapes)
        if its_roads:
            queries.append(
                f"{_HEADER}({_within([_ROADS], its_roads)})->.roads;"
                f"(.roads;{_within(_HOMES, its_homes)})->.found;"
                '(.found;.found >;rel(bw.roads)["type"~"^restriction"];);'
                "out body qt;out count;"
            )
    return queries
