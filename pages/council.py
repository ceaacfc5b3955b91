"""Council: the brief to hand out, and the way into the presentation view."""

from functools import partial

import streamlit as st

from pages.session import state
from pages.session.jobs import sensitivity
from pages.session.state import Workspace
from pages.widgets import downloads
from pages.widgets.binding import bind_widget
from pages.widgets.shell import header, navigation
from pages.widgets.text import plain
from pages.widgets.what_if import advice, baseline, stress_tests
from pages.widgets.what_if.decision import SAVED, Decision, council_topics
from solver.studies.advice.option_names import some_names

_TITLE = "For the council"
#: A brief waits so long for the test of how sure it is. A browser gives up on a download after three minutes.
_PATIENCE_S = 120


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    if not (offered := council_topics(project, workspace.units)):
        had_plans = bool(project.result or project.studies)
        header.show(
            _TITLE, header.plan_step(workspace, "Plan again" if had_plans else "Plan the routes", "council")
        )
        if not workspace.is_busy("plan"):
            again = " What was planned before is out of date." if had_plans else ""
            st.info(f"A brief needs a plan, a comparison from What-if, or saved scenarios.{again}")
        return
    header.show(_TITLE, None)
    if workspace.is_busy("sweep") or project.refusals:
        st.info("The brief will be here once the comparison is done and every entry is right.")
        return

    keys = list(offered)
    key = project.presented if project.presented in offered else keys[0]
    row = st.container(horizontal=True)
    row.selectbox(
        "The options to put to the council",
        keys,
        keys.index(key),
        format_func=lambda own: offered[own].title,
        width=360,
        **bind_widget("council_options", key, lambda picked: project.set_view(presented=picked)),
    )
    row.text_input(
        "The town's name, as it should be shown",
        project.given_title,
        placeholder=project.title,
        max_chars=80,
        width=360,
        **bind_widget(
            "council_town",
            project.given_title,
            lambda typed: project.change("the town's name", given_title=" ".join(typed.split())),
        ),
    )
    decision = offered[key].weigh()
    if not stress_tests.ensure(
        workspace, decision.options, "The brief will be here once the stress test is done."
    ):
        return
    advice.show(workspace, decision)
    if key == SAVED:
        baseline.offer_todays_prices(workspace, project.saved)
    elif decision.baseline:
        baseline.show_pinned(workspace)

    left, right = st.columns(2, gap="medium")
    with left.container(border=True):
        _brief(workspace, decision)
    with right.container(border=True):
        _presentation(workspace, key, decision)


def _brief(workspace: Workspace, decision: Decision) -> None:
    testing = sensitivity.job_for(workspace, decision.question) if decision.question else None
    project, streets = workspace.project, workspace.project.town.streets

    def write(ending: str) -> bytes | str:
        """From the very options that are on screen."""
        # Imported here, so that the PDF library does not slow the dashboard's start.
        from solver.files import brief

        if testing:
            testing.wait(_PATIENCE_S)
        found = sensitivity.stored_outcome(project, decision.question) if decision.question else None
        content = brief.council_brief(
            streets,
            decision.options,
            decision.baseline,
            town=project.title,
            units=decision.units.name,
            sensitivity=found.outcome if found else None,
            notes=decision.notes,
        )
        return brief.brief_pdf(content) if ending == "pdf" else brief.brief_html(content)

    names = [option.name for option in decision.options]
    st.markdown("**Council brief:** the figures, the risks, a map and the assumptions")
    with st.container(horizontal=True):
        for label, ending, kind in (
            ("PDF, to print", "pdf", "application/pdf"),
            ("HTML, with live charts and maps", "html", "text/html"),
        ):
            downloads.up_to_date_button(
                workspace,
                label,
                partial(write, ending),
                f"council-brief.{ending}",
                kind,
                type="primary",
                disabled=not decision.priced,
            )
    st.caption(plain(f"It covers {some_names(names)}. The HTML file opens in any browser, with no internet."))
    if testing and not testing.wait():
        st.caption(
            f"A brief waits up to {_PATIENCE_S} seconds to learn how sure the answer is, "
            "and otherwise says that it was not tested."
        )


def _presentation(workspace: Workspace, key: str, decision: Decision) -> None:
    def present() -> None:
        workspace.project.set_view(presented=key)
        workspace.go("present")

    several = len(decision.rows) > 1
    slider = ", and a slider through the plans" if several else ""
    st.markdown(f"**Presentation view:** large figures for a projector{slider}")
    st.button("Present", type="primary", icon=":material/slideshow:", on_click=present)
    st.caption(
        "The arrow keys move the slider. F11 fills the screen." if several else "F11 fills the screen."
    )


if __name__ == "__main__":
    navigation.main()
