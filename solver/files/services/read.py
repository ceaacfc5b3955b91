"""Read one service from a scenario file, with the town that it needs and the spreadsheets that it names."""

import warnings
from pathlib import Path

from solver.files.attachments import TableReport
from solver.files.scenario import read_scenario, read_service_tables
from solver.files.services.sheets import SHEETS, import_sheet, sheet_columns, sheet_table
from solver.files.services.sites import with_mapped_sites
from solver.model.errors import InputError
from solver.model.file_settings import Reading
from solver.model.scenario import Scenario
from solver.model.services import Key, Services
from solver.model.streets import Streets
from solver.model.validation import suggest
from solver.model.work import Watch
from solver.readers.limits import read_bytes
from solver.readers.questions import explaining_how_to_answer
from solver.streets.load import load_streets


def read_service(path: Path, key: Key, watch: Watch | None = None) -> tuple[Services, Scenario, Streets]:
    name, tables = read_service_tables(path)
    table, own = getattr(tables, key), getattr(Services(), key)
    services = Services.from_dict({key: {field: getattr(table, field) for field, _ in own}})
    scenario, streets = Scenario(name=name), Streets(())
    if key != "barges":
        scenario = read_scenario(path)
        streets = load_streets(scenario, watch)
    sheets = {kind: sheet for kind, sheet in SHEETS.items() if sheet.key == key}
    known = [field.key for sheet in sheets.values() for field in sheet.fields]
    for field, _ in table.reading.columns:
        if field not in known:
            raise InputError(f'No column can be chosen for "{field}". {suggest(field, known)}')
    for kind in sheets:
        if file := getattr(table, f"{kind}_file", None):
            with explaining_how_to_answer(f"{key}.reading"):
                services = _with_file(services, kind, file, table.reading, streets)
    if key == "containers" and table.from_map:
        services = services.replace(containers=with_mapped_sites(services.containers, streets))
    return services, scenario, streets


def _with_file(services: Services, kind: str, file: Path, reading: Reading, streets: Streets) -> Services:
    """Import a spreadsheet. A warning says how it was read, and lists every row that is not used."""
    table = sheet_table(kind, read_bytes(file), file.name, reading.answers)
    own = {field.key for field in SHEETS[kind].fields}
    columns = sheet_columns(kind, table, {key: header for key, header in reading.columns if key in own})
    town = streets if streets.streets else None
    imported = import_sheet(services, kind, table, columns, reading.answers, town)
    if lines := [*imported.notes, *(f"Not used: {miss.where}. {miss.why}" for miss in imported.misses)]:
        warnings.warn("\n  ".join([f"From {file.name}:", *lines]), TableReport, stacklevel=3)
    return imported.services
