"""Council: the brief to hand out, and the way into the presentation view."""

from functools import partial

import streamlit as st

from pages.parts import naming, shell
from pages.parts.binding import bound, mirror
from pages.parts.decision import weigh
from pages.parts.panels import advice, baseline, header, stress_tests
from pages.session import sensitivity, state
from pages.session.results import Study
from pages.session.sensitivity import Question
from pages.session.state import Workspace
from solver.model.errors import InputError
from solver.studies.answer import recommend
from solver.studies.option import Option

_SAVED = "Saved scenarios"
#: A brief waits so long for the test of how sure it is. A browser gives up on a download after three minutes.
_PATIENCE_S = 120


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    studies = [
        study for study in project.current_studies() if len(study.kinds) == 1 and len(study.results) > 1
    ]
    offered: dict[str, Study | None] = {naming.title(study.kinds): study for study in studies}
    if len(project.saved) > 1:
        offered[_SAVED] = None
    title = "For the council"
    if not offered:
        header.show(title, header.NextStep("Go to What-if", lambda: workspace.go("what_if")))
        again = (
            " The last comparison is out of date." if any(len(key) == 1 for key in project.studies) else ""
        )
        st.info(f"A brief sets options side by side. Compare some in What-if, or save two scenarios.{again}")
        return
    header.show(title, None)
    if workspace.is_busy("sweep") or project.refusals:
        st.info("The brief will be here once the comparison is done and every entry is right.")
        return

    row = st.container(horizontal=True)
    kept = st.session_state.get("council_options")
    key = mirror("council_options", kept if kept in offered else next(iter(offered)))
    study = offered[
        row.selectbox(
            "The options to put to the council", list(offered), key=key, width=360, persist_state="session"
        )
    ]
    row.text_input(
        "The town's name, as it should be shown",
        project.given_title,
        placeholder=project.title,
        max_chars=80,
        width=360,
        **bound(
            "council_town",
            project.given_title,
            lambda typed: project.change("the town's name", given_title=" ".join(typed.split())),
        ),
    )
    plans = (
        stress_tests.of_study(project, study)
        if study
        else [(one.result, one.scenario) for one in project.saved]
    )
    # The brief always weighs heavy and slow days, so no advice is shown that it could contradict.
    if not stress_tests.complete(workspace, plans, "The brief will be here once the stress test is done."):
        return
    if study:
        decision = weigh(project, study, workspace.units)
        advice.show(workspace, study, decision)
        options, base, priced = decision.rivals, decision.baseline, decision.priced
        question = decision.question
    else:
        pinned = project.baseline
        options, base = (
            [one.option for one in project.saved if one is not pinned],
            pinned.option if pinned else None,
        )
        priced, question = _among_saved(workspace, options, base)

    left, right = st.columns(2, gap="medium")
    with left.container(border=True):
        _brief(workspace, options, base, priced, question)
    with right.container(border=True):
        _presentation(workspace, study)


def _among_saved(
    workspace: Workspace, options: list[Option], base: Option | None
) -> tuple[bool, Question | None]:
    """Returns whether they can be priced against each other, and what there is to test."""
    saved, question = workspace.project.saved, None
    try:
        found = recommend(options, base, workspace.units.weight)
    except InputError as error:
        found = None
        advice.no_costs(str(error))
    if found:
        if found.choice and sensitivity.is_testable(found):
            chosen = next(one for one in saved if one.name == found.choice.name)
            question = Question(found, base, chosen.result.streets)
        advice.recommendation(workspace, found, question)
    baseline.other_prices(workspace, saved)
    return found is not None, question


def _brief(
    workspace: Workspace, options: list[Option], base: Option | None, priced: bool, question: Question | None
) -> None:
    project, units = workspace.project, workspace.units.name
    streets, town, pinned = project.town.streets, project.title, project.baseline
    testing = sensitivity.job_for(workspace, question) if question else None

    def write(ending: str) -> bytes | str:
        # Imported here, so that the PDF library does not slow the dashboard's start.
        from solver.files import brief

        layout = brief.brief_pdf if ending == "pdf" else brief.brief_html
        own = pinned.result.streets if pinned else None
        if testing:
            testing.wait(_PATIENCE_S)
        found = sensitivity.kept(project, question) if question else None
        sure = found.outcome if found else None
        return layout(
            brief.council_brief(
                streets, options, base, baseline_streets=own, town=town, units=units, sensitivity=sure
            )
        )

    st.markdown("**Council brief:** the options, the recommendation, the risks, a map and the assumptions")
    with st.container(horizontal=True):
        for label, ending, kind in (
            ("PDF, to print", "pdf", "application/pdf"),
            ("HTML, with live charts and maps", "html", "text/html"),
        ):
            st.download_button(
                label,
                partial(write, ending),
                f"council-brief.{ending}",
                kind,
                type="primary",
                icon=":material/download:",
                on_click="ignore",
                disabled=not priced,
            )
    st.caption("The HTML file opens in any browser, with no internet.")
    if testing and not testing.wait():
        st.caption(
            f"A brief waits up to {_PATIENCE_S} seconds to learn how sure the answer is, "
            "and otherwise says that it was not tested."
        )


def _presentation(workspace: Workspace, study: Study | None) -> None:
    def present() -> None:
        assert study
        workspace.project.set_view(presented=study.subject)
        workspace.go("present")

    st.markdown("**Presentation view:** large figures for a projector, and a slider through the plans")
    st.button(
        "Present", type="primary", icon=":material/slideshow:", on_click=present, disabled=study is None
    )
    st.caption(
        "The arrow keys move the slider. F11 fills the screen."
        if study
        else "This shows a sweep from What-if."
    )


if __name__ == "__main__":
    shell.main()
