"""The panel for compact territories and balanced shifts: their settings, what the plan achieves, and the cost."""

import math

import streamlit as st

from pages.session import prices
from pages.session.cache import cached_for
from pages.session.state import Workspace
from pages.widgets import blocks, fields
from pages.widgets.text import duration
from solver.files.reports.plan_summary import NOTICEABLE_SHARE
from solver.model.plan_details.evenness import spread_s
from solver.model.plan_details.fleet_remarks import smaller_fleet
from solver.model.units import HOURS
from solver.studies.options.option import Option

_MEASURE = "Of each street's ten nearest streets, the share that the same shift collects."


def show(workspace: Workspace, result: Option) -> None:
    """How tidy and even the plan is, with the inputs if it is the project's own plan."""
    if len(result.plan.shifts) < 2:
        return
    own = result is workspace.project.result
    tidy, even = st.columns(2, border=True)
    with tidy:
        if result.tidiness is not None:
            st.metric("Tidiness of the territories", f"{math.floor(100 * result.tidiness)}%", help=_MEASURE)
        st.markdown(_price_in_hours(result))
        if "tangled" in smaller_fleet(result.plan):
            st.markdown("It also takes more trucks. Set the slider to 0 to see the plan with fewer.")
        if own:
            fields.slider(("tidiness",))
            _tried(workspace, result)
    with even:
        spread = duration(spread_s(result.plan.shifts))
        st.metric("From the shortest shift to the longest", spread, help="Within one truck type.")
        if own:
            even_days_fields(workspace)


def even_days_fields(workspace: Workspace) -> None:
    """The rule for even days, and the values that count under it."""
    fields.section(("even_days",))
    fields.section(("even_days",), workspace.project.scenario.even_days.rule, columns=2)


def _price_in_hours(result: Option) -> str:
    plan = result.plan
    if not plan.shortest_seconds:
        is_own = result.origin.is_own_work
        return "This plan follows your own choices." if is_own else "Hours alone counted for this plan."
    more = plan.seconds - plan.shortest_seconds
    if more < NOTICEABLE_SHARE * plan.shortest_seconds:
        return "**The price of tidy and even:** next to nothing, against the shortest routes found for these trucks."
    return (
        f"**The price of tidy and even: {HOURS.show(more)} a cycle,** {more / plan.shortest_seconds:.1%} more than "
        "the shortest routes found for these trucks."
    )


def _tried(workspace: Workspace, result: Option) -> None:
    """List the plans of this visit that differ in nothing but the slider."""
    plan, slider = result.plan, result.scenario.tidiness
    rest = (result.streets, prices.rules_of(result.scenario, ["tidiness"]))
    tried = cached_for(workspace.project, "tidiness", dict, inputs=rest)
    if not result.origin.is_own_work:
        tidy = f"{math.floor(100 * (result.tidiness or 0))}%"
        tried[slider] = (slider, tidy, HOURS.show(plan.seconds), plan.trucks)
    if len(tried) > 1:
        blocks.table(sorted(tried.values()), ("Slider", "Tidiness", "Hours", "Trucks"))
