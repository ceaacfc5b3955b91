"""The Edit routes screen: pick streets on the map, and move, exchange or lock them."""

import streamlit as st

from pages.maps import map_view, picking, route_map, scenes
from pages.maps.scenes import Highlights
from pages.session import state
from pages.session.state import Workspace
from pages.widgets import blocks, fields
from pages.widgets.routes import plan_changes, route_editor
from pages.widgets.shell import header, navigation
from solver.model.text.naming import day_names
from solver.studies.options.option import Option


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    option = project.result
    if not (option and option.plan.shifts):
        header.show("Edit routes", header.plan_step(workspace, screen="edit_routes"))
        if not workspace.is_busy("plan"):
            st.info("There are no routes to edit yet. Press **Plan the routes**.")
        return
    step = header.NextStep("Driver sheets", lambda: workspace.go("sheets"))
    header.show(f"Edit the routes of {project.town.name}", step)
    is_current = project.is_current(option)
    with st.container():
        if is_current:
            header.warn_if_stopped(workspace, option, "edit_routes")
            plan_changes.report(option)
        else:
            header.warn_out_of_date("this plan was made")
    view, panel = st.columns([3, 2], gap="medium")
    with view:
        _map(workspace, option)
    with panel:
        route_editor.show(workspace, option, editable=is_current and not workspace.is_busy())


def _map(workspace: Workspace, option: Option) -> None:
    project, streets, plan = workspace.project, option.streets, option.plan
    day = 0  # stands for all days
    with blocks.row():
        st.caption("Click streets, or drag a box with Shift held. Click again to let one go.")
        if len(days := day_names(plan)) > 1:
            choices = {0: "All days"} | days
            day = fields.pick("Day", choices, "edited_day", label_visibility="collapsed", width=150)

    visits = route_editor.visits(option)
    left_over = (item for item in plan.unserved if item.cause == "fleet")
    uncollected = (item.stand.street if item.stand else item.street or item.junction for item in left_over)
    pickable = {*visits, *uncollected}
    junctions = [place for place in pickable if isinstance(place, int)]
    if day:
        pickable -= {place for place, own in visits.items() if all(visit.slot[0] != day for visit in own)}

    def pick(event: map_view.MapClick | map_view.DrawnShape) -> None:
        picked = [place for place in picking.picked_places(streets, event, junctions) if place in pickable]
        route_editor.select(project, picking.updated_selection(route_editor.selected(project), event, picked))

    locks, changes = option.origin.locks, plan_changes.changes_of(option)
    shift_locked = {place for place, own in visits.items() if any(one.slot in locks.shifts for one in own)}
    highlights: Highlights = {
        "changed": ("Changed", {change.place for change in changes.places} if changes else ()),
        "locked": ("Locked", locks.places | shift_locked),
        "selected": ("Selected", route_editor.selected(project)),
    }
    scene = route_map.scene(option, project.town.name, "Trip", lambda of_day, _: day in (0, of_day))
    scene = scenes.with_highlights(scene, streets, highlights)
    map_view.show(scene, key="edit_routes_map", height=570, on_click=pick, on_shape=pick)


if __name__ == "__main__":
    navigation.main()
