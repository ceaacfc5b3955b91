"""List the inputs in which two scenarios differ, under their declared labels and in their units."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from solver.model.descriptions import MONEY, Description, describe, figure, inputs_of, tables_within
from solver.model.inputs import NOT_GIVEN, Input, cost_inputs, reserve_inputs, variation_inputs
from solver.model.merging.rows import RowMatching, pair_rows
from solver.model.scenario import Break, JunctionWaste, Landfill, Point, Preference, Scenario, VehicleClass
from solver.model.street_edits.edits import Edits, StreetEdit
from solver.model.text import words
from solver.model.validation import Settings

#: Stands for an input that one of two scenarios does without.
NOT_USED = "not used"
#: Keys that change no route, or are compared together with the prices.
_NOT_OF_THE_SET_UP = ("name", "names", "street_file", "methods", "reserve", "costs", "variation")
#: The tables that are compared value by value. In the other two a blank has words, such as "no", that are values here.
_TABLES = {*tables_within(Scenario)} - {StreetEdit, Preference}
#: The words for a value that is left out.
_EMPTY = {NOT_GIVEN, *(one.in_words(None) for table in _TABLES for one in describe(table).values())}


class Difference(NamedTuple):
    """One input, with its value in words in each of two scenarios."""

    label: str
    before: str
    after: str

    @property
    def is_removal(self) -> bool:
        """Whether a row, or a value that may be left out, has gone."""
        return self.after in _EMPTY


def differences(before: Scenario, after: Scenario) -> list[Difference]:
    """Every input that differs. Rows, such as landfills, are paired by name, and what is left over in order."""
    return [*set_up_differences(before, after), *_price_differences(before, after)]


def set_up_differences(before: Scenario, after: Scenario) -> list[Difference]:
    """The differences in all but the reserve, the prices and how much days differ."""
    compared = [one for key, one in describe(Scenario).items() if key not in _NOT_OF_THE_SET_UP]
    found = []
    # The scenario's own values come first, then its tables, then its lists of rows.
    for one in sorted(compared, key=lambda one: (one.kind == "rows", one.kind == "table")):
        for label, old, new in _compare(one, getattr(before, one.key), getattr(after, one.key)):
            # The currency goes in last, so that a change of it alone is listed only with the prices.
            if old != new:
                old, new = old.replace(MONEY, before.currency), new.replace(MONEY, after.currency)
                found.append(Difference(label, old, new))
    return found


def _compare(one: Description, old: Any, new: Any) -> Iterator[Difference]:
    """Both sides of each value at or beneath one key of the scenario. Some of them may be alike."""
    if old == new:
        return
    if not one.table:
        yield Difference(one.label, one.in_words(old), one.in_words(new))
    elif one.table is Break:
        yield Difference(one.label, _breaks(old), _breaks(new))
    elif one.kind == "rows":
        yield from _rows(one.label, old, new)
    elif issubclass(one.table, Point):
        label = one.label if one.table is Point else f"{one.label}: site"
        yield Difference(label, *(_position(site) if site else one.in_words(None) for site in (old, new)))
        if old and new:
            yield from _values(one.label, old, new)
    else:  # a table that is left out is compared by its defaults
        old, new = (one.table() if table is None else table for table in (old, new))
        yield from _values("", old, new)
        if isinstance(old, Edits):
            yield from _edit_counts(old, new)


def _values(group: str, before: Settings, after: Settings) -> Iterator[Difference]:
    """A table's inputs, without the name, position and prices, which are compared elsewhere."""
    for one in inputs_of(type(before)):
        if one.key not in ("name", *Point.model_fields) and one.role == "rule":
            label = f"{group}: {one.label.lower()}" if group else one.label
            yield Difference(label, *(one.in_words(getattr(table, one.key)) for table in (before, after)))


