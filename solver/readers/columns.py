"""Guess from a table's headers which column holds which field. The user may correct the guess."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from solver.model.descriptions import Description
from solver.model.errors import InputError
from solver.model.validation import suggest
from solver.readers.table import Table
from solver.readers.units import TONS, UnitSizes, sizes_in

#: The column for each field's key.
Columns = dict[str, str]


@dataclass(frozen=True)
class Field:
    """A kind of value that a column may hold, with the headers that mean it, its units and its range."""

    key: str
    label: str
    names: str = ""  # other headers that mean it, best first, with commas between
    units: UnitSizes = field(default_factory=dict)
    ask_unit: bool = False  # where the header gives none; else the unit of size 1 is taken
    least: float = 0
    most: float = math.inf
    loose: bool = True  # whether a longer header that holds one of the names counts too

    @cached_property
    def spellings(self) -> tuple[str, ...]:
        names = (*self.names.split(","), self.key, self.label)
        return tuple(dict.fromkeys(key for name in names if (key := header_key(name))))


def input_column(described: Description, names: str = "", **changes: Any) -> Field:
    """The column of a declared input, with its label, unit and range. `changes` are other members of `Field`."""
    sizes, least = sizes_in(described.unit), described.least if math.isfinite(described.least) else 0
    return replace(
        Field(described.key, described.label, names, sizes, least=least, most=described.most), **changes
    )


@lru_cache(maxsize=4096)
def header_words(header: str) -> tuple[str, ...]:
    """Split a header into plain words: `Speed (km/h)` into speed, kmh; `StreetName` into street, name."""
    text = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID)", " ", header[:200]))
    text = "".join(letter for letter in text if not unicodedata.combining(letter)).casefold()
    text = re.sub(r"\b(us|short) (?=tons?\b)", r"\1", re.sub(r"km\s*[/_ ]\s*hr?\b", "kmh", text))
    return tuple(re.findall(r"[^\W_]+", re.sub(r"\bmetric tons?\b", "tonnes", text)))


def header_key(header: str) -> str:
    """A header without case, accents, spaces or punctuation."""
    return "".join(header_words(header))


def header_score(header: str, wanted: Field) -> float:
    """How surely a header means the field: over 2 if it is one of its names, up to 1 if it holds one, else 0."""
    words = header_words(header)
    unbracketed = header_words(re.sub(r"\([^()]*\)|\[[^\[\]]*\]| #\d+$", " ", header[:200]))
    own_units = {*wanted.units, *(TONS if "kg" in wanted.units else ())}
    without_units = [word for word in unbracketed if word not in own_units]
    forms = "".join(words), "".join(unbracketed), "".join(without_units)
    best = 0.0
    for rank, name in enumerate(wanted.spellings):
        if name in forms:
            best = max(best, (3 if name == forms[0] else 2.9) - min(rank, 80) / 100)
        elif wanted.loose and len(name) > 2 and name in words:
            best = max(best, 1 - min(rank, 80) / 100)
    return best


def guess_columns(table: Table, fields: Sequence[Field], chosen: Mapping[str, str] | None = None) -> Columns:
    """A column for each field that seems to have one. `chosen` overrides; "" there means none."""
    by_key = {wanted.key: wanted for wanted in fields}
    column_of = {}
    for key, header in (chosen or {}).items():
        if key not in by_key:
            raise InputError(f'No column can be chosen for "{key}". {suggest(key, list(by_key))}')
        column_of[key] = _column_called(table, header) if header else ""
    fits = [
        (-score, order, position, wanted.key, column)
        for order, wanted in enumerate(fields)
        for position, column in enumerate(table.columns)
        if (score := header_score(column, wanted))
    ]
    for *_, key, column in sorted(fits):
        if key not in column_of and column not in column_of.values():
            column_of[key] = column
    return {key: column_of[key] for key in by_key if column_of.get(key)}


def _column_called(table: Table, header: str) -> str:
    if header in table.columns:
        return header
    alike = [column for column in table.columns if header_key(column) == header_key(header)]
    if len(alike) != 1:
        raise InputError(f'{table.name} has no column "{header}". It has: {", ".join(table.columns[:40])}.')
    return alike[0]
