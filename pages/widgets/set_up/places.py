"""Set-up: the depot and the landfills, placed on the map and described beside it."""

import streamlit as st

from pages.maps.map_view import MapClick
from pages.session.edits import value_at
from pages.session.state import Workspace
from pages.widgets import blocks, fields
from pages.widgets.binding import key_with_value
from pages.widgets.set_up import doubts
from solver.model.descriptions import Address
from solver.model.scenario import Site
from solver.model.units import MINUTES, Units

_TOOLS = {
    "depot": "Depot",
    "landfill": "Landfill",
    "new_landfill": "Another landfill",
    "junction": "Container",
}


def choose_tool(workspace: Workspace) -> None:
    """Let the user choose what the next click on the map places. It starts at whatever is still missing."""
    scenario = workspace.project.scenario
    tools = [tool for tool in _TOOLS if tool != "new_landfill" or scenario.landfills]
    missing = "depot" if not scenario.depot else "landfill" if not scenario.landfills else None
    chosen = st.session_state.get("tool")
    with blocks.row():
        st.markdown("**Click the map to place:**", width="content")
        st.segmented_control(
            "Click the map to place",
            tools,
            format_func=_TOOLS.__getitem__,
            key=key_with_value("tool", chosen if chosen in tools else missing),
            label_visibility="collapsed",
        )


def place(workspace: Workspace, click: MapClick) -> None:
    """Act on a click, or on a pin that was dragged."""
    project, tool = workspace.project, st.session_state.get("tool")
    point = {"lat": round(click.lat, 6), "lon": round(click.lon, 6)}
    landfills = project.scenario.landfills
    if click.dragged:
        move(workspace, click.dragged, point)
        return
    if tool is None:
        st.toast("Drag a pin to move it, or first choose above the map what to place.")
    elif tool == "depot":
        move(workspace, ("depot",), point)
    elif tool == "landfill" and landfills:
        # Of several, the nearest is the one that is meant.
        gaps = [abs(site.lat - click.lat) + abs(site.lon - click.lon) for site in landfills]
        move(workspace, ("landfills", gaps.index(min(gaps))), point)
    else:
        workspace.add("landfills", {**point, "name": "Landfill"})
        st.session_state.set_up_tab = "Places"
    st.session_state.tool = None


def show(workspace: Workspace) -> None:
    project, units = workspace.project, workspace.units
    with st.container(border=True):
        if project.scenario.depot:
            st.markdown("**Depot**, where every shift starts and ends")
            fields.section(("depot",))
            _haul(project.scenario.depot, units)
            with st.expander("Exact position, or beyond the map's edge", type="compact"):
                _position(("depot",))
        else:
            st.markdown(
                "**Click the map where your depot is.** Until then it lies in the middle of the town."
            )
    if not project.scenario.landfills:
        st.container(border=True).markdown(
            "**Then click where trucks unload:** a landfill, transfer station or plant. "
            "Until then they unload at the depot."
        )
    for index, site in enumerate(project.scenario.landfills):
        at = ("landfills", index)
        with st.container(border=True):
            fields.section(at)
            doubts.show(workspace, at)
            _haul(site, units)
            with st.expander("Exact position, beyond the map's edge, or remove", type="compact"):
                _position(at)
                fields.remove_button(f"Remove {site.name}", f"landfill_{index}_remove", "landfills", site)


def _haul(site: Site, units: Units) -> None:
    """Say how far the site lies beyond its pin. This stands outside the fold, because the map cannot show it."""
    if site.haul_s:
        far = f"{units.distance.show(site.extra_km)} and " if site.extra_km else ""
        st.caption(f"It lies {far}{MINUTES.show(site.haul_s / 60)} beyond its pin.")


def _position(at: Address) -> None:
    st.caption(
        "For a site off the map, put the pin where trucks leave the map and enter the rest of the way."
    )
    fields.section(at, "position", columns=2, first=("extra_km", "extra_min"))


def move(workspace: Workspace, at: Address, point: dict[str, float]) -> None:
    """Put the depot, a landfill or a container at a point, and drop any refused entry of its position."""
    project = workspace.project
    try:
        site = value_at(project.scenario, at)
    except IndexError:  # dragged in the instant after its removal
        return
    name = "the depot" if at == ("depot",) else site.name or "a container"
    with project.changing(f"{'moving' if site else 'placing'} {name}"):
        position = [(*at, key) for key in point]
        project.refusals = {one: held for one, held in project.refusals.items() if one not in position}
        project.enter(at, {**dict(site or {}), **point}, "Position")
