"""Methods: the published methods beside Kerbline's own, on the current set-up."""

import math
from typing import Any

import streamlit as st

from pages.maps import map_view, route_map
from pages.session import state
from pages.session.jobs import solving
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.set_up import preferences
from pages.widgets.shell import header, navigation
from pages.widgets.text import count, plain
from solver.methods import TITLES
from solver.methods.nearest import round_cost
from solver.model.errors import InputError
from solver.model.pricing.rates import terms
from solver.model.text import words
from solver.model.units import HOURS
from solver.studies.costs import yearly_cost
from solver.studies.methods import USUAL_METHODS, MethodOutcome
from solver.studies.options.option import Option


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    chosen = st.session_state.get("methods_chosen", USUAL_METHODS)
    step = header.NextStep(
        "Run the methods",
        lambda: solving.start_methods(workspace, chosen),
        bool(chosen) and solving.can_start(workspace),
    )
    header.show(f"Methods compared on {project.town.name}", step)
    results = {one.method: one.result for one in project.attempts if one.result}
    with st.container():
        if not project.attempts:
            st.info(
                "See what the published methods make of your set-up, and so what better routing is worth."
            )
        elif not all(map(project.is_current, results.values())):
            header.warn_out_of_date("the methods were run")
        else:
            _worth(workspace, results)
        if results:
            st.dataframe(
                [_row(workspace, one, one.result) for one in project.attempts if one.result], hide_index=True
            )
            st.caption(
                "No plan for the same waste can beat the last two columns. Only Kerbline's search tidies on purpose."
            )
        for one in project.attempts:
            if one.declined:
                st.caption(plain(f"{TITLES.get(one.method, one.method)}: {one.declined}"))
    panel, view = st.columns([2, 3], gap="medium")
    with panel:
        if results:
            shown = results[
                fields.pick("On the map", {name: TITLES.get(name, name) for name in results}, "method_shown")
            ]
            for note in shown.plan.notes:
                st.caption(plain(note))
            st.button(
                "Make this my plan",
                on_click=project.put,
                args=(shown,),
                disabled=shown.is_version_of(project.result) or not project.is_current(shown),
            )
        with st.expander("Which methods, and their settings", expanded=not results):
            st.multiselect(
                "Methods",
                list(TITLES),
                USUAL_METHODS,
                format_func=TITLES.__getitem__,
                key="methods_chosen",
                persist_state="session",
            )
            preferences.show(workspace)
    if results:
        with view:
            map_view.show(
                route_map.scene(shown, project.town.name, "Truck", lambda *_: True),
                key="methods_map",
                height=430,
            )


def _row(workspace: Workspace, attempt: MethodOutcome, result: Option) -> dict[str, Any]:
    plan, units, priced = (
        result.plan,
        workspace.units,
        workspace.project.at_todays_prices(result) or result.scenario,
    )
    costs = round_cost(priced, plan)
    return {
        "Method": TITLES.get(attempt.method, attempt.method),
        "Trucks": plan.trucks,
        "Shifts": len(plan.shifts),
        "Hours": HOURS.show(plan.seconds),
        "Distance": units.length.show(plan.metres),
        "Not collected": units.weight(plan.unserved_kg),
        "Tidiness": "" if result.tidiness is None else f"{math.floor(100 * result.tidiness)}%",
        "Fuel and households, a round": f"{terms(priced).currency} {sum(costs):,.0f}" if costs else "",
        "Solving time": f"{attempt.seconds:.1f} s",
        "Least trucks": plan.lower_bound.trucks,
        "Least hours": f"{math.floor(plan.lower_bound.seconds / 360) / 10:,.1f} h",
    }


def _worth(workspace: Workspace, results: dict[str, Option]) -> None:
    """Against the best of the published heuristics that collect as much."""
    if not (ours := results.get("search")):
        return
    rivals = {
        name: one
        for name, one in results.items()
        if not name.startswith(("search", "exact")) and abs(one.plan.kg - ours.plan.kg) < 0.5
    }
    if not rivals:
        return
    name = min(
        rivals,
        key=lambda name: (rivals[name].plan.trucks, len(rivals[name].plan.shifts), rivals[name].plan.seconds),
    )
    theirs, scenario = rivals[name].plan, workspace.project.scenario
    sentence = (
        f"Kerbline's search takes {count(ours.plan.trucks, 'truck')} and {HOURS.show(ours.plan.seconds)} a round. "
        f"The best published method here, {TITLES[name]}, takes {theirs.trucks:,} and {HOURS.show(theirs.seconds)}."
    )
    try:
        saving = yearly_cost(scenario, theirs).total - yearly_cost(scenario, ours.plan).total
    except InputError:
        saving = 0
    if abs(saving) >= 1:
        amount = words.about(abs(saving), terms(scenario).currency)
        way = "less" if saving > 0 else "more"
        sentence += f" At your prices, on average days, the search's plan costs about {amount} a year {way}."
    st.container(border=True).markdown(plain(sentence))


if __name__ == "__main__":
    navigation.main()
