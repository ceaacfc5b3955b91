"""Show a service's plan: figures, map, charts, sheets, files and the sweep of its time limit."""

import re
from collections import Counter
from collections.abc import Sequence

import streamlit as st

from pages.maps import route_map, scenes
from pages.maps.scenes import Scene
from pages.session.cache import cached_for
from pages.session.jobs import service_runs, solving
from pages.session.route_books import service_book
from pages.session.state import Workspace
from pages.widgets import blocks, downloads, driver_sheets, left_out
from pages.widgets.charts import plan_charts
from pages.widgets.shell import header
from pages.widgets.text import plain
from solver import services
from solver.files.route_book import RouteBook
from solver.files.services import results
from solver.model.errors import InputError
from solver.model.text.clock import DAY_MIN, format_minutes
from solver.model.text.naming import crew_name, day_name
from solver.model.units import HOURS
from solver.services.run import PlanContext, Run
from solver.studies.options.option import Option

#: Matches the comma in "7,5; 8" or "7,5, 8", but not those in "6,7,8" or "6:30,7:30".
_DECIMAL_COMMA = re.compile(r"(?<![^\s;])(\d{1,2}),(?=\d{1,2}\s*h?(?:[\s;]|,\s|$))")


def figures(workspace: Workspace, run: Run) -> None:
    """Show the headline figures, and whatever the plan leaves out."""
    blocks.metrics(results.headline(run, workspace.units))
    if sentences := results.sentences(run):
        st.markdown(plain(" ".join(sentences)))
    if warning := results.outdated_warning(run):
        st.warning(warning)
    if left := results.left_out(run):
        label = f"{results.LEFT_OUT_LABELS[run.key]}: {len(run.plan.unserved):,}"
        if unmatched := len(results.unmatched_streets(run)):
            not_found = f"Streets that are not on the map: {unmatched:,}"
            label = f"{not_found}. {label}" if run.plan.unserved else not_found
        with st.expander(label, icon=":material/warning:"):
            if run.key == "containers":
                left_out.containers(run.plan.unserved, run.streets, workspace.units)
            else:
                blocks.table(left, ("Where", "Why"))


def days(run: Run) -> dict[int, str]:
    """The days that have routes, each with its label in the map's menu."""
    names, numbers = _context(run).words.days, sorted({shift.day for shift in run.plan.shifts})
    return {day: f"Routes: {names[day - 1]}" if names else "Routes" for day in numbers}


def scene(run: Run, town: str, day: int) -> Scene:
    """One day's routes, with a dot at each stop."""
    context = _context(run)
    option = cached_for(run, "option", lambda: Option(context.scenario, run.plan, streets=context.streets))
    drawn = route_map.scene(option, town, "Truck", lambda of_day, _: of_day == day, context.words)
    stops = {
        (step.name, step.stand.container if step.stand else context.streets.junctions[step.junction])
        for shift in run.plan.shifts
        for step in shift.steps
        if shift.day == day and step.kind == "collect" and step.junction is not None
    }
    pins = [pin for pin in drawn["sites"] if pin["kind"] != "waste"]
    drawn["sites"] = [pin | {"name": context.words.base} if pin["kind"] == "depot" else pin for pin in pins]
    drawn["points"] = [scenes.point(at, name) for name, at in sorted(stops)]
    return drawn


def tabs(workspace: Workspace, run: Run, method: str) -> None:
    context = _context(run)
    book = service_book(workspace, run, context)
    names = ["Charts", "What if the time limit changed?", "Driver sheets", "Files"]
    charts, limits, sheets, files = st.tabs(names, key=f"{run.key}_tab", on_change="rerun")
    if charts.open and book.titles:
        with charts:
            _charts(run, book)
    if limits.open:
        with limits:
            _limit_sweep(workspace, run, method)
    if sheets.open and book.titles:
        with sheets:
            with st.container(horizontal=True, vertical_alignment="bottom"):
                part = driver_sheets.pick_part(book, gpx=not context.is_sketch)
            driver_sheets.sheet(part)
    if files.open:
        with files:
            if book.font_warning:
                st.warning(plain(book.font_warning))
            driver_sheets.exports(book, results.formats_for(context))
            if run.key == "containers":
                downloads.csv_button("Each site's days (CSV)", results.site_days(run), "days.csv")


def _context(run: Run) -> PlanContext:
    return cached_for(run, "context", lambda: services.plan_context(run))


def _charts(run: Run, book: RouteBook) -> None:
    """Vehicles and hours by day; for a service with no days, loads and hours by vehicle."""
    words = book.words
    counts, seconds = Counter[str](), Counter[str]()
    for shift in run.plan.shifts:
        name = day_name(shift, words) if words.days else crew_name(shift, words)
        counts[name] += 1 if words.days else round(shift.kg)
        seconds[name] += shift.seconds
    counted_things = f"{words.vehicle.capitalize()}s" if words.days else "Loads"
    _counts_and_hours([*counts], counted_things, [*counts.values()], [*seconds.values()])
    driver_sheets.timeline(book)
    blocks.captions(run.plan.notes)


def _limit_sweep(workspace: Workspace, run: Run, method: str) -> None:
    project, key = workspace.project, run.key
    now, step = services.limit_min(key, project.services), 30 if key == "sweepers" else 60
    usual = [minutes for minutes in range(now - 2 * step, now + 3 * step, step) if 0 < minutes < DAY_MIN]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        what = "Lengths of every period" if key == "sweepers" else "Shift lengths"
        typed = st.text_input(f"{what} to compare (h:min)", ", ".join(map(format_minutes, usual)), width=380)
        if st.button("Compare them", disabled=not solving.can_start(workspace)):
            try:
                limits = services.parse_limits(_DECIMAL_COMMA.sub(r"\1.", typed))
                service_runs.start_sweep(workspace, key, limits, method)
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
    names, fleets = [str(row["Limit"]) for row in rows], [results.fleet(one) for one in runs]
    _counts_and_hours(names, results.FLEET_LABELS[key], fleets, [one.plan.seconds for one in runs])
    if len({len(one.plan.unserved) for one in runs}) > 1:
        st.warning("These plans do not all do the same work: see the last column.")
    blocks.table(rows)


def _counts_and_hours(names: Sequence[str], what: str, counts: Sequence[int], seconds: Sequence[int]) -> None:
    left, right = st.columns(2)
    with left:
        blocks.chart(plan_charts.columns(names, counts, what), what)
    with right:
        hours = [round(HOURS.of(one), 1) for one in seconds]
        blocks.chart(plan_charts.columns(names, hours, "Hours", "h"), "Hours")
