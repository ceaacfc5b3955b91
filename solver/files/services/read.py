"""One service of a scenario file, with the town that it needs and the spreadsheets that it names."""

import warnings
from pathlib import Path

from solver.files.attachments import TableReport
from solver.files.scenario import read_scenario, read_service_tables
from solver.files.services.tables import SHEETS, with_mapped_sites, with_sheet
from solver.model.scenario import Scenario
from solver.model.services import Key, Services
from solver.model.streets import Streets
from solver.model.work import Watch
from solver.readers.limits import read_bytes
from solver.readers.questions import answered_in
from solver.streets.load import load_streets


def read_service(path: Path, key: Key, watch: Watch | None = None) -> tuple[Services, Scenario, Streets]:
    name, tables = read_service_tables(path)
    table, own = getattr(tables, key), getattr(Services(), key)
    services = Services.from_dict({key: {field: getattr(table, field) for field, _ in own}})
    scenario, streets = Scenario(name=name), Streets(())
    if key != "barges":
        scenario = read_scenario(path)
        streets = load_streets(scenario, watch)
    for kind in SHEETS:
        if file := getattr(table, f"{kind}_file", None):
            with answered_in(f"{key}.reading"):
                services, notes = with_sheet(
                    services, kind, read_bytes(file), file.name, table.reading.answers, streets
                )
            if notes:
                warnings.warn(" ".join([f"From {file.name}:", *notes]), TableReport, stacklevel=2)
    if key == "containers" and table.from_map:
        services = services.replace(containers=with_mapped_sites(services.containers, streets))
    return services, scenario, streets
