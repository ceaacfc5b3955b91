"""The outcome of reading a user's table: the new scenario, what changes, and the rows that were not used."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.files.spreadsheets.changes import SetUpChange, changes_between, sentences
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.streets import LatLon, Streets
from solver.readers.cells import Faults
from solver.readers.table import Table

_MOST_SHOWN = 8


class Miss(NamedTuple):
    """A row that is not used."""

    where: str
    why: str
    at: LatLon | None = None


@dataclass(frozen=True)
class Imported:
    """A scenario with a table read into it, and what to tell the user about that."""

    scenario: Scenario
    summary: tuple[str, ...] = ()  # what changes, in sentences
    misses: tuple[Miss, ...] = ()
    streets: frozenset[str] = frozenset()  # that the table names, for a preview
    notes: tuple[str, ...] = ()  # what was skipped or guessed
    changes: tuple[SetUpChange, ...] = ()  # each of them, removals first
    #: Of a workbook that is out of date: what taking every cell changes, beyond the cells that the user changed.
    outdated: tuple[SetUpChange, ...] = ()
    only_changed_cells: bool = False  # whether those were left as they are

    def described(self, before: Scenario, streets: Streets) -> "Imported":
        """A copy with each change listed and summarised. A summary that it has already stands for what is added."""
        changes = changes_between(before, self.scenario, streets)
        losses = sentences([change for change in changes if change.kind != "Added"])
        gains = self.summary or sentences([change for change in changes if change.kind == "Added"])
        return replace(self, summary=(*losses, *gains), changes=tuple(changes))


def refuse(table: Table, faults: Faults) -> None:
    """Raise an InputError that names the first faults, if there are any."""
    lines = [f"{table.where(index)}: {why}" for index, why in sorted(faults.items())]
    if len(lines) > _MOST_SHOWN:
        lines[_MOST_SHOWN:] = [f"And {len(lines) - _MOST_SHOWN:,} more rows."]
    if lines:
        raise InputError("\n".join(lines))


def missed(table: Table, faults: Faults, places: Iterable[LatLon | None] = ()) -> tuple[Miss, ...]:
    """The faulty rows as misses, each with its position if `places` gives one."""
    at = dict(enumerate(places))
    return tuple(Miss(table.where(index), why, at.get(index)) for index, why in sorted(faults.items()))
