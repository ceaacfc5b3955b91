"""Which column holds what: a guess from the headers, which the user may correct."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from solver.model.errors import InputError
from solver.model.validation import suggest
from solver.readers.table import Table
from solver.readers.units import TONS, UnitSizes

#: The column for each field's key.
Columns = dict[str, str]


@dataclass(frozen=True)
class Field:
    """Something that a column may hold."""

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


@lru_cache(maxsize=4096)
def header_words(header: str) -> tuple[str, ...]:
    """`Speed (km/h)` as speed, kmh; `StreetName` as street, name."""
    text = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID)", " ", header[:200]))
    text = "".join(letter for letter in text if not unicodedata.combining(letter)).casefold()
    text = re.sub(r"\b(us|short) (?=tons?\b)", r"\1", re.sub(r"km\s*[/_ ]\s*hr?\b", "kmh", text))
    return tuple(re.findall(r"[^\W_]+", re.sub(r"\bmetric tons?\b", "tonnes", text)))


def header_key(header: str) -> str:
    return "".join(header_words(header))


def header_score(header: str, wanted: Field) -> float:
    """How surely a header means the field: 0 for not at all, up to 3."""
    words = header_words(header)
    bare = header_words(re.sub(r"\([^()]*\)|\[[^\[\]]*\]| #\d+$", " ", header[:200]))
    own_units = {*wanted.units, *(TONS if "kg" in wanted.units else ())}
    forms = ("".join(words), "".join(bare), "".join(word for word in bare if word not in own_units))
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
    fixed = {}
    for key, header in (chosen or {}).items():
        if key not in by_key:
            raise InputError(f'No column can be chosen for "{key}". {suggest(key, list(by_key))}')
        fixed[key] = _column_called(table, header) if header else ""
    fits = [
        (-score, order, position, wanted.key, column)
        for order, wanted in enumerate(fields)
        for position, column in enumerate(table.columns)
        if (score := header_score(column, wanted))
    ]
    for *_, key, column in sorted(fits):
        if key not in fixed and column not in fixed.values():
            fixed[key] = column
    return {key: fixed[key] for key in by_key if fixed.get(key)}


def _column_called(table: Table, header: str) -> str:
    if header in table.columns:
        return header
    alike = [column for column in table.columns if header_key(column) == header_key(header)]
    if len(alike) != 1:
        raise InputError(f'{table.name} has no column "{header}". It has: {", ".join(table.columns[:40])}.')
    return alike[0]
