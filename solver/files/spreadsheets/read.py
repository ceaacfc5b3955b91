"""Read an edited workbook, or the other sheets of a street network in tables, into a scenario."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.files.spreadsheets import heads
from solver.files.spreadsheets.changes import changes_between
from solver.files.spreadsheets.hazard_and_turning_sheets import read_hazard_sheet, read_turning_sheet
from solver.files.spreadsheets.outcome import Imported
from solver.files.spreadsheets.setup_sheets import (
    read_class_sheet,
    read_container_sheet,
    read_planning_sheet,
    read_site_sheet,
)
from solver.files.spreadsheets.snapshot_sheet import HIDDEN_SHEET, read_downloaded, with_changes_of
from solver.files.spreadsheets.street_sheet import read_street_sheet, read_turn_sheet
from solver.files.spreadsheets.uploaded_sheet import UploadedSheet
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
from solver.streets.street_file.read import FileStreets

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
    fields = [field for sheet in heads.SHEETS.values() for field in sheet.fields]
    tables = [table for table in read_tables(data, name, fields, answers) if table.sheet != HIDDEN_SHEET]
    titled = [(_title(table, alone=len(tables) == 1), table) for table in tables]
    if not any(title for title, _ in titled):
        raise InputError(f"{name} has none of the workbook's sheets: {', '.join(heads.SHEETS)}.")
    if (downloaded := read_downloaded(data)) is None:
        return _read_sheets(titled, scenario, streets, answers).described(scenario, streets)

    typed = _read_sheets(titled, downloaded.scenario, streets, answers)
    names = {title: table.name for title, table in titled}
    origins = names.get("Streets", name), names.get("Turns", name)
    try:
        whole = _read_sheets(titled, scenario, streets, answers)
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
    titled = [(_title(one), one) for one in city.source.others if one.shapes is None]
    others = [(title, one) for title, one in titled if title not in ("", "Streets")]
    so_far = _read_sheets(others, scenario, streets, answers).described(scenario, streets)
    if not (columns := guess_columns(table, [head.field for head in heads.STREET_FILE_VALUES])):
        return so_far
    sheet = UploadedSheet(table, heads.STREET_FILE_VALUES, columns, so_far.scenario, streets, answers)
    own = read_street_sheet(sheet, city.by_row)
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
    titled: Sequence[tuple[str, Table]], scenario: Scenario, streets: Streets, answers: Answers
) -> Imported:
    """Read each table as the sheet whose title it comes with. One with no title is only named in a note."""
    so_far, notes = Imported(scenario), []
    for title, read in _READERS.items():
        if not (tables := [table for own, table in titled if own == title]):
            continue
        table, columns = tables[0], _columns(tables[0], title)
        if len(tables) > 1:
            raise InputError(f"{table.name}: another sheet holds {title.lower()} too. Keep one.")
        sheet = UploadedSheet(table, heads.SHEETS[title].heads, columns, so_far.scenario, streets, answers)
        so_far = _joined(so_far, read(sheet))
        notes += [f"{title}: {note}" for note in table.notes]
        if unread := [one for one in table.columns if one not in columns.values() and "not read" not in one]:
            notes.append(f"{title}: Columns that are not read: {', '.join(unread[:20])}.")
    if skipped := [table.sheet for title, table in titled if not title and len(table)]:
        notes.append(f"Sheets that are not read: {', '.join(skipped[:20])}.")
    return replace(so_far, notes=tuple(notes))


def _joined(first: Imported, then: Imported) -> Imported:
    summary, misses = (*first.summary, *then.summary), (*first.misses, *then.misses)
    return Imported(then.scenario, summary, misses, first.streets | then.streets, (*first.notes, *then.notes))


def _columns(table: Table, title: str) -> Columns:
    return guess_columns(table, heads.SHEETS[title].fields)


def _holds_only_hazards(table: Table) -> bool:
    """A table of streets may have a column of notes too, beside the values that it sets."""
    sets_values = _columns(table, "Streets").keys() - {"street", "name"}
    return "note" in _columns(table, "Hazard notes") and not sets_values


def _title(table: Table, alone: bool = False) -> str:
    """Which of the workbook's sheets this is; empty for none."""
    key = header_key(table.sheet).removesuffix("csv")
    for title, layout in heads.SHEETS.items():
        if key in map(header_key, (title, *layout.other_titles.split(","))) and table.columns:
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
