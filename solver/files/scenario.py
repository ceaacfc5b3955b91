"""Read a scenario from a TOML file, and write one."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import tomli_w

from solver.files.attachments import Attachments, with_attachments
from solver.files.lenient_toml import as_meant, parse_toml
from solver.files.services.scenario_keys import ServiceTables
from solver.model.errors import InputError
from solver.model.pricing.truck_costs import BY_ENERGY
from solver.model.scenario import Scenario
from solver.readers.limits import MOST_SCENARIO_BYTES, check_size, read_bytes
from solver.readers.text import decode

#: The keys that say where the streets come from.
_SOURCE = ("streets", "street_file", "place", "centre", "radius_km")


class GuessedEncoding(UserWarning):
    """A file does not say how its letters are encoded, so names in it may have been misread."""


class _File(Scenario, Attachments, ServiceTables):
    """Every key that the file may have."""


def read_scenario(path: Path | str) -> Scenario:
    """The scenario in a file, with `streets` made absolute. An InputError names the wrong line or key.

    The tables that the file names are taken in, for which its streets are read or downloaded.
    """
    path = Path(path)
    if path.name.lower().endswith((".osm", ".pbf", ".osm.gz", ".osm.bz2")):
        raise InputError(f'{path} is a map, not a scenario. Write a file that says: streets = "{path.name}"')
    data = _read_toml(path)
    with _errors_naming(str(path)):
        data = as_meant(data, _File)
        _service_tables(data, path)
        lists = data.get("waste_files")
        for table, key in ((data, "streets"), (data, "workbook"), *((row, "file") for row in _tables(lists))):
            if isinstance(table.get(key), str):
                table[key] = _locate(table[key].strip(), key, path)
        attached = Attachments.from_dict(_take(data, Attachments.model_fields))
        scenario = Scenario.from_dict(data)
    if not (scenario.streets or scenario.place or scenario.centre):
        raise InputError(f'{path} names no town. Add streets = "town.osm.pbf" or place = "Town, Country".')
    return with_attachments(scenario, attached)


def read_service_tables(path: Path) -> tuple[str, ServiceTables]:
    """A scenario file's name and its tables for the other services. The file need not name a town."""
    data = _read_toml(path)
    with _errors_naming(str(path)):
        data = as_meant(data, _File)
        tables = _service_tables(data, path)
        # Only to refuse unknown keys.
        Scenario.from_dict({key: value for key, value in data.items() if key not in _File.model_fields})
        return Scenario.from_dict({"name": data.get("name", "")}).name, tables


def _read_toml(path: Path) -> dict[str, Any]:
    text, doubt = decode(read_bytes(path, MOST_SCENARIO_BYTES), str(path))
    if doubt:
        warnings.warn(doubt, GuessedEncoding, stacklevel=2)
    return parse_toml(text, str(path))


def _service_tables(data: dict[str, Any], path: Path) -> ServiceTables:
    """Take the services' tables out of `data`, and validate them."""
    tables = _take(data, ServiceTables.model_fields)
    for table in _tables([*tables.values()]):
        for key, name in table.items():
            if key.endswith("_file") and isinstance(name, str):
                table[key] = _locate(name.strip(), key, path)
    return ServiceTables.from_dict(tables)


def uploaded_scenario(content: bytes, name: str) -> tuple[Scenario, list[str]]:
    """Read an upload's settings, with notes on what is passed over. No file or place that it names is opened."""
    check_size(len(content), name, MOST_SCENARIO_BYTES)
    text, doubt = decode(content, name)
    data = parse_toml(text, name)
    with _errors_naming(name):
        data = as_meant(data, _File)
        passed_over = _take(data, (*_SOURCE, *Attachments.model_fields, *ServiceTables.model_fields))
        scenario = Scenario.from_dict(data)
    notes = [doubt] if doubt else []
    if passed_over:
        why = "An upload opens no other file, and keeps the streets that are open."
        notes.append(f"Not used: {', '.join(passed_over)}. {why}")
    return scenario, notes


def scenario_toml(scenario: Scenario) -> str:
    """A scenario's settings and edits as TOML. Whoever runs it adds the line that names the streets."""
    data = scenario.model_dump(mode="json", exclude=set(_SOURCE), exclude_none=True, context=BY_ENERGY)
    return f'# Name the map here, such as:\n# streets = "town.osm.pbf"\n{tomli_w.dumps(data)}'


def _take(data: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    return {key: data.pop(key) for key in keys if key in data}


def _tables(rows: Any) -> list[dict[str, Any]]:
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []


def _locate(name: str, key: str, scenario_path: Path) -> Path:
    if not name:
        raise InputError(f"{key}: is empty. Name a file.")
    if any(character < " " for character in name):
        raise InputError(f"{key}: in {name!r} a \\ was read as an escape. Write the path with / instead.")
    name = name.replace("\\", "/")
    file = Path.home() / name[2:] if name.startswith("~/") else Path(name)
    return scenario_path.absolute().parent / file


@contextmanager
def _errors_naming(name: str) -> Iterator[None]:
    """Put the file's name before each line of an InputError."""
    try:
        yield
    except InputError as error:
        lines = (f"{name}: {line}{_misplaced(line)}" for line in str(error).splitlines())
        raise InputError("\n".join(lines)) from None


def _misplaced(error_line: str) -> str:
    """TOML gives a key to the [table] above it, which surprises whoever adds a line at the end."""
    found = re.search(r': unknown key "(\w+)"', error_line)
    if found and found[1] in _File.model_fields:
        return f' If you mean the scenario\'s "{found[1]}", move it above the first [table].'
    return ""
