"""The three-way merge of settings: two sets of changes to one scenario, or to any other table, in one."""

from collections.abc import Hashable
from typing import Any, TypeVar

from solver.model.edits import StreetEdit, TurnEdit
from solver.model.errors import InputError
from solver.model.merging.rows import Conflict, RowRules, merge_rows, paired
from solver.model.validation import Settings

__all__ = ["Conflict", "merge_settings"]

Table = TypeVar("Table", bound=Settings)

#: Lists whose rows other settings refer to by name.
_REFERRED_TO = ("vehicle_classes", "periods")
#: The fields by which a row with no name and no position is known, where it has them all.
_IDENTITIES = (("period", "street", "side"), ("start", "end"), ("vehicle_class",), ("over",), ("start",))
#: A row in another's place that differs from it in more fields than this is a new row.
_MOST_FIELDS_CHANGED = 3


def merge_settings(base: Table, mine: Table, theirs: Table) -> Table:
    """What `mine` and `theirs` have each made of `base`, together. Lists of tables merge by row and field.

    Raises Conflict if both have given one field different values, if one has changed a row that the other has
    removed, or if the outcome is not valid. To take back a change from `before` to `after` and keep what has
    been done since, call `merge_settings(after, now, before)`.
    """
    return _merge(base, mine, theirs, "a setting")


def _merge(base: Any, mine: Any, theirs: Any, what: str) -> Any:
    if theirs in (base, mine):
        return mine
    if mine == base:
        return theirs
    versions = (base, mine, theirs)
    if all(isinstance(one, Settings) for one in versions):
        return _merge_fields(base, mine, theirs)
    if all(isinstance(one, tuple) and all(isinstance(row, Settings) for row in one) for one in versions):
        return merge_rows(base, mine, theirs, _RULES)
    raise Conflict(f"Both have changed {what}.")


def _merge_fields(base: Table, mine: Table, theirs: Table) -> Table:
    try:
        for key in _REFERRED_TO:
            if key in type(mine).model_fields:
                base, theirs = _with_names_of(mine, key, base, theirs)
                base, mine = _with_names_of(theirs, key, base, mine)
        values = {
            key: _merge(getattr(base, key), getattr(mine, key), getattr(theirs, key), key.replace("_", " "))
            for key in type(mine).model_fields
        }
        return mine.from_dict(values)
    except InputError as error:
        raise Conflict(str(error)) from None


def _with_names_of(renamer: Table, key: str, base: Table, other: Table) -> tuple[Table, Table]:
    """The base and the other side, with the names that one side has given to the rows of the list `key`.

    `replace` makes every reference follow, so a landfill that the other side has added accepts the right truck.
    """
    old, new, others = (getattr(one, key) for one in (base, renamer, other))
    names = {was: new[now].name for now, was in paired(old, new, _RULES).items()}
    names = {was: name for was, name in names.items() if name != old[was].name}
    if not names:
        return base, other
    other_rows = list(others)
    for now, was in paired(old, others, _RULES).items():
        if was in names and others[now].name not in (old[was].name, names[was]):
            raise Conflict(f'Both have renamed "{old[was].name}".')
        if was in names:
            other_rows[now] = others[now].replace(name=names[was])
    base_rows = [row.replace(name=names.get(was, row.name)) for was, row in enumerate(old)]
    return base.replace(**{key: base_rows}), other.replace(**{key: other_rows})


def _merge_row(base: Any, mine: Any, theirs: Any) -> Any:
    if theirs in (base, mine) or mine == base:
        return _merge(base, mine, theirs, "a row")
    some = base or mine
    if isinstance(some, StreetEdit):
        # A street with no edit is a street whose edit changes nothing, so it too merges by field.
        blank = some.replace(**dict.fromkeys(some.changes))
        row = _merge_fields(base or blank, mine or blank, theirs or blank)
        return row if row.changes else None
    what = f'"{name}"' if (name := getattr(some, "name", "")) else "a row"
    if base is None:
        raise Conflict(f"Both have added {what}, with different values.")
    if mine is None or theirs is None:
        raise Conflict(f"One has changed {what}, and the other has removed it.")
    return _merge_fields(base, mine, theirs)


def _edited_place(row: Settings) -> Hashable:
    """The street or turn of an edit, and None for any other row."""
    if isinstance(row, StreetEdit):
        return row.street
    return (row.junction, row.from_street, row.to_street) if isinstance(row, TurnEdit) else None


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
    keys = (
        None if "name" in fields else next((keys for keys in _IDENTITIES if fields.keys() >= {*keys}), None)
    )
    return keys and tuple(getattr(row, key) for key in keys)


def _is_alike(old: Settings, new: Settings) -> bool:
    """A place with another name and another position is another place, however alike they are otherwise."""
    if _edited_place(old) or _position(old):
        return False
    changed = sum(value != getattr(new, key) for key, value in old)
    return changed <= _MOST_FIELDS_CHANGED and 2 * changed <= len(type(old).model_fields)


_RULES = RowRules[Settings](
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
    merge=_merge_row,
    added_key=lambda row: _edited_place(row) or row,
    is_alike=_is_alike,
)
