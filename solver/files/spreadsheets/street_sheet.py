"""Read the workbook's sheets of streets and of turns as street edits."""

from collections.abc import Mapping, Sequence

from solver.files.spreadsheets.outcome import Imported, missed
from solver.files.spreadsheets.shares import spread
from solver.files.spreadsheets.uploaded_sheet import Row, UploadedSheet, changed_entries, is_same
from solver.model.errors import InputError
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets, edit_turns
from solver.model.street_edits.matching.turns import Turn
from solver.model.street_edits.single_edit import merged_edit
from solver.model.streets import Street
from solver.readers.cells import Faults
from solver.streets.lookup.by_name import NameMatch, NameMatcher, street_key
from solver.streets.street_file.columns import node_id


def read_street_sheet(sheet: UploadedSheet, by_row: Mapping[int, Sequence[Street]] | None = None) -> Imported:
    """A blank cell takes its value back to the map. Streets and columns that are left out keep their edits.

    `by_row` gives each row's streets, where the table is the street file itself.
    """
    table, columns, scenario, streets = sheet.table, sheet.columns, sheet.scenario, sheet.streets
    misses: Faults = {}
    if by_row is None and not columns.keys() & {"street", "name"}:
        raise InputError(f'{table.name} has no column "Street id" or "Street name".')
    matcher, before = NameMatcher(streets), edited(streets, scenario.edits).by_street
    changes: dict[str, Row] = {}
    set_by_row: dict[tuple[str, str], int] = {}  # by street and column
    for index, row in enumerate(sheet.rows()):
        key, name = row.pop("street", None), row.pop("name", None)
        found = (
            find_streets(matcher, key, name) if by_row is None else NameMatch(tuple(by_row.get(index, ())))
        )
        given = [column for column, value in row.items() if value is not None]
        if not found.streets:
            if given:
                misses[index] = (
                    found.why_not or "It is no street for motor vehicles, or lies on top of another."
                )
            continue
        try:
            row = sheet.with_class_lists(row)
            for street, values in zip(found.streets, spread(row, found.streets), strict=True):
                for column in given:
                    if (first := set_by_row.setdefault((street.id, column), index)) != index:
                        raise InputError(
                            f'Column "{columns[column]}": row {table.numbers[first]} sets this street too.'
                        )
                old = before[street.id].changes if street.id in before else {}
                new = {  # a blank never takes back what an earlier row has set
                    k: v
                    for k, v in values.items()
                    if not is_same(v, old.get(k)) and (k in given or (street.id, k) not in set_by_row)
                }
                if new:
                    changes[street.id] = changes.get(street.id, {}) | new
                    merged_edit(None, street, values)  # only to validate, so that a fault names its row
        except InputError as error:
            sheet.fault(index, _in_headers(str(error), columns))
    sheet.refuse_faults()
    edits = edit_streets(scenario.edits, streets, changes, table.name) if changes else scenario.edits
    return Imported(scenario.replace(edits=edits), (), missed(table, misses), frozenset(changes))


def find_streets(matcher: NameMatcher, key: str | None, name: str | None) -> NameMatch:
    """Find a row's streets by its id, which must agree with its name, or by the name alone."""
    found = matcher.find(key or name or "")
    other = next((street.name for street in found.streets if street.name), "")
    if key and name and other and street_key(other) != street_key(name):
        return NameMatch(
            why_not=f'On this map the id "{key:.40}" belongs to "{other:.60}", not to "{name:.60}".'
        )
    return found


def _in_headers(message: str, columns: Mapping[str, str]) -> str:
    """A message of the model, with the sheet's column heads in place of its keys."""
    key, _, rest = message.partition(": ")
    if key in columns:
        return f'Column "{columns[key]}": {rest}'
    headers = {name: f'"{header}"' for name, header in columns.items() if name != "street"}
    return " ".join(headers.get(word.strip(",."), word) for word in message.split())


def read_turn_sheet(sheet: UploadedSheet) -> Imported:
    """The sheet replaces the turn edits. With no column for the rule, it is a list of bans."""
    table, scenario, streets = sheet.table, sheet.scenario, sheet.streets
    misses: Faults = {}
    matcher, before = NameMatcher(streets), edited(streets, scenario.edits).by_turn
    rules: dict[Turn, bool] = {}
    for index, row in enumerate(sheet.rows()):
        if (allowed := row.get("allowed", False)) is None:
            continue
        turns, why_not = _turns(row, matcher)
        if why_not:
            misses[index] = why_not
        if any(rules.setdefault(turn, allowed) != allowed for turn in turns):
            sheet.fault(index, "An earlier row gives this turn the opposite rule.")
    sheet.refuse_faults()
    changes = changed_entries({turn: row.allowed for turn, row in before.items()}, rules)
    edits = edit_turns(scenario.edits, streets, changes, table.name) if changes else scenario.edits
    return Imported(scenario.replace(edits=edits), (), missed(table, misses))


def _turns(row: Row, matcher: NameMatcher) -> tuple[list[Turn], str]:
    """The turn that a row means, or why there is none."""
    sides = [find_streets(matcher, row.get(f"{side}_id"), row.get(f"{side}_name")) for side in ("from", "to")]
    if lost := next((side for side in sides if not side.streets), None):
        return [], lost.why_not
    at = node_id(row["junction"]) if row.get("junction") else None
    turns = [
        Turn(node, one.id, other.id)
        for one in sides[0].streets
        for other in sides[1].streets
        for node in sorted({one.nodes[0], one.nodes[-1]} & {other.nodes[0], other.nodes[-1]})
        if at in (None, node)
    ]
    if len(turns) == 1:
        return turns, ""
    if turns:
        return [], f"{len(turns)} turns fit. Give the ids of the two streets, and the junction."
    return [], "The two streets do not meet" + (" at this junction." if at is not None else ".")
