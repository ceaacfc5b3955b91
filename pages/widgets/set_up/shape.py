"""Tidy territories and even days: what is asked for, what the plan achieves, and what that costs."""

import math

import streamlit as st

from pages.session import prices
from pages.session.cache import cached_for
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.text import duration
from solver.files.reports.plan_summary import NOTICEABLE_SHARE
from solver.model.plan_details.evenness import spread_s
from solver.model.plan_details.fleet_remarks import smaller_fleet
from solver.model.units import HOURS, MINUTES, Unit
from solver.studies.options.option import Option

_RULES = {
    "spread": "Shifts of about the same length",
    "target": "Shifts near a target length",
    "load": "No shift with a light load",
    "off": "Any length will do",
}
_MEASURE = "Of each street's ten nearest streets, the share that the same shift collects."


def controls(workspace: Workspace) -> None:
    _slider()
    _even_days(workspace)


def show(workspace: Workspace, result: Option) -> None:
    if len(result.plan.shifts) < 2:
        return
    own = result is workspace.project.result
    tidy, even = st.columns(2, border=True)
    with tidy:
        if result.tidiness is not None:
            st.metric("Tidiness of the territories", f"{math.floor(100 * result.tidiness)}%", help=_MEASURE)
        st.markdown(_price(result))
        if "tangled" in smaller_fleet(result.plan):
            st.markdown("It also takes more trucks. Set the slider to 0 to see the plan with fewer.")
        if own:
            _slider()
            _tried(workspace, result)
    with even:
        st.metric(
            "From the shortest shift to the longest",
            duration(spread_s(result.plan.shifts)),
            help="Within one truck type.",
        )
        if own:
            _even_days(workspace)


def _slider() -> None:
    hint = "Tidier territories take more hours, and can take another truck. Plan again to see the price."
    fields.slider(("tidiness",), "From the shortest routes (0) to the tidiest (10)", 10, help=hint)


def _even_days(workspace: Workspace) -> None:
    rule = workspace.project.scenario.even_days.rule
    fields.choice(("even_days", "rule"), "Even days", _RULES, help="Each truck type is evened out by itself.")
    left, right = st.columns(2)
    with left:
        if rule == "spread":
            fields.number(("even_days", "within_min"), "Longest less shortest, at most", MINUTES)
        elif rule == "target":
            fields.text(("even_days", "target"), "Target (h:min)", empty="Just under the limit")
            with right:
                fields.number(("even_days", "tolerance_min"), "Give or take", MINUTES)
        elif rule == "load":
            fields.number(("even_days", "min_load_pct"), "Least load, of the mean", Unit("%"))


def _price(result: Option) -> str:
    plan = result.plan
    if not plan.shortest_seconds:
        return (
            "Hours alone counted for this plan."
            if not result.origin.is_own_work
            else "This plan follows your own choices."
        )
    more = plan.seconds - plan.shortest_seconds
    if more < NOTICEABLE_SHARE * plan.shortest_seconds:
        return "**The price of tidy and even:** next to nothing, against the shortest routes found for these trucks."
    return (
        f"**The price of tidy and even: {HOURS.show(more)} a round,** {more / plan.shortest_seconds:.1%} more than "
        "the shortest routes found for these trucks."
    )


def _tried(workspace: Workspace, result: Option) -> None:
    """The plans of this visit that differ in nothing but the slider."""
    tried = cached_for(workspace.project, "tidiness", dict)
    rest = (result.streets, prices.without(result.scenario, ["tidiness"]))
    if tried.get("for") != rest:
        tried.update({"for": rest, "rows": {}})
    if not result.origin.is_own_work:
        tried["rows"][result.scenario.tidiness] = (
            result.tidiness or 0,
            result.plan.seconds,
            result.plan.trucks,
        )
    if len(tried["rows"]) > 1:
        rows = [
            {
                "Slider": at,
                "Tidiness": f"{math.floor(100 * tidy)}%",
                "Hours": HOURS.show(seconds),
                "Trucks": trucks,
            }
            for at, (tidy, seconds, trucks) in sorted(tried["rows"].items())
        ]
        st.dataframe(rows, hide_index=True)
