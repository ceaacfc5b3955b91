"""A service's plan on screen: figures, map, charts, sheets, files and the sweep of its limit."""

import re
from collections import Counter
from collections.abc import Sequence

import streamlit as st

from pages.maps import picking, route_map
from pages.maps.map_view import Scene
from pages.session.cache import cached_for
from pages.session.jobs import service_runs, solving
from pages.session.route_books import service_book
from pages.session.state import Workspace
from pages.widgets import driver_sheets, left_out
from pages.widgets.charts import plan_charts
from pages.widgets.shell import header
from pages.widgets.text import plain
from solver import services
from solver.files.route_book import RouteBook
from solver.files.services import results
from solver.files.writers.text import csv_text
from solver.model.errors import InputError
from solver.model.text.clock import format_minutes
from solver.model.text.naming import crew_name, day_name
from solver.services.run import PlanContext, Run
from solver.studies.options.option import Option

#: In "7,5; 8" or "7,5, 8", but not in "6,7,8" or "6:30,7:30".
_DECIMAL_COMMA = re.compile(r"(?<![^\s;])(\d{1,2}),(?=\d{1,2}\s*h?(?:[\s;]|,\s|$))")


def figures(workspace: Workspace, run: Run) -> None:
    headline = results.headline(run, workspace.units)
    for place, (label, value) in zip(st.columns(len(headline)), headline.items(), strict=True):
        place.metric(label, value)
    if said := results.sentences(run):
        st.markdown(plain(" ".join(said)))
    if warning := results.outdated_warning(run):
        st.warning(warning)
    if left := results.left_out(run):
        label = f"{results.LEFT_OUT_LABELS[run.key]}: {len(run.plan.unserved):,}"
        if unmatched := len(results.unmatched_streets(run)):
            label = f"Streets that are not on the map: {unmatched:,}" + (
                f". {label}" if run.plan.unserved else ""
            )
        with st.expander(label, icon=":material/warning:"):
            if run.key == "containers":
                left_out.containers(run.plan.unserved, run.streets, workspace.units)
            else:
                st.dataframe([{"Where": name, "Why": why} for name, why in left], hide_index=True)


def days(run: Run) -> dict[int, str]:
    """Those with routes, as the map offers them."""
    names = _stage(run).words.days
    return {
        day: f"Routes: {names[day - 1]}" if names else "Routes"
        for day in sorted({one.day for one in run.plan.shifts})
    }


def scene(run: Run, name: str, day: int) -> Scene:
    stage = _stage(run)
    result = cached_for(run, "result", lambda: Option(stage.scenario, run.plan, streets=stage.streets))
    drawn = route_map.scene(result, name, "Truck", lambda own, _: own == day, stage.words)
    stops = {
        (step.name, step.stand.container if step.stand else stage.streets.junctions[step.junction])
        for shift in run.plan.shifts
        for step in shift.steps
        if shift.day == day and step.kind == "collect" and step.junction is not None
    }
    sites = [
        site | {"name": stage.words.base} if site["kind"] == "depot" else site for site in drawn["sites"]
    ]
    return drawn | {
        "sites": [site for site in sites if site["kind"] != "waste"],
        "points": [picking.point(at, name) for name, at in sorted(stops)],
    }


def tabs(workspace: Workspace, run: Run, method: str) -> None:
    stage = _stage(run)
    book = service_book(workspace, run, stage)
    names = ["Charts", "What if the time limit changed?", "Driver sheets", "Files"]
    charts, limits, crew, downloads = st.tabs(names, key=f"{run.key}_tab", on_change="rerun")
    if charts.open and book.titles:
        with charts:
            _charts(run, book)
    if limits.open:
        with limits:
            _limits(workspace, run, method)
    if crew.open and book.titles:
        with crew:
            with st.container(horizontal=True, vertical_alignment="bottom"):
                part = driver_sheets.pick_part(book, gpx=not stage.is_sketch)
            driver_sheets.sheet(part)
    if downloads.open:
        with downloads:
            if book.font_warning:
                st.warning(plain(book.font_warning))
            driver_sheets.downloads(book, results.formats_for(stage))
            if run.key == "containers":
                st.download_button(
                    "Each site's days (CSV)", csv_text(results.site_days(run)), "days.csv", on_click="ignore"
                )


def _stage(run: Run) -> PlanContext:
    return cached_for(run, "stage", lambda: services.plan_context(run))


def _charts(run: Run, book: RouteBook) -> None:
    words, shifts = book.words, run.plan.shifts
    vehicles, seconds = Counter[str](), Counter[str]()
    for shift in shifts:
        name = day_name(shift, words) if words.days else crew_name(shift, words)
        vehicles[name] += 1 if words.days else round(shift.kg)
        seconds[name] += shift.seconds
    hours = [round(own / 3600, 1) for own in seconds.values()]
    _pair(
        [*vehicles], [*vehicles.values()], f"{words.vehicle.capitalize()}s" if words.days else "Loads", hours
    )
    driver_sheets.timeline(book)
    for note in run.plan.notes:
        st.caption(plain(note))


def _limits(workspace: Workspace, run: Run, method: str) -> None:
    project, key = workspace.project, run.key
    now, step = services.limit_min(key, project.services), 30 if key == "sweepers" else 60
    usual = ", ".join(
        format_minutes(one) for one in range(now - 2 * step, now + 3 * step, step) if 0 < one < 1440
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        what = "Lengths of every period" if key == "sweepers" else "Shift lengths"
        typed = st.text_input(f"{what} to compare (h:min)", usual, width=380)
        if st.button("Compare them", disabled=not solving.can_start(workspace)):
            try:
                service_runs.start_sweep(
                    workspace, key, services.parse_limits(_DECIMAL_COMMA.sub(r"\1.", typed)), method
                )
            except InputError as error:
                workspace.failure = str(error)
            st.rerun()
    if workspace.is_busy("service"):
        st.caption("Working. Each result appears here as it comes.")
    if not (runs := service_runs.sweep_of(project, key)):
        return
    if not all(service_runs.is_current(project, one, any_limit=True) for one in runs):
        header.warn_out_of_date("these were compared")
    rows = results.sweep_rows(runs, workspace.units)
    hours = [round(one.plan.seconds / 3600, 1) for one in runs]
    _pair(
        [str(row["Limit"]) for row in rows],
        [results.fleet(one) for one in runs],
        results.FLEET_LABELS[key],
        hours,
    )
    if len({len(one.plan.unserved) for one in runs}) > 1:
        st.warning("These plans do not all do the same work: see the last column.")
    st.dataframe(rows, hide_index=True)


def _pair(names: Sequence[str], counts: Sequence[int], counted: str, hours: Sequence[float]) -> None:
    for place, values, axis, unit in zip(
        st.columns(2), (counts, hours), (counted, "Hours"), ("", "h"), strict=True
    ):
        place.plotly_chart(
            plan_charts.columns(names, values, axis, unit), config={"displayModeBar": False}, alt=axis
        )
