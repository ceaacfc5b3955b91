"""The Town screen: find, upload or pick the streets, and see what they hold."""

from collections import defaultdict
from functools import partial
from itertools import chain

import streamlit as st

from pages.maps import map_view, scenes
from pages.session import state
from pages.session.contents import SurveyOutcome
from pages.session.jobs import loading
from pages.session.state import Workspace
from pages.widgets.shell import header, navigation
from pages.widgets.text import bullets, plain
from pages.widgets.town import street_sources, survey_findings
from solver.model.street_edits.edited_map import edited

_HOMES_ESTIMATED_FROM = {"addresses": "addresses", "buildings": "buildings", "length": "street length"}
_HOMES_FROM = _HOMES_ESTIMATED_FROM | {"file": "the street file", "edits": "your own figures"}


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    if workspace.matches:
        header.show("Choose the area to collect", None)
    elif project.scenario == project.example:
        header.show(f"Example: {project.town.name}", header.plan_step(workspace))
    else:
        step = header.NextStep("Set up depot and trucks", lambda: workspace.go("set_up"))
        header.show(project.town.name, step)

    left, right = st.columns([2, 3], gap="medium")
    with left:
        search, upload, example = st.tabs(["Search for your town", "Upload a map", "Examples"])
        with search:
            area = street_sources.search(workspace)
        with upload:
            uploaded = street_sources.upload(workspace)
        with example:
            street_sources.example(workspace)
        if not (workspace.matches or uploaded):
            with st.spinner("Checking what trucks can reach"):
                findings = project.surveyed()
            _figures(workspace, findings)
            survey_findings.show(workspace, findings)
            _about_the_map(workspace)
    with right:
        scene = scenes.street_map(uploaded, uploaded.name) if uploaded else scenes.town(project)
        if area:  # its streets are not downloaded yet
            scene = {"outline": area.rings, "view": scenes.view_around(chain(*area.rings))}
        map_view.show(scene, key="town_map", height=600)


def _figures(workspace: Workspace, findings: SurveyOutcome) -> None:
    project, units = workspace.project, workspace.units
    streets = edited(project.town.streets, project.scenario.edits).streets.streets
    lived_in = [street for street in streets if street.homes]
    homes: dict[str, float] = defaultdict(float)  # by where the figure comes from
    for street in lived_in:
        homes[street.homes_from] += street.homes
    is_weighed = project.scenario.waste.total_kg is not None

    with st.container(border=True):
        first, second, third = st.columns(3)
        first.metric("Streets with waste", units.length.show(sum(street.metres for street in lived_in)))
        second.metric("Homes, estimated", f"{sum(homes.values()):,.0f}")
        if findings.survey:
            label = "Waste a cycle" if is_weighed else "Waste, estimated"
            third.metric(label, units.weight(findings.survey.total_kg))
        note = _sources_of(homes)
        if project.scenario == project.example:
            note += " The sites, trucks and tonnage are illustrative, not the council's."
        elif not is_weighed:
            note += " Enter your weighbridge total in Set-up."
        st.caption(note)


def _sources_of(homes: dict[str, float]) -> str:
    shares = ", ".join(
        f"{_HOMES_FROM[source]} ({share:.0%})"
        for source, number in sorted(homes.items(), key=lambda item: -item[1])
        if (share := number / sum(homes.values())) >= 0.005
    )
    if not shares:
        return "The map shows no homes."
    if homes.keys() <= _HOMES_ESTIMATED_FROM.keys():
        return f"Homes are estimated from the map's {shares}."
    return f"Homes come from {shares}."


def _about_the_map(workspace: Workspace) -> None:
    town = workspace.project.town
    button = partial(st.button, type="tertiary", disabled=workspace.is_busy())
    if town.streets.notes:
        st.expander("How the map was read").markdown(bullets(town.streets.notes))
    if town.area:
        hint = "Your set-up and edits stay. Edits that no longer match are listed under Edit streets."
        download = partial(loading.extend, workspace, True)
        button("Download the latest map", icon=":material/refresh:", on_click=download, help=hint)
    if previous := workspace.previous:
        label = f"Back to {plain(previous.town.name)}, as you left it"
        button(label, icon=":material/undo:", on_click=workspace.switch, args=(previous,))


if __name__ == "__main__":
    navigation.main()
