"""Three-way merge of settings: combine two sets of changes to one scenario, or to any other table."""

from collections.abc import Hashable, Sequence
from typing import Any, TypeVar

from solver.model.errors import InputError
from solver.model.merging.rows import Conflict, RowMatching, merge_rows, pair_rows
from solver.model.scenario import Landfill, VehicleClass
from solver.model.street_edits.edits import StreetAnchor, StreetEdit, TurnEdit
from solver.model.validation import Settings

__all__ = ["Conflict", "merge_settings", "new_names", "paired_rows"]

Table = TypeVar("Table", bound=Settings)

#: Lists whose rows other settings refer to by name.
_REFERRED_TO = ("vehicle_classes", "periods")
#: The fields by which a row with no name and no position is known, where it has them all.
_IDENTITIES = (("period", "street", "side"), ("start", "end"), ("vehicle_class",), ("over",), ("start",))
#: A row in another's place that differs from it in more fields than this is a new row.
_MOST_FIELDS_CHANGED = 3


def merge_settings(base: Table, mine: Table, theirs: Table, *, theirs_win: bool = False) -> Table:
    """Combine the changes that `mine` and `theirs` have each made to `base`. Lists merge by row and field.

    Raises Conflict if the outcome is not valid. Unless `theirs_win`, it also does if both have given one field
    different values, or if one has changed a row that the other has removed. To take back a change from `before`
    to `after` and keep what has been done since, call `merge_settings(after, now, before)`.
    """
    return _Merger(theirs_win).value(base, mine, theirs, "a setting")


def new_names(old: Sequence[Any], new: Sequence[Any]) -> dict[str, str | None]:
    """By the name of each old row, its name among the new rows; None if it has been removed."""
    found = {old[was].name: new[now].name for now, was in paired_rows(old, new).items()}
    return {row.name: found.get(row.name) for row in old}


def paired_rows(old: Sequence[Settings], new: Sequence[Settings]) -> dict[int, int]:
    """For the index of each new row that is recognised, its index among the old rows."""
    return pair_rows(old, new, _MATCHING)


class _Merger:
    def __init__(self, theirs_win: bool) -> None:
        self._theirs_win = theirs_win

    def value(self, base: Any, mine: Any, theirs: Any, what: str) -> Any:
        if theirs in (base, mine):
            return mine
        if mine == base:
            return theirs
        versions = (base, mine, theirs)
        if all(isinstance(one, Settings) for one in versions):
            return self._table(base, mine, theirs)
        if all(isinstance(one, tuple) and all(isinstance(row, Settings) for row in one) for one in versions):
            return merge_rows(base, mine, theirs, _MATCHING, self._row)
        return self._conflict(theirs, f"Both have changed {what.replace('_', ' ')}.")

    def _conflict(self, theirs: Any, why: str) -> Any:
        if not self._theirs_win:
            raise Conflict(why)
        return theirs

    def _table(self, base: Table, mine: Table, theirs: Table) -> Table:
        keys = type(mine).model_fields
        try:
            for key in keys.keys() & _REFERRED_TO:
                base, mine = self._with_names_of(theirs, key, base, mine)
                base, theirs = self._with_names_of(mine, key, base, theirs)
            values = {
                key: self.value(getattr(base, key), getattr(mine, key), getattr(theirs, key), key)
                for key in keys
            }
            return mine.from_dict(values)
        except InputError as error:
            raise Conflict(str(error)) from None

    def _with_names_of(self, renamer: Table, key: str, base: Table, other: Table) -> tuple[Table, Table]:
        """The base and the other side, with the names that one side has given to the rows of the list `key`.

        `replace` makes every reference follow, so a landfill that the other side added accepts the right truck.
        """
        old, other_rows = getattr(base, key), list(getattr(other, key))
        names = {was: now for was, now in new_names(old, getattr(renamer, key)).items() if now and now != was}
        if not names:
            return base, other
        for number, was in paired_rows(old, other_rows).items():
            if name := names.get(old[was].name):
                if other_rows[number].name not in (old[was].name, name):
                    self._conflict(name, f'Both have renamed "{old[was].name}".')
                other_rows[number] = other_rows[number].replace(name=name)
        base_rows = [row.replace(name=names.get(row.name, row.name)) for row in old]
        return base.replace(**{key: base_rows}), other.replace(**{key: other_rows})

    def _row(self, base: Any, mine: Any, theirs: Any) -> Any:
        if theirs in (base, mine) or mine == base:
            return self.value(base, mine, theirs, "a row")
        some = base or mine
        if isinstance(some, StreetEdit):
            # A street with no edit is a street whose edit changes nothing, so it too merges by field.
            blank = some.replace(**dict.fromkeys(some.changes))
            row = self._table(base or blank, mine or blank, theirs or blank)
            return row if row.changes else None
        what = f'"{name}"' if (name := getattr(some, "name", "")) else "a row"
        if base is None:
            return self._conflict(theirs, f"Both have added {what}, with different values.")
        if mine is None or theirs is None:
            return self._conflict(theirs, f"One has changed {what}, and the other has removed it.")
        return self._table(base, mine, theirs)


def _edited_place(row: Settings) -> Hashable:
    """The street or turn of an edit, with the file that it came from. None for any other row."""
    if isinstance(row, StreetAnchor):
        return row.street, getattr(row, "imported_from", "")
    if isinstance(row, TurnEdit):
        return row.junction, row.from_street, row.to_street, row.imported_from
    return None


def _position(row: Any) -> Hashable:
    return (row.lat, row.lon) if getattr(row, "lat", None) is not None else None


def _name(row: Settings) -> Hashable:
    return None if _edited_place(row) else getattr(row, "name", "") or None


def _name_and_position(row: Settings) -> Hashable:
    return _position(row) and (_name(row), _position(row))


def _all_but_the_name(row: Settings) -> Hashable:
    return _name(row) and tuple(value for key, value in row if key != "name")


def _other_identity(row: Settings) -> Hashable:
    fields = type(row).model_fields
    if "name" in fields:
        return None
    keys = next((keys for keys in _IDENTITIES if fields.keys() >= {*keys}), None)
    return keys and tuple(getattr(row, key) for key in keys)


def _is_alike(old: Settings, new: Settings) -> bool:
    """Whether a row is an edited copy of another. One with another name and position is never that."""
    if _edited_place(old) or _position(old):
        return False
    changed = sum(value != getattr(new, key) for key, value in old)
    return changed <= _MOST_FIELDS_CHANGED and 2 * changed <= len(type(old).model_fields)


def _added_identity(row: Settings) -> Hashable:
    """The key by which rows that both sides added are one. Containers may share a name; trucks and landfills not."""
    if isinstance(row, VehicleClass | Landfill):
        return row.name
    return _edited_place(row) or _name_and_position(row) or row


_MATCHING = RowMatching[Settings](
    # Position comes before name: a name such as "Container 3" may pass to another row, when one is removed.
    keys=(
        lambda row: row,
        _edited_place,
        _name_and_position,
        _position,
        _name,
        _all_but_the_name,
        _other_identity,
    ),
    added_key=_added_identity,
    is_alike=_is_alike,
)
