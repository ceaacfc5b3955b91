"""Show the checks made before planning: the waste that trucks cannot reach, and a first estimate of the fleet."""

import streamlit as st

from pages.session.cache import cached_for
from pages.session.contents import SurveyOutcome
from pages.session.selection import edit
from pages.session.state import Workspace
from pages.widgets import blocks, left_out
from pages.widgets.memo import remembered
from pages.widgets.text import counted, plain
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.survey import Survey
from solver.studies.methods import estimated_trucks


def show(workspace: Workspace, findings: SurveyOutcome) -> None:
    streets, survey = workspace.project.town.streets, findings.survey
    scenario = workspace.project.scenario
    if survey is None:
        blocks.error(findings.problem)
        return
    if survey.notes:
        st.warning(plain("\n".join(survey.notes)))
    if survey.unreachable:
        extent = left_out.extent(survey.unreachable, scenario, streets, workspace.units)
        with st.expander(f"Out of reach: {extent}", key="out_of_reach"):
            left_out.details(survey.unreachable, scenario, streets, workspace.units)
        _offer_carrying(workspace, survey)
    else:
        st.success("Trucks can reach every street that has waste.")


def show_when_surveyed(workspace: Workspace) -> None:
    """As `show`, for the end of a screen. If the survey is still to do, the screen is drawn again after it."""
    if not workspace.project.is_surveyed:
        with st.spinner("Checking what trucks can reach"):
            workspace.project.surveyed()
        st.rerun()
    show(workspace, workspace.project.surveyed())


def show_fleet_estimate(workspace: Workspace, findings: SurveyOutcome) -> None:
    if not (survey := findings.survey):
        return
    scenario, streets = workspace.project.scenario, workspace.project.town.streets
    builder = cached_for(findings, "builder", lambda: ProblemBuilder(scenario, streets, survey.tasks))
    if fleet := remembered("estimate", (builder, scenario), lambda: estimated_trucks(builder, scenario), ""):
        by_class = ", ".join(f"{number} {name}" for name, number in fleet.items())
        types = f" ({by_class})" if len(fleet) > 1 else ""
        trucks = counted(sum(fleet.values()), "truck")
        st.markdown(
            f"**About {trucks}**{plain(types)}, by a rough estimate before any planning.",
            help="From the waste, the time at the kerb and the way to the landfill. Only a plan can be quoted.",
        )


def _offer_carrying(workspace: Workspace, survey: Survey) -> None:
    streets = workspace.project.town.streets
    rows = edited(streets, workspace.project.scenario.edits).by_street
    too_tight = {item.street for item in survey.unreachable if item.street and item.cause == "no_class"}
    carried = {street for street, row in rows.items() if row.by_hand}
    if changes := {street: {"by_hand": True} for street in sorted(too_tight - carried)}:
        st.button(
            f"Carry by hand from the {counted(len(changes), 'street')} that no truck fits",
            icon=":material/directions_walk:",
            on_click=edit,
            args=(workspace, "carrying by hand", lambda edits: edit_streets(edits, streets, changes)),
            help="The crew walks the waste to the nearest street that a truck can reach, while the truck waits.",
        )
