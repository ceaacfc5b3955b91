"""Reads a scenario from a TOML file."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Self

from solver.files.text import read_text
from solver.model.errors import InputError
from solver.model.scenario import Scenario

_MOST_BYTES = 20_000_000
#: What a line that is not TOML looks like, and what its writer most likely needs to hear.
_HINTS = (
    (r"[\u201c\u201d\u201e\u2018\u2019]", 'Use straight quotes ("), not curly ones.'),
    (r"[\u200b\u202f\u3000]", "The line holds an unusual space. Type it again."),
    (r'"[^"]*\\', "Write a path with / instead of \\, or put it in 'single quotes'."),
    (r"=\s*\d{1,2}[:h]\d\d", 'Put a time in quotes, such as "7:30".'),
    (r"=\s*-?\d+[, ]\d", "Write numbers with a decimal point and no thousands separator: 2.55, 10000."),
    (r"=\s*[\d.]+\s*[^\W\d]", "Write the number alone: its unit is in the key's name."),
    (r"=\s*[^\W\d]", 'Put text in "quotes".'),
)
_LARGE_AMOUNTS = ("price", "upkeep_per_year", "shift_cost", "households")
_GROUPED_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


class _AsTyped(float):
    """A number that keeps its spelling, or `shift = 7.30` would silently become 7.3 hours."""

    text: str

    def __new__(cls, text: str) -> Self:
        number = super().__new__(cls, text)
        number.text = text
        return number

    def __str__(self) -> str:
        return self.text


def read_scenario(path: Path | str) -> Scenario:
    """The scenario in a file, with `streets` made absolute. An InputError names the wrong line or key."""
    path = Path(path)
    if path.name.lower().endswith((".osm", ".pbf", ".osm.gz", ".osm.bz2")):
        raise InputError(f'{path} is a map, not a scenario. Write a file that says: streets = "{path.name}"')
    # A name pasted from a web page may hold no-break spaces, and would then pick no street.
    data = _parse(read_text(path, _MOST_BYTES).replace("\u00a0", " "), path)
    try:
        if doubt := next(_doubtful_amounts(data), None):
            raise InputError(doubt)
        if isinstance(data.get("streets"), str):
            data["streets"] = _locate(data["streets"].strip(), path)
        scenario = Scenario.from_dict(data)
    except InputError as error:
        lines = [f"{path}: {line}{_misplaced(line)}" for line in str(error).splitlines()]
        raise InputError("\n".join(lines)) from None
    if not (scenario.streets or scenario.place or scenario.centre):
        raise InputError(f'{path} names no town. Add streets = "town.osm.pbf" or place = "Town, Country".')
    return scenario


def _parse(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=_AsTyped)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rpartition(" (at ")
    except (ValueError, RecursionError):
        raise InputError(f"{path} holds a number too long, or lists too deep, to be a scenario.") from None
    lines = text.rstrip("\n").split("\n")
    found = re.search(r"line (\d+)", place)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip()[:120]
    if cause.startswith(("Cannot overwrite", "Cannot declare")):
        hint = "Give each key once, and start each landfill or vehicle class with [[double brackets]]."
    else:
        hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "Write key = value.")
    raise InputError(f"{path}, line {number}: {cause}. {hint}\n    {line}")


def _doubtful_amounts(table: dict[str, Any]) -> Iterator[str]:
    """Much of Europe writes ten tonnes as 10.000, which TOML reads as ten kilograms."""
    for key, value in table.items():
        if key in ("payload_kg", "total_kg") and _GROUPED_THOUSANDS.fullmatch(typed := str(value)):
            thousands = typed.replace(".", "")
            yield f"{key} = {typed} could mean {thousands} or {float(typed):g}. Write it in whole kilograms."
        if key in _LARGE_AMOUNTS and _GROUPED_THOUSANDS.fullmatch(typed := str(value)):
            thousands = typed.replace(".", "")
            yield f"{key} = {typed} could mean {thousands} or {float(typed):g}. Write it as a whole number."
        for row in value if isinstance(value, list) else [value]:
            if isinstance(row, dict):
                yield from _doubtful_amounts(row)


def _locate(name: str, scenario_path: Path) -> Path:
    if not name:
        raise InputError('streets: is empty. Name a map file, such as "town.osm.pbf".')
    if any(character < " " for character in name):
        raise InputError(f"streets: in {name!r} a \\ was read as an escape. Write the path with / instead.")
    name = name.replace("\\", "/")
    file = Path.home() / name[2:] if name.startswith("~/") else Path(name)
    return scenario_path.absolute().parent / file


def _misplaced(error_line: str) -> str:
    """TOML gives a key to the [table] above it, which surprises whoever adds a line at the end."""
    found = re.search(r': unknown key "(\w+)"', error_line)
    if found and found[1] in Scenario.model_fields:
        return f' If you mean the scenario\'s "{found[1]}", move it above the first [table].'
    return ""
