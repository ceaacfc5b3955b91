"""Read an edited workbook, or the other sheets of a street network in tables, into a scenario."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.files.spreadsheets import heads
from solver.files.spreadsheets.changes import changes_between
from solver.files.spreadsheets.crew_sheets import read_hazard_sheet, read_turning_sheet
from solver.files.spreadsheets.downloaded import is_own_sheet, read_downloaded, with_changes_of
from solver.files.spreadsheets.outcome import Imported
from solver.files.spreadsheets.setup_sheets import (
    read_class_sheet,
    read_container_sheet,
    read_planning_sheet,
    read_site_sheet,
)
from solver.files.spreadsheets.street_sheet import read_street_sheet, read_turn_sheet
from solver.files.spreadsheets.values import UploadedSheet
from solver.model.errors import InputError
from solver.model.merging import Conflict
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets
from solver.model.street_edits.edits import KG_KEYS
from solver.model.streets import Streets
from solver.readers.columns import Columns, guess_columns, header_key
from solver.readers.files import read_tables
from solver.readers.questions import NO_ANSWERS, Answers
from solver.readers.table import Table
from solver.streets.street_file import FileStreets

#: Vehicle classes come first, because the other sheets name them.
_READERS: dict[str, Callable[[UploadedSheet], Imported]] = {
    "Vehicle classes": read_class_sheet,
    "Sites": read_site_sheet,
    "Containers": read_container_sheet,
    "Streets": read_street_sheet,
    "Turns": read_turn_sheet,
    "Hazard notes": read_hazard_sheet,
    "Turning places": read_turning_sheet,
    "Planning": read_planning_sheet,
}
#: The columns by which a sheet is known when its name says nothing, as in a CSV file.
_KEY_COLUMNS = {
    "Turns": ({"from_id", "to_id"}, {"from_name", "to_name"}),
    "Vehicle classes": ({"payload_kg"},),
    "Sites": ({"site", "lat"}, {"site", "junction"}),
    "Containers": ({"kg", "lat"}, {"kg", "junction"}),
    "Turning places": ({"can_turn", "lat"},),
    "Streets": ({"street"}, {"name"}),
    "Planning": ({"on_time_pct"}, {"aim"}),
}


def read_workbook(
    data: bytes,
    name: str,
    scenario: Scenario,
    streets: Streets,
    answers: Answers = NO_ANSWERS,
    *,
    project: str = "",
    only_changed_cells: bool | None = None,
) -> Imported:
    """Read all of the workbook or nothing: a cell that cannot be read raises an InputError that names it.

    A workbook that comes back to the `project` that it was downloaded from changes only what the user has changed
    in it. In any other project every cell counts. `only_changed_cells` overrules both.
    """
    fields = [head.field for columns, _ in heads.SHEETS.values() for head in columns]
    tables = [table for table in read_tables(data, name, fields, answers) if not is_own_sheet(table.sheet)]
    if not any(_title(table, alone=len(tables) == 1) for table in tables):
        raise InputError(f"{name} has none of the workbook's sheets: {', '.join(heads.SHEETS)}.")
    alone, downloaded = len(tables) == 1, read_downloaded(data)
    if downloaded is None:
        return _read_sheets(tables, Imported(scenario), streets, answers, alone).described(scenario, streets)

    typed = _read_sheets(tables, Imported(downloaded.scenario), streets, answers, alone)
    names = {_title(table, alone): table.name for table in tables}
    origins = names.get("Streets", name), names.get("Turns", name)
    try:
        whole = _read_sheets(tables, Imported(scenario), streets, answers, alone)
    except InputError:
        # As when the sheet of trucks is left out, and a street names one that has been renamed.
        whole = None
    try:
        cells = replace(
            typed, scenario=with_changes_of(typed.scenario, downloaded.scenario, scenario, streets, origins)
        )
    except Conflict as clash:
        if whole is None:
            raise InputError(
                f"{name} does not fit what has been changed since it was downloaded: {clash}"
            ) from None
        note = f"Every cell is taken, since the changed cells alone do not fit today's set-up: {clash}"
        return replace(whole, notes=(*whole.notes, note)).described(scenario, streets)
    if whole is None:
        return cells.described(scenario, streets)
    if only_changed_cells is None:
        only_changed_cells = bool(project) and project == downloaded.project
    outdated = tuple(changes_between(cells.scenario, whole.scenario, streets))
    found = replace(
        cells if only_changed_cells else whole, outdated=outdated, only_changed_cells=only_changed_cells
    )
    return found.described(scenario, streets)


def with_own_values(city: FileStreets, scenario: Scenario, answers: Answers = NO_ANSWERS) -> Imported:
    """Read what a street file holds besides the map: waste and times, and the workbook's other sheets."""
    table, streets = city.source.table, city.streets
    others = [one for one in city.source.others if one.shapes is None and _title(one) != "Streets"]
    so_far = _read_sheets([one for one in others if _title(one)], Imported(scenario), streets, answers)
    so_far = so_far.described(scenario, streets)
    if not (columns := guess_columns(table, [head.field for head in heads.WORK])):
        return so_far
    own = read_street_sheet(
        UploadedSheet(table, heads.WORK, columns, so_far.scenario, streets, answers), city.by_row
    )
    if columns.keys() & KG_KEYS:
        weighed = edited(streets, own.scenario.edits).weighed
        rest = {
            street.id: {"kg": 0} for street in streets.streets if street.homes and street.id not in weighed
        }
        weighed_only = own.scenario.replace(edits=edit_streets(own.scenario.edits, streets, rest, table.name))
        summary = ("Waste is as the file gives it. A street with no figure has none.",)
        own = replace(own, scenario=weighed_only, summary=summary)
    return _joined(so_far, own if own.summary else own.described(so_far.scenario, streets))