def _rows(noun: str, old: Sequence[Any], new: Sequence[Any]) -> Iterator[Difference]:
    pairs = _pair(old, new)
    for new_index, old_index in pairs.items():
        before, after = old[old_index], new[new_index]
        if before == after:
            continue
        group = _name(after) or noun
        yield Difference(f"{noun}: name", _name(before), _name(after))
        if isinstance(before, Point):
            yield Difference(f"{group}: site", _position(before), _position(after))
        yield from _values(group, before, after)
    kept = set(pairs.values())
    yield from (Difference(noun, _row(row), "none") for at, row in enumerate(old) if at not in kept)
    yield from (Difference(noun, "none", _row(row)) for at, row in enumerate(new) if at not in pairs)


def _price_differences(before: Scenario, after: Scenario) -> list[Difference]:
    """An input of the whole fleet that only one of them uses, such as the price of electricity, differs too."""
    old_index = {
        (key, new): old
        for key in ("landfills", "vehicle_classes")
        for new, old in _pair(getattr(before, key), getattr(after, key)).items()
    }
    old_inputs, new_inputs = ({item.path: item for item in compared_inputs(one)} for one in (before, after))
    found = []
    for path, item in new_inputs.items():
        if len(path) == 2:  # it belongs to no row
            old_value = old_inputs[path].shown if path in old_inputs else NOT_USED
            found.append(Difference(item.label, old_value, item.shown))
        elif old := old_inputs.get((path[0], old_index.get((str(path[0]), int(path[1])), -1), *path[2:])):
            found.append(Difference(f"{item.group}: {item.label.lower()}", old.shown, item.shown))
    dropped = [item for path, item in old_inputs.items() if len(path) == 2 and path not in new_inputs]
    found += [Difference(item.label, item.shown, NOT_USED) for item in dropped]
    return [difference for difference in found if difference.before != difference.after]


def compared_inputs(scenario: Scenario) -> list[Input]:
    """The inputs that `set_up_differences` leaves to be compared by the values that are used."""
    return [*reserve_inputs(scenario), *cost_inputs(scenario), *variation_inputs(scenario)]


def _edit_counts(before: Edits, after: Edits) -> Iterator[Difference]:
    labels = {"streets": "Streets edited", "turns": "Turns edited", "area": "Areas drawn to collect"}
    for key, label in labels.items():
        old, new = set(getattr(before, key)), set(getattr(after, key))
        if old != new:
            others = f" ({len(new - old):,} new or changed)" if old and new - old else ""
            yield Difference(label, f"{len(old):,}", f"{len(new):,}{others}")


def _pair(old: Sequence[Any], new: Sequence[Any]) -> dict[int, int]:
    """For each new row that has one, the index of its old row: an equal one, a namesake, or else the next left."""
    pairs = pair_rows(old, new, RowMatching(keys=(lambda row: row, _name), added_key=_name))
    free = sorted({*range(len(old))} - {*pairs.values()})
    rest = [number for number in range(len(new)) if number not in pairs]
    if len(rest) == len(free):
        pairs.update(zip(rest, free, strict=True))
    return dict(sorted(pairs.items()))


def _name(row: Settings) -> str:
    return getattr(row, "name", "")


def _row(row: Settings) -> str:
    """A row that has been added or removed, in a few words."""
    if isinstance(row, VehicleClass):
        available = "as many as needed" if row.count is None else f"{row.count:,} available"
        return f"{row.name}, carries {figure(row.payload_kg)} kg, {available}"
    if isinstance(row, Landfill | JunctionWaste):
        kg = f"{figure(row.kg)} kg" if isinstance(row, JunctionWaste) else ""
        return f"{', '.join(filter(None, (row.name, kg)))} at {_position(row)}"
    return _name(row) or "one"


def _position(point: Point) -> str:
    return f"{point.lat:.5f}, {point.lon:.5f}"


def _breaks(rules: Sequence[Break]) -> str:
    others = [one for one in inputs_of(Break) if one.key not in ("over", "minutes")]
    phrases = (
        f"{rule.minutes:g} minutes in shifts over {rule.over}"
        + "".join(f" ({one.label.lower()}: {one.in_words(getattr(rule, one.key))})" for one in others)
        for rule in rules
    )
    return words.listed(sorted(phrases)) or "none"
