"""Read a sheet's cells as the values of a scenario, and locate its rows on the map."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from solver.files.spreadsheets.heads import NO_CLASS, Head
from solver.files.spreadsheets.outcome import refuse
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
from solver.streets.street_file.columns import node_id

Row = dict[str, Any]
#: A site or a container that lies farther than this from every street has a wrong position.
_FARTHEST_M = 2000


@dataclass(frozen=True)
class UploadedSheet:
    """One sheet of a workbook as it is being read, with the faults that have been found in its rows."""

    table: Table
    heads: Sequence[Head]
    columns: Mapping[str, str]  # the sheet's own header, by the key of each head that it has
    scenario: Scenario  # that it is read into
    streets: Streets
    answers: Answers
    faults: Faults = field(default_factory=dict)

    def rows(self) -> list[Row]:
        """Each row, with a key for each column that the sheet has and None for a blank. `places` reads coordinates."""
        read = {}
        for head in self.heads:
            if head.key in self.columns and head.key not in ("lat", "lon"):
                read[head.key] = _column(self.table, self.columns[head.key], head, self.answers, self.faults)
        return [{key: values[index] for key, values in read.items()} for index in range(len(self.table))]

    def with_class_lists(self, row: Row) -> Row:
        """The row with each cell that names truck types read as a list of them. Raises InputError."""
        keys = [head.key for head in self.heads if head.kind == "classes" and head.key in row]
        return row | {
            key: _class_list(row[key], self.scenario.class_names, self.columns[key]) for key in keys
        }

    def places(self, rows: Sequence[Row], faults: Faults) -> list[LatLon | None]:
        """Where each row lies, by its coordinates or else its junction. One far from every street is a fault."""
        scenario, streets, columns = self.scenario, self.streets, self.columns
        shapes = locate(self.table, columns, town_extent(streets.junctions.values()), self.answers, faults)
        # A spreadsheet drops the last digits, which is no reason to call a site moved.
        sites = [
            (one.lat, one.lon) for one in (scenario.depot, *scenario.landfills, *scenario.junctions) if one
        ]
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

    def fault(self, index: int, why: str) -> None:
        """Note what is wrong with a row, unless it has a fault already."""
        self.faults.setdefault(index, why)

    def refuse_faults(self) -> None:
        refuse(self.table, self.faults)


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
        texts = table.texts(column)
        return [[word for word in text.split(";") if word.strip()] if text else None for text in texts]
    return [text or None for text in table.texts(column)]


def is_same(cell: Any, value: Any) -> bool:
    """Whether a cell still holds a value. A spreadsheet drops a number's last digits, which is no change."""
    if isinstance(cell, float) and isinstance(value, float):
        return math.isclose(cell, value, rel_tol=1e-12)
    return bool(cell == value)


def changed_entries(before: Mapping[Any, Any], after: Mapping[Any, Any]) -> dict[Any, Any]:
    """The entries of `after` that differ from those of `before`, with None for each that has gone."""
    return {key: after.get(key) for key in {**before, **after} if before.get(key) != after.get(key)}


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


def _rounded(point: LatLon) -> LatLon:
    return round(point[0], 8), round(point[1], 8)


def _too_far(point: LatLon, streets: Streets, reach_m: float) -> str:
    find = street_finder(streets)
    if find.street_at(point, reach_m):
        return ""
    swapped = abs(point[1]) <= 90 and find.street_at(point[::-1], reach_m)
    advice = "Latitude and longitude seem to be swapped." if swapped else "Check the position."
    return f"{point[0]:.5f}, {point[1]:.5f} is more than {reach_m / 1000:g} km from every street. {advice}"
