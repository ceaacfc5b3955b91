"""A project's undo and redo stack, and the three-way merge that replays one of its steps."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from solver.model.merging import Conflict, merge_settings
from solver.model.validation import Settings

_MOST_STEPS = 100
_ABSENT: Any = object()

#: Some fields of a project, by name.
Values = Mapping[str, Any]


@dataclass(frozen=True)
class UndoStep:
    """The fields that one action changed, as they were before and after it."""

    label: str  # follows "Undo: "
    before: Values
    after: Values
    work: object = None  # the background work that made it, if any did


@dataclass
class History:
    """The steps that can be undone and those that can be redone, each with the latest last."""

    done: list[UndoStep] = field(default_factory=list)
    undone: list[UndoStep] = field(default_factory=list)

    def record(self, step: UndoStep) -> None:
        """Add a step. Results that come one after another from the same background work make one step."""
        if step.work is not None and self.done and self.done[-1].work is step.work:
            first = self.done.pop()
            step = UndoStep(
                step.label, {**step.before, **first.before}, {**first.after, **step.after}, step.work
            )
        self.done = [*self.done, step][-_MOST_STEPS:]
        self.undone = []


def is_same(one: Any, other: Any) -> bool:
    return one is other or one == other


def replayed(start: Any, end: Any, now: Any) -> Any:
    """`now` with the change from `start` to `end` made on it. Raises Conflict.

    `now` differs from `start` only where another tab has changed the project, and that change is kept.
    """
    if is_same(now, start) or is_same(now, end):
        return end
    if is_same(start, end):
        return now
    values = (start, end, now)
    if all(isinstance(value, Settings) for value in values):
        return merge_settings(start, now, end)
    if all(isinstance(value, Mapping) for value in values):
        merged = {key: replayed(*(value.get(key, _ABSENT) for value in values)) for key in {**now, **end}}
        return {key: value for key, value in merged.items() if value is not _ABSENT}
    if all(isinstance(value, tuple) for value in values):
        gone = [row for row in start if row not in end]
        if all(row in now for row in gone):
            added = [row for row in end if row not in start and row not in now]
            return (*(row for row in now if row not in gone), *added)
    raise Conflict("It has been changed in another tab since.")
