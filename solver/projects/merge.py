"""Merge two tabs' versions of one project: a three-way merge by field, and by row within lists."""

import json
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, fields, replace
from typing import Any

from solver.model.merging import Conflict, merge_settings
from solver.model.merging.rows import RowMatching, merge_rows
from solver.model.validation import Settings
from solver.projects.record import ProjectRecord

__all__ = ["VIEW_FIELDS", "Conflict", "ProjectVersion", "changed_keys", "merged_fields"]

#: What is on view, or is worked out again unasked. Each tab keeps its own, and the last one saved is opened.
VIEW_FIELDS = ("opened", "presented", "choices", "sensitivities")
_MERGED_FIELDS = [one.name for one in fields(ProjectRecord) if one.name not in VIEW_FIELDS]
#: The lists that merge by row, and what a row is known by, the surest first. Each is given a row of the index.
_ROW_KEYS: dict[str, tuple[Callable[[Any], object], ...]] = {
    "saved": (
        lambda row: (row["name"], row["result"]["plan"]),
        lambda row: (row["result"]["plan"], row["scenario"]),
        lambda row: row["result"]["plan"],
        lambda row: row["name"],
    ),
    "studies": (lambda row: (row.get("made"), [(axis["key"], axis["of"]) for axis in row["axes"]]),),
    "refusals": (lambda row: row["address"],),
    "runs": (lambda row: row["key"],),
    "tests": (lambda row: row["settings"],),
    "candidates": (lambda row: row,),
}
#: The fields that identify a result. The rest of it, such as its stress tests, is only true of this.
_RESULT_IDENTITY = ("scenario", "streets", "plan")


@dataclass(frozen=True)
class ProjectVersion:
    """A project's record together with its index."""

    record: ProjectRecord
    index: dict[str, Any]  # by which records are compared: equal digests are equal parts


@dataclass(frozen=True)
class _Piece:
    """A piece of a record. Pieces are compared by what the index holds for them, which is quick and exact."""

    value: Any = field(compare=False)
    stored: Any

    def part(self, key: str) -> "_Piece":
        return _Piece(getattr(self.value, key), self.stored.get(key))

    @property
    def rows(self) -> list["_Piece"]:
        return [_Piece(*row) for row in zip(self.value, self.stored or (), strict=True)]


def changed_keys(old: dict[str, Any], new: dict[str, Any]) -> set[str]:
    """The keys whose values differ between two indexes, leaving out what is only on view."""
    return {key for key in _MERGED_FIELDS if old.get(key) != new.get(key)}


def merged_fields(base: ProjectVersion, mine: ProjectVersion, theirs: ProjectVersion) -> dict[str, Any]:
    """The fields of `mine` to replace, so that it holds the changes of both. Raises Conflict."""
    here, there = changed_keys(base.index, mine.index), changed_keys(base.index, theirs.index)
    # Sites and edits mean nothing on another town's streets.
    if here and there and "town" in here | there:
        raise Conflict("The streets have been changed on one side.")
    taken = {key: getattr(theirs.record, key) for key in there - here}
    for key in here & there & changed_keys(mine.index, theirs.index):
        taken[key] = _merge(key, *(_Piece(one.record, one.index).part(key) for one in (base, mine, theirs)))
    _check_saved(taken.get("saved", ()))
    return taken


def _merge(key: str, base: _Piece, mine: _Piece, theirs: _Piece) -> Any:
    """The value of the field `key`, with the changes of both sides."""
    if theirs in (base, mine):
        return mine.value
    if mine == base:
        return theirs.value
    pieces = (base, mine, theirs)
    if all(isinstance(one.value, Settings) for one in pieces):
        return merge_settings(base.value, mine.value, theirs.value)
    if key in _ROW_KEYS:
        return _merge_list(key, base, mine, theirs)
    if key == "result" and all(
        one.value and one.part(name) == base.part(name) for one in pieces for name in _RESULT_IDENTITY
    ):
        return _merge_fields(base, mine, theirs)
    raise Conflict(f"Both have changed {key}.")


def _merge_fields(base: _Piece, mine: _Piece, theirs: _Piece) -> Any:
    keys = [one.name for one in fields(mine.value)]
    values = {key: _merge(key, base.part(key), mine.part(key), theirs.part(key)) for key in keys}
    return replace(mine.value, **values)


def _merge_list(key: str, base: _Piece, mine: _Piece, theirs: _Piece) -> tuple[Any, ...]:
    def as_key(pick: Callable[[Any], object]) -> Callable[[_Piece], Hashable]:
        return lambda row: json.dumps(pick(row.stored), sort_keys=True)

    def merge_row(old: _Piece | None, own: _Piece | None, other: _Piece | None) -> _Piece | None:
        if other in (old, own):
            return own
        if own == old:
            return other
        # A sweep or a run is worked out as a whole, so half of each side's would be neither.
        if key != "saved" or not (old and own and other):
            raise Conflict(f"Both have changed one of {key}.")
        if any(one.stored["result"]["plan"] != old.stored["result"]["plan"] for one in (own, other)):
            raise Conflict("One has changed a saved scenario, and the other has saved another over it.")
        return _Piece(_merge_fields(old, own, other), None)

    keys = [as_key(pick) for pick in _ROW_KEYS[key]]
    rules = RowMatching(keys, added_key=keys[0])
    return tuple(row.value for row in merge_rows(base.rows, mine.rows, theirs.rows, rules, merge_row))


def _check_saved(saved: tuple[Any, ...]) -> None:
    if len({one.name for one in saved}) < len(saved):
        raise Conflict("Both have saved a scenario under one name.")
    if sum(one.is_baseline for one in saved) > 1:
        raise Conflict("Each has pinned another baseline.")
