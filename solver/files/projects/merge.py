"""Brings together what two tabs have made of one project, where they have changed different things."""

from dataclasses import dataclass, fields
from typing import Any

from solver.files.projects.record import ProjectRecord
from solver.model.edits import Edits
from solver.model.errors import InputError
from solver.model.validation import Settings

#: What is on view, or is worked out again unasked. Each tab keeps its own, and the last one saved is opened.
VIEW = ("opened", "presented", "choices", "sensitivities")
_WORK = [field.name for field in fields(ProjectRecord) if field.name not in VIEW]


class Conflict(InputError):
    """The project has been changed or deleted elsewhere since it was read here."""


@dataclass(frozen=True)
class Version:
    record: ProjectRecord
    index: dict[str, Any]  # by which records are compared: equal digests are equal parts


def changed(old: dict[str, Any], new: dict[str, Any]) -> set[str]:
    """The keys of the index that hold other work."""
    return {key for key in _WORK if old.get(key) != new[key]}


def to_take(base: Version, mine: Version, theirs: Version) -> dict[str, Any]:
    """The fields of `mine` to replace, so that it holds the changes of both. Raises Conflict."""
    here, there = changed(base.index, mine.index), changed(base.index, theirs.index)
    # Sites and edits mean nothing on another town's streets.
    if here and there and "town" in here | there:
        raise Conflict("The streets have been changed on one side.")
    taken = {key: getattr(theirs.record, key) for key in there - here}
    for key in here & there & changed(mine.index, theirs.index):
        if key != "scenario":
            raise Conflict(f"Both have changed {key}.")
        taken[key] = _settings(base.record.scenario, mine.record.scenario, theirs.record.scenario)
    return taken


def _settings(base: Any, mine: Any, theirs: Any) -> Any:
    """Key by key. A list counts as one value, since its rows cannot be told apart once they move."""
    if theirs in (base, mine):
        return mine
    if mine == base:
        return theirs
    if not all(isinstance(one, Settings) and not isinstance(one, Edits) for one in (base, mine, theirs)):
        raise Conflict("Both have changed one setting.")
    values = {key: _settings(getattr(base, key), value, getattr(theirs, key)) for key, value in mine}
    try:
        return mine.from_dict(values)
    except InputError as error:
        raise Conflict(str(error)) from None
