"""The Sweepers screen: enter the kerbs to sweep in each no-parking period, and plan routes that fit the period."""

import streamlit as st

from pages.maps import map_view, picking, scenes
from pages.session import state
from pages.session.state import Workspace
from pages.widgets import blocks, fields, table_field
from pages.widgets.services import layout, table_upload
from pages.widgets.shell import navigation
from pages.widgets.text import counted
from solver.services.kerbs import sides, wanted_kerbs

_KERBS = ("sweepers", "kerbs")
_SIDES = {"both": "Both sides"} | {side: f"The {side} side" for side in ("north", "east", "south", "west")}


def render() -> None:
    project = state.workspace().project
    layout.show(
        "sweepers",
        title=f"Street sweeping in {project.town.name}",
        step_label="Plan the sweeping",
        how_to_start="Pick the streets to sweep on the map, or bring them in under Kerbs.",
        is_ready=bool(project.services.sweepers.kerbs),
        show_inputs=_inputs,
        input_map_name="Kerbs, to add or remove",
        show_input_map=_map,
    )


def _inputs(workspace: Workspace) -> None:
    sweepers = workspace.project.services.sweepers
    table_field.show(("sweepers", "periods"))
    fields.section(("sweepers",), columns=2)
    with st.expander("Kerbs"):
        table_field.show(_KERBS, period=[period.name for period in sweepers.periods])
        table_upload.show(workspace, "kerbs", "A spreadsheet of kerbs")


def _map(workspace: Workspace) -> None:
    project = workspace.project
    sweepers, streets = project.services.sweepers, project.town.streets
    if not sweepers.periods:
        st.info("Add a parking period first.")
        return
    with st.container(horizontal=True):
        period = fields.pick("Period", {one.name: one.name for one in sweepers.periods}, "sweepers_period")
        side = fields.pick("A click or a box takes", _SIDES, "sweepers_side")
    wanted = wanted_kerbs(sweepers, streets)
    chosen = wanted.by_period[period]

    def picked(event: map_view.MapClick | map_view.DrawnShape) -> None:
        if table_field.awaits_correction(project, _KERBS):
            return
        now = project.services.sweepers
        by_period, unmatched = wanted_kerbs(now, streets)
        own = by_period[period]
        places = picking.picked_places(streets, event)
        new = {(str(place), kerb) for place in places for kerb in sides(streets.by_id[str(place)], side)}
        removing = new <= own if isinstance(event, map_view.MapClick) else event.subtract
        kerbs = own - new if removing else own | new
        rows = [{"period": period, "street": street, "side": kerb} for street, kerb in sorted(kerbs)]
        kept = [dict(row) for row in now.kerbs if row.period != period or row.street in unmatched]
        project.enter(_KERBS, [*kept, *rows], "Kerbs")

    touched = {street for street, _ in chosen}
    both = {street for street in touched if {(street, "left"), (street, "right")} <= chosen}
    one_side = touched - both
    scene = scenes.street_map(streets, project.town.name, project.scenario.edits)
    scene["highlights"] = [scenes.highlight(streets, both), scenes.highlight(streets, one_side, "second")]
    scene["legend"] = [("selected", "Both sides"), ("second", "One side")]
    map_view.show(scene, key="sweepers_map", height=layout.MAP_HEIGHT - 60, on_click=picked, on_shape=picked)
    st.caption(f"{counted(len(chosen), 'kerb')} in this period. Click a street again to take it out.")
    if wanted.unmatched:
        st.warning(f"Not on the map: {counted(len(wanted.unmatched), 'street')}. Correct them under Kerbs.")
        blocks.table(wanted.unmatched.items(), ("Street", "Why"))


if __name__ == "__main__":
    navigation.main()
