"""Every yearly cost on screen includes heavy and slow days, so a plan that lacks its stress test is given one."""

from collections.abc import Iterable

import streamlit as st

from pages.session import solving
from pages.session.project import Project
from pages.session.results import Result, Study
from pages.session.solving import Priced
from pages.session.state import Workspace

_MEANWHILE = "Costs are for average days until the stress test has added heavy and slow ones."


def complete(workspace: Workspace, plans: Iterable[Priced], meanwhile: str = _MEANWHILE) -> bool:
    """Start the tests that these plans lack, or offer to if they were stopped. Returns whether all have one."""
    untested = [(result, scenario) for result, scenario in plans if not result.option(scenario).stress]
    if not untested:
        return True
    possible = solving.can_start(workspace)
    if possible and any(result.awaits_test(scenario) for result, scenario in untested):
        solving.start_tests(workspace, untested)
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(meanwhile)
        if possible:
            st.button("Run the stress test", on_click=solving.start_tests, args=(workspace, untested))
    return False


def current(project: Project, results: Iterable[Result]) -> list[Priced]:
    """Those that are up to date, at today's prices."""
    return [(result, today) for result in results if (today := project.at_todays_prices(result))]


def with_baseline(project: Project, result: Result) -> list[Priced]:
    """A plan, if it is up to date, and the pinned baseline that it is set against."""
    plans, pinned = current(project, [result]), project.baseline
    return [*plans, (pinned.result, pinned.scenario)] if plans and pinned else plans


def of_study(project: Project, study: Study) -> list[Priced]:
    """A sweep's plans, and the baseline that they are set against."""
    plans = current(project, study.all_results)
    if pinned := project.baseline:
        return [*plans, (pinned.result, pinned.scenario)]
    if project.result and all(scenario != project.scenario for _, scenario in plans[: len(study.results)]):
        return [*plans, *current(project, [project.result])]
    return plans
