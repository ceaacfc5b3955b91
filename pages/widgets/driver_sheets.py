"""Show one shift's sheet, the timeline of all shifts, and the buttons that download a plan's files."""

import io
import re
import zipfile
from collections.abc import Sequence

import streamlit as st

from pages.session.cache import cached_for
from pages.widgets import blocks, downloads, fields
from pages.widgets.charts import plan_charts
from solver.files.exports.formats import FORMATS, Format
from solver.files.exports.tables import directions_tab
from solver.files.exports.viewer import map_html
from solver.files.route_book import RouteBook
from solver.model.text.naming import crew_name, day_name, name_columns
from solver.model.text.words import capitalised

#: The workbook's number formats, as Streamlit writes them.
_FORMATS = {"#,##0": "%,.0f", "#,##0.0": "%,.1f"}


def timeline(book: RouteBook) -> None:
    blocks.chart(plan_charts.timeline(book), "Timeline of all shifts")


def exports(book: RouteBook, formats: Sequence[Format]) -> None:
    """A download button for each format, with a line on what it is for."""
    for column, export in zip([*st.columns(4), *st.columns(4)], formats, strict=False):
        with column:
            _download(export.label, export, book)
            st.caption(capitalised(export.use))


def pick_part(book: RouteBook, *, gpx: bool = True) -> RouteBook:
    """Let the user pick a shift or one of its trips, and download it. Returns the book of that part alone."""
    index = fields.pick("Shift", dict(enumerate(book.titles)), "sheets_shift", width=280)
    shift = book.figures.shifts[index].shift
    trips = {0: "The whole shift"} | {number: f"Trip {number}" for number in range(1, len(shift.trips) + 1)}
    trip = fields.pick("Trip", trips, "sheets_trip", width=180) if len(trips) > 2 else 0
    part = cached_for(book, f"{index} {trip}", lambda: book.only(index, trip or None))
    name = f"{day_name(shift, book.words)} {crew_name(shift, book.words)} {trips[trip] if trip else ''}"
    prefix = "".join(f"{word}-" for word in re.findall(r"\w+", name.lower()))
    _download("Print this sheet (PDF)", FORMATS["pdf"], part, prefix)
    if gpx:
        _download("Its GPX track", FORMATS["gpx"], part, prefix)
    return part


def sheet(part: RouteBook) -> None:
    """Show the map with its playback and directions, and the directions again as a table."""
    st.iframe(cached_for(part, "html", lambda: map_html(part)), height=560)
    with st.expander("The directions as a table"):
        tab = directions_tab(part)
        # The columns that say whose shift it is would be the same in every row.
        shown = range(2, len(tab.columns) - len(name_columns(part.plan)))
        formats = {column.head: _FORMATS[column.form] for column in tab.columns if column.form in _FORMATS}
        columns = {tab.columns[at].head: [row[at] for row in tab.rows] for at in shown}
        blocks.table(columns, column_config=blocks.number_formats(formats))


def _download(label: str, export: Format, book: RouteBook, prefix: str = "") -> None:
    """A format of several files comes as a zip archive."""

    def content() -> bytes:
        files = export.files(book)
        if len(files) == 1:
            return files[export.names[0]]
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in files.items():
                archive.writestr(name, data)
        return packed.getvalue()

    downloads.button(label, content, prefix + (export.names[0] if len(export.names) == 1 else "tables.zip"))
