"""Edit streets: choosing streets by name, by kind or by what is the matter with them."""

from collections.abc import Collection, Iterable

import streamlit as st

from pages.session.project import Project
from pages.session.selection import screen_selection
from pages.session.state import Workspace
from solver.model.rounds import Place
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.hazards import hazards
from solver.streets.homes.premises import name_key
from solver.streets.lookup.by_name import street_key

_SPECIAL = ("Out of reach", "Edited by hand", "Imported", "Hazard note", "One-way")


def selected(project: Project) -> frozenset[Place]:
    return screen_selection(project, "streets").get("selected", frozenset())


def select(project: Project, places: Iterable[Place]) -> None:
    screen_selection(project, "streets")["selected"] = frozenset(places)


def show(workspace: Workspace) -> None:
    project = workspace.project
    kinds = sorted({street.kind for street in project.town.streets.streets})
    with st.form("find_streets", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Find by name", key="find_name", placeholder="Part of a name")
        st.selectbox(
            "Or by type",
            [*_SPECIAL, *kinds],
            index=None,
            format_func=lambda kind: kind.replace("_", " ").capitalize(),
            placeholder="Any",
            key="find_kind",
        )
        pressed = st.form_submit_button("Select")
    if pressed:
        select(project, found := _found(project, st.session_state.find_name, st.session_state.find_kind))
        if not found:
            st.warning("No street fits that.")


def _found(project: Project, name: str, kind: str | None) -> list[str]:
    now = edited(project.town.streets, project.scenario.edits)
    survey = project.surveyed().survey
    special: dict[str, Collection[str | None]] = dict(
        zip(
            _SPECIAL,
            (
                {item.street for item in survey.unreachable} if survey else set(),
                now.by_hand.streets.keys(),
                now.imported.streets.keys(),
                hazards(project.town.streets, project.scenario.edits).by_street.keys(),
                {street.id for street in now.streets.streets if street.forward != street.backward},
            ),
            strict=True,
        )
    )
    typed, spelt_out = name_key(name), street_key(name)
    return [
        street.id
        for street in (now.streets.streets if typed or kind else ())
        if (
            typed in name_key(street.name)
            or spelt_out == street_key(street.name)
            or name.strip() == street.id
        )
        and (kind in (None, street.kind) or street.id in special.get(kind or "", ()))
    ]
