"""Show every shift and trip of a plan as a table, in the user's units."""

from typing import Any

import pandas as pd
import streamlit as st

from pages.widgets import blocks
from pages.widgets.text import duration
from solver.model.plan_details.figures import Figures
from solver.model.text.naming import shift_title
from solver.model.units import Units
from solver.studies.options.option import Option

_TOTAL = "Total"
_WHOLE_SHIFT = "Whole shift"


def show(option: Option, units: Units) -> None:
    with blocks.row():
        st.markdown("**Every shift and trip**")
        trips = st.toggle("Show trips", value=True, key="show_trips", persist_state="session")
    rows = table(option, units, trips=trips)
    formats = blocks.number_formats(dict(zip(rows.columns[4:], ("%,d", "%,.1f", "%d", "%.1f"), strict=True)))
    shading = rows["Part"].isin([_TOTAL, _WHOLE_SHIFT]).map({True: "background-color: #8882", False: ""})
    height = "content" if len(rows) <= 20 else 600
    blocks.table(rows.style.apply(lambda _: shading), height=height, column_config=formats)
    st.caption(
        "A trip ends when the truck has unloaded; the last one includes the way home. "
        "Durations and mean speeds include stops, unloading, breaks and depot time."
    )


def table(option: Option, units: Units, *, trips: bool = True) -> pd.DataFrame:
    """The total, then each shift with its trips beneath it."""

    def row(shift: str, truck_type: str, part: str, figures: Figures) -> dict[str, Any]:
        return {
            "Shift": shift,
            "Truck type": truck_type,
            "Part": part,
            "Duration": duration(figures.seconds),
            f"Load ({units.load.symbol})": round(units.load.of(figures.kg)),
            f"Length ({units.length.symbol})": round(units.length.of(figures.metres), 1),
            "Length collecting (%)": round(100 * figures.collecting_share),
            f"Mean speed ({units.speed.symbol})": round(units.speed.of(figures.mean_kmh), 1),
        }

    rows = [row("All shifts", "", _TOTAL, option.figures.total)]
    for each in option.figures.shifts:
        name, truck_type = shift_title(each.shift, option.scenario.days), each.shift.vehicle_class
        rows.append(row(name, truck_type, _WHOLE_SHIFT, each.total))
        if trips:
            rows += [row(name, truck_type, f"Trip {n}", trip) for n, trip in enumerate(each.trips, 1)]
    return pd.DataFrame(rows)
