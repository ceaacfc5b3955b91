"""The streets that a re-plan changes, as rows."""

from solver.revising.changes import KINDS, Changes
from solver.revising.trucks import Slot

HEADS = ("Name", "Street id or junction", "Change", "Before", "After")


def change_rows(changes: Changes) -> list[tuple[str, ...]]:
    return [
        (one.name, str(one.place), KINDS[one.kind], _crews(one.before), _crews(one.after))
        for one in changes.places
    ]


def _crews(slots: tuple[Slot, ...]) -> str:
    return "; ".join(f"day {day}, truck {truck}" for day, truck in slots)
