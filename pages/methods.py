"""The Methods screen: the published methods against Kerbline's own, on the current set-up."""

import math
from typing import Any

import streamlit as st

from pages.maps import map_view, route_map
from pages.session import state
from pages.session.jobs import solving
from pages.session.state import Workspace
from pages.widgets import blocks, fields
from pages.widgets.set_up import method_settings
from pages.widgets.shell import header, navigation
from pages.widgets.text import counted, plain
from solver.methods import TITLES
from solver.methods.nearest import round_cost
from solver.model.errors import InputError
from solver.model.pricing.rates import terms
from solver.model.scenario import Scenario
from solver.model.text import words
from solver.model.units import HOURS
from solver.studies.costs import yearly_cost
from solver.studies.methods import USUAL_METHODS, MethodOutcome
from solver.studies.options.option import Option


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    chosen = st.session_state.get("methods_chosen", USUAL_METHODS)
    can_run = bool(chosen) and solving.can_start(workspace)
    step = header.NextStep("Run the methods", lambda: solving.start_methods(workspace, chosen), can_run)
    header.show(f"Methods compared on {project.town.name}", step)
    outcomes = project.attempts
    options = {outcome.method: outcome.result for outcome in outcomes if outcome.result}
    with st.container():
        if not outcomes:
            st.info(
                "See what the published methods make of your set-up, and so what better routing is worth."
            )
        elif not all(map(project.is_current, options.values())):
            header.warn_out_of_date("the methods were run")
        elif sentence := _search_against_the_best_rival(project.scenario, options):
            st.container(border=True).markdown(plain(sentence))
        if options:
            blocks.table([_row(workspace, outcome, outcome.result) for outcome in outcomes if outcome.result])
            st.caption(
                "No plan for the same waste can beat the last two columns. Only Kerbline's search tidies on purpose."
            )
        blocks.captions(f"{_title(one.method)}: {one.declined}" for one in outcomes if one.declined)
    panel, view = st.columns([2, 3], gap="medium")
    with panel:
        if options:
            titles = {name: _title(name) for name in options}
            shown = options[fields.pick("On the map", titles, "method_shown")]
            blocks.captions(shown.plan.notes)
            can_take = project.is_current(shown) and not shown.is_version_of(project.result)
            st.button("Make this my plan", on_click=project.set_plan, args=(shown,), disabled=not can_take)
        with st.expander("Which methods, and their settings", expanded=not options):
            st.multiselect(
                "Methods",
                [*TITLES],
                USUAL_METHODS,
                format_func=_title,
                key="methods_chosen",
                persist_state="session",
            )
            method_settings.show(workspace)
    if options:
        with view:
            map_view.show(route_map.scene(shown, project.town.name, "Truck"), key="methods_map", height=430)


def _title(method: str) -> str:
    return TITLES.get(method, method)


def _row(workspace: Workspace, outcome: MethodOutcome, option: Option) -> dict[str, Any]:
    plan, units = option.plan, workspace.units
    scenario = workspace.project.at_todays_prices(option) or option.scenario
    costs = round_cost(scenario, plan)
    return {
        "Method": _title(outcome.method),
        "Trucks": plan.trucks,
        "Shifts": len(plan.shifts),
        "Hours": HOURS.show(plan.seconds),
        "Distance": units.length.show(plan.metres),
        "Not collected": units.weight(plan.unserved_kg),
        "Tidiness": "" if option.tidiness is None else f"{math.floor(100 * option.tidiness)}%",
        "Fuel and households, a cycle": f"{terms(scenario).currency} {sum(costs):,.0f}" if costs else "",
        "Solving time": f"{outcome.seconds:.1f} s",
        "Least trucks": plan.lower_bound.trucks,
        "Least hours": f"{plan.lower_bound.hours:,.1f} h",
    }


def _search_against_the_best_rival(scenario: Scenario, options: dict[str, Option]) -> str:
    """Set the search's plan against that of the best published heuristic that collects as much, if there is one."""
    if "search" not in options:
        return ""
    ours = options["search"].plan
    rivals = {
        name: option.plan
        for name, option in options.items()
        if not name.startswith(("search", "exact")) and abs(option.plan.kg - ours.kg) < 0.5
    }
    if not rivals:
        return ""
    name = min(rivals, key=lambda one: (rivals[one].trucks, len(rivals[one].shifts), rivals[one].seconds))
    theirs = rivals[name]
    sentence = (
        f"Kerbline's search takes {counted(ours.trucks, 'truck')} and {HOURS.show(ours.seconds)} a cycle. "
        f"The best published method here, {TITLES[name]}, takes {theirs.trucks:,} and {HOURS.show(theirs.seconds)}."
    )
    try:
        saving = yearly_cost(scenario, theirs).total - yearly_cost(scenario, ours).total
    except InputError:  # a price is missing
        return sentence
    if abs(saving) < 1:
        return sentence
    amount, way = words.about(abs(saving), terms(scenario).currency), "less" if saving > 0 else "more"
    return f"{sentence} At your prices, on average days, the search's plan costs about {amount} a year {way}."


if __name__ == "__main__":
    navigation.main()
