"""Select streets: on the map, by name, by kind of road, or by a state such as being out of reach."""

from collections.abc import Collection, Iterable

import streamlit as st

from pages.maps import picking, scenes
from pages.maps.map_view import DrawnShape, MapClick
from pages.maps.scenes import Highlights, Scene
from pages.session.project import Project
from pages.session.selection import screen_selection
from pages.session.state import Workspace
from solver.model.rounds import Place
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.hazards import hazards
from solver.streets.homes.premises import name_key
from solver.streets.lookup.by_name import street_key

_STATES = ("Out of reach", "Edited by hand", "Imported", "Hazard note", "One-way")


def selected(project: Project) -> frozenset[Place]:
    return screen_selection(project, "streets").get("selected", frozenset())


def select(project: Project, places: Iterable[Place]) -> None:
    screen_selection(project, "streets")["selected"] = frozenset(places)


def pick(workspace: Workspace, event: MapClick | DrawnShape) -> None:
    """Change the selection by a click or a shape on the map."""
    project = workspace.project
    picked = picking.picked_places(project.town.streets, event)
    select(project, picking.updated_selection(selected(project), event, picked))


def edited_streets(project: Project, more: Highlights | None = None) -> Scene:
    """The town with its imported and its edited streets highlighted, and `more` on top of those."""
    edited_map = edited(project.town.streets, project.scenario.edits)
    by_hand = edited_map.by_hand.streets.keys()
    highlights: Highlights = {
        "imported": ("Imported", edited_map.imported.streets.keys() - by_hand),
        "changed": ("Edited by hand", by_hand),
    }
    return scenes.with_highlights(scenes.town(project), project.town.streets, highlights | (more or {}))


def scene(project: Project) -> Scene:
    """The map of the Streets tab."""
    noted = hazards(project.town.streets, project.scenario.edits).by_street.keys()
    more: Highlights = {"second": ("Hazard note", noted), "selected": ("Selected", selected(project))}
    return edited_streets(project, more)


def show(workspace: Workspace) -> None:
    """Show the form that finds streets."""
    project = workspace.project
    kinds = sorted({street.kind for street in project.town.streets.streets})
    with st.form("find_streets", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Find by name", key="find_name", placeholder="Part of a name")
        st.selectbox(
            "Or by type",
            [*_STATES, *kinds],
            index=None,
            format_func=lambda kind: kind.replace("_", " ").capitalize(),
            placeholder="Any",
            key="find_kind",
        )
        pressed = st.form_submit_button("Select")
    if pressed:
        select(project, found := _find(project, st.session_state.find_name, st.session_state.find_kind))
        if not found:
            st.warning("No street fits that.")


def _find(project: Project, name: str, kind: str | None) -> list[str]:
    """The ids of the streets that fit both the name and the kind or state, as far as those are given."""
    edited_map, survey = edited(project.town.streets, project.scenario.edits), project.surveyed().survey
    streets = edited_map.streets.streets
    by_state: dict[str | None, Collection[str | None]] = {
        "Out of reach": {item.street for item in survey.unreachable} if survey else (),
        "Edited by hand": edited_map.by_hand.streets,
        "Imported": edited_map.imported.streets,
        "Hazard note": hazards(project.town.streets, project.scenario.edits).by_street,
        "One-way": {street.id for street in streets if street.forward != street.backward},
    }
    part, whole = name_key(name), street_key(name)  # the second has its abbreviations written out
    if not (part or kind):
        return []
    return [
        street.id
        for street in streets
        if (part in name_key(street.name) or whole == street_key(street.name) or name.strip() == street.id)
        and (kind in (None, street.kind) or street.id in by_state.get(kind, ()))
    ]
