"""Read the columns of a service's spreadsheet as values, and collect the rows that cannot be used."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from solver.model.streets import LatLon, Streets
from solver.model.text.clock import format_minutes
from solver.model.text.weekdays import day_words, parse_weekdays
from solver.readers import cells
from solver.readers.columns import Columns, Field
from solver.readers.places import locate, town_extent
from solver.readers.questions import Answers
from solver.readers.table import Table


@dataclass
class SheetReader:
    """One spreadsheet while it is read. `faults` gathers why rows are left out, and `notes` how it was read."""

    table: Table
    columns: Columns
    answers: Answers
    streets: Streets | None
    faults: cells.Faults = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def numbers(self, wanted: Field) -> list[float | None]:
        return cells.numbers(self.table, self.columns.get(wanted.key), wanted, self.answers, self.faults)

    def texts(self, wanted: Field) -> list[str]:
        """A column's texts. A cell such as "n/a" counts as empty."""
        texts = self.table.texts(self.columns.get(wanted.key))
        return ["" if text.casefold() in cells.NOTHING else text for text in texts]

    def times(self, wanted: Field) -> list[str | None]:
        found = cells.minutes(self.table, self.columns.get(wanted.key), self.faults)
        return [None if minutes is None else format_minutes(minutes) for minutes in found]

    def points(self, *, in_town: bool = True) -> list[LatLon | None]:
        town = town_extent(self.streets.junctions.values()) if self.streets and in_town else None
        shapes = locate(self.table, self.columns, town, self.answers, self.faults)
        return [None if one is None or one.is_empty else (one.centroid.y, one.centroid.x) for one in shapes]

    def days(self, wanted: Field, tidied: Callable[[str, set[str]], str]) -> list[str]:
        """A column of days. `tidied` parses a cell, given all the column's words, and writes it in the usual way."""
        texts = self.texts(wanted)
        column_words, found = {word for text in {*texts} for word in day_words(text)}, {"": ""}
        for index, text in enumerate(texts):
            try:
                if text not in found:
                    found[text] = tidied(text, column_words)
            except ValueError as error:
                self.refuse(index, wanted, error)
        return [found.get(text, "") for text in texts]

    def refuse(self, index: int, wanted: Field, why: object) -> None:
        self.faults.setdefault(index, f'Column "{self.columns[wanted.key]}": {why}')

    def rows(self, needed: Sequence[Field] = (), **values: Sequence[Any]) -> dict[int, dict[str, Any]]:
        """The usable rows by their index, without their empty cells. `values` are by the keys of the fields."""
        rows = {}
        for index, own in enumerate(zip(*values.values(), strict=True)):
            row = {key: value for key, value in zip(values, own, strict=True) if value not in (None, "")}
            for wanted in needed:
                if wanted.key not in row:
                    self.faults.setdefault(index, f'It has nothing under "{self.columns[wanted.key]}".')
            if index not in self.faults:
                rows[index] = row
        return rows


def holds_weekdays(table: Table, column: str) -> bool:
    """Whether a column holds weekdays, whatever its header. Short words such as "SE" and "M" prove nothing."""
    texts = {*table.texts(column)} - {""}
    try:
        words = (word for text in texts for word in day_words(text))
        return all(map(parse_weekdays, texts)) and any(len(word) > 2 for word in words)
    except ValueError:
        return False
