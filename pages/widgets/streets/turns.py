"""Edit streets: ban or allow the turns at one junction."""

from functools import partial

import streamlit as st

from pages.maps.map_view import MapClick
from pages.maps.picking import Look
from pages.session.project import Project
from pages.session.selection import edit, screen_selection
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.binding import bind_widget
from pages.widgets.text import plain
from solver.model.geometry import bearing, turn_degrees
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_turns
from solver.model.street_edits.matching.turns import Turn, arc_pairs, arm_point
from solver.model.streets import Arc, Streets
from solver.model.text.street_words import compass
from solver.streets.lookup.by_position import street_finder

_RULES = {None: "As on the map", False: "Banned", True: "Allowed"}
_STRAIGHT_DEGREES = 35


def pick(project: Project, click: MapClick) -> None:
    found = street_finder(project.town.streets).junction_at((click.lat, click.lon), 3 * click.reach_m)
    screen_selection(project, "streets").update(junction=found, coming=None)


def marks(project: Project) -> dict[Look, tuple[str, set]]:
    held = screen_selection(project, "streets")
    return {
        "second": ("Coming from", {held.get("coming")} - {None}),
        "selected": ("Junction", {held.get("junction")} - {None}),
    }


def show(workspace: Workspace) -> None:
    project = workspace.project
    held, now = screen_selection(project, "streets"), edited(project.town.streets, project.scenario.edits)
    if (junction := held.get("junction")) is None:
        st.info("Click a junction on the map to ban or allow its turns.")
        return
    streets, centre = now.streets, now.streets.junctions[junction]
    arms = {
        arc.street: f"{streets.by_id[arc.street].name or 'Unnamed street'}, {compass(centre, arm_point(streets, arc))}"
        for arc in streets.leaving[junction]
    }
    ways_in = {arc.street: arc for arc in streets.leaving[junction] if _drivable(streets, arc.opposite)}
    ways_out = {arc.street: arc for arc in streets.leaving[junction] if _drivable(streets, arc)}
    if not (ways_in and ways_out):
        st.info("No truck can pass this junction: its streets are closed, or all lead the same way.")
        return
    coming = held["coming"] = fields.pick("Coming from", {key: arms[key] for key in ways_in}, "turn_from")
    heading = bearing(arm_point(streets, ways_in[coming]), centre)
    on_the_map = {ban.arcs for ban in project.town.streets.turn_bans}
    for key, arc in ways_out.items():
        turn, swing = (
            Turn(junction, coming, key),
            turn_degrees(heading, bearing(centre, arm_point(streets, arc))),
        )
        way = "Straight on" if abs(swing) < _STRAIGHT_DEGREES else "Right" if swing > 0 else "Left"
        words = "**U-turn**" if key == coming else f"**{way}** into {plain(arms[key])}"
        banned = any(pair in on_the_map for pair in arc_pairs(streets, turn))
        widget = "turn_" + "_".join(map(str, turn))
        rules = dict(_RULES)
        if imported := now.imported.turns.get(turn):
            rules[None] = f"As imported ({_RULES[imported.allowed].lower()})"
        shown = rules[own.allowed if (own := now.by_hand.turns.get(turn)) else None]
        st.radio(
            words + " (banned on the map)" * banned,
            list(rules.values()),
            list(rules.values()).index(shown),
            horizontal=True,
            **bind_widget(widget, shown, partial(_set, workspace, turn)),
        )


def _drivable(streets: Streets, arc: Arc) -> bool:
    street = streets.by_id[arc.street]
    return not street.closed and (street.forward if arc.forward else street.backward)


def _set(workspace: Workspace, turn: Turn, picked: str) -> None:
    rule = next((rule for rule, words in _RULES.items() if words == picked), None)
    edit(workspace, "the turn", lambda edits: edit_turns(edits, workspace.project.town.streets, {turn: rule}))
