"""What a sweep says in words: the trucks, the break-evens and the recommendation."""

import streamlit as st

from pages.parts import claims
from pages.parts.decision import Decision
from pages.parts.panels import baseline, how_sure
from pages.parts.text import bullets, count, plain, shift_length
from pages.session.results import SHIFT_LENGTH, Result, Study
from pages.session.sensitivity import Question
from pages.session.state import Workspace
from solver.model import words
from solver.model.fleet_remarks import is_about_the_fleet
from solver.studies.answer import Recommendation
from solver.studies.names import some_names


def show(workspace: Workspace, study: Study, decision: Decision) -> None:
    """For a sweep that is up to date and no longer running."""
    sweep, scenario = study.sweep, workspace.project.scenario
    if len(sweep.points) < sweep.wanted:
        st.warning(f"Stopped early, with {len(sweep.points)} of {count(sweep.wanted, 'plan')} done.")
    elif not sweep.finished:
        st.warning("Stopped early, so these plans had less search than they were meant to get.")
    if study.subject == SHIFT_LENGTH:
        st.markdown(f"#### {plain(claims.verdict(sweep.points, scenario.shift_min))}", anchors=False)
        # A recommendation's own small print says whether today might do with a truck fewer.
        doubt = "" if decision.priced else claims.doubt(sweep.points, scenario.shift_min)
        if small_print := f"{doubt} {claims.overrun(scenario)}".strip():
            st.caption(small_print)
        _break_evens(workspace, study)
    if decision.problem:
        no_costs(decision.problem)
    elif decision.recommendation and not workspace.project.refusals and not study.is_forecast:
        recommendation(workspace, decision.recommendation, decision.question)
    baseline.standing(workspace)


def no_costs(problem: str) -> None:
    st.info(f"There are no costs to show. See the Costs screen.  \n{plain(problem)}")


def recommendation(workspace: Workspace, found: Recommendation, question: Question | None) -> None:
    leading, caveats = found.leading, found.answer.caveats if found.answer else ()
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{plain(' '.join(found.sentences[:leading]))}**")
        if question:
            how_sure.show(workspace, question)
        if small_print := [*found.sentences[leading:], *caveats]:
            st.caption(bullets(small_print))


def fleets(workspace: Workspace, study: Study, decision: Decision) -> None:
    """Each plan's note about a smaller fleet or tangled territories, unless the recommendation has told it."""
    advice, where = decision.recommendation, dict[str, list[str]]()
    told = (advice.choice, decision.baseline) if advice and advice.choice and not study.is_forecast else ()
    for label, option in zip(study.labels(workspace.units), decision.options, strict=True):
        if option not in told:
            for note in filter(is_about_the_fleet, option.plan.notes):
                where.setdefault(note, []).append(label)
    if where:
        st.caption(bullets(f"{words.opening(some_names(labels))}. {note}" for note, labels in where.items()))


def each_option(workspace: Workspace, study: Study, decision: Decision) -> None:
    if workspace.project.refusals:
        return
    if answers := decision.answers():
        with st.expander("Each option against the baseline", expanded=len(study.kinds) == 1):
            st.markdown(bullets(answers))
            if decision.baseline:
                st.caption(plain(" ".join(decision.baseline.cost.notes)))


def open_plan(workspace: Workspace, result: Result) -> None:
    workspace.project.set_view(opened=result)
    workspace.go("routes")


def _break_evens(workspace: Workspace, study: Study) -> None:
    rows = st.container(gap=None)
    for found, result in study.break_evens:
        with rows.container(horizontal=True, vertical_alignment="center"):
            proof = found.doubt if found.proven else ""
            st.markdown(f"**{plain(found.sentence)}** {plain(proof)}", width="content")
            label = f"See the plan for {shift_length(found.shift_min)}"
            st.button(
                label, type="tertiary", icon=":material/map:", on_click=open_plan, args=(workspace, result)
            )
