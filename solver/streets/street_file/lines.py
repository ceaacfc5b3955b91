"""Join a street file's lines into a network: where they end together, touch, or share a point."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from solver.model.errors import InputError
from solver.model.geometry import Plane
from solver.model.streets import LatLon
from solver.readers.cells import numbers
from solver.readers.limits import MOST_SPAN_KM, MOST_STREETS, check_count
from solver.readers.questions import ask
from solver.streets.osm.access import Tags
from solver.streets.street_file.columns import FROM_LEVEL, TO_LEVEL, StreetSheet

#: With more crossings than this for each line, the file was not cut at its junctions.
_FEW_CROSSINGS = 0.03
_CROSSINGS = {"junctions": "Junctions: trucks can turn there", "bridges": "Bridges and tunnels: they cannot"}


class StreetLine(NamedTuple):
    """One line of a street file as a way: its nodes, and its row's attributes as OpenStreetMap tags."""

    row: int  # its index in the table
    way: int  # its OpenStreetMap way if the file tells, else its row's number
    nodes: tuple[int, ...]
    tags: Tags
    metres: float | None = None  # where a table gives it


@dataclass
class StreetLines:
    """A street file's lines, and where each of their nodes lies."""

    lines: list[StreetLine] = field(default_factory=list)
    locations: dict[int, LatLon] = field(default_factory=dict)


def place_id(point: LatLon, level: int = 0) -> int:
    """A node id that is the same for points within about a metre, and in every later version of the file."""
    return (round((point[0] + 90) * 1e5) * 36_000_001 + round((point[1] + 180) * 1e5)) * 10 + level % 10


def join_lines(sheet: StreetSheet, shapes: Sequence[Any], tags: Sequence[Tags | None]) -> StreetLines:
    """Give the lines common nodes where they meet. Asks what crossings are if there are many."""
    table, settings = sheet.table, sheet.settings
    rows, paths = _paths(shapes, tags)
    if not paths:
        raise InputError(f"{table.name} holds no lines. Use the file of the streets' centre lines.")
    check_count(len(paths), MOST_STREETS, "streets", table.name)
    if others := sum(row_tags is not None for row_tags in tags) - len(set(rows)):
        sheet.notes.append(f"Left out because they are not lines: {others:,} features.")
    plane = Plane(paths[0][0])
    check_span(plane.to_xy([path[0] for path in paths]), table.name)
    given = [numbers(table, sheet.columns.get(wanted.key), wanted) for wanted in (FROM_LEVEL, TO_LEVEL)]
    levels = np.array([[round(column[row] or 0) for column in given] for row in rows])

    loose_ends = _snap_ends(paths, levels, plane, settings.snap_m)
    lines = plane.lines(paths)
    cuts = _touches(paths, lines, loose_ends, plane, settings.snap_m)
    is_bridge_or_tunnel = np.array([bool({"bridge", "tunnel"} & set(tags[row] or ())) for row in rows])
    off_ground = is_bridge_or_tunnel | levels.any(axis=1)
    crossings = _crossings(paths, lines, ~off_ground, plane, settings.snap_m)
    if crossings:
        lat, lon = crossings[0][2]
        meaning: str = settings.crossings or "bridges"
        if len(crossings) > _FEW_CROSSINGS * len(paths):
            question = (
                f"{table.where(rows[crossings[0][0]])} crosses another line at {lat:.5f}, {lon:.5f}, and neither "
                f"has a point there. Such crossings in all: {len(crossings):,}. What are they?"
            )
            meaning = ask(settings.answers, "crossings", question, _CROSSINGS)
        sheet.notes.append(
            f"Crossings of lines that have no point in common are taken for {meaning}: {len(crossings):,}."
        )
        for one, other, point in crossings if meaning == "junctions" else ():
            cuts[one].append(point)
            cuts[other].append(point)

    joined = StreetLines()
    for number, (row, path) in enumerate(zip(rows, paths, strict=True)):
        points = _with_cuts(path, lines[number], cuts[number], plane) if number in cuts else path
        start, end = levels[number].tolist()
        between = start if start == end else 0
        nodes = tuple(map(place_id, points, (start, *[between] * (len(points) - 2), end)))
        for node, point in zip(nodes, points, strict=True):
            joined.locations.setdefault(node, point)
        joined.lines.append(StreetLine(row, table.numbers[row], nodes, tags[row] or {}))
    return joined


