"""Read the workbook's sheets of vehicle classes, sites, containers and planning. Each replaces what it lists."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, TypeVar

from solver.files.spreadsheets.outcome import Imported
from solver.files.spreadsheets.uploaded_sheet import Row, UploadedSheet, is_same
from solver.model.descriptions import describe
from solver.model.errors import InputError
from solver.model.scenario import Depot, JunctionWaste, Landfill, Scenario, VehicleClass
from solver.model.street_edits.edits import class_changes
from solver.model.validation import Settings

S = TypeVar("S", bound=Settings)


def read_class_sheet(sheet: UploadedSheet) -> Imported:
    rows = sheet.rows()
    if not rows:
        raise InputError(f"{sheet.table.name} lists no truck type. At least one is needed.")
    fleet, olds = [], _predecessors(rows, sheet.scenario.vehicle_classes)
    for index, (row, old) in enumerate(zip(rows, olds, strict=True)):
        if row.get("payload_kg", old and old.payload_kg) is None:
            sheet.fault(index, "It has no payload.")
        fleet.append(_validated(sheet, index, row, VehicleClass, old))
    sheet.refuse_faults()
    return _imported(sheet, vehicle_classes=fleet)


def read_site_sheet(sheet: UploadedSheet) -> Imported:
    rows = sheet.rows()
    points = sheet.places(rows, sheet.faults)
    landfill_rows = [row for row in rows if row.get("site") == "landfill"]
    olds = iter(_predecessors(landfill_rows, sheet.scenario.landfills))
    depots: list[Depot | None] = []
    landfills = []
    for index, (row, point) in enumerate(zip(rows, points, strict=True)):
        kind = row.pop("site", None)
        row |= dict(zip(("lat", "lon"), point or (0, 0), strict=True))
        if kind == "depot":
            if depots:
                sheet.fault(index, "This is a second depot, and there can be only one.")
            depots.append(_validated(sheet, index, row, Depot, sheet.scenario.depot))
        elif kind:
            try:
                row = sheet.with_class_lists(row)
            except InputError as error:
                sheet.fault(index, str(error))
            landfills.append(_validated(sheet, index, row, Landfill, next(olds)))
        else:
            sheet.fault(index, 'Column "Site": write depot or landfill.')
    sheet.refuse_faults()
    return _imported(sheet, depot=next(iter(depots), None), landfills=landfills)


def read_container_sheet(sheet: UploadedSheet) -> Imported:
    rows = sheet.rows()
    points = sheet.places(rows, sheet.faults)
    by_position = defaultdict(list)
    for waste in reversed(sheet.scenario.junctions):
        by_position[waste.lat, waste.lon].append(waste)
    containers = []
    for index, (row, point) in enumerate(zip(rows, points, strict=True)):
        if point and row.get("kg") != 0:
            # A container that has not moved keeps its origin: a file, or entered by hand.
            old = by_position[point].pop() if by_position[point] else None
            origin = old.imported_from if old else sheet.table.name
            row |= {"lat": point[0], "lon": point[1], "imported_from": origin}
            containers.append(_validated(sheet, index, row, JunctionWaste, old))
    sheet.refuse_faults()
    return _imported(sheet, junctions=containers)


def read_planning_sheet(sheet: UploadedSheet) -> Imported:
    """Read its one row. A blank cell takes the default, and what has no column stays as it was."""
    rows = sheet.rows()
    if len(rows) > 1:
        sheet.fault(1, "This is a second row, and there can be only one.")
    sheet.refuse_faults()
    cells = sheet.with_class_lists(rows[0]) if rows else {}
    values = {key: describe(Scenario)[key].field_default for key in sheet.columns}
    values |= {key: value for key, value in cells.items() if value is not None}
    return _imported(sheet, **values)


def _predecessors(rows: Sequence[Row], old: Sequence[Any]) -> list[Any]:
    """For each row the class or landfill that it stands for, whose costs it keeps: by name, else by position."""
    by_name = {" ".join(one.name.casefold().split()): one for one in old}
    names = [(row.get("name") or "").casefold() for row in rows]
    by_name |= {
        new: by_name[gone] for gone, new in class_changes([*by_name], names).items() if new is not None
    }
    return [by_name.get(name) for name in names]


def _validated(sheet: UploadedSheet, index: int, row: Row, kind: type[S], old: S | None) -> S | None:
    """A row's settings, or None and a fault. A blank takes the default; what has no column stays as in `old`."""
    values = {key: value for key, value in dict(old or {}).items() if key not in row}
    values |= {key: value for key, value in row.items() if value is not None and key in kind.model_fields}
    values |= {key: value for key, value in old or () if key in values and is_same(values[key], value)}
    try:
        return kind.from_dict(values)
    except InputError as error:
        key, _, why = str(error).partition(": ")
        sheet.fault(index, f'Column "{sheet.columns.get(key, key)}": {why}')
        return None


def _imported(sheet: UploadedSheet, **values: Any) -> Imported:
    try:
        return Imported(sheet.scenario.replace(**values))
    except InputError as error:
        raise InputError(f"{sheet.table.name}: {error}") from None
