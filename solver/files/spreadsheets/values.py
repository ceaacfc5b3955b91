"""Read a sheet's cells as the values of a scenario, and locate its rows on the map."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from solver.files.spreadsheets.heads import NO_CLASS, Head
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.street_edits.edits import NO_LIMIT
from solver.model.streets import LatLon, Streets
from solver.model.text.clock import format_minutes
from solver.model.validation import suggest
from solver.readers.cells import Faults, choices, minutes, numbers
from solver.readers.places import locate, town_extent
from solver.readers.questions import Answers
from solver.readers.table import Table
from solver.streets.lookup.by_position import street_finder
from solver.streets.street_file import node_id

Row = dict[str, Any]
_FARTHEST_M = 2000


def read_rows(
    table: Table, heads: Iterable[Head], columns: Mapping[str, str], answers: Answers, faults: Faults
) -> list[Row]:
    """Each row, with a key for each column that the sheet has and None for a blank. `places` reads coordinates."""
    read = {
        head.key: _column(table, columns[head.key], head, answers, faults)
        for head in heads
        if head.key in columns and head.key not in ("lat", "lon")
    }
    return [{key: values[index] for key, values in read.items()} for index in range(len(table))]


def _column(table: Table, column: str, head: Head, answers: Answers, faults: Faults) -> Sequence[Any]:
    if head.kind == "number":
        return numbers(table, column, head.field, answers, faults)
    if head.kind == "limit":
        lifted = [text.casefold() in (NO_LIMIT, "no limit") for text in table.texts(column)]
        cells = [(None if lift else cell,) for cell, lift in zip(table.cells(column), lifted, strict=True)]
        limits = numbers(replace(table, columns=(column,), rows=cells), column, head.field, answers, faults)
        return [NO_LIMIT if lift else limit for limit, lift in zip(limits, lifted, strict=True)]
    if head.kind == "choice":
        return choices(table, column, head.meanings, faults)
    if head.kind == "time":
        return [None if time is None else format_minutes(time) for time in minutes(table, column, faults)]
    if head.kind == "list":
        return [
            [word for word in text.split(";") if word.strip()] if text else None
            for text in table.texts(column)
        ]
    return [text or None for text in table.texts(column)]


def is_same(cell: Any, value: Any) -> bool:
    """Whether a cell still holds a value. A spreadsheet drops a number's last digits, which is no change."""
    if isinstance(cell, float) and isinstance(value, float):
        return math.isclose(cell, value, rel_tol=1e-12)
    return bool(cell == value)


def with_class_lists(row: Row, heads: Iterable[Head], scenario: Scenario, columns: Mapping[str, str]) -> Row:
    """The row with each cell that names truck types read as a list of them. Raises InputError."""
    keys = [head.key for head in heads if head.kind == "classes" and head.key in row]
    return row | {key: _class_list(row[key], scenario.class_names, columns[key]) for key in keys}


def _class_list(text: str | None, names: Collection[str], column: str) -> tuple[str, ...] | None:
    """The vehicle classes in a cell, in any letter case. A name may hold a semicolon itself."""
    known = {" ".join(name.casefold().split()): name for name in names}
    rest, found = (text or "").casefold(), []
    if not rest or (rest in ("all", "any") and rest not in known):
        return None
    while rest and (rest != NO_CLASS or rest in known):
        fits = [key for key in known if re.match(rf"{re.escape(key)} ?([;,]|$)", rest)]
        if not fits:
            word = re.split("[;,]", rest)[0]
            raise InputError(
                f'Column "{column}": no truck type is called "{word:.40}". {suggest(word, [*known])}'
            )
        found.append(known[key := max(fits, key=len)])
        rest = rest[len(key) :].lstrip(";, ")
    return tuple(found)


def places(
    table: Table,
    columns: Mapping[str, str],
    rows: Sequence[Row],
    scenario: Scenario,
    streets: Streets,
    answers: Answers,
    faults: Faults,
) -> list[LatLon | None]:
    """Where each row lies, by its coordinates or else its junction. One far from every street is a fault."""
    shapes = locate(table, columns, town_extent(streets.junctions.values()), answers, faults)
    # A spreadsheet drops the last digits, which is no reason to call a site moved.
    sites = [(one.lat, one.lon) for one in (scenario.depot, *scenario.landfills, *scenario.junctions) if one]
    known = {_rounded(site): site for site in sites}
    points: list[LatLon | None] = []
    for index, (row, shape) in enumerate(zip(rows, shapes, strict=True)):
        point = None
        if shape is not None:
            point = shape.centroid.y, shape.centroid.x
            point = known.get(_rounded(point), point)
            if why := _too_far(point, streets, _FARTHEST_M + 1000 * (row.get("extra_km") or 0)):
                named = " and ".join(f'"{columns[key]}"' for key in ("lat", "lon") if key in columns)
                faults.setdefault(index, f"Columns {named}: {why}" if named else why)
        elif not row.get("junction"):
            faults.setdefault(index, "It has neither a latitude and a longitude, nor a junction.")
        elif not (point := streets.junctions.get(node_id(row["junction"]))):
            faults.setdefault(
                index, f'Column "{columns["junction"]}": there is no junction "{row["junction"]:.40}".'
            )
        points.append(point)
    return points


def _rounded(point: LatLon) -> LatLon:
    return round(point[0], 8), round(point[1], 8)


def _too_far(point: LatLon, streets: Streets, reach_m: float) -> str:
    find = street_finder(streets)
    if find.street_at(point, reach_m):
        return ""
    swapped = abs(point[1]) <= 90 and find.street_at(point[::-1], reach_m)
    advice = "Latitude and longitude seem to be swapped." if swapped else "Check the position."
    return f"{point[0]:.5f}, {point[1]:.5f} is more than {reach_m / 1000:g} km from every street. {advice}"
