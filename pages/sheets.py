"""Driver sheets: one shift's map, directions and playback; the timeline of all; and every export."""

import io
import zipfile

import streamlit as st

from pages.parts import fields, plan_charts, shell, state
from pages.parts.maps import files
from pages.parts.panels import header
from pages.parts.results import Result
from pages.parts.state import Workspace
from pages.parts.text import plain
from solver.files.exports.formats import FORMATS, Format
from solver.files.exports.tables import directions_tab
from solver.files.exports.viewer import map_html
from solver.files.sheets.book import RouteBook


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    plans = {"": project.shown} if project.shown else {}
    plans |= {one.name: one.result for one in project.saved if one.result is not project.shown}
    header.show(
        f"Driver sheets for {project.town.name}",
        None if plans else header.plan_step(workspace, screen="sheets"),
    )
    if not plans:
        if not workspace.is_busy("plan"):
            st.info("There are no routes yet. Press **Plan the routes**.")
        return
    notices, row = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        names = {name: f"Saved: {name}" if name else "The plan in Routes" for name in plans}
        result = plans[
            fields.pick("Plan", names, "sheets_plan", width=260) if len(plans) > 1 else next(iter(plans))
        ]
    book = _book(workspace, result)
    with notices:
        header.standing(workspace, result)
        if book.font_warning:
            st.warning(plain(book.font_warning))
    if book.titles:
        with row:
            part = _part(book)
        _sheet(part)
        st.markdown("**All shifts through the day**")
        st.plotly_chart(
            plan_charts.timeline(book), config={"displayModeBar": False}, alt="Timeline of all shifts"
        )
    st.markdown("**The whole plan as files**")
    for place, one in zip([*st.columns(4), *st.columns(4)], FORMATS.values(), strict=True):
        with place:
            _download(one.label, one, book, "")
            st.caption(one.use[0].upper() + one.use[1:])


def _book(workspace: Workspace, result: Result) -> RouteBook:
    units, town = workspace.units.name, workspace.project.title
    return files.once(
        result,
        f"book {units} {town}",
        lambda: RouteBook(result.scenario, result.streets, result.plan, units=units, town=town),
    )


def _part(book: RouteBook) -> RouteBook:
    """The shift or the trip that is picked, with its own downloads."""
    index = fields.pick("Shift", dict(enumerate(book.titles)), "sheets_shift", width=280)
    shift = book.figures.shifts[index].shift
    trips = {0: "The whole shift"} | {number: f"Trip {number}" for number in range(1, len(shift.trips) + 1)}
    trip = fields.pick("Trip", trips, "sheets_trip", width=180) if len(trips) > 2 else 0
    part = files.once(book, f"{index} {trip}", lambda: book.only(index, trip or None))
    prefix = f"day-{shift.day}-truck-{shift.truck}-" + f"trip-{trip}-" * bool(trip)
    _download("Print this sheet (PDF)", FORMATS["pdf"], part, prefix)
    _download("Its GPX track", FORMATS["gpx"], part, prefix)
    return part


def _sheet(part: RouteBook) -> None:
    st.iframe(files.once(part, "html", lambda: map_html(part)), height=560)
    with st.expander("The directions as a table"):
        tab = directions_tab(part)
        formats = {"#,##0": "%,.0f", "#,##0.0": "%,.1f"}
        st.dataframe(
            {column.head: [row[at] for row in tab.rows] for at, column in enumerate(tab.columns) if at > 1},
            hide_index=True,
            column_config={
                column.head: st.column_config.NumberColumn(format=formats[column.form])
                for column in tab.columns
                if column.form in formats
            },
        )


def _download(label: str, one: Format, book: RouteBook, prefix: str) -> None:
    """The file is only made once the button is pressed."""

    def content() -> bytes:
        made = one.files(book)
        if len(made) == 1:
            return made[one.names[0]]
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in made.items():
                archive.writestr(name, data)
        return packed.getvalue()

    name = one.names[0] if len(one.names) == 1 else "tables.zip"
    st.download_button(label, content, prefix + name, icon=":material/download:", on_click="ignore")


if __name__ == "__main__":
    shell.main()
