"""The Routes screen: a plan's headline figures, its map, its charts and its table."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from pages.maps import map_view, route_map, scenes
from pages.session import state
from pages.session.state import Workspace
from pages.widgets import blocks, downloads, fields, left_out, quality_wording
from pages.widgets.charts import plan_charts
from pages.widgets.routes import fixes, plan_changes, plan_table, reverses
from pages.widgets.set_up import shape
from pages.widgets.shell import header, navigation
from pages.widgets.text import bullets, counted, duration, plain, shift_length
from pages.widgets.what_if import baseline, stress_tests
from solver.files.plan import plan_json
from solver.files.reports.stress import day_sentences
from solver.model.errors import InputError
from solver.model.plan_details.evenness import evenness_notes
from solver.model.plan_details.figures import ShiftFigures
from solver.model.plan_details.fleet_remarks import is_about_the_fleet
from solver.model.plan_details.stopping import STOPPED
from solver.model.plan_details.truck_numbers import slot
from solver.model.pricing.objective import TANGLED, aims_at_cost
from solver.model.text.naming import ShortLabels, crew_name, crew_names, day_names, name_columns, shift_phrase
from solver.model.units import HOURS
from solver.studies.options.option import Option

_ALL = 0  # stands for every day or crew; days count from 1


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    option = project.shown
    if option is None:
        header.show(f"Routes for {project.town.name}", header.plan_step(workspace))
        if not workspace.is_busy("plan"):
            st.info("There is no plan yet. Press **Plan the routes**.")
        map_view.show(scenes.town(project), key="waiting_map", height=460)
        return

    is_current = project.is_current(option)
    onward = header.NextStep("Try other shift lengths", lambda: workspace.go("what_if"))
    title = f"Routes for {project.town.name}, with shifts of {shift_length(option.scenario.shift_min)}"
    header.show(title, onward if is_current else header.plan_step(workspace, "Plan again"))
    with st.container():
        header.warn_if_not_current(workspace, option)
        plan_changes.offer_replanning(workspace, option)
        if is_current:
            header.offer_new_plan_if_repriced(workspace, option, "routes")
            stress_tests.ensure(workspace, stress_tests.with_baseline(project, option))
            plan_changes.report(option)
            fixes.when_short(workspace, option)
            baseline.show_answer(workspace, option)

    figures, view = st.columns([2, 5], gap="medium")
    with figures:
        _headline(workspace, option)
        if option.plan.shifts:
            baseline.buttons(workspace, option)
        if is_current:
            fixes.headroom(workspace, option)
    with view:
        shown = _map(workspace, option)
    if option.plan.shifts:
        shape.show(workspace, option)
        _charts(workspace, option, shown)
        plan_table.show(option, workspace.units)
    _small_print(workspace, option)


def _headline(workspace: Workspace, option: Option) -> None:
    plan, units, days = option.plan, workspace.units, option.scenario.days
    left, right = st.columns(2)
    left.metric("Trucks", f"{plan.trucks:,}")
    right.metric(f"Shifts, over {counted(days, 'day')}" if days > 1 else "Shifts", f"{len(plan.shifts):,}")
    left.metric("Hours, all shifts", HOURS.show(plan.seconds))
    right.metric("Distance", units.length.show(plan.metres))
    left.metric("Collected", units.weight(plan.kg))
    right.metric("Trips", f"{plan.trips:,}")
    priced = workspace.project.priced(option)
    if priced and not workspace.project.refusals:
        with suppress(InputError):  # the Costs screen says which price is missing
            st.metric("Cost a year", f"{priced.cost.currency} {priced.expected_cost:,.0f}")
    if len(option.scenario.vehicle_classes) > 1:
        fleet = (f"{number} \N{MULTIPLICATION SIGN} {name}" for name, number in plan.trucks_by_class.items())
        st.markdown(plain(", ".join(fleet)))
    if plan.unserved:
        percent = 100 * plan.unserved_kg / (plan.kg + plan.unserved_kg)
        share = "under 0.1%" if percent < 0.1 else f"{percent:.1f}%"
        alert = st.error if any(item.cause in ("fleet", "too_far") for item in plan.unserved) else st.warning
        alert(
            f"**Not collected: {units.weight(plan.unserved_kg)}**, {share} of the waste. "
            "The reasons are at the foot of this page."
        )
    tangled = [note for note in plan.notes if note.startswith(TANGLED)]
    for sentence in (*tangled, *evenness_notes(option.scenario, plan.shifts)):
        st.warning(plain(sentence))
    if plan.shifts:
        part = " Counting only the waste that it collects:" if option.short_of_trucks else ""
        by_cost = plan.method == "search" and aims_at_cost(option.scenario)
        st.markdown(f"**Could it be better?**{part} {quality_wording.quality(plan, by_cost=by_cost)}")
        day_length = _day_length(priced or option.version())
        st.markdown(f"{day_length} {quality_wording.grace_note(option.scenario)}")
        reverses.show_total(workspace, option)


def _day_length(option: Option) -> str:
    if option.stress:
        return f"**On time?** {day_sentences(option.stress)}"
    return f"As planned, the longest shift takes {duration(max(one.seconds for one in option.plan.shifts))}."


def _map(workspace: Workspace, option: Option) -> list[ShiftFigures]:
    """Show the map with its filters, and return the shifts that pass them."""
    plan = option.plan
    days, noun = day_names(plan), "Crew" if "crew" in name_columns(plan) else "Truck"
    labels = {"Day": "Day", "Truck": noun, "Trip": "Trip"}
    colourings = [name for name in labels if name != "Day" or len(days) > 1]
    with blocks.row():
        st.markdown("Colour by", width="content")
        colouring = blocks.segments("Colour by", colourings, "colouring", labels.__getitem__)
        st.space("stretch")
        day = _filter("Day", days, "shown_day") if len(days) > 1 else _ALL
        crew = _filter(noun, {name: name for name in crew_names(plan)}, "shown_crew")
    slots = {slot(one) for one in plan.shifts if day in (_ALL, one.day) and crew in (_ALL, crew_name(one))}
    scene = route_map.scene(option, workspace.project.town.name, colouring, lambda *one: one in slots)
    above_the_reverses = st.container()
    scene = reverses.show(workspace, option, slots, scene)
    with above_the_reverses:
        map_view.show(scene, key="routes_map", height=540)
    return [figures for figures in option.figures.shifts if slot(figures.shift) in slots]


def _filter(noun: str, options: Mapping[Any, str], key: str) -> Any:
    every = {_ALL: f"All {noun.lower()}s", **options}
    return fields.pick(noun, every, key, label_visibility="collapsed", width=150)


def _charts(workspace: Workspace, option: Option, shown: list[ShiftFigures]) -> None:
    if not shown:
        st.info("That crew does not work on that day.")
        return
    charts = {
        "Distance of each trip": plan_charts.distances(option, shown, workspace.units),
        "Load of each trip": plan_charts.loads(option, shown, workspace.units),
        "Time of each shift, trip by trip": plan_charts.times(option, shown),
    }
    # Many bars need the whole width each.
    are_few = sum(len(each.trips) for each in shown) <= 16
    columns = st.columns(3, gap="medium") if are_few else [st.container() for _ in charts]
    for column, (title, figure) in zip(columns, charts.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            blocks.chart(figure, title)
    first, days = shown[0].shift, option.scenario.days
    sign = ShortLabels(option.plan, days).trip(first, 1)
    example = f"{sign} is {shift_phrase(first, days)}, trip 1."
    st.caption(plain(f"{example} The charts show the same shifts as the map."))


def _small_print(workspace: Workspace, option: Option) -> None:
    plan, go = option.plan, workspace.go
    if plan.unserved:
        st.markdown("**What is not collected, and why**")
        left_out.details(plan.unserved, option.scenario, option.streets, workspace.units)
    shown_above = [*evenness_notes(option.scenario, plan.shifts), STOPPED]
    if notes := [note for note in plan.notes if note not in shown_above and not is_about_the_fleet(note)]:
        st.markdown(f"**What this plan assumes**\n\n{bullets(notes)}")
    with st.container(horizontal=True):
        if plan.shifts:
            st.button("Driver sheets and exports", icon=":material/print:", on_click=go, args=("sheets",))
            st.button("Edit the routes by hand", icon=":material/edit:", on_click=go, args=("edit_routes",))
        label = "Download the plan (plan.json)"
        downloads.button(label, lambda: plan_json(plan), "plan.json", "application/json")


if __name__ == "__main__":
    navigation.main()
