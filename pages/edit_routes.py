"""Edit routes: pick streets on the map, and move, exchange or lock them."""

import streamlit as st

from pages.maps import map_view, picking, route_map
from pages.session import state
from pages.session.cache import cached_for
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.routes import replanning, route_editor
from pages.widgets.shell import header, navigation
from solver.model.text.naming import day_names
from solver.revising.changes import visits_by_place
from solver.studies.options.option import Option


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    result = project.result
    if not (result and result.plan.shifts):
        header.show("Edit routes", header.plan_step(workspace, screen="edit_routes"))
        if not workspace.is_busy("plan"):
            st.info("There are no routes to edit yet. Press **Plan the routes**.")
        return
    header.show(
        f"Edit the routes of {project.town.name}",
        header.NextStep("Driver sheets", lambda: workspace.go("sheets")),
    )
    current = project.is_current(result)
    with st.container():
        if current:
            header.warn_if_stopped(workspace, result, "edit_routes")
            replanning.report(workspace, result)
        else:
            header.warn_out_of_date("this plan was made")
    view, panel = st.columns([3, 2], gap="medium")
    with view:
        _map(workspace, result)
    with panel:
        route_editor.show(workspace, result, editable=current and not workspace.is_busy())


def _map(workspace: Workspace, result: Option) -> None:
    project, streets, plan = workspace.project, result.streets, result.plan
    collected = cached_for(result, "visits", lambda: visits_by_place(plan))
    left = (item for item in plan.unserved if item.cause == "fleet")
    wanted = {
        *collected,
        *(item.stand.street if item.stand else item.street or item.junction for item in left),
    }
    junctions = [place for place in wanted if isinstance(place, int)]

    def pick(event: map_view.MapClick | map_view.DrawnShape) -> None:
        picked = [place for place in picking.picked_places(streets, event, junctions) if place in wanted]
        route_editor.select(project, picking.updated_selection(route_editor.selected(project), event, picked))

    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Click streets, or drag a box with Shift held. Click again to let one go.")
        days = {0: "All days"} | day_names(plan)
        day = (
            fields.pick("Day", days, "edited_day", label_visibility="collapsed", width=150)
            if len(days) > 2
            else 0
        )
    if day:
        wanted -= {place for place, found in collected.items() if all(one.slot[0] != day for one in found)}
    locks = result.origin.locks
    locked = {
        *locks.places,
        *(at for at, found in collected.items() if any(one.slot in locks.shifts for one in found)),
    }
    changes = replanning.changes_of(result)
    marked: dict[picking.Look, tuple[str, set]] = {
        "changed": ("Changed", {one.place for one in changes.places} if changes else set()),
        "locked": ("Locked", locked),
        "selected": ("Selected", set(route_editor.selected(project))),
    }
    scene = route_map.scene(result, project.town.name, "Trip", lambda of_day, _: day in (0, of_day))
    scene["highlights"] = [picking.highlight(streets, places, look) for look, (_, places) in marked.items()]
    scene["key"] = [*scene["key"], *((look, words) for look, (words, places) in marked.items() if places)]
    map_view.show(scene, key="edit_routes_map", height=570, on_click=pick, on_shape=pick)


if __name__ == "__main__":
    navigation.main()