def check_span(xy: np.ndarray, name: str) -> None:
    """Refuse points, in metres, that lie too far apart for one town."""
    if (km := float(np.hypot(*np.ptp(xy, axis=0))) / 1000) > MOST_SPAN_KM:
        raise InputError(
            f"{name} spans {km:,.0f} km, and {MOST_SPAN_KM} km is the most. Cut it down to the town, "
            "or look for a street with wrong coordinates."
        )


def _paths(shapes: Sequence[Any], tags: Sequence[Tags | None]) -> tuple[list[int], list[list[LatLon]]]:
    wanted = [None if road is None else shape for shape, road in zip(shapes, tags, strict=True)]
    parts, rows = shapely.get_parts(np.array(wanted, dtype=object), return_index=True)
    kept = (shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING) & (shapely.length(parts) > 0)
    coordinates = (shapely.get_coordinates(part).tolist() for part in parts[kept])
    paths = [[(round(y, 7), round(x, 7)) for x, y in line] for line in coordinates]
    return rows[kept].tolist(), paths


def _snap_ends(paths: list[list[LatLon]], levels: np.ndarray, plane: Plane, snap_m: float) -> list[LatLon]:
    """Move ends that nearly meet on one level to one spot. Returns the ends on the ground that meet no other."""
    ends = [path[end] for path in paths for end in (0, -1)]
    counts = Counter(zip(ends, levels.ravel().tolist(), strict=True))
    spots = sorted(counts, key=lambda spot: (-counts[spot], spot))
    xyz = np.column_stack([plane.to_xy([point for point, _ in spots]), [100.0 * level for _, level in spots]])
    pairs = KDTree(xyz).query_pairs(snap_m, output_type="ndarray")
    near = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(spots),) * 2)
    _, groups = connected_components(near)
    firsts = np.unique(groups, return_index=True)[1]
    moved = {spot: spots[first] for spot, first in zip(spots, firsts[groups].tolist(), strict=True)}
    met: Counter[tuple[LatLon, int]] = Counter()
    for path, end_levels in zip(paths, levels.tolist(), strict=True):
        for end in (0, -1):
            spot = moved[path[end], end_levels[end]]
            path[end] = spot[0]
            met[spot] += 1
    return [point for (point, level), count in met.items() if count == 1 and not level]


def _touches(
    paths: list[list[LatLon]], lines: np.ndarray, loose_ends: list[LatLon], plane: Plane, snap_m: float
) -> dict[int, list[LatLon]]:
    """For each line, the loose ends of others that lie on it."""
    cuts: dict[int, list[LatLon]] = defaultdict(list)
    points = shapely.points(plane.to_xy(loose_ends))
    for end, line in shapely.STRtree(lines).query(points, "dwithin", max(snap_m, 0.05)).T.tolist():
        if loose_ends[end] not in paths[line]:
            cuts[line].append(loose_ends[end])
    return cuts


def _crossings(
    paths: list[list[LatLon]], lines: np.ndarray, on_ground: np.ndarray, plane: Plane, snap_m: float
) -> list[tuple[int, int, LatLon]]:
    """The pairs of lines on the ground that cross without a common point or an end nearby, and where."""
    one, other = shapely.STRtree(lines).query(lines, "crosses")
    kept = (one < other) & on_ground[one] & on_ground[other]
    one, other = one[kept], other[kept]
    xy, pairs = shapely.get_coordinates(shapely.intersection(lines[one], lines[other]), return_index=True)
    crossings = []
    for at, first, second in zip(xy, one[pairs].tolist(), other[pairs].tolist(), strict=True):
        (point,) = plane.to_ring([at])
        ends = plane.to_xy([paths[line][end] for line in (first, second) for end in (0, -1)])
        shared = all(place_id(point) in map(place_id, paths[line]) for line in (first, second))
        if not shared and np.hypot(*(ends - at).T).min() > snap_m:
            crossings.append((first, second, point))
    return crossings


def _with_cuts(path: list[LatLon], line: Any, cuts: list[LatLon], plane: Plane) -> list[LatLon]:
    steps = np.hypot(*np.diff(plane.to_xy(path), axis=0).T)
    along = [*np.cumsum(steps)[:-1], *shapely.line_locate_point(line, shapely.points(plane.to_xy(cuts)))]
    inner = [*path[1:-1], *cuts]
    return [path[0], *(inner[index] for index in np.argsort(along, kind="stable")), path[-1]]
