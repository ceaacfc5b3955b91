"""Costs: what the plan costs and emits in a year, beside the prices that it is worked out from."""

from itertools import groupby

import plotly.graph_objects as go
import streamlit as st

from pages.session import state
from pages.session.state import Workspace
from pages.widgets import blocks, downloads
from pages.widgets.set_up import cost_fields
from pages.widgets.shell import header, navigation
from pages.widgets.text import counted, plain, shift_length
from pages.widgets.what_if import baseline, stress_tests
from solver.files.reports.costs import costs_csv, least_cost_sentence
from solver.model import palette
from solver.model.errors import InputError
from solver.model.inputs import cost_inputs
from solver.model.text import words
from solver.studies.options.option import EXPECTED_COMPONENTS, Option


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    result = project.shown
    today = project.priced(result) if result else None
    if today:
        step = header.NextStep("See the risks", lambda: workspace.go("risk"))
    else:
        step = header.plan_step(workspace, "Plan again" if result else "Plan the routes", "costs")
    header.show(f"What collection in {project.town.name} costs", step)

    left, right = st.columns(2, gap="large")
    with left:
        if result:
            header.warn_if_not_current(workspace, result)
        else:
            st.info("Enter your own figures here, then press **Plan the routes** to see the cost of a year.")
        if project.refusals:
            st.info("No cost is shown while an entry is wrong.")
        elif result and today:
            _year(workspace, result, today)
    with right:
        _prices(workspace)


def _prices(workspace: Workspace) -> None:
    scenario = workspace.project.scenario
    # A sweep or a fix may bring in a truck type of which there is none today.
    every_type = [row.replace(count=None) for row in scenario.vehicle_classes]
    items = cost_inputs(scenario.replace(vehicle_classes=every_type))
    groups = [list(group) for _, group in groupby(items, lambda item: item.path[:-1])]
    st.caption("A grey figure is the default. Type over it with your own; the cost follows at once.")
    for tab, group in zip(st.tabs([plain(group[0].group) for group in groups]), groups, strict=True):
        with tab:
            cost_fields.show(workspace, group)


def _year(workspace: Workspace, result: Option, option: Option) -> None:
    """Show the cost of a year. `option` is the plan `result` at today's prices."""
    scenario = option.scenario
    items, units = cost_inputs(scenario), workspace.units
    if missing := [f"{item.label.lower()} ({item.group})" for item in items if item.problem]:
        st.info(plain(f"To see the cost, give a figure for {words.listed(missing)}."))
        return
    try:
        cost = option.cost
    except InputError as error:
        blocks.error(error)
        return
    header.offer_new_plan_if_repriced(workspace, result, "costs")
    stress_tests.ensure(workspace, stress_tests.with_baseline(workspace.project, result))
    baseline.show_answer(workspace, result)
    st.markdown(f"**{counted(result.plan.trucks, 'truck')} on shifts of {shift_length(scenario.shift_min)}**")
    if cost.unserved_t:
        st.warning(f"This leaves {units.weight(1000 * cost.unserved_t)} a year uncollected.")

    def money(amount: float | None) -> str:
        return "none" if amount is None else f"{cost.currency} {amount:,.2f}"

    first, second = st.columns(2)
    first.metric("Cost a year", f"{cost.currency} {option.expected_cost:,.0f}")
    second.metric("CO2 a year", units.weight(1000 * cost.co2_t))
    by_weight = option.expected_per_tonne and option.expected_per_tonne * units.tonnage.size / 1000
    first.metric(f"Per {units.ton_name}", money(by_weight))
    second.metric("Per household, a year", money(option.expected_per_household))
    blocks.chart(_components(option), "Cost a year by component")
    st.caption(
        f"For {units.weight(1000 * cost.tonnes)} a year from {cost.households:,.0f} households, "
        f"with {option.overtime_h_per_week:,.1f} crew-hours of overtime a week."
    )
    if option.stress:
        st.caption(_variation(option))
    st.markdown(plain(least_cost_sentence(option)))
    if len(cost.classes) > 1:
        rows = [(part.name, part.trucks, f"{cost.currency} {part.total:,.0f}") for part in cost.classes]
        blocks.table(rows, ("Truck type", "Trucks", "A year of average days"))
    notes = list(cost.notes)
    if assumed := sum(item.basis == "assumed" and item.value is not None for item in items):
        notes.insert(0, f"Assumed figures: {assumed}. Put in your own before quoting the cost.")
    st.markdown("".join(f"\n- {plain(note)}" for note in notes))
    label = "Download the figures (costs.csv)"
    downloads.up_to_date_button(workspace, label, lambda: costs_csv(option), "costs.csv", "text/csv")


def _variation(option: Option) -> str:
    """Say what varying days add. Where shifts are in overtime anyway, light days can offset the heavy ones."""
    currency, added = option.cost.currency, option.cost_of_variation
    overtime, trips = (f"{currency} {abs(added[key]):,.0f}" for key in ("overtime", "extra_trips"))
    return (
        f"If every day were average, a year would cost {currency} {option.cost.total:,.0f}. Because days vary, "
        f"crews are paid {overtime} {'less' if added['overtime'] <= -0.5 else 'more'}, "
        f"and extra landfill trips cost {trips}."
    )


def _components(option: Option) -> go.Figure:
    cost, components = option.cost, option.expected_components
    parts = sorted((amount, EXPECTED_COMPONENTS[key]) for key, amount in components.items() if round(amount))
    amounts = [amount for amount, _ in parts]
    figure = go.Figure()
    figure.add_bar(
        x=[max(amount, 0) for amount in amounts],
        y=[name for _, name in parts],
        orientation="h",
        text=[f"{cost.currency} {amount:,.0f}" for amount in amounts],
        textposition="outside",
        cliponaxis=False,
        marker_color=palette.MAIN,
        hoverinfo="skip",
    )
    return figure.update_layout(
        height=30 + 34 * len(parts),
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        xaxis={"visible": False, "range": [0, 1.3 * max(amounts, default=1)], "fixedrange": True},
        yaxis={"fixedrange": True},
    )


if __name__ == "__main__":
    navigation.main()
