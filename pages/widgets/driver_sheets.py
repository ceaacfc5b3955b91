"""One shift's sheet on screen, the timeline of all, and the downloads."""

import io
import re
import zipfile
from collections.abc import Sequence

import streamlit as st

from pages.session.cache import cached_for
from pages.widgets import fields
from pages.widgets.charts import plan_charts
from solver.files.exports.formats import FORMATS, Format
from solver.files.exports.tables import directions_tab
from solver.files.exports.viewer import map_html
from solver.files.route_book import RouteBook
from solver.model.text.naming import crew_name, day_name, name_columns


def timeline(book: RouteBook) -> None:
    st.plotly_chart(
        plan_charts.timeline(book), config={"displayModeBar": False}, alt="Timeline of all shifts"
    )


def downloads(book: RouteBook, formats: Sequence[Format]) -> None:
    for place, one in zip([*st.columns(4), *st.columns(4)], formats, strict=False):
        with place:
            _download(one.label, one, book, "")
            st.caption(one.use[0].upper() + one.use[1:])


def pick_part(book: RouteBook, *, gpx: bool = True) -> RouteBook:
    """The shift or the trip that is picked, with its own downloads."""
    index = fields.pick("Shift", dict(enumerate(book.titles)), "sheets_shift", width=280)
    shift = book.figures.shifts[index].shift
    trips = {0: "The whole shift"} | {number: f"Trip {number}" for number in range(1, len(shift.trips) + 1)}
    trip = fields.pick("Trip", trips, "sheets_trip", width=180) if len(trips) > 2 else 0
    part = cached_for(book, f"{index} {trip}", lambda: book.only(index, trip or None))
    named = f"{day_name(shift, book.words)} {crew_name(shift, book.words)}" + (
        f" trip {trip}" if trip else ""
    )
    prefix = "".join(f"{word}-" for word in re.findall(r"\w+", named.lower()))
    _download("Print this sheet (PDF)", FORMATS["pdf"], part, prefix)
    if gpx:
        _download("Its GPX track", FORMATS["gpx"], part, prefix)
    return part


def sheet(part: RouteBook) -> None:
    st.iframe(cached_for(part, "html", lambda: map_html(part)), height=560)
    with st.expander("The directions as a table"):
        tab = directions_tab(part)
        # The columns that say whose shift it is would be the same in every row.
        shown = range(2, len(tab.columns) - len(name_columns(part.plan)))
        formats = {"#,##0": "%,.0f", "#,##0.0": "%,.1f"}
        st.dataframe(
            {tab.columns[at].head: [row[at] for row in tab.rows] for at in shown},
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
