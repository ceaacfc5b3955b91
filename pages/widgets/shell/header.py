"""Draw the top of every screen: title, options, next step, progress, and warnings about the plan on view."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from pages.session import state
from pages.session.jobs import loading, solving
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets.blocks import row
from pages.widgets.set_up import doubts
from pages.widgets.shell import save_status, undo_buttons
from pages.widgets.text import counted, plain
from pages.widgets.what_if import sweep_values
from solver import planning
from solver.methods import TITLES
from solver.model.descriptions import Address
from solver.model.plan_details.stopping import STOPPED
from solver.model.services import Services
from solver.model.units import SYSTEMS
from solver.studies.options.option import Option

_STOP_BUTTON_HELP = {
    "plan": "Keeps the best plan so far, or the one from before if that is better.",
    "revise": "Keeps the best plan so far, or the one from before if that is better.",
    "sweep": "Keeps the plans that are done.",
    "stress": "Keeps the tests that are done.",
    "fit": "Keeps what has been verified so far.",
}


class NextStep(NamedTuple):
    """A button in the header: its label, what it does, and whether it can be pressed."""

    label: str
    act: Callable[[], None]
    possible: bool = True


def show(
    title: str, step: NextStep | None, again: NextStep | None = None, *, has_doubts: bool = True
) -> None:
    """Draw the header. `again` is the step that has been taken, for those who want to repeat it.

    With `has_doubts`, values that contradict each other are pointed out. Some screens do so beside the fields.
    """
    workspace = state.workspace()
    with row(key="title_row"):
        st.subheader(plain(title), anchor=False)
        save_status.status(workspace)
        undo_buttons.buttons(workspace)
        with st.popover("Options", icon=":material/tune:"):
            _options(workspace)
        if again:
            _step_button(again, icon=":material/refresh:")
        if step:
            arrow = ":material/arrow_forward:"
            _step_button(step, key="next_step", type="primary", icon=arrow, icon_position="right")
    # Always there, even if empty: a map that changes its place among its siblings is drawn afresh.
    with st.container():
        if workspace.job:
            _progress()
        if workspace.failure:
            with row():
                st.error(plain(workspace.failure))
                st.button("Dismiss", on_click=setattr, args=(workspace, "failure", ""))
        _question(workspace)
        save_status.notices(workspace)
        _obstacles(workspace)
        if has_doubts and doubts.unanswered(workspace):
            doubts.show(workspace, ())


def _step_button(step: NextStep, **settings: Any) -> None:
    # Not a callback: an entry confirmed by this very click has to be taken in first.
    if st.button(step.label, disabled=not step.possible, **settings) and step.possible:
        step.act()
        st.rerun()


def plan_step(workspace: Workspace, label: str = "Plan the routes", screen: str = "routes") -> NextStep:
    return NextStep(label, lambda: solving.start_plan(workspace, screen), solving.can_start(workspace))


def warn_if_not_current(workspace: Workspace, result: Option) -> None:
    """Say so whenever the plan on screen is not the plan of the set-up on screen."""
    project = workspace.project
    today = project.at_todays_prices(result)
    if today is None:
        warn_out_of_date("this plan was made")
        if result is project.result and (swept := project.todays_option()):
            with row():
                hint = "It replaces this plan. Undo brings this one back."
                st.button("Use the plan from What-if", on_click=project.adopt, args=(swept,), help=hint)
                trucks = counted(swept.plan.trucks, "truck")
                st.caption(f"A sweep has one for the set-up as it is now, with {trucks}.")
        return
    if result.origin.change and today != project.scenario:
        name = plain(sweep_values.what_if(result.origin.change, workspace.units))
        words = f"This is a what-if: **{name}**. Your set-up is unchanged."
        _offer_to_adopt(project, result, words, "set-up")
    elif result is project.opened and project.result and result.plan.shifts != project.result.plan.shifts:
        words = "These are other routes for your set-up. Your plan is unchanged."
        _offer_to_adopt(project, result, words, "plan")
    warn_if_stopped(workspace, result, "routes")


def _offer_to_adopt(project: Project, result: Option, words: str, taken_as: str) -> None:
    with row():
        st.info(words)
        st.button(f"Make this my {taken_as}", on_click=project.adopt, args=(result,))
        if project.result:
            st.button("Back to my plan", on_click=lambda: project.set_view(opened=None))


def warn_if_stopped(workspace: Workspace, result: Option, screen: str) -> None:
    """Say so if the plan's search was stopped. The user's own plan comes with the step that searches in full."""
    if not result.plan.stopped:
        return
    is_replaceable = result.is_version_of(workspace.project.result) and not result.origin.is_own_work
    with row():
        st.warning(f"**Not finished.** {STOPPED}", icon=":material/stop_circle:")
        if is_replaceable:
            _step_button(plan_step(workspace, "Plan in full", screen), key="plan_in_full")


def offer_new_search(what: str, step: NextStep) -> None:
    """Say that `what` was chosen at other prices, with the step that chooses it at today's."""
    with row():
        st.info(f"Prices have changed since {what}. A cheaper plan may now exist.")
        _step_button(step, key="improve")


