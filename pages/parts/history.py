"""Undo and redo for changes to the street edits, and to whatever else came in with them."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from pages.parts.project import Project
from solver.model.edits import class_changes
from solver.model.errors import InputError
from solver.model.scenario import Scenario

_MOST_STEPS = 50


class Change(NamedTuple):
    label: str
    before: Scenario
    after: Scenario


@dataclass
class History:
    done: list[Change] = field(default_factory=list)
    undone: list[Change] = field(default_factory=list)


_HISTORIES: WeakKeyDictionary[Project, History] = WeakKeyDictionary()


def history(project: Project) -> History:
    return _HISTORIES.setdefault(project, History())


def forget(project: Project) -> None:
    _HISTORIES.pop(project, None)


def apply_change(project: Project, scenario: Scenario, label: str) -> None:
    """Make `scenario` the project's, as one step that can be undone. `label` follows "Undo: "."""
    if scenario != project.scenario:
        steps = history(project)
        steps.done = [*steps.done, Change(label, project.scenario, scenario)][-_MOST_STEPS:]
        steps.undone.clear()
        project.scenario = scenario


def undo(project: Project) -> None:
    """May raise InputError, if the set-up has since changed so that the old values no longer fit it."""
    steps = history(project)
    if steps.done:
        project.scenario = _moved(project.scenario, steps.done[-1].after, steps.done[-1].before)
        steps.undone.append(steps.done.pop())


def redo(project: Project) -> None:
    steps = history(project)
    if steps.undone:
        project.scenario = _moved(project.scenario, steps.undone[-1].before, steps.undone[-1].after)
        steps.done.append(steps.undone.pop())


def _moved(now: Scenario, start: Scenario, end: Scenario) -> Scenario:
    """`now` with the step from `start` to `end` made on it. What was set on other screens meanwhile stays."""
    values: dict[str, Any] = {}
    for key, value in end:
        old, current = getattr(start, key), getattr(now, key)
        if value == old:
            continue
        if key == "edits":
            names = class_changes(start.class_names, now.class_names)
            walking = {one: getattr(current, one) for one in ("walk_kmh", "homes_per_walk")}
            kept = {one: given for one, given in walking.items() if given != getattr(old, one)}
            values[key] = (value.replace(**kept) if kept else value).with_classes(names)
        elif current == old:
            values[key] = value
        elif key == "junctions":
            rows = Counter(current) - (Counter(old) - Counter(value)) + (Counter(value) - Counter(old))
            values[key] = tuple(rows.elements())
        else:
            raise InputError(f"The {key.replace('_', ' ')} have been changed on another screen since.")
    return now.replace(**values)
