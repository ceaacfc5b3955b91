"""The edits so far: a list of them, and those that no longer match the map."""

import streamlit as st

from pages.session.selection import edit
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.text import count
from solver.files.spreadsheets.write import in_words
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import without_unmatched
from solver.model.street_edits.edits import Edits, HazardNote, TurningMark
from solver.model.street_edits.hazards import hazards
from solver.model.streets import Streets
from solver.streets.turning_places import turning_places

_MOST_LISTED = 500


def show(workspace: Workspace) -> None:
    project = workspace.project
    streets = project.town.streets
    now = edited(streets, project.scenario.edits)
    lost = _unmatched_for_crews(streets, project.scenario.edits)
    if total := len(now.unmatched) + len(lost):
        with st.expander(f"Edits that no longer match the map: {total:,}", expanded=True):
            st.caption("They are kept but not applied, and come back if a later map has their street.")
            rows = [
                {
                    "Where": one.where,
                    "Edit": in_words(one.edit),
                    "From": one.edit.imported_from or "By hand",
                    "Why": one.reason,
                }
                for one in now.unmatched
            ]
            rows += [
                _for_crews(row) | {"From": "By hand", "Why": "Its street is not on this map."} for row in lost
            ]
            st.dataframe(rows, hide_index=True)

            def forget(edits: Edits) -> Edits:
                if now.unmatched:
                    edits = without_unmatched(edits, streets, [one.edit for one in now.unmatched])
                return edits.replace(
                    hazards=[row for row in edits.hazards if row not in lost],
                    turning_places=[row for row in edits.turning_places if row not in lost],
                )

            st.button("Forget them", on_click=edit, args=(workspace, "forgetting edits", forget))
    own = now.by_hand
    if own.streets or own.turns:
        title = f"Your edits by hand: {count(len(own.streets), 'street')}, {count(len(own.turns), 'turn')}"
        with st.expander(title, key="edit_list"):
            rows = [
                {"Where": row.name or "Unnamed street", "Edit": in_words(row)}
                for row in [*own.streets.values()][:_MOST_LISTED]
            ]
            rows += [
                {"Where": f"{row.from_name} into {row.to_name}", "Edit": in_words(row)}
                for row in own.turns.values()
            ]
            st.dataframe(rows, hide_index=True)
            if len(own.streets) > _MOST_LISTED:
                st.caption("The workbook, under Spreadsheets, lists them all.")
    notes, marks = project.scenario.edits.hazards, project.scenario.edits.turning_places
    if notes or marks:
        title = f"For the crews: {count(len(notes), 'hazard note')}, {count(len(marks), 'turning place')}"
        with st.expander(title, key="crew_list"):
            st.dataframe([*map(_for_crews, notes), *map(_for_crews, marks)], hide_index=True)
    if any(row.by_hand for row in now.by_street.values()):
        with st.expander("Carrying by hand"):
            fields.section(("edits",), columns=2)


def _unmatched_for_crews(streets: Streets, edits: Edits) -> list[HazardNote | TurningMark]:
    return [*hazards(streets, edits).unmatched, *turning_places(streets, edits).unmatched]


def _for_crews(row: HazardNote | TurningMark) -> dict[str, str]:
    if isinstance(row, HazardNote):
        words = f"Hazard note: {row.note}"
    else:
        words = "A truck can turn here" if row.can_turn else "Too small to turn in"
    return {"Where": row.name or "Unnamed street", "Edit": words}
