"""Containers: which days each site is emptied on, and a week of routes."""

import streamlit as st

from pages.maps import map_view, scenes
from pages.session import state
from pages.session.jobs import service_runs
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import fields, table_field
from pages.widgets.services import layout, table_upload
from pages.widgets.shell import navigation
from pages.widgets.text import counted
from solver.files.services.sites import with_mapped_sites
from solver.model.geometry import metres_between

_SITES = ("containers", "sites")


def render() -> None:
    project = state.workspace().project
    layout.show(
        "containers",
        title=f"Containers in {project.town.name}",
        step_label="Plan the week",
        how_to_start="Click on the map where your containers stand, or bring them in under Sites.",
        is_ready=bool(project.services.containers.sites),
        show_inputs=_inputs,
        input_map_name="Sites, to add or remove",
        show_input_map=_map,
    )


def _inputs(workspace: Workspace) -> None:
    project = workspace.project
    containers = project.services.containers
    fields.section(("containers",), columns=2, first=("shift", "trucks"))
    with st.expander(f"Sites ({len(containers.sites):,})", key="sites_open"):
        if mapped := project.town.streets.containers:
            label = f"Add the {counted(len(mapped), 'site')} that OpenStreetMap shows"
            st.button(label, on_click=workspace.report_failure, args=(_add_mapped, project))
        table_field.show(_SITES)
        fields.section((), "containers", columns=1)
        table_upload.show(workspace, "sites", "A spreadsheet of sites")
    with st.expander("Allowed days"):
        fields.show(("containers", "patterns"), empty="Mon Thu")


def _add_mapped(project: Project) -> None:
    if not table_field.awaits_correction(project, _SITES):
        containers = with_mapped_sites(project.services.containers, project.town.streets)
        services = project.services.replace(containers=containers)
        project.change("adding the map's containers", services=services)


def _map(workspace: Workspace) -> None:
    project = workspace.project
    containers, town = project.services.containers, project.town

    def clicked(click: map_view.MapClick) -> None:
        if table_field.awaits_correction(project, _SITES):
            return
        sites, at = project.services.containers.sites, (click.lat, click.lon)
        away = [metres_between(at, (site.lat, site.lon)) for site in sites]
        if away and min(away) <= click.reach_m:
            kept = [site for site, far in zip(sites, away, strict=True) if far > min(away)]
            project.enter(_SITES, kept, "Sites")
        elif not click.dragged:
            project.enter(_SITES, [*map(dict, sites), {"lat": click.lat, "lon": click.lon}], "Sites")

    scene = scenes.street_map(town.streets, town.name, project.scenario.edits)
    pins = scenes.site_pins(project.scenario, town.streets, None)
    scene["sites"] = [pin | {"address": None} for pin in pins if pin["sign"]]  # none can be dragged here
    named_sites = zip(containers.names, containers.sites, strict=True)
    scene["points"] = [scenes.point((site.lat, site.lon), name) for name, site in named_sites]
    if (run := service_runs.plan_of(project, "containers")) and service_runs.is_current(project, run):
        scene = scenes.with_left_out(scene, town.streets, run.plan.unserved, "left out")
    map_view.show(scene, key="containers_map", height=layout.MAP_HEIGHT, on_click=clicked)
    st.caption("Click where a site stands, on its side of the street. Click a site to remove it.")


if __name__ == "__main__":
    navigation.main()
