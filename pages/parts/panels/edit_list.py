"""The edits so far: a list of them, and those that no longer match the map."""

import streamlit as st

from pages.parts import fields
from pages.parts.text import count
from pages.session.desk import edit
from pages.session.state import Workspace
from solver.files.tables.write import in_words
from solver.model.edited import edited
from solver.model.editing import without_unmatched

_MOST_LISTED = 500


def show(workspace: Workspace) -> None:
    project = workspace.project
    streets = project.town.streets
    now = edited(streets, project.scenario.edits)
    if now.unmatched:
        with st.expander(f"Edits that no longer match the map: {len(now.unmatched):,}", expanded=True):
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
            st.dataframe(rows, hide_index=True)
            gone = [one.edit for one in now.unmatched]
            st.button(
                "Forget them",
                on_click=edit,
                args=(workspace, "forgetting edits", lambda edits: without_unmatched(edits, streets, gone)),
            )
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
    if any(row.by_hand for row in now.by_street.values()):
        with st.expander("Carrying by hand"):
            one, other = st.columns(2)
            with one:
                fields.number(("edits", "walk_kmh"), "Walking speed", workspace.units.speed)
            with other:
                fields.number(("edits", "homes_per_walk"), "Homes' waste carried at one go")
