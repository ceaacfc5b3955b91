"""Town: find, upload or pick the streets, and see what they hold."""

from collections import defaultdict

import streamlit as st

from pages.maps import map_view, scenes
from pages.session import state
from pages.session.contents import SurveyOutcome
from pages.session.jobs import loading
from pages.session.state import Workspace
from pages.widgets.shell import header, navigation
from pages.widgets.text import plain
from pages.widgets.town import street_sources, survey_findings
from solver.model.street_edits.edited_map import edited

_HOMES_FROM = {"addresses": "addresses", "buildings": "buildings", "length": "street length"}
_HOMES_GIVEN = {"file": "the street file", "edits": "your own figures"}


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    if workspace.matches:
        header.show("Choose the area to collect", None)
    elif project.scenario == project.example:
        header.show(f"Example: {project.town.name}", header.plan_step(workspace))
    else:
        header.show(
            project.town.name, header.NextStep("Set up depot and trucks", lambda: workspace.go("set_up"))
        )

    left, right = st.columns([2, 3], gap="medium")
    with left:
        search, upload, example = st.tabs(["Search for your town", "Upload a map", "Examples"])
        with search:
            offered = street_sources.search(workspace)
        with upload:
            own = street_sources.upload(workspace)
        with example:
            street_sources.example(workspace)
        if not (workspace.matches or own):
            with st.spinner("Checking what trucks can reach"):
                found = project.surveyed()
            _contents(workspace, found)
    with right:
        scene = scenes.street_map(own, own.name) if own else scenes.town(project)
        map_view.show(scenes.preview(offered.rings) if offered else scene, key="town_map", height=600)


def _contents(workspace: Workspace, found: SurveyOutcome) -> None:
    project, units = workspace.project, workspace.units
    lived_in = [
        street
        for street in edited(project.town.streets, project.scenario.edits).streets.streets
        if street.homes
    ]
    homes: dict[str, float] = defaultdict(float)
    for street in lived_in:
        homes[street.homes_from] += street.homes
    all_homes = sum(homes.values())
    weighed = project.scenario.waste.total_kg is not None

    with st.container(border=True):
        length, count, waste = st.columns(3)
        length.metric("Streets with waste", units.length.show(sum(street.metres for street in lived_in)))
        count.metric("Homes, estimated", f"{all_homes:,.0f}")
        if found.survey:
            waste.metric(
                "Waste a round" if weighed else "Waste, estimated", units.weight(found.survey.total_kg)
            )
        shares = ", ".join(
            f"{(_HOMES_FROM | _HOMES_GIVEN)[source]} ({share:.0%})"
            for source, number in sorted(homes.items(), key=lambda item: -item[1])
            if (share := number / all_homes) >= 0.005
        )
        opening = (
            "Homes are estimated from the map's" if homes.keys() <= _HOMES_FROM.keys() else "Homes come from"
        )
        words = f"{opening} {shares}." if shares else "The map shows no homes."
        if project.scenario == project.example:
            words += " The sites, trucks and tonnage are illustrative, not the council's."
        elif not weighed:
            words += " Enter your weighbridge total in Set-up."
        st.caption(words)
    survey_findings.show(workspace, found)

    if notes := project.town.streets.notes:
        st.expander("How the map was read").markdown("\n".join(f"- {plain(note)}" for note in notes))
    if project.town.area:
        st.button(
            "Download the latest map",
            type="tertiary",
            icon=":material/refresh:",
            on_click=loading.extend,
            args=(workspace, True),
            disabled=workspace.is_busy(),
            help="Your set-up and edits stay. Edits that no longer match are listed under Edit streets.",
        )
    if previous := workspace.previous:
        st.button(
            f"Back to {plain(previous.town.name)}, as you left it",
            type="tertiary",
            icon=":material/undo:",
            on_click=workspace.switch,
            args=(previous,),
            disabled=workspace.is_busy(),
        )


if __name__ == "__main__":
    navigation.main()
