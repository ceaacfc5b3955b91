"""Find the homes that a map shows: its addresses first, then the buildings that have none."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from solver.model.geometry import Plane
from solver.streets.osm import values
from solver.streets.osm.access import Tags
from solver.streets.osm.extract import OsmExtract

#: An address point this near a building is that building's. One in the middle of a large plot is
#: farther off, and goes to a building that has no address yet.
ADDRESS_REACH_M = 5
PLOT_REACH_M = 40
#: The same address twice within this distance is one home: a shop, say, and the house it is in.
SAME_ADDRESS_M = 60
#: A building of no stated use is a shed if it is smaller than a home,
LEAST_HOME_M2 = 35
#: and a garage if it is small and stands beside a known home half as large again.
MOST_GARAGE_M2 = 80
GARAGE_REACH_M = 25
FLAT_M2 = 100  # of floor, stairs and walls included
USUAL_FLOORS = 3
TERRACED_HOME_M2 = 60  # of ground
MOST_ESTIMATED_FLATS = 300
MOST_INTERPOLATED = 500

_DWELLINGS = {"house", "detached", "semidetached_house", "semi", "bungalow", "terrace", "apartments"}
_DWELLINGS |= {"farm", "static_caravan", "dormitory", "villa", "cabin", "duplex", "townhouse", "flats"}
#: National imports give "residential" to every building on a housing plot, sheds included.
_UNSTATED = {"yes", "residential"}
_OUTBUILDINGS = {"garage", "garages", "carport", "shed", "roof", "greenhouse", "ruins", "transformer_tower"}


class Premises(NamedTuple):
    """An address or a building with its number of homes, at a position in metres."""

    x: float
    y: float
    homes: float
    street: str  # the `name_key` of the street in its address, or empty
    addressed: bool


class _Address(NamedTuple):
    """One house number, and the index of its building if it has been found in one."""

    x: float
    y: float
    number: str
    tags: Tags
    building: int = -1


@lru_cache(maxsize=65_536)
def name_key(name: str) -> str:
    """A street's name without case, accents or punctuation."""
    return "".join(char for char in unicodedata.normalize("NFKD", name).casefold() if char.isalnum())


def find_premises(extract: OsmExtract, plane: Plane) -> list[Premises]:
    """The map's homes, with repeated addresses counted once, and without sheds and garages."""
    outlines = [outline for _, outline in sorted(extract.outlines.items())]
    tags = [outline.tags for outline in outlines]
    lines = np.array([outline.line for outline in outlines], dtype=object)
    lines = shapely.transform(lines, lambda degrees: plane.to_xy(degrees[:, ::-1]))
    shapes = _polygons(lines)
    centres = shapely.get_coordinates(shapely.centroid(shapes)).tolist()

    addresses = [
        _Address(x, y, number, tags[index], index)
        for index, (x, y) in enumerate(centres)
        if tags[index].get("building") not in _OUTBUILDINGS
        for number in _house_numbers(tags[index])
    ]
    addresses += _address_points(extract, plane)
    buildings = {index for index, its_tags in enumerate(tags) if "building" in its_tags}
    _put_in_buildings(addresses, shapes, buildings, ADDRESS_REACH_M)
    vacant = buildings - {address.building for address in addresses}
    _put_in_buildings(addresses, shapes, vacant, PLOT_REACH_M)
    housed = {address.building for address in addresses}
    addresses = _without_repeats(addresses)

    found = []
    counted: dict[int, float] = defaultdict(float)
    for address in addresses:
        flats = values.flats_listed(address.tags.get("addr:flats", ""))
        homes = max(1.0, flats / len(_house_numbers(address.tags) or [""]))
        found.append(Premises(address.x, address.y, homes, _street_of(address.tags), True))
        counted[address.building] += homes

    areas = shapely.area(shapes)
    known = [index in housed or its_tags.get("building") in _DWELLINGS for index, its_tags in enumerate(tags)]
    outbuilding = _outbuildings(shapes, areas, np.flatnonzero(known))
    street_of = {address.building: _street_of(address.tags) for address in addresses}
    for index, area in enumerate(areas.tolist()):
        homes = _flats(tags[index], area, addressed=index in housed) - counted[index]
        if index not in housed and homes <= 0:
            use = tags[index].get("building")
            homes = 1 if use in _DWELLINGS or (use in _UNSTATED and not outbuilding[index]) else 0
        if homes > 0:
            x, y = centres[index]
            street = street_of.get(index) or _street_of(tags[index])
            found.append(Premises(x, y, float(homes), street, index in housed))
    return found


def _polygons(lines: NDArray[np.object_]) -> NDArray[np.object_]:
    """The polygon within each outline; the outline itself where a clipped file leaves it open."""
    shapes = lines.copy()
    rings = shapely.is_ring(lines) & (shapely.get_num_points(lines) > 3)
    if rings.any():
        points, owners = shapely.get_coordinates(lines[rings], return_index=True)
        shapes[rings] = shapely.polygons(shapely.linearrings(points, indices=owners))
    areas = shapely.build_area(lines[~rings])
    shapes[~rings] = np.where(shapely.is_empty(areas), lines[~rings], areas)
    return shapes


