"""The Turning places tab: say where a truck has room to turn round, and where it has none."""

from functools import partial

import streamlit as st

from pages.maps import scenes
from pages.maps.map_view import MapClick
from pages.maps.scenes import Scene
from pages.session.project import Project
from pages.session.selection import edit, screen_selection
from pages.session.state import Workspace
from pages.widgets.binding import bound_radio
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
_LEGEND: dict[scenes.Look, str] = {
    "second": "Turning place on the map",
    "changed": "Marked: a truck can turn",
    "alert": "Marked: too small",
}


def pick(workspace: Workspace, click: MapClick) -> None:
    """Select the spot that was clicked. A click near a mark means that mark."""
    project, streets = workspace.project, workspace.project.town.streets
    marks = turning_places(streets, project.scenario.edits).marks
    spot = spot_at(streets, (click.lat, click.lon), 3 * click.reach_m, click.reach_m, marks)
    screen_selection(project, "streets")["spot"] = spot


def scene(project: Project) -> Scene:
    """The town with a dot at every turning place, and a larger one at the selected spot."""
    streets, drawn = project.town.streets, scenes.town(project)
    known = turning_places(streets, project.scenario.edits)
    looks: dict[TurningSpot, scenes.Look] = dict.fromkeys(known.mapped, "second")
    looks |= {spot: "changed" if mark.can_turn else "alert" for spot, mark in known.marks.items()}
    drawn["points"] = [scenes.point(spot.at, _LEGEND[look], look) for spot, look in looks.items()]
    drawn["legend"] += [(f"dot {look}", label) for look, label in _LEGEND.items() if look in looks.values()]
    if spot := screen_selection(project, "streets").get("spot"):
        drawn["highlights"] = [scenes.highlight(streets, ()) | {"junctions": [spot.at]}]
    return drawn


def show(workspace: Workspace) -> None:
    project, streets = workspace.project, workspace.project.town.streets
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
        arms = len(streets.leaving[spot.junction])
        what = {1: "A dead end.", 2: "Two streets join here."}.get(arms, "A junction.")
    st.markdown(f"**{plain(name_at(streets, spot) or 'Unnamed street')}.** {what}")
    can_turn = known.marks[spot].can_turn if spot in known.marks else None
    name = f"can_turn_{spot.at[0]}_{spot.at[1]}"
    bound_radio("Can a truck turn round here?", name, _ANSWERS, can_turn, partial(_mark, workspace, spot))
    st.caption("This changes the driver sheets and the register of reverses. The routes stay as they are.")


def _mark(workspace: Workspace, spot: TurningSpot, can_turn: bool | None) -> None:
    streets = workspace.project.town.streets
    edit(workspace, "the turning place", lambda edits: mark_turning_places(edits, streets, {spot: can_turn}))
