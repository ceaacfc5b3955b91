"""The Turns tab: ban or allow the turns at one junction."""

from functools import partial

import streamlit as st

from pages.maps import scenes
from pages.maps.map_view import MapClick
from pages.maps.scenes import Highlights, Scene
from pages.session.project import Project
from pages.session.selection import edit, screen_selection
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.binding import bound_radio
from pages.widgets.text import plain
from solver.model.geometry import bearing, turn_degrees
from solver.model.rounds import Place
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_turns
from solver.model.street_edits.matching.turns import Turn, arc_pairs, arm_point
from solver.model.streets import Arc, Streets
from solver.model.text.street_words import compass
from solver.streets.lookup.by_position import street_finder

_RULES = {None: "As on the map", False: "Banned", True: "Allowed"}
_STRAIGHT_DEGREES = 35


def pick(workspace: Workspace, click: MapClick) -> None:
    """Select the junction that was clicked."""
    project = workspace.project
    junction = street_finder(project.town.streets).junction_at((click.lat, click.lon), 3 * click.reach_m)
    screen_selection(project, "streets").update(junction=junction, coming=None)


def scene(project: Project) -> Scene:
    """The town with the junctions that have edited turns, the selected one, and the street that leads into it."""
    selection, streets = screen_selection(project, "streets"), project.town.streets
    edited_map = edited(streets, project.scenario.edits)
    highlights: Highlights = {
        "imported": ("Turns imported", {turn.junction for turn in edited_map.imported.turns}),
        "changed": ("Turns edited by hand", {turn.junction for turn in edited_map.by_hand.turns}),
        "second": ("Coming from", _if_any(selection.get("coming"))),
        "selected": ("Junction", _if_any(selection.get("junction"))),
    }
    return scenes.with_highlights(scenes.town(project), streets, highlights)


def show(workspace: Workspace) -> None:
    project = workspace.project
    selection = screen_selection(project, "streets")
    edited_map = edited(project.town.streets, project.scenario.edits)
    if (junction := selection.get("junction")) is None:
        st.info("Click a junction on the map to ban or allow its turns.")
        return
    streets, centre = edited_map.streets, edited_map.streets.junctions[junction]
    arms = {
        arc.street: f"{streets.by_id[arc.street].name or 'Unnamed street'}, {compass(centre, arm_point(streets, arc))}"
        for arc in streets.leaving[junction]
    }
    ways_in = {arc.street: arc for arc in streets.leaving[junction] if _drivable(streets, arc.opposite)}
    ways_out = {arc.street: arc for arc in streets.leaving[junction] if _drivable(streets, arc)}
    if not (ways_in and ways_out):
        st.info("No truck can pass this junction: its streets are closed, or all lead the same way.")
        return
    coming = fields.pick("Coming from", {key: arms[key] for key in ways_in}, "turn_from")
    selection["coming"] = coming
    heading = bearing(arm_point(streets, ways_in[coming]), centre)
    mapped_bans = {ban.arcs for ban in project.town.streets.turn_bans}
    for going, arc in ways_out.items():
        turn = Turn(junction, coming, going)
        angle = turn_degrees(heading, bearing(centre, arm_point(streets, arc)))
        way = "Straight on" if abs(angle) < _STRAIGHT_DEGREES else "Right" if angle > 0 else "Left"
        label = "**U-turn**" if going == coming else f"**{way}** into {plain(arms[going])}"
        if any(pair in mapped_bans for pair in arc_pairs(streets, turn)):
            label += " (banned on the map)"
        rules = dict(_RULES)
        if imported := edited_map.imported.turns.get(turn):
            rules[None] = f"As imported ({_RULES[imported.allowed].lower()})"
        allowed = by_hand.allowed if (by_hand := edited_map.by_hand.turns.get(turn)) else None
        name = f"turn_{junction}_{coming}_{going}"
        bound_radio(label, name, rules, allowed, partial(_set, workspace, turn))


def _if_any(place: Place | None) -> list[Place]:
    return [] if place is None else [place]


def _drivable(streets: Streets, arc: Arc) -> bool:
    street = streets.by_id[arc.street]
    return not street.closed and (street.forward if arc.forward else street.backward)


def _set(workspace: Workspace, turn: Turn, allowed: bool | None) -> None:
    streets = workspace.project.town.streets
    edit(workspace, "the turn", lambda edits: edit_turns(edits, streets, {turn: allowed}))