def offer_new_plan_if_repriced(workspace: Workspace, result: Option, screen: str) -> None:
    """Offer to plan again after a change of prices. A what-if can only be made again by its own study."""
    project = workspace.project
    if project.at_todays_prices(result) == project.scenario and project.is_improvable(result):
        offer_new_search("this plan was made", plan_step(workspace, "Plan again", screen))


def warn_out_of_date(since: str) -> None:
    st.warning(f"**Out of date.** The set-up has changed since {since}.", icon=":material/history:")


def _options(workspace: Workspace) -> None:
    def keep() -> None:
        workspace.units = SYSTEMS[st.session_state.units]
        workspace.tiles = st.session_state.tiles
        workspace.effort = st.session_state.effort
        workspace.method = st.session_state.method

    systems, efforts = list(SYSTEMS), list(solving.EFFORTS)
    # A closed popover misses values that are sent through the session, so these are given as defaults.
    radio = partial(st.radio, horizontal=True, on_change=keep)
    radio("Units", systems, systems.index(workspace.units.name), key="units")
    label = "Effort spent looking for better routes"
    hint = "Quick takes about a third as long as Normal, and Thorough about six times as long."
    radio(label, efforts, efforts.index(workspace.effort), key="effort", help=hint)
    st.toggle("Background map (needs the internet)", value=workspace.tiles, key="tiles", on_change=keep)
    with st.expander("Advanced", type="compact"):
        st.selectbox(
            "Method for planning the routes",
            list(TITLES),
            list(TITLES).index(workspace.method),
            format_func=TITLES.__getitem__,
            key="method",
            on_change=keep,
            help="The published methods are there to compare with. What-if always uses Kerbline's search.",
        )


@st.fragment(run_every=0.5)
def _progress() -> None:
    workspace = state.workspace()
    job = workspace.job
    if job is None or job.wait():
        st.rerun()
    progress = job.watch.latest
    words = "Stopping" if job.watch.cancelled else progress.stage
    if job.project is not workspace.project:
        words = f"For {job.project.town.name}, in its own project: {words}"
    if progress.shifts is not None and progress.hours is not None:
        words += f". Best so far: {counted(progress.shifts, 'shift')}, {progress.hours:,.1f} hours"
    with st.container(border=True):
        with row():
            st.progress(min(max(progress.share or 0.0, 0.0), 1.0), plain(words))
            hint = _STOP_BUTTON_HELP.get(job.kind)
            st.button("Stop", on_click=job.watch.cancel, disabled=job.watch.cancelled, help=hint)
        if progress.stage == planning.COMPILING:
            st.caption("Later plans start at once. You can look at the other screens meanwhile.")


def _question(workspace: Workspace) -> None:
    if question := workspace.question:
        with st.container(border=True):
            st.warning(plain(question.words))
            with st.container(horizontal=True):
                for answer in (*question.answers, None):
                    label = plain(answer or "Cancel")
                    st.button(label, key=f"answer_{answer}", on_click=workspace.answer, args=(answer,))


def _screen_of(address: Address) -> str:
    if address[0] in Services.model_fields:
        return str(address[0]).capitalize()
    if "costs" in address or str(address[-1]).startswith("fee_"):
        return "Costs"
    return "Risk" if address[0] in ("reserve", "variation") else "Set-up"


def _obstacles(workspace: Workspace) -> None:
    """Show what stands in the way of planning, each with the button that clears it."""
    project = workspace.project
    if project.refusals:
        labels = ", ".join(dict.fromkeys(refusal.label for refusal in project.refusals.values()))
        screens = " and ".join(dict.fromkeys(map(_screen_of, project.refusals)))
        with row():
            st.warning(f"Before going on, correct this in {screens}: **{labels}**.")
            put_back = partial(project.change, "putting back what was there", refusals={})
            st.button("Put back what was there", on_click=put_back)
    if project.sites_off_the_map() and not workspace.is_busy("town"):
        with row():
            st.warning(
                "The depot or a landfill lies beyond the streets downloaded so far. Download the roads to "
                "it, or put it where trucks leave the map and enter the rest of the way under Places."
            )
            download = partial(loading.extend, workspace)
            st.button("Download the roads", on_click=download, disabled=workspace.is_busy())