def _read_sheets(
    tables: Sequence[Table], so_far: Imported, streets: Streets, answers: Answers, alone: bool = False
) -> Imported:
    titles = [_title(table, alone) for table in tables]
    for title, read in _READERS.items():
        if titles.count(title) > 1:
            raise InputError(
                f"{tables[titles.index(title)].name}: another sheet holds {title.lower()} too. Keep one."
            )
        if title in titles:
            table = tables[titles.index(title)]
            columns = _columns(table, title)
            sheet = UploadedSheet(
                table, heads.SHEETS[title].heads, columns, so_far.scenario, streets, answers
            )
            so_far = _joined(so_far, read(sheet))
            notes = [*table.notes]
            if unread := [
                one for one in table.columns if one not in columns.values() and "not read" not in one
            ]:
                notes.append(f"Columns that are not read: {', '.join(unread[:20])}.")
            so_far = replace(so_far, notes=(*so_far.notes, *(f"{title}: {note}" for note in notes)))
    skipped = [table.sheet for table, title in zip(tables, titles, strict=True) if not title and len(table)]
    notes = [f"Sheets that are not read: {', '.join(skipped[:20])}."] if skipped else []
    return replace(so_far, notes=(*so_far.notes, *notes))


def _joined(first: Imported, then: Imported) -> Imported:
    summary, misses = (*first.summary, *then.summary), (*first.misses, *then.misses)
    return Imported(then.scenario, summary, misses, first.streets | then.streets, (*first.notes, *then.notes))


def _columns(table: Table, title: str) -> Columns:
    return guess_columns(table, [head.field for head in heads.SHEETS[title].heads])


def _holds_only_hazards(table: Table) -> bool:
    """A table of streets may have a column of notes too, beside the values that it sets."""
    sets_values = _columns(table, "Streets").keys() - {"street", "name"}
    return "note" in _columns(table, "Hazard notes") and not sets_values


def _title(table: Table, alone: bool = False) -> str:
    """Which of the workbook's sheets this is; empty for none."""
    key = header_key(table.sheet).removesuffix("csv")
    for title, (_, others) in heads.SHEETS.items():
        if key in map(header_key, (title, *others.split(","))) and table.columns:
            if title == "Planning" and not _columns(table, title):
                return ""  # the town's own sheet of that name
            # A network's sheet of junctions may have their waste, or only their coordinates.
            return "" if key == "junctions" and "kg" not in _columns(table, title) else title
    if alone and _holds_only_hazards(table):
        return "Hazard notes"
    for title, signs in _KEY_COLUMNS.items() if alone else ():
        keys = _columns(table, title).keys()
        if any(sign <= keys for sign in signs):
            return title
    return ""
