"""The workbook's sheets of vehicle classes, sites, containers and planning. Each replaces what it lists."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from solver.files.spreadsheets import heads
from solver.files.spreadsheets.outcome import Imported, refuse
from solver.files.spreadsheets.values import Row, class_list, is_same, places, read_rows
from solver.model.errors import InputError
from solver.model.scenario import Depot, JunctionWaste, Landfill, Scenario, VehicleClass
from solver.model.street_edits.edits import class_changes
from solver.model.streets import Streets
from solver.model.validation import Settings
from solver.readers.cells import Faults
from solver.readers.questions import Answers
from solver.readers.table import Table

S = TypeVar("S", bound=Settings)


def read_class_sheet(
    table: Table, columns: Mapping[str, str], scenario: Scenario, _: Streets, answers: Answers
) -> Imported:
    faults: Faults = {}
    rows = read_rows(table, heads.CLASSES, columns, answers, faults)
    if not rows:
        raise InputError(f"{table.name} lists no truck type. At least one is needed.")
    fleet = []
    for index, (row, old) in enumerate(zip(rows, _predecessors(rows, scenario.vehicle_classes), strict=True)):
        for key in row.keys() & {"no_drive", "no_collect", "collect_only"}:
            row[key] = row[key] and [word for word in row[key].split(";") if word.strip()]
        if row.get("payload_kg", old and old.payload_kg) is None:
            faults.setdefault(index, "It has no payload.")
        fleet.append(_made(VehicleClass, old, row, columns, faults, index))
    refuse(table, faults)
    return Imported(_replaced(table, scenario, vehicle_classes=fleet))


def read_site_sheet(
    table: Table, columns: Mapping[str, str], scenario: Scenario, streets: Streets, answers: Answers
) -> Imported:
    faults: Faults = {}
    rows = read_rows(table, heads.SITES, columns, answers, faults)
    points = places(table, columns, rows, scenario, streets, answers, faults)
    tips = [row for row in rows if row.get("site") == "landfill"]
    olds = iter(_predecessors(tips, scenario.landfills))
    depots: list[Depot | None] = []
    landfills = []
    for index, (row, point) in enumerate(zip(rows, points, strict=True)):
        kind = row.pop("site", None)
        row |= dict(zip(("lat", "lon"), point or (0, 0), strict=True))
        if kind == "depot":
            if depots:
                faults.setdefault(index, "This is a second depot, and there can be only one.")
            depots.append(_made(Depot, scenario.depot, row, columns, faults, index))
        elif kind:
            try:
                if "accepts" in row:
                    row["accepts"] = class_list(row["accepts"], scenario.class_names, columns["accepts"])
            except InputError as error:
                faults.setdefault(index, str(error))
            landfills.append(_made(Landfill, next(olds), row, columns, faults, index))
        else:
            faults.setdefault(index, 'Column "Site": write depot or landfill.')
    refuse(table, faults)
    return Imported(_replaced(table, scenario, depot=next(iter(depots), None), landfills=landfills))


def read_junction_sheet(
    table: Table, columns: Mapping[str, str], scenario: Scenario, streets: Streets, answers: Answers
) -> Imported:
    faults: Faults = {}
    rows = read_rows(table, heads.JUNCTION_WASTE, columns, answers, faults)
    points = places(table, columns, rows, scenario, streets, answers, faults)
    standing = defaultdict(list)
    for waste in reversed(scenario.junctions):
        standing[waste.lat, waste.lon].append(waste)
    made = []
    for index, (row, point) in enumerate(zip(rows, points, strict=True)):
        if point and row.get("kg") != 0:
            # A container that stays where it stood is still from where it came.
            old = standing[point].pop() if standing[point] else None
            row |= {
                "lat": point[0],
                "lon": point[1],
                "imported_from": old.imported_from if old else table.name,
            }
            made.append(_made(JunctionWaste, old, row, columns, faults, index))
    refuse(table, faults)
    return Imported(_replaced(table, scenario, junctions=made))


def read_planning_sheet(
    table: Table, columns: Mapping[str, str], scenario: Scenario, _: Streets, answers: Answers
) -> Imported:
    """A blank cell takes the default. What the sheet has no column for stays as it was."""
    faults: Faults = {}
    rows = read_rows(table, heads.PLANNING, columns, answers, faults)
    if len(rows) > 1:
        faults.setdefault(1, "This is a second row, and there can be only one.")
    refuse(table, faults)
    cells = rows[0] if rows else {}
    values = {key: cells.get(key) or Scenario.model_fields[key].default for key in columns}
    return Imported(_replaced(table, scenario, **values))


def _predecessors(rows: Sequence[Row], old: Sequence[Any]) -> list[Any]:
    """For each row the class or landfill that it stands for, whose costs it keeps: by name, else by place."""
    by_name = {" ".join(one.name.casefold().split()): one for one in old}
    names = [(row.get("name") or "").casefold() for row in rows]
    by_name |= {
        new: by_name[gone] for gone, new in class_changes([*by_name], names).items() if new is not None
    }
    return [by_name.get(name) for name in names]


def _made(
    kind: type[S], old: S | None, row: Row, columns: Mapping[str, str], faults: Faults, index: int
) -> S | None:
    """A blank cell takes the default. What the sheet has no column for stays as it was."""
    values = {key: value for key, value in dict(old or {}).items() if key not in row}
    values |= {key: value for key, value in row.items() if value is not None and key in kind.model_fields}
    values |= {key: value for key, value in old or () if key in values and is_same(values[key], value)}
    try:
        return kind.from_dict(values)
    except InputError as error:
        key, _, why = str(error).partition(": ")
        faults.setdefault(index, f'Column "{columns.get(key, key)}": {why}')
        return None


def _replaced(table: Table, scenario: Scenario, **lists: Any) -> Scenario:
    try:
        return scenario.replace(**lists)
    except InputError as error:
        raise InputError(f"{table.name}: {error}") from None
