"""The Council screen: the brief to hand out, and the way into the presentation view."""

from functools import partial

import streamlit as st

from pages.session import state
from pages.session.jobs import sensitivity
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import downloads
from pages.widgets.binding import bind_widget
from pages.widgets.shell import header, navigation
from pages.widgets.text import plain
from pages.widgets.what_if import advice, baseline, stress_tests
from pages.widgets.what_if.decision import SAVED, CouncilTopic, Decision, council_topics
from solver.studies.advice.option_names import some_names

_TITLE = "For the council"
#: The longest that a brief waits for the sensitivity test. A browser gives up on a download after three minutes.
_LONGEST_WAIT_S = 120
#: For each file name ending, the button's label and the media type.
_BRIEFS = {
    "pdf": ("PDF, to print", "application/pdf"),
    "html": ("HTML, with live charts and maps", "text/html"),
}


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    if not (topics := council_topics(project, workspace.units)):
        had_plans = bool(project.result or project.studies)
        label = "Plan again" if had_plans else "Plan the routes"
        header.show(_TITLE, header.plan_step(workspace, label, "council"))
        if not workspace.is_busy("plan"):
            again = " What was planned before is out of date." if had_plans else ""
            st.info(f"A brief needs a plan, a comparison from What-if, or saved scenarios.{again}")
        return
    header.show(_TITLE, None)
    if workspace.is_busy("sweep") or project.refusals:
        st.info("The brief will be here once the comparison is done and every entry is right.")
        return

    with st.container(horizontal=True):
        key = _pick_topic(project, topics)
        _ask_town_name(project)
    decision = topics[key].weigh()
    meanwhile = "The brief will be here once the stress test is done."
    if not stress_tests.ensure(workspace, decision.options, meanwhile):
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


def _pick_topic(project: Project, topics: dict[str, CouncilTopic]) -> str:
    titles = {key: topic.title for key, topic in topics.items()}
    keys, label = list(topics), "The options to put to the council"
    key = project.presented if project.presented in topics else keys[0]
    binding = bind_widget("council_options", key, lambda picked: project.set_view(presented=picked))
    st.selectbox(label, keys, keys.index(key), format_func=titles.__getitem__, width=360, **binding)
    return key


def _ask_town_name(project: Project) -> None:
    def rename(typed: str) -> None:
        project.change("the town's name", given_title=" ".join(typed.split()))

    label, name = "The town's name, as it should be shown", project.given_title
    binding = bind_widget("council_town", name, rename)
    st.text_input(label, name, placeholder=project.title, max_chars=80, width=360, **binding)


def _brief(workspace: Workspace, decision: Decision) -> None:
    project, request = workspace.project, decision.sensitivity_request
    streets = project.town.streets
    testing = sensitivity.job_for(workspace, request) if request else None

    def write(ending: str) -> bytes | str:
        from solver.files import brief  # imported late, so that the PDF library does not slow the start

        if testing:
            testing.wait(_LONGEST_WAIT_S)
        tested = sensitivity.stored_outcome(project, request) if request else None
        content = brief.council_brief(
            streets,
            decision.options,
            decision.baseline,
            town=project.title,
            units=decision.units.name,
            sensitivity=tested.outcome if tested else None,
            notes=decision.notes,
        )
        return brief.brief_pdf(content) if ending == "pdf" else brief.brief_html(content)

    st.markdown("**Council brief:** the figures, the risks, a map and the assumptions")
    with st.container(horizontal=True):
        for ending, (label, mime) in _BRIEFS.items():
            make, name = partial(write, ending), f"council-brief.{ending}"
            downloads.up_to_date_button(
                workspace, label, make, name, mime, type="primary", disabled=not decision.priced
            )
    names = some_names([option.name for option in decision.options])
    st.caption(plain(f"It covers {names}. The HTML file opens in any browser, with no internet."))
    if testing and not testing.wait():
        st.caption(
            f"A brief waits up to {_LONGEST_WAIT_S} seconds to learn how sure the answer is, "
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
    arrows = "The arrow keys move the slider. " if several else ""
    st.caption(f"{arrows}F11 fills the screen.")


if __name__ == "__main__":
    navigation.main()
