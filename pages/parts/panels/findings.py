"""What the survey found, for Town and Set-up."""

import streamlit as st

from pages.parts.panels import left_out
from pages.parts.project import Findings
from pages.parts.state import Workspace
from pages.parts.text import plain


def show(workspace: Workspace, findings: Findings) -> None:
    streets, survey = workspace.project.town.streets, findings.survey
    if survey is None:
        st.error(plain(findings.problem))
        return
    if survey.notes:
        st.warning(plain("\n".join(survey.notes)))
    if survey.unreachable:
        extent = left_out.extent(survey.unreachable, streets, workspace.units)
        with st.expander(f"Out of reach: {extent}", key="out_of_reach"):
            left_out.details(survey.unreachable, streets, workspace.units)
    else:
        st.success("Trucks can reach every street that has waste.")
