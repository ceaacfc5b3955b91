"""What a sweep says in words: the trucks, the break-evens and the recommendation."""

import streamlit as st

from pages.parts import claims
from pages.parts.decision import Decision
from pages.parts.panels import baseline
from pages.parts.results import SHIFT_LENGTH, Result, Study
from pages.parts.state import Workspace
from pages.parts.text import bullets, count, plain, shift_length
from solver.studies.answer import Recommendation


def show(workspace: Workspace, study: Study, decision: Decision) -> None:
    """For a sweep that is up to date and no longer running."""
    sweep, scenario = study.sweep, workspace.project.scenario
    if len(sweep.points) < sweep.wanted:
        st.warning(f"Stopped early, with {len(sweep.points)} of {count(sweep.wanted, 'plan')} done.")
    elif not sweep.finished:
        st.warning("Stopped early, so these plans had less search than they were meant to get.")
    if study.subject == SHIFT_LENGTH:
        st.markdown(f"#### {plain(claims.verdict(sweep.points, scenario.shift_min))}", anchors=False)
        doubt = "" if _saves_a_truck(decision) else claims.doubt(sweep.points, scenario.shift_min)
        if small_print := f"{doubt} {claims.overrun(scenario)}".strip():
            st.caption(small_print)
        _break_evens(workspace, study)
    if decision.problem:
        no_costs(decision.problem)
    elif decision.recommendation and not workspace.project.refusals and not is_forecast(study):
        recommendation(decision.recommendation)
    baseline.standing(workspace)


def no_costs(problem: str) -> None:
    st.info(f"There are no costs to show. See the Costs screen.  \n{plain(problem)}")


def recommendation(found: Recommendation) -> None:
    leading, caveats = found.leading, found.answer.caveats if found.answer else ()
    baseline.sentence(found.sentences[:leading], [*found.sentences[leading:], *caveats])


def each_option(workspace: Workspace, study: Study, decision: Decision) -> None:
    if workspace.project.refusals:
        return
    if answers := decision.answers():
        with st.expander("Each option against the baseline", expanded=len(study.kinds) == 1):
            st.markdown(bullets(answers))
            if decision.baseline:
                st.caption(plain(" ".join(decision.baseline.cost.notes)))


def is_forecast(study: Study) -> bool:
    """A town does not choose its tonnage, so there is nothing to recommend."""
    return study.kinds[0].key == "tonnage"


def open_plan(workspace: Workspace, result: Result) -> None:
    workspace.project.opened = result
    workspace.go("routes")


def _saves_a_truck(decision: Decision) -> bool:
    """If so, the recommendation's caveats say whether the baseline might do with one fewer too."""
    choice = decision.recommendation.choice if decision.recommendation else None
    return bool(choice and decision.baseline and choice.plan.trucks < decision.baseline.plan.trucks)


def _break_evens(workspace: Workspace, study: Study) -> None:
    rows = st.container(gap=None)
    for found, result in study.break_evens:
        with rows.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{plain(found.sentence)}** {plain(found.doubt)}", width="content")
            label = f"See the plan for {shift_length(found.shift_min)}"
            st.button(
                label, type="tertiary", icon=":material/map:", on_click=open_plan, args=(workspace, result)
            )
