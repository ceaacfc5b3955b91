"""`declare`: define an input as a pydantic field with its label, unit, range, help text and section.

Forms, the workbook, comparisons, the brief and the scenario reader all go through the descriptions, so an input
that is added with `declare` shows in each of them.
"""

import math
import types
import typing
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field
from pydantic.fields import FieldInfo

from solver.model.text import words
from solver.model.units import Unit, Units
from solver.model.validation import Settings

#: Where a value lies in a scenario, or in the services: ("vehicle_classes", 0, "payload_kg").
Address = tuple[str | int, ...]
#: "table" is an inner table of settings, "rows" a list of such tables, and "list" a list of words.
ValueKind = Literal["number", "whole", "time", "text", "choice", "switch", "list", "table", "rows"]

#: The units that make a text a time.
DURATION = "h:min"
TIME_OF_DAY = "24-hour clock"
#: The unit of a share of days, which reads as "9 days in 10".
DAYS_IN_100 = "days in 100"
#: Stands in a unit for the currency.
MONEY = "{money}"
_UNITS_IN_SENTENCES = {"min": "minutes", "s": "seconds"}
_CONSTRAINTS = ("ge", "gt", "le", "min_length", "max_length")


@dataclass(frozen=True)
class Description:
    """All that screens and files need to know of one field. `declare` takes each member down to `in_tons`."""

    label: str = ""
    #: As stored: "kg", "min", "{money} a litre". {energy} stands for litres or kWh.
    unit: str = ""
    help: str = ""
    #: What no value means, as it reads in a sentence: "as many as needed".
    empty: str = ""
    #: Each value of a choice, as it reads in a sentence.
    choices: Mapping[str, str] = field(default_factory=dict)
    #: What the value names, for a form to offer and a spreadsheet to check.
    picks: Literal["", "streets", "truck types"] = ""
    #: The part of its table's form that shows it. The form of every table draws the section "".
    section: str = ""
    #: A plan must obey a rule, so changing one outdates it. The others only price or test a plan: a price holds
    #: for every option, whereas terms of work are part of one option.
    role: Literal["rule", "price", "terms"] = "rule"
    #: It describes one town, and is not carried over to the next.
    local: bool = False
    #: Its values run to thousands, so "1.200" in a scenario file is never taken for 1.2.
    large: bool = False
    #: It is stored in kg, but typed in tonnes or US tons.
    in_tons: bool = False

    # `describe` reads the rest off the field.
    key: str = ""
    kind: ValueKind = "text"
    least: float = -math.inf
    most: float = math.inf
    field_default: Any = None
    words_allowed: tuple[str, ...] = ()  # the values of a `Literal`
    table: type[Settings] | None = None  # of the kinds "table" and "rows"

    @property
    def is_number(self) -> bool:
        return self.kind in ("number", "whole")

    @property
    def is_money(self) -> bool:
        return MONEY in self.unit

    def shown_unit(self, units: Units) -> Unit | None:
        """The unit in which a user of this system sees and types it."""
        if self.in_tons:
            return units.tonnage
        return units.unit_for(self.unit) if self.unit else None

    def with_unit(self, money: str, energy: str = "") -> Self:
        """A copy whose unit has the currency, and the measure of this energy, filled in."""
        measure = "kWh" if energy == "electric" else "litres"
        return replace(self, unit=self.unit.format(money=money, energy=measure))

    def in_words(self, value: Any) -> str:
        """A value with its metric unit, as it reads in a sentence or a table."""
        if value is None:
            return self.empty or "none"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, tuple):
            # Where the default is None, which stands for all, an empty list is none.
            nothing = self.empty if self.field_default == () else ""
            return words.listed(sorted(map(str, value))) or nothing or "none"
        if not isinstance(value, int | float):
            return value.name if isinstance(value, Path) else self.choices.get(value, str(value))
        if self.unit == DAYS_IN_100:
            return words.days_in(value)
        gap = "" if self.unit.startswith("%") else " "
        return f"{figure(value)}{gap}{_UNITS_IN_SENTENCES.get(self.unit, self.unit)}".strip()


def figure(value: float, decimals: int = 3) -> str:
    """A number with no needless zeros: "1,200.5"."""
    return f"{value:,.{decimals}f}".rstrip("0").removesuffix(".")


def declare(
    default: Any, label: str, unit: str = "", help: str = "", *, omit_default: bool = False, **details: Any
) -> Any:
    """A pydantic field with its description. A default of `...` makes it required.

    `details` are the range (`ge`, `gt`, `le`, `min_length`, `max_length`) and members of `Description`.
    With `omit_default` it is stored only when it differs from its default. Give that to every new input, so that
    a scenario which does not use it keeps its stored text and digest.
    """
    limits = {key: details.pop(key) for key in _CONSTRAINTS if key in details}
    exclude_if = (lambda value: value == default) if omit_default else None
    extra = {"label": label, "unit": unit, "help": help, **details}
    return Field(default, exclude_if=exclude_if, json_schema_extra=extra, **limits)


@cache
def describe(table: type[Settings]) -> Mapping[str, Description]:
    """The description of each key that the table takes, in order. One that is not declared has no label."""
    return {key: _description(key, info) for key, info in table.known_fields().items()}


def inputs_of(table: type[Settings], *sections: str) -> list[Description]:
    """The table's declared values, without its inner tables: all, or those of some sections."""
    declared = [one for one in describe(table).values() if one.label and not one.table]
    return [one for name in sections for one in declared if one.section == name] if sections else declared


def description_at(table: type[Settings], address: Address) -> Description:
    """The description of the value at an address beneath this table."""
    first, *rest = (part for part in address if isinstance(part, str))
    found = describe(table)[first]
    return description_at(found.table, tuple(rest)) if found.table and rest else found


def tables_within(table: type[Settings]) -> Iterator[type[Settings]]:
    """The table and every table beneath it."""
    yield table
    for one in describe(table).values():
        if one.table:
            yield from tables_within(one.table)


def _description(key: str, info: FieldInfo) -> Description:
    declared = Description(**typing.cast(dict[str, Any], info.json_schema_extra or {}))
    parts = [*_parts(info.annotation), *info.metadata]
    table = next((part for part in parts if isinstance(part, type) and issubclass(part, Settings)), None)
    allowed = tuple(part for part in parts if isinstance(part, str))
    limits = {name: getattr(part, name) for part in parts for name in _CONSTRAINTS if hasattr(part, name)}
    kinds: dict[ValueKind, object] = {  # the first that holds
        "rows": table and tuple in parts,
        "table": table,
        "list": tuple in parts,
        "number": float in parts,
        "whole": int in parts,
        "switch": bool in parts,
        "choice": allowed,
        "time": declared.unit in (DURATION, TIME_OF_DAY),
        "text": True,
    }
    return replace(
        declared,
        key=key,
        kind=next(kind for kind, holds in kinds.items() if holds),
        least=limits.get("ge", limits.get("gt", -math.inf)),
        most=limits.get("le", math.inf),
        field_default=None if info.is_required() else info.default,
        words_allowed=allowed,
        table=table,
    )


def _parts(annotation: Any) -> list[Any]:
    """The plain types, the words of any `Literal`, and the constraints inside an annotation."""
    origin, inner = typing.get_origin(annotation), typing.get_args(annotation)
    if isinstance(annotation, FieldInfo):
        return annotation.metadata
    if origin in (Annotated, Literal, typing.Union, types.UnionType, tuple):
        return [origin, *(part for one in inner for part in _parts(one))]
    return [annotation]
