"""Save a plan, pin it as the baseline, and show how another plan compares with the baseline."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import blocks
from pages.widgets.text import bullets, plain, shift_length
from pages.widgets.what_if import sweep_values
from solver.model.errors import InputError
from solver.model.text import words
from solver.studies import answer as answers
from solver.studies.differences import differences
from solver.studies.options.option import Option

_MOST_NAMED = 4


def _default_name(workspace: Workspace, option: Option, prefix: str) -> str:
    """A what-if is named for what it changes, and any other plan by `prefix` and its shift length."""
    project = workspace.project
    if option.origin.change and project.at_todays_prices(option) != project.scenario:
        return sweep_values.what_if(option.origin.change, workspace.units)
    return f"{prefix} {shift_length(option.scenario.shift_min)}"


def buttons(workspace: Workspace, option: Option) -> None:
    """The buttons that pin this plan as the baseline, and save it."""
    project = workspace.project
    saved = project.saved_as(option)
    usual = _default_name(workspace, option, "the new" if project.saved else "today's")

    def pin() -> None:
        with project.changing("pinning the baseline"):
            project.baseline = saved or project.save(option, _default_name(workspace, option, "today's"))

    def save() -> None:
        project.save(option, " ".join(st.session_state.scenario_name.split()) or usual)

    with blocks.row():
        if saved and saved is project.baseline:
            unpin = partial(project.change, "unpinning the baseline", baseline=None)
            st.button("Unpin the baseline", icon=":material/keep_off:", on_click=unpin)
        else:
            hint = "Every other plan is then set against this one."
            st.button("Pin as the baseline", icon=":material/keep:", on_click=pin, help=hint)
        if saved:
            st.caption(f"Saved as {plain(saved.name)}")
            return
        with (
            st.popover("Save to compare", icon=":material/bookmark:"),
            st.form("save", clear_on_submit=True, border=False),
        ):
            st.text_input("Name", placeholder=usual, max_chars=60, key="scenario_name")
            st.form_submit_button("Save", on_click=save)


def show_answer(workspace: Workspace, option: Option) -> None:
    """Set an up-to-date plan against the pinned baseline, if that is another plan or has other prices."""
    project = workspace.project
    pinned, priced = project.baseline, project.priced(option)
    if not pinned or not priced or project.refusals:
        return
    if (base := project.as_saved(pinned)).is_the_same_as(priced):
        return
    try:
        answer = answers.answer(base, priced.version(name="this plan"), workspace.units.weight)
    except InputError as error:
        st.info(f"This plan cannot be priced against the baseline. {plain(str(error))}")
    else:
        # Another plan for the baseline's own set-up is news only if it does better or worse.
        if answer.verdict != "tie" or base.scenario != priced.scenario:
            show_headline(answer.sentence, answer.caveats)
    offer_todays_prices(workspace, [pinned])


def show_headline(sentence: str, small_print: Sequence[str]) -> None:
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{plain(sentence)}**")
        if small_print:
            st.caption(bullets(small_print))


def offer_todays_prices(workspace: Workspace, saved: Sequence[Option]) -> None:
    """Offer to reprice saved plans, since a corrected wage or contracted day would otherwise pass for a saving."""
    project = workspace.project
    old, changes = _differing(project, saved, terms=False)
    if old:
        with blocks.row():
            st.warning(
                f"{_were_saved(old)} with other figures than are now in Costs and Risk. "
                f"Using today's changes these, and nothing else:\n{bullets(changes)}"
            )
            st.button("Use today's figures", on_click=project.reprice, args=tuple(old))
    old, changes = _differing(project, saved, terms=True)
    if old:
        with blocks.row():
            st.info(
                f"{_were_saved(old)} with other terms of work, which count as part of the change. "
                f"If you have only corrected them, use today's:\n{bullets(changes)}"
            )
            st.button("Use today's terms", on_click=project.reprice, args=tuple(old), kwargs={"terms": True})


def _differing(project: Project, saved: Sequence[Option], *, terms: bool) -> tuple[list[Option], list[str]]:
    """The options that today's prices, or else `terms` of work, would change; and each change in words."""
    repriced = [(one, new) for one in saved if (new := project.repriced(one, terms=terms))]
    changes = dict.fromkeys(
        f"{change.label}, from {change.before} to {change.after}"
        for one, new in repriced
        for change in differences(one.scenario, new.scenario)
    )
    return [one for one, _ in repriced], list(changes)


def _were_saved(options: Sequence[Option]) -> str:
    names = plain(words.capitalised(words.listed([one.name for one in options])))
    is_plural = len(options) > 1 or options[0].name.endswith("routes")
    return f"{names} {'were' if is_plural else 'was'} saved"


def show_pinned(workspace: Workspace) -> None:
    """Name the pinned baseline, and say how it differs from the set-up that a sweep starts from."""
    project = workspace.project
    if not (pinned := project.baseline):
        return
    labels = [difference.label for difference in differences(pinned.scenario, project.scenario)]
    if len(labels) > _MOST_NAMED:
        labels[_MOST_NAMED - 1 :] = [f"{len(labels) - _MOST_NAMED + 1} more"]
    differs = f" Your set-up differs from it in: {words.listed(labels)}." if labels else ""
    st.caption(plain(f"The pinned baseline is {pinned.name}.{differs}"))
    offer_todays_prices(workspace, [pinned])
