"""Show the recommendation among compared plans, and a sweep's truck counts and break-even shift lengths."""

from functools import partial

import streamlit as st

from pages.session.saved_sweep import SHIFT_LENGTH, SavedSweep
from pages.session.state import Workspace
from pages.widgets import blocks, quality_wording
from pages.widgets.shell import header
from pages.widgets.text import bullets, counted, plain, shift_length
from pages.widgets.what_if import how_sure
from pages.widgets.what_if.decision import Decision
from solver.model.plan_details.fleet_remarks import is_about_the_fleet
from solver.model.text import words
from solver.studies.advice.option_names import some_names
from solver.studies.answer import Recommendation, answer
from solver.studies.comparing.street_moves import street_moves
from solver.studies.options.option import Option


def show(workspace: Workspace, decision: Decision) -> None:
    """Show the verdict and the recommendation, for options that are up to date and no longer being searched for."""
    if decision.saved_sweep:
        _sweep(workspace, decision.saved_sweep, decision)
    if decision.cost_problem:
        st.info(f"There are no costs to show. See the Costs screen.  \n{plain(decision.cost_problem)}")
    elif decision.recommendation and not workspace.project.refusals:
        _recommendation(workspace, decision, decision.recommendation)


def offer_better_plan(workspace: Workspace, decision: Decision) -> None:
    """Offer the sweep's plan for the user's own set-up, with all that taking it would change."""
    if not (decision.better_plan and decision.is_tested) or workspace.project.refusals:
        return
    mine, swept = decision.better_plan
    sentences = [f"It takes {counted(swept.plan.trucks, 'truck')}, against {mine.plan.trucks:,}."]
    if decision.priced:
        names = {mine: "your plan", swept: "it"}
        sentences = [answer(mine, swept, decision.units.weight, names).sentence]
    if mine.stress and swept.stress:
        after, before = (words.chance(test.on_time) for test in (swept.stress, mine.stress))
        sentences.append(f"Shifts on time: {after}, against {before} now.")
    sentences.append(street_moves(mine.plan, swept.plan).sentence)
    with blocks.row():
        st.info(f"**This sweep found a better plan for your own set-up.** {plain(' '.join(sentences))}")
        hint = "It replaces the plan in Routes. Undo brings that back."
        st.button("Use this plan", on_click=workspace.project.adopt, args=(swept,), help=hint)


def show_fleet_notes(decision: Decision) -> None:
    """Show each plan's note about a smaller fleet or tangled territories, unless the recommendation has it."""
    advice = decision.recommendation
    labels_by_note: dict[str, list[str]] = {}
    already_told = (advice.choice, decision.baseline) if advice and advice.choice else ()
    for row in decision.rows:
        if row.option not in already_told:
            for note in filter(is_about_the_fleet, row.option.plan.notes):
                labels_by_note.setdefault(note, []).append(row.label)
    if lines := [f"{words.capitalised(some_names(named))}. {note}" for note, named in labels_by_note.items()]:
        st.caption(bullets(lines))


def show_each_option(workspace: Workspace, saved: SavedSweep, decision: Decision) -> None:
    if not workspace.project.refusals and (answers := decision.answers()):
        with st.expander("Each option against the baseline", expanded=len(saved.kinds) == 1):
            st.markdown(bullets(answers))
            if decision.baseline:
                st.caption(plain(" ".join(decision.baseline.cost.notes)))


def open_plan(workspace: Workspace, option: Option) -> None:
    """Show this option in Routes, without making it the user's plan."""
    project = workspace.project
    project.set_view(opened=None if option.is_version_of(project.result) else option.as_planned)
    workspace.go("routes")


def council_step(workspace: Workspace, topic: str) -> header.NextStep:
    """The step that opens Council on a topic, which is a key of `council_topics`."""

    def go() -> None:
        workspace.project.set_view(presented=topic)
        workspace.go("council")

    return header.NextStep("Brief the council", go)


def _sweep(workspace: Workspace, saved: SavedSweep, decision: Decision) -> None:
    sweep, scenario = saved.sweep, workspace.project.scenario
    if len(sweep.points) < sweep.wanted:
        st.warning(f"Stopped early, with {len(sweep.points)} of {counted(sweep.wanted, 'plan')} done.")
    elif not sweep.finished:
        st.warning("Stopped early, so these plans had less search than they were meant to get.")
    if saved.subject == SHIFT_LENGTH:
        options = decision.swept_options
        verdict = quality_wording.shift_length_verdict(options, scenario.shift_min)
        st.markdown(f"#### {plain(verdict)}", anchors=False)
        # A recommendation's own small print says whether today might do with a truck fewer.
        doubt = "" if decision.priced else quality_wording.fewer_trucks_caveat(options, scenario.shift_min)
        if small_print := f"{doubt} {quality_wording.grace_note(scenario)}".strip():
            st.caption(small_print)
        _break_evens(workspace, saved)


def _recommendation(workspace: Workspace, decision: Decision, recommendation: Recommendation) -> None:
    leading, caveats = recommendation.leading, recommendation.answer.caveats if recommendation.answer else ()
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{plain(' '.join(recommendation.sentences[:leading]))}**")
        if decision.sensitivity_request:
            how_sure.show(workspace, decision.sensitivity_request)
        if small_print := [*recommendation.sentences[leading:], *caveats]:
            st.caption(bullets(small_print))


def _break_evens(workspace: Workspace, saved: SavedSweep) -> None:
    with st.container(gap=None):
        for break_even in saved.sweep.break_evens:
            with blocks.row():
                proof = break_even.doubt if break_even.proven else ""
                st.markdown(f"**{plain(break_even.sentence)}** {plain(proof)}", width="content")
                label = f"See the plan for {shift_length(break_even.shift_min)}"
                see = partial(open_plan, workspace, break_even.point)
                st.button(label, type="tertiary", icon=":material/map:", on_click=see)
