"""Routes: a plan's headline figures, its map, its table and its charts."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from pages.maps import map_view, route_map, scenes
from pages.session import state
from pages.session.route_books import route_book
from pages.session.state import Workspace
from pages.widgets import fields, left_out, quality_wording
from pages.widgets.binding import key_with_value
from pages.widgets.charts import plan_charts
from pages.widgets.routes import fixes, replanning, reverses
from pages.widgets.set_up import shape
from pages.widgets.shell import header, navigation
from pages.widgets.text import count, duration, plain, shift_length
from pages.widgets.what_if import baseline, stress_tests, sweep_table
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

ALL = 0  # days count from 1


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    result = project.shown
    if result is None:
        header.show(f"Routes for {project.town.name}", header.plan_step(workspace))
        if not workspace.is_busy("plan"):
            st.info("There is no plan yet. Press **Plan the routes**.")
        map_view.show(scenes.town(project), key="waiting_map", height=460)
        return

    current = project.is_current(result)
    onward = header.NextStep("Try other shift lengths", lambda: workspace.go("what_if"))
    header.show(
        f"Routes for {project.town.name}, with shifts of {shift_length(result.scenario.shift_min)}",
        onward if current else header.plan_step(workspace, "Plan again"),
    )
    with st.container():
        header.warn_if_not_current(workspace, result)
        replanning.offer(workspace, result)
        if current:
            header.offer_new_plan_if_repriced(workspace, result, "routes")
            stress_tests.ensure(workspace, stress_tests.with_baseline(project, result))
            replanning.report(workspace, result)
            fixes.when_short(workspace, result)
            baseline.show_answer(workspace, result)

    figures, view = st.columns([2, 5], gap="medium")
    with figures:
        _headline(workspace, result)
        if result.plan.shifts:
            baseline.buttons(workspace, result)
        if current:
            fixes.headroom(workspace, result)
    with view:
        shown = _map(workspace, result)
    if result.plan.shifts:
        shape.show(workspace, result)
        _charts(workspace, result, shown)
        _table(workspace, result)
    _small_print(workspace, result)


def _headline(workspace: Workspace, result: Option) -> None:
    plan, units, days = result.plan, workspace.units, result.scenario.days
    left, right = st.columns(2)
    left.metric("Trucks", f"{plan.trucks:,}")
    right.metric(f"Shifts, over {count(days, 'day')}" if days > 1 else "Shifts", f"{len(plan.shifts):,}")
    left.metric("Hours, all shifts", HOURS.show(plan.seconds))
    right.metric("Distance", units.length.show(plan.metres))
    left.metric("Collected", units.weight(plan.kg))
    right.metric("Trips", f"{plan.trips:,}")
    _cost(workspace, result)
    if len(result.scenario.vehicle_classes) > 1:
        st.markdown(
            plain(
                ", ".join(
                    f"{number} \N{MULTIPLICATION SIGN} {name}"
                    for name, number in sweep_table.fleet(plan).items()
                )
            )
        )
    if plan.unserved:
        share = 100 * plan.unserved_kg / (plan.kg + plan.unserved_kg)
        alert = st.error if any(item.cause in ("fleet", "too_far") for item in plan.unserved) else st.warning
        alert(
            f"**Not collected: {units.weight(plan.unserved_kg)}**, {_percent(share)} of the waste. "
            "The reasons are at the foot of this page."
        )
    tangled = [note for note in plan.notes if note.startswith(TANGLED)]
    for sentence in (*tangled, *evenness_notes(result.scenario, plan.shifts)):
        st.warning(plain(sentence))
    if plan.shifts:
        short = any(item.cause == "fleet" for item in plan.unserved)
        part = " Counting only the waste that it collects:" if short else ""
        by_cost = plan.method == "search" and aims_at_cost(result.scenario)
        st.markdown(f"**Could it be better?**{part} {quality_wording.quality(plan, by_cost=by_cost)}")
        st.markdown(f"{_length_of_the_day(workspace, result)} {quality_wording.grace_note(result.scenario)}")
        reverses.total(workspace, result)


def _cost(workspace: Workspace, result: Option) -> None:
    """As on Costs, which says what is amiss if there is none."""
    if not workspace.project.refusals and (priced := workspace.project.priced(result)):
        with suppress(InputError):
            st.metric("Cost a year", f"{priced.cost.currency} {priced.expected_cost:,.0f}")


def _length_of_the_day(workspace: Workspace, result: Option) -> str:
    if test := (workspace.project.priced(result) or result.version()).stress:
        return f"**On time?** {day_sentences(test)}"
    return (
        f"As planned, the longest shift takes {duration(max(shift.seconds for shift in result.plan.shifts))}."
    )


def _percent(share: float) -> str:
    return "under 0.1%" if share < 0.1 else f"{share:.1f}%"


def _map(workspace: Workspace, result: Option) -> list[ShiftFigures]:
    """Returns the shifts that the user chose to see."""
    plan = result.plan
    days, noun = day_names(plan), "Crew" if "crew" in name_columns(plan) else "Truck"
    colourings = [name for name in route_map.COLOURINGS if name != "Day" or len(days) > 1]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Colour by", width="content")
        kept = st.session_state.get("colouring")
        colouring = st.segmented_control(
            "Colour by",
            colourings,
            format_func=lambda name: noun if name == "Truck" else name,
            key=key_with_value("colouring", kept if kept in colourings else colourings[0]),
            required=True,
            label_visibility="collapsed",
            persist_state="session",
        )
        st.space("stretch")
        day = _pick("Day", days, "shown_day") if len(days) > 1 else ALL
        crew = _pick(noun, {name: name for name in crew_names(plan)}, "shown_crew")
    slots = {slot(one) for one in plan.shifts if day in (ALL, one.day) and crew in (ALL, crew_name(one))}

    def is_shown(of_day: int, of_truck: int) -> bool:
        return (of_day, of_truck) in slots

    scene = route_map.scene(result, workspace.project.town.name, colouring or colourings[0], is_shown)
    above = st.container()
    if (listed := reverses.chosen(workspace, result, is_shown)) is not None:
        book = route_book(workspace, result)
        scene = reverses.drawn(scene, book, listed)
        reverses.table(workspace, book, listed)
    with above:
        map_view.show(scene, key="routes_map", height=540)
    return [each for each in result.figures.shifts if is_shown(each.shift.day, each.shift.truck)]


def _pick(noun: str, options: Mapping[Any, str], key: str) -> Any:
    every = {ALL: f"All {noun.lower()}s", **options}
    return fields.pick(noun, every, key, label_visibility="collapsed", width=150)


def _charts(workspace: Workspace, result: Option, shown: list[ShiftFigures]) -> None:
    if not shown:
        st.info("That crew does not work on that day.")
        return
    charts = {
        "Distance of each trip": plan_charts.distances(result, shown, workspace.units),
        "Load of each trip": plan_charts.loads(result, shown, workspace.units),
        "Time of each shift, trip by trip": plan_charts.times(result, shown),
    }
    # Many bars need the whole width each.
    few = sum(len(each.trips) for each in shown) <= 16
    places = st.columns(3, gap="medium") if few else [st.container() for _ in charts]
    for place, (title, figure) in zip(places, charts.items(), strict=True):
        place.markdown(f"**{title}**")
        place.plotly_chart(figure, config={"displayModeBar": False}, alt=title)
    first, days = shown[0].shift, result.scenario.days
    sign = ShortLabels(result.plan, days).trip(first, 1)
    st.caption(
        plain(f"{sign} is {shift_phrase(first, days)}, trip 1. The charts show the same shifts as the map.")
    )


def _table(workspace: Workspace, result: Option) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Every shift and trip**")
        trips = st.toggle("Show trips", value=True, key="show_trips", persist_state="session")
    table = sweep_table.plan_table(result, workspace.units, trips=trips)
    formats = dict(zip(table.columns[4:], ("%,d", "%,.1f", "%d", "%.1f"), strict=True))
    sums = table["Part"].isin(["Total", sweep_table.WHOLE_SHIFT])
    st.dataframe(
        table.style.apply(lambda _: sums.map({True: "background-color: #8882", False: ""})),
        hide_index=True,
        height="content" if len(table) <= 20 else 600,
        column_config={name: st.column_config.NumberColumn(format=form) for name, form in formats.items()},
    )
    st.caption(
        "A trip ends when the truck has unloaded; the last one includes the way home. "
        "Durations and mean speeds include stops, unloading, breaks and depot time."
    )


def _small_print(workspace: Workspace, result: Option) -> None:
    plan = result.plan
    if plan.unserved:
        st.markdown("**What is not collected, and why**")
        left_out.details(plan.unserved, result.scenario, result.streets, workspace.units)
    told_above = [*evenness_notes(result.scenario, plan.shifts), STOPPED]
    if notes := [note for note in plan.notes if note not in told_above and not is_about_the_fleet(note)]:
        st.markdown("**What this plan assumes**\n" + "".join(f"\n- {plain(note)}" for note in notes))
    row = st.container(horizontal=True)
    if plan.shifts:
        row.button(
            "Driver sheets and exports", icon=":material/print:", on_click=workspace.go, args=("sheets",)
        )
        row.button(
            "Edit the routes by hand", icon=":material/edit:", on_click=workspace.go, args=("edit_routes",)
        )
    row.download_button(
        "Download the plan (plan.json)",
        lambda: plan_json(plan),
        "plan.json",
        "application/json",
        icon=":material/download:",
        on_click="ignore",
    )


if __name__ == "__main__":
    navigation.main()