def _house_numbers(tags: Tags) -> list[str]:
    """The house numbers in the tags. `1;3` is two. `1-5` is one unless marked as a range: a number may have a dash."""
    text = tags.get("addr:housenumber", "")
    step = _interpolation_step(tags)
    if step and (span := re.fullmatch(r"(\d{1,6})\s*-\s*(\d{1,6})", text)):
        low, high = sorted(map(int, span.groups()))
        return [str(number) for number in range(low, high + 1, step)[:MOST_INTERPOLATED]]
    return values.words(text.replace(",", ";")) if text else []


def _interpolation_step(tags: Tags) -> int:
    """The difference between one interpolated house number and the next; 0 if there are none."""
    rule = tags.get("addr:interpolation")
    return ({"odd": 2, "even": 2, "all": 1}.get(rule) or values.whole_number(rule, 1000)) if rule else 0


def _street_of(tags: Tags) -> str:
    return name_key(tags.get("addr:street", ""))


def _address_points(extract: OsmExtract, plane: Plane) -> Iterator[_Address]:
    """The addresses on nodes, and those between the numbered nodes of an interpolation line."""
    nodes = sorted(extract.addresses)
    for node, (x, y) in zip(nodes, plane.to_xy([extract.locations[n] for n in nodes]).tolist(), strict=True):
        for number in _house_numbers(extract.addresses[node]):
            yield _Address(x, y, number, extract.addresses[node])
    for _, way in sorted(extract.interpolations.items()):
        step = _interpolation_step(way.tags)
        nodes = [node for node in way.nodes if node in extract.locations]
        numbered = [position for position, node in enumerate(nodes) if node in extract.addresses]
        for first, last in pairwise(numbered if step else []):
            ends = [extract.addresses[nodes[position]] for position in (first, last)]
            digits = [re.match(r"\d{1,6}", tags["addr:housenumber"]) for tags in ends]
            if not (digits[0] and digits[1]):
                continue
            start, stop = int(digits[0][0]), int(digits[1][0])
            between = range(min(start, stop) + step, max(start, stop), step)
            line = shapely.LineString(plane.to_xy([extract.locations[n] for n in nodes[first : last + 1]]))
            street = {"addr:street": way.tags.get("addr:street") or ends[0].get("addr:street", "")}
            # Some towns number by the metre or by the block, so the numbers alone overcount.
            every = int(np.ceil(4 * len(between) / max(line.length, 1))) or 1
            for house in between[::every][:MOST_INTERPOLATED]:
                point = line.interpolate((house - start) / (stop - start), normalized=True)
                yield _Address(point.x, point.y, str(house), street)


def _put_in_buildings(
    addresses: list[_Address], shapes: NDArray[np.object_], candidates: set[int], reach_m: float
) -> None:
    buildings = sorted(candidates)
    loose = [index for index, address in enumerate(addresses) if address.building < 0]
    if loose and buildings:
        points = shapely.points([addresses[index][:2] for index in loose])
        tree = shapely.STRtree(shapes[buildings])
        for point, nearest in tree.query_nearest(points, reach_m, all_matches=False).T.tolist():
            addresses[loose[point]] = addresses[loose[point]]._replace(building=buildings[nearest])


def _without_repeats(addresses: list[_Address]) -> list[_Address]:
    seen: dict[tuple[str, ...], list[_Address]] = defaultdict(list)
    kept = []
    for address in addresses:
        street = _street_of(address.tags)
        flat = (address.tags.get("addr:unit", ""), address.tags.get("addr:flats", ""))
        same = seen[street, address.number, *flat]
        # With no street named, the same number may well be a neighbour round the corner.
        reach = SAME_ADDRESS_M if street else 5
        if not any(
            (address.building >= 0 and address.building == other.building)
            or math.hypot(address.x - other.x, address.y - other.y) < reach
            for other in same[-50:]
        ):
            same.append(address)
            kept.append(address)
    return kept


def _outbuildings(
    shapes: NDArray[np.object_], areas: NDArray[np.float64], homes: NDArray[np.intp]
) -> NDArray[np.bool_]:
    outbuilding = areas < LEAST_HOME_M2
    small = np.setdiff1d(np.flatnonzero(~outbuilding & (areas <= MOST_GARAGE_M2)), homes)
    tree = shapely.STRtree(shapely.centroid(shapes[homes]))
    garage, home = tree.query(shapely.centroid(shapes[small]), "dwithin", GARAGE_REACH_M)
    outbuilding[small[garage[areas[homes[home]] >= 1.5 * areas[small[garage]]]]] = True
    return outbuilding


def _flats(tags: Tags, area_m2: float, *, addressed: bool) -> int:
    """The homes in a building that holds several; 0 for any other."""
    stated = tags.get("building:flats") or tags.get("building:units")
    if stated and (count := values.whole_number(stated, values.MOST_FLATS)):
        return count
    if "addr:flats" in tags:
        return values.flats_listed(tags["addr:flats"])
    if tags.get("building") in ("apartments", "flats"):
        floors = values.whole_number(tags.get("building:levels", ""), 150) or USUAL_FLOORS
        return min(round(area_m2 * floors / FLAT_M2), MOST_ESTIMATED_FLATS)
    if tags.get("building") == "terrace" and not addressed:
        return min(round(area_m2 / TERRACED_HOME_M2), MOST_ESTIMATED_FLATS)
    return 0
