"""Write and read the workbook's hidden sheet: a snapshot of the set-up at the time of download.

It tells the cells that the user has changed from those that are only out of date.
"""

import base64
import io
import json
import warnings
from typing import Any, NamedTuple

from solver.files.spreadsheets.uploaded_sheet import changed_entries
from solver.files.writers.xlsx import Column, Tab
from solver.model.merging import merge_settings, new_names
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets, edit_turns
from solver.model.street_edits.edits import StreetEdit, class_changes, renamed_classes
from solver.model.streets import Streets
from solver.projects.parts import pack, settings_text, unpack
from solver.readers.limits import MOST_FILE_BYTES, is_zip

#: A user or another program may have made it visible, so it is known by its title.
HIDDEN_SHEET = "As downloaded"
_HEAD = "Kerbline's copy of the set-up, by which it sees what you have changed. Leave it as it is."
#: A cell holds at most 32,767 characters.
_LETTERS_A_CELL = 30_000


class Downloaded(NamedTuple):
    """The contents of the hidden sheet."""

    scenario: Scenario  # with one edit by hand for each street and turn, which says what its cells said
    project: str  # the id of the project that it came from; empty if that is not known


def downloaded_tab(scenario: Scenario, streets: Streets, project: str) -> Tab:
    now = edited(streets, scenario.edits)
    # With no shapes, since a cell belongs to its street's id whatever becomes of the map.
    edits = _without_streets(scenario).edits.model_dump(mode="json") | {
        "streets": [{"street": key, **row.changes} for key, row in now.by_street.items()],
        "turns": [{**turn._asdict(), "allowed": row.allowed} for turn, row in now.by_turn.items()],
    }
    content = {"project": project, "scenario": json.loads(settings_text(scenario)) | {"edits": edits}}
    text = base64.b32encode(pack(json.dumps(content).encode())).decode()
    cells = [(text[start : start + _LETTERS_A_CELL],) for start in range(0, len(text), _LETTERS_A_CELL)]
    return Tab(HIDDEN_SHEET, [Column(_HEAD)], cells, hidden=True)


def read_downloaded(data: bytes) -> Downloaded | None:
    """Read the hidden sheet; None if it is missing or damaged. `data` has passed `read_tables`."""
    from openpyxl import load_workbook

    if not is_zip(data):
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sheet = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)[
                HIDDEN_SHEET
            ]
            sheet.reset_dimensions()
            cells = [
                row[0] for row in sheet.iter_rows(min_row=2, max_col=1, values_only=True) if row and row[0]
            ]
        content = json.loads(unpack(base64.b32decode("".join(cells)), MOST_FILE_BYTES))
        return Downloaded(Scenario.from_dict(content["scenario"]), str(content["project"]))
    except Exception:  # openpyxl lets every kind of error out of a file that is not what it expects
        return None


def with_changes_of(
    workbook: Scenario, downloaded: Scenario, today: Scenario, streets: Streets, origins: tuple[str, str]
) -> Scenario:
    """`today` with what the workbook has changed since it was `downloaded`, and nothing else. Raises Conflict.

    Where both have changed one value, the workbook's holds. `origins` name its sheets of streets and of turns.
    """
    named_files = {key: getattr(today, key) for key in ("streets", "street_file")}
    base, mine, theirs = (
        _without_streets(one).model_copy(update=named_files) for one in (downloaded, today, workbook)
    )
    merged = merge_settings(base, mine, theirs, theirs_win=True)
    from_today, from_workbook = _final_class_names(base, mine, theirs, merged)
    edits = today.edits.with_classes(from_today)

    old = edited(streets, downloaded.edits.with_classes(_renames(base, theirs)))
    new = edited(streets, workbook.edits)
    cells = {}
    for key in {**old.by_street, **new.by_street}:
        if changed := _changed_values(old.by_street.get(key), new.by_street.get(key), from_workbook):
            cells[key] = changed
    rules = changed_entries(*({turn: row.allowed for turn, row in one.by_turn.items()} for one in (old, new)))
    if cells:
        edits = edit_streets(edits, streets, cells, origins[0])
    if rules:
        edits = edit_turns(edits, streets, rules, origins[1])
    return merged.replace(edits=merged.edits.replace(streets=edits.streets, turns=edits.turns))


def _without_streets(scenario: Scenario) -> Scenario:
    edits = scenario.edits.model_copy(update={"streets": (), "turns": ()})
    return scenario.model_copy(update={"edits": edits})


def _changed_values(
    old: StreetEdit | None, new: StreetEdit | None, class_names: dict[str, str | None]
) -> dict[str, Any]:
    values = changed_entries(old.changes if old else {}, new.changes if new else {})
    for key in values.keys() & {"driven_by", "collected_by"}:
        values[key] = renamed_classes(values[key], class_names)
    return values


def _renames(old: Scenario, new: Scenario) -> dict[str, str | None]:
    """What has become of each of the old truck types. One that has taken another's row stands for it."""
    in_place = class_changes(old.class_names, new.class_names)
    found = new_names(old.vehicle_classes, new.vehicle_classes)
    return {was: now or in_place.get(was) for was, now in found.items()}


def _final_class_names(
    base: Scenario, mine: Scenario, theirs: Scenario, merged: Scenario
) -> tuple[dict[str, str | None], dict[str, str | None]]:
    """For each side, what its truck types are called once merged; None for one that has gone."""
    here, there = _renames(base, mine), _renames(base, theirs)
    final = {}
    for was in base.class_names:
        names = (here[was], was) if there[was] == was else (there[was],)
        final[was] = next((name for name in names if name in merged.class_names), None)
    from_mine, from_theirs = ({now: final[was] for was, now in side.items() if now} for side in (here, there))
    return from_mine, from_theirs
