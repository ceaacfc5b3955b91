"""Write and read the rows of the workbook's sheets of hazard notes and of turning places."""

from collections.abc import Iterator

from solver.files.spreadsheets.outcome import Imported, missed
from solver.files.spreadsheets.street_sheet import find_streets
from solver.files.spreadsheets.uploaded_sheet import Row, UploadedSheet, changed_entries
from solver.model.errors import InputError
from solver.model.street_edits.edits import MOST_NOTE_LETTERS, Edits, TurningMark
from solver.model.street_edits.hazards import hazards, located_notes, set_hazards
from solver.model.streets import Streets
from solver.readers.cells import Faults
from solver.streets.lookup.by_name import NameMatcher
from solver.streets.turning_places import (
    TURNING_PLACE_NAMES,
    TurningSpot,
    junction_spot,
    mark_turning_places,
    name_at,
    spot_of_mark,
    turning_places,
)


def hazard_rows(streets: Streets, edits: Edits) -> Iterator[Row]:
    for key, note in hazards(streets, edits).by_street.items():
        yield {"street": key, "name": streets.by_id[key].name, "note": note}


def turning_rows(streets: Streets, edits: Edits) -> list[Row]:
    """A row for each mark, and then for every mapped turning place and dead end, so that any can be marked."""
    known = turning_places(streets, edits)
    on_the_map = {
        junction_spot(streets, node): "dead end"
        for node, arms in streets.leaving.items()
        if len(arms) == 1 and (street := streets.by_id[arms[0].street]).inside and not street.closed
    } | {spot: TURNING_PLACE_NAMES[kind] for spot, kind in known.mapped.items()}
    rows = [
        {
            "name": name_at(streets, spot),
            "lat": spot.at[0],
            "lon": spot.at[1],
            "can_turn": known.marks[spot].can_turn if spot in known.marks else None,
            "on_the_map": on_the_map.get(spot),
        }
        for spot in {**known.marks, **on_the_map}
    ]
    return sorted(
        rows, key=lambda row: (row["can_turn"] is None, not row["name"], str(row["name"]).casefold())
    )


def read_hazard_sheet(sheet: UploadedSheet) -> Imported:
    """The sheet replaces the notes. A row with a name and no id is for every stretch of that name."""
    table, columns, scenario, streets = sheet.table, sheet.columns, sheet.scenario, sheet.streets
    if "note" not in columns or not columns.keys() & {"street", "name"}:
        raise InputError(f'{table.name} needs a column "Hazard note", and "Street id" or "Street name".')
    misses: Faults = {}
    matcher, before = NameMatcher(streets), hazards(streets, scenario.edits).by_street
    # An id that was written for an older map stands for the streets that its note has moved to.
    moved = {(row.street, row.name): found for row, found in located_notes(streets, scenario.edits) if found}
    notes: dict[str, list[str]] = {}
    for index, row in enumerate(sheet.rows()):
        if not (note := " ".join((row["note"] or "").split())):
            continue
        match = find_streets(matcher, row.get("street"), row.get("name"))
        keys = [one.id for one in moved.get((row.get("street") or "", row.get("name") or ""), match.streets)]
        if not (keys := keys or [key for key, own in before.items() if own == note]):
            misses[index] = match.why_not
        for key in keys:
            notes.setdefault(key, []).append(note)
            if len(joined := _as_one_note(notes[key])) > MOST_NOTE_LETTERS and joined != before.get(key):
                sheet.fault(
                    index,
                    f'Column "{columns["note"]}": a street\'s notes may have {MOST_NOTE_LETTERS:,} characters, '
                    f"not {len(joined):,}.",
                )
    sheet.refuse_faults()
    changes = changed_entries(before, {key: _as_one_note(own) for key, own in notes.items()})
    edits = set_hazards(scenario.edits, streets, changes)
    return Imported(scenario.replace(edits=edits), (), missed(table, misses), frozenset(changes))


def read_turning_sheet(sheet: UploadedSheet) -> Imported:
    """The sheet replaces the marks. With no column for them, it is a list of places where a truck can turn."""
    scenario, streets = sheet.scenario, sheet.streets
    misplaced: Faults = {}
    misses: Faults = {}
    rows = sheet.rows()
    points = sheet.places(rows, misplaced)
    after: dict[TurningSpot, bool] = {}
    for index, (row, point) in enumerate(zip(rows, points, strict=True)):
        if (can_turn := row.get("can_turn", True)) is None:
            continue
        if index in misplaced or point is None:
            sheet.fault(index, misplaced.get(index, "It has no position."))
        elif not (spot := spot_of_mark(streets, TurningMark(lat=point[0], lon=point[1]))):
            misses[index] = "It is not on a street of this map."
        elif after.setdefault(spot, can_turn) != can_turn:
            sheet.fault(index, "An earlier row says the opposite of this place.")
    sheet.refuse_faults()
    before = {spot: mark.can_turn for spot, mark in turning_places(streets, scenario.edits).marks.items()}
    edits = mark_turning_places(scenario.edits, streets, changed_entries(before, after))
    return Imported(scenario.replace(edits=edits), (), missed(sheet.table, misses, points))


def _as_one_note(notes: list[str]) -> str:
    return " / ".join(dict.fromkeys(notes))
