"""Load the workbook and the lists of waste that a scenario file refers to, and apply them to the scenario."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import Field

from solver.model.file_settings import Reading, WasteFile
from solver.model.scenario import Scenario
from solver.model.validation import Settings
from solver.readers.limits import read_bytes
from solver.readers.questions import explaining_how_to_answer

if TYPE_CHECKING:
    from solver.files.spreadsheets.outcome import Imported

_MOST_MISSES = 5


class TableReport(UserWarning):
    """A warning that says what was taken from a table, and which of its rows were not."""


class ListedWaste(WasteFile):
    """One of a scenario file's `waste_files`: the file, and how to read it."""

    file: Path


class Attachments(Settings):
    """The keys of a scenario file that name tables. They are no part of the scenario itself."""

    workbook: Path | None = None
    workbook_file: Reading = Reading()
    waste_files: tuple[ListedWaste, ...] = Field((), max_length=50)


def with_attachments(scenario: Scenario, attached: Attachments) -> Scenario:
    """Read in, in this order: what the street file itself holds, the workbook, and the lists of waste."""
    path = scenario.streets
    own_file = path and path.is_file() and not path.name.lower().endswith((".osm", ".pbf", ".gz", ".bz2"))
    if not (own_file or attached.workbook or attached.waste_files):
        return scenario

    from solver.files.spreadsheets.read import read_workbook, with_own_values
    from solver.files.spreadsheets.waste import read_waste
    from solver.files.spreadsheets.waste_list import waste_table
    from solver.streets.load import load_streets
    from solver.streets.read import street_file_at

    if path and (city := street_file_at(path, scenario.street_file)):
        with explaining_how_to_answer("street_file"):
            scenario = _reported(with_own_values(city, scenario, scenario.street_file.answers), path)
    if not (attached.workbook or attached.waste_files):
        return scenario
    streets = city.streets if path and city else load_streets(scenario)
    if book := attached.workbook:
        with explaining_how_to_answer("workbook_file"):
            found = read_workbook(
                read_bytes(book), book.name, scenario, streets, attached.workbook_file.answers
            )
        scenario = _reported(found, book)
    for listed in attached.waste_files:
        with explaining_how_to_answer("waste_files"):
            table = waste_table(read_bytes(listed.file), listed.file.name, listed)
            scenario = _reported(read_waste(table, scenario, streets, listed), listed.file)
    return scenario


def _reported(found: "Imported", path: Path) -> Scenario:
    lines = [*found.summary, *found.notes]
    lines += [f"Not used: {miss.where}. {miss.why}" for miss in found.misses[:_MOST_MISSES]]
    if len(found.misses) > _MOST_MISSES:
        lines.append(f"Not used: {len(found.misses) - _MOST_MISSES:,} more rows.")
    if lines:
        warnings.warn("\n  ".join([f"From {path.name}:", *lines]), TableReport, stacklevel=4)
    return found.scenario
