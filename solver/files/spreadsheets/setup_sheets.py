"""Read the workbook's sheets of vehicle classes, sites, containers and planning. Each replaces what it lists."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from solver.files.spreadsheets import heads
from solver.files.spreadsheets.outcome import Imported, refuse
from solver.files.spreadsheets.values import Row, is_same, places, read_rows, with_class_lists
from solver.model.descriptions import describe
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
        if row.get("payload_kg", old and old.payload_kg) is None:
            faults.setdefault(index, "It has no payload.")
        fleet.append(_validated(VehicleClass, old, row, columns, faults, index))
    refuse(table, faults)
    return Imported(_replaced(table, scenario, vehicle_classes=fleet))


def read_site_sheet(
    table: Table, columns: Mapping[str, str], scenario: Scenario, streets: Streets, answers: Answers
) -> Imported:
    faults: Faults = {}
    rows = read_rows(table, heads.SITES, columns, answers, faults)
    points = places(table, columns, rows, scenario, streets, answers, faults)
    landfill_rows = [row for row in rows if row.get("site") == "landfill"]
    olds = iter(_predecessors(landfill_rows, scenario.landfills))
    depots: list[Depot | None] = []
    landfills = []
    for index, (row, point) in enumerate(zip(rows, points, strict=True)):
        kind = row.pop("site", None)
        row |= dict(zip(("lat", "lon"), point or (0, 0), strict=True))
        if kind == "depot":
            if depots:
                faults.setdefault(index, "This is a second depot, and there can be only one.")
            depots.append(_validated(Depot, scenario.depot, row, columns, faults, index))
        elif kind:
            try:
                row = with_class_lists(row, heads.SITES, scenario, columns)
            except InputError as error:
                faults.setdefault(index, str(error))
            landfills.append(_validated(Landfill, next(olds), row, columns, faults, index))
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
    by_position = defaultdict(list)
    for waste in reversed(scenario.junctions):
        by_position[waste.lat, waste.lon].append(waste)
    containers = []
    for index, (row, point) in enumerate(zip(rows, points, strict=True)):
        if point and row.get("kg") != 0:
            # A container that has not moved keeps its origin: a file, or entered by hand.
            old = by_position[point].pop() if by_position[point] else None
            row |= {
                "lat": point[0],
                "lon": point[1],
                "imported_from": old.imported_from if old else table.name,
            }
            containers.append(_validated(JunctionWaste, old, row, columns, faults, index))
    refuse(table, faults)
    return Imported(_replaced(table, scenario, junctions=containers))


def read_planning_sheet(
    table: Table, columns: Mapping[str, str], scenario: Scenario, _: Streets, answers: Answers
) -> Imported:
    """A blank cell takes the default. What the sheet has no column for stays as it was."""
    faults: Faults = {}
    rows = read_rows(table, heads.PLANNING, columns, answers, faults)
    if len(rows) > 1:
        faults.setdefault(1, "This is a second row, and there can be only one.")
    refuse(table, faults)
    cells = with_class_lists(rows[0], heads.PLANNING, scenario, columns) if rows else {}
    values = {key: describe(Scenario)[key].field_default for key in columns}
    values |= {key: value for key, value in cells.items() if value is not None}
    return Imported(_replaced(table, scenario, **values))


def _predecessors(rows: Sequence[Row], old: Sequence[Any]) -> list[Any]:
    """For each row the class or landfill that it stands for, whose costs it keeps: by name, else by place."""
    by_name = {" ".join(one.name.casefold().split()): one for one in old}
    names = [(row.get("name") or "").casefold() for row in rows]
    by_name |= {
        new: by_name[gone] for gone, new in class_changes([*by_name], names).items() if new is not None
    }
    return [by_name.get(name) for name in names]


def _validated(
    kind: type[S], old: S | None, row: Row, columns: Mapping[str, str], faults: Faults, index: int
) -> S | None:
    """A row's settings, or None and a fault. A blank takes the default; what has no column stays as in `old`."""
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
