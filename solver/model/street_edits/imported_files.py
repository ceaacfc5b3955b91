"""List the files that street edits, turn rules and containers were imported from, and remove one of them."""

from collections import Counter
from typing import NamedTuple

from solver.model.scenario import Scenario
from solver.model.text.words import counted, listed


class ImportedFile(NamedTuple):
    """A file, and how many rows of the set-up still hold values from it."""

    name: str
    streets: int
    turns: int
    points: int

    @property
    def extent(self) -> str:
        """As in "120 streets and 3 containers"."""
        counts = {"street": self.streets, "turn": self.turns, "container": self.points}
        return listed([counted(number, noun) for noun, number in counts.items() if number])


def imports_of(scenario: Scenario) -> list[ImportedFile]:
    lists = (scenario.edits.streets, scenario.edits.turns, scenario.junctions)
    counts = [Counter(row.imported_from for row in rows) for rows in lists]
    names = dict.fromkeys(name for count in counts for name in count if name)
    return [ImportedFile(name, *(count[name] for count in counts)) for name in names]


def without_import(scenario: Scenario, name: str) -> Scenario:
    """The scenario without all that came from one file. Edits by hand and other files' values stay."""
    edits = scenario.edits.replace(
        streets=[row for row in scenario.edits.streets if row.imported_from != name],
        turns=[row for row in scenario.edits.turns if row.imported_from != name],
    )
    junctions = [row for row in scenario.junctions if row.imported_from != name]
    return scenario.replace(edits=edits, junctions=junctions)
