"""Read a network that is given as tables: streets from one junction to another, with or without coordinates."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from solver.model.errors import InputError
from solver.model.geometry import Plane, points_from_distances
from solver.model.streets import LatLon
from solver.readers.columns import guess_columns, header_key
from solver.readers.limits import MOST_STREETS, check_count
from solver.readers.places import PLACE_FIELDS, locate
from solver.readers.questions import Answers
from solver.readers.table import Table
from solver.streets.osm.access import Tags
from solver.streets.street_file.columns import JUNCTION, LENGTH, StreetSheet, node_id
from solver.streets.street_file.lines import StreetLine, StreetLines, check_span, place_id

SKETCH_NOTE = (
    "The tables give no coordinates, so the map is a sketch made from the lengths. Distances are as given, "
    "but left, right and the sharpness of turns are not real."
)
_PIVOTS = 50
_JUNCTION_SHEETS = ("junctions", "nodes", "intersections", "vertices")
#: Bends are numbered from here downwards, clear of any junction's number.
_FIRST_BEND = -(10**15)


def table_lines(sheet: StreetSheet, others: Sequence[Table], tags: Sequence[Tags | None]) -> StreetLines:
    """A line for each row. Junctions are placed by the table, by a sheet among `others`, or else from the lengths."""
    table, columns = sheet.table, sheet.columns
    check_count(len(table), MOST_STREETS, "streets", table.name)
    metres = sheet.numbers(LENGTH)
    ends, places = _ends(sheet)
    places |= _junction_sheet(others, sheet.settings.answers)
    if places:
        for row, pair in enumerate(ends):
            for key, node in zip(("from", "to"), pair, strict=True):
                if node not in places:
                    label = sheet.texts(key)[row]
                    raise InputError(
                        f'{table.where(row, columns[key])}: the junction "{label:.40}" has no coordinates. '
                        "Add it to the sheet of junctions."
                    )
    elif None in metres:
        where = table.where(metres.index(None), columns.get("length"))
        raise InputError(f"{where}: a street needs a length, or its junctions need coordinates.")
    else:
        places = _sketch(ends, np.array(metres, float))
        sheet.notes.append(SKETCH_NOTE)
    plane = Plane(places[ends[0][0]])
    check_span(plane.to_xy([places[node] for pair in ends for node in pair]), table.name)

    joined, seen = StreetLines(locations=places), Counter[frozenset[int]]()
    for row, (road, (start, end), length) in enumerate(zip(tags, ends, metres, strict=True)):
        if road is not None:
            bends = _bends(plane, places[start], places[end], seen[frozenset((start, end))], length or 100)
            seen[frozenset((start, end))] += 1
            inner = {_FIRST_BEND - 2 * row - at: point for at, point in enumerate(bends)}
            joined.locations |= inner
            joined.lines.append(StreetLine(row, table.numbers[row], (start, *inner, end), road, length))
    return joined


def _ends(sheet: StreetSheet) -> tuple[list[tuple[int, int]], dict[int, LatLon]]:
    """Each row's two junctions, and the places of those whose coordinates are in the row."""
    table, columns = sheet.table, sheet.columns
    places, both = {}, []
    for end in ("from", "to"):
        pair = {axis: columns[f"{end}_{axis}"] for axis in ("lat", "lon") if f"{end}_{axis}" in columns}
        nodes = []
        labels, shapes = sheet.texts(end), locate(table, pair, None, sheet.settings.answers)
        for row, (label, shape) in enumerate(zip(labels, shapes, strict=True)):
            if not label and shape is None:
                where = table.where(row, columns.get(end) or pair.get("lat"))
                raise InputError(f"{where}: the street has no junction at this end.")
            nodes.append(node_id(label) if label else place_id((shape.y, shape.x)))
            if shape is not None:
                places[nodes[-1]] = shape.y, shape.x
        both.append(nodes)
    return list(zip(*both, strict=True)), places


def _junction_sheet(others: Sequence[Table], answers: Answers) -> dict[int, LatLon]:
    places: dict[int, LatLon] = {}
    for table in others:
        columns = guess_columns(table, (JUNCTION, *PLACE_FIELDS))
        if header_key(table.sheet).removesuffix("csv") in _JUNCTION_SHEETS and "junction" in columns:
            shapes = locate(table, columns, None, answers)
            for row, (label, shape) in enumerate(zip(table.texts(columns["junction"]), shapes, strict=True)):
                if shape is not None:
                    point = shape.centroid.y, shape.centroid.x
                    if places.setdefault(node_id(label), point) != point:
                        raise InputError(f'{table.where(row)}: the junction "{label:.40}" is listed twice.')
    return places


def _bends(plane: Plane, start: LatLon, end: LatLon, earlier: int, metres: float) -> tuple[LatLon, ...]:
    """The points that set a loop, or a second street between two junctions, apart on the map."""
    one, other = plane.to_xy([start, end])
    if start == end:
        angles = 2.0 * earlier + np.array([0, np.pi / 3])
        return plane.to_ring(one + metres / 3 * np.column_stack([np.cos(angles), np.sin(angles)]))
    across = (other - one)[::-1] * (1, -1)
    return plane.to_ring([(one + other) / 2 + 0.1 * earlier * across]) if earlier else ()


def _sketch(ends: Sequence[tuple[int, int]], metres: np.ndarray) -> dict[int, LatLon]:
    """Made-up places that lie about as far apart as the junctions do along the streets, by pivot MDS."""
    nodes, pairs = np.unique(np.array(ends), return_inverse=True)
    pairs, once = np.unique(np.sort(pairs.reshape(-1, 2)), axis=0, return_index=True)
    graph = coo_array((np.maximum(metres[once], 1), tuple(pairs.T)), shape=(len(nodes),) * 2).tocsr()
    pivots = np.unique(np.linspace(0, len(nodes) - 1, _PIVOTS).astype(int))
    apart = dijkstra(graph, directed=False, indices=pivots).T
    apart[np.isinf(apart)] = 1.2 * apart[np.isfinite(apart)].max()  # parts that no street joins
    xy = points_from_distances(apart, 2)
    xy *= np.where(xy[0] > 0, -1, 1)  # the axes come with either sign, so this settles the mirror image
    xy *= metres[once].sum() / (np.hypot(*(xy[pairs[:, 0]] - xy[pairs[:, 1]]).T).sum() or 1)
    # Two dead ends off one junction are alike in every distance, and would be drawn on one spot.
    turns = 2.4 * np.arange(len(nodes))
    xy += max(0.08 * float(np.median(metres)), 3) * np.column_stack([np.cos(turns), np.sin(turns)])
    return dict(zip(nodes.tolist(), Plane((1.0, 1.0)).to_ring(xy), strict=True))
