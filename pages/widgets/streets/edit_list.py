"""List the street edits so far, and those that no longer match the map."""

import streamlit as st

from pages.session.selection import edit
from pages.session.state import Workspace
from pages.widgets import blocks, fields
from pages.widgets.text import counted
from solver.files.spreadsheets.write import in_words
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import without_unmatched
from solver.model.street_edits.edits import Edits, HazardNote, TurningMark
from solver.model.street_edits.hazards import hazards
from solver.streets.turning_places import turning_places

_MOST_LISTED = 500


def show(workspace: Workspace) -> None:
    edits = workspace.project.scenario.edits
    edited_map = edited(workspace.project.town.streets, edits)
    _unmatched(workspace)
    streets, turns = [*edited_map.by_hand.streets.values()], edited_map.by_hand.turns.values()
    if streets or turns:
        title = f"Your edits by hand: {counted(len(streets), 'street')}, {counted(len(turns), 'turn')}"
        with st.expander(title, key="edit_list"):
            rows = [(street.name or "Unnamed street", in_words(street)) for street in streets[:_MOST_LISTED]]
            rows += [(f"{turn.from_name} into {turn.to_name}", in_words(turn)) for turn in turns]
            blocks.table(rows, ("Where", "Edit"))
            if len(streets) > _MOST_LISTED:
                st.caption("The workbook, under Spreadsheets, lists them all.")
    notes, marks = edits.hazards, edits.turning_places
    if notes or marks:
        title = f"For the crews: {counted(len(notes), 'hazard note')}, {counted(len(marks), 'turning place')}"
        with st.expander(title, key="crew_list"):
            blocks.table([*map(_crew_note, notes), *map(_crew_note, marks)], ("Where", "Edit"))
    if any(row.by_hand for row in edited_map.by_street.values()):
        with st.expander("Carrying by hand"):
            fields.section(("edits",), columns=2)


def _unmatched(workspace: Workspace) -> None:
    streets, edits = workspace.project.town.streets, workspace.project.scenario.edits
    unmatched = edited(streets, edits).unmatched
    crew_notes: list[HazardNote | TurningMark] = [*hazards(streets, edits).unmatched]
    crew_notes += turning_places(streets, edits).unmatched

    def forget(latest: Edits) -> Edits:
        if unmatched:
            latest = without_unmatched(latest, streets, [one.edit for one in unmatched])
        return latest.replace(
            hazards=[row for row in latest.hazards if row not in crew_notes],
            turning_places=[row for row in latest.turning_places if row not in crew_notes],
        )

    rows = [
        (one.where, in_words(one.edit), one.edit.imported_from or "By hand", one.reason) for one in unmatched
    ]
    rows += [(*_crew_note(row), "By hand", "Its street is not on this map.") for row in crew_notes]
    if rows:
        with st.expander(f"Edits that no longer match the map: {len(rows):,}", expanded=True):
            st.caption("They are kept but not applied, and come back if a later map has their street.")
            blocks.table(rows, ("Where", "Edit", "From", "Why"))
            st.button("Forget them", on_click=edit, args=(workspace, "forgetting edits", forget))


def _crew_note(row: HazardNote | TurningMark) -> tuple[str, str]:
    """Where it is, and what it says."""
    where = row.name or "Unnamed street"
    if isinstance(row, HazardNote):
        return where, f"Hazard note: {row.note}"
    return where, "A truck can turn here" if row.can_turn else "Too small to turn in"
