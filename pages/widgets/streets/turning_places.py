"""Edit streets: say where a truck has room to turn round, and where it has none."""

from functools import partial

import streamlit as st

from pages.maps import picking
from pages.maps.map_view import MapClick, Scene
from pages.session.project import Project
from pages.session.selection import edit, screen_selection
from pages.session.state import Workspace
from pages.widgets.binding import bind_widget
from pages.widgets.text import plain
from solver.streets.turning_places import (
    TURNING_PLACE_NAMES,
    TurningSpot,
    mark_turning_places,
    name_at,
    spot_at,
    turning_places,
)

_ANSWERS = {None: "As on the map", True: "Yes", False: "No, it is too small"}
_KEY: dict[picking.Look, str] = {
    "second": "Turning place on the map",
    "changed": "Marked: a truck can turn",
    "alert": "Marked: too small",
}


def pick(project: Project, click: MapClick) -> None:
    """A click near a mark means that mark."""
    streets, point = project.town.streets, (click.lat, click.lon)
    marks = turning_places(streets, project.scenario.edits).marks
    screen_selection(project, "streets")["spot"] = spot_at(
        streets, point, 3 * click.reach_m, click.reach_m, marks
    )


def draw(project: Project, scene: Scene) -> None:
    """Adds every turning place to the scene, and the one that is picked."""
    streets = project.town.streets
    known = turning_places(streets, project.scenario.edits)
    looks: dict[TurningSpot, picking.Look] = dict.fromkeys(known.mapped, "second")
    looks |= {spot: "changed" if mark.can_turn else "alert" for spot, mark in known.marks.items()}
    dots = [picking.point(spot.at, _KEY[look], look) for spot, look in looks.items()]
    scene["points"] = [*scene.get("points", ()), *dots]
    scene["key"] = [*scene["key"], *((f"dot {look}", _KEY[look]) for look in _KEY if look in looks.values())]
    if spot := screen_selection(project, "streets").get("spot"):
        scene["highlights"] = [picking.highlight(streets, ()) | {"junctions": [spot.at]}]


def show(workspace: Workspace) -> None:
    project = workspace.project
    streets = project.town.streets
    if (spot := screen_selection(project, "streets").get("spot")) is None:
        st.info(
            "At a dead end with no turning place, the sheets tell the driver to reverse. Click a place that has "
            "room to turn, or a turning place that is too small. To mark many, use the workbook under Spreadsheets."
        )
        return
    known = turning_places(streets, project.scenario.edits)
    if spot in known.mapped:
        what = f"The map has a {TURNING_PLACE_NAMES[known.mapped[spot]]} here."
    elif spot.junction is None:
        what = "Part of the way along the street."
    else:
        what = {1: "A dead end.", 2: "Two streets join here."}.get(
            len(streets.leaving[spot.junction]), "A junction."
        )
    st.markdown(f"**{plain(name_at(streets, spot) or 'Unnamed street')}.** {what}")
    shown = _ANSWERS[known.marks[spot].can_turn if spot in known.marks else None]
    answers = list(_ANSWERS.values())
    st.radio(
        "Can a truck turn round here?",
        answers,
        answers.index(shown),
        horizontal=True,
        **bind_widget(f"can_turn_{spot.at[0]}_{spot.at[1]}", shown, partial(_set, workspace, spot)),
    )
    st.caption("This changes the driver sheets and the register of reverses. The routes stay as they are.")


def _set(workspace: Workspace, spot: TurningSpot, picked: str) -> None:
    can_turn = next(answer for answer, words in _ANSWERS.items() if words == picked)
    streets = workspace.project.town.streets
    edit(workspace, "the turning place", lambda edits: mark_turning_places(edits, streets, {spot: can_turn}))
