"""Show a sweep as a table in the user's units, and offer it as a CSV file."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.session.saved_sweep import SavedSweep
from pages.session.state import Workspace
from pages.widgets import blocks, downloads
from pages.widgets.text import plain
from pages.widgets.what_if import advice, sweep_values
from pages.widgets.what_if.decision import Decision, ListedOption
from solver.files.reports.sweep import sweep_csv
from solver.files.writers.text import Cell
from solver.model.text import words


def show(workspace: Workspace, saved: SavedSweep, decision: Decision) -> None:
    rows = table(saved, decision)
    formats = blocks.number_formats(dict.fromkeys(rows.select_dtypes("integer"), "%,d"))
    blocks.table(rows, height="content" if len(rows) <= 25 else 600, column_config=formats)
    with blocks.row():
        if len(saved.kinds) == 1:
            st.markdown("Open the plan for", width="content")
            for index, (option, label, _) in enumerate(decision.swept_rows):
                open_plan = partial(advice.open_plan, workspace, option)
                st.button(plain(label), key=f"open_{index}", on_click=open_plan)
        st.space("stretch")
        label, make = "Download the figures (sweep.csv)", partial(csv_file, saved, decision)
        downloads.up_to_date_button(workspace, label, make, "sweep.csv", "text/csv")


def table(saved: SavedSweep, decision: Decision) -> pd.DataFrame:
    """A row for each option, with its costs and chances as far as they are known."""
    units, heading = decision.units, sweep_values.title(saved.kinds)
    types = dict.fromkeys(shift.vehicle_class for option in decision.options for shift in option.plan.shifts)

    def cells_of(row: ListedOption) -> dict[str, Any]:
        option, plan = row.option, row.option.plan
        cells = {
            heading: row.label,
            "Trucks": plan.trucks,
            **{f"Of those: {name}": plan.trucks_by_class[name] for name in types if len(types) > 1},
            "No plan has fewer than": plan.lower_bound.trucks,
            "Shifts": len(plan.shifts),
            "Trips": plan.trips,
            "Hours": round(plan.seconds / 3600, 1),
            f"Distance ({units.length.symbol})": round(units.length.of(plan.metres), 1),
            f"Not collected ({units.load.symbol})": math.ceil(round(units.load.of(plan.unserved_kg), 3)),
        }
        if decision.priced:
            cost = option.cost
            cells[f"Cost a year ({cost.currency})"] = round(option.expected_cost)
            cells["Overtime (h a week)"] = round(option.overtime_h_per_week, 1)
            cells[f"CO2 a year ({units.tonnage.symbol})"] = round(units.tonnage.of(1000 * cost.co2_t), 1)
        if option.stress:
            cells["Shifts on time"] = words.chance(option.stress.on_time)
        return cells

    return pd.DataFrame(map(cells_of, decision.rows)).fillna("")


def csv_file(saved: SavedSweep, decision: Decision) -> str:
    """sweep.csv with the rows of the table on screen, and their costs and chances."""
    options = decision.options
    more: dict[str, list[Cell]] = {"option": [option.name for option in options]}
    if decision.priced:
        more["currency"] = [option.cost.currency for option in options]
        more["expected_cost"] = [round(option.expected_cost) for option in options]
    more["on_time"] = [option.stress.on_time if option.stress else "" for option in options]
    return sweep_csv([replace(row.option, values=row.values) for row in decision.rows], saved.kinds, more)
