"""A plan and a sweep as tables, in the user's units."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any

import pandas as pd

from pages.session.saved_sweep import SavedSweep
from pages.widgets.text import duration
from pages.widgets.what_if import sweep_values
from pages.widgets.what_if.decision import Decision, ListedOption
from solver.files.reports.sweep import sweep_csv
from solver.files.writers.text import Cell
from solver.model.plan import Plan
from solver.model.plan_details.figures import Figures
from solver.model.text import words
from solver.model.text.naming import shift_title
from solver.model.units import Units
from solver.studies.options.option import Option

WHOLE_SHIFT = "Whole shift"
TOTAL = "All shifts"


def fleet(plan: Plan) -> Counter[str]:
    """The number of trucks of each vehicle class."""
    return Counter({shift.truck: shift.vehicle_class for shift in plan.shifts}.values())


def plan_table(result: Option, units: Units, *, trips: bool = True) -> pd.DataFrame:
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

    rows = [row(TOTAL, "", "Total", result.figures.total)]
    for each in result.figures.shifts:
        name, truck_type = (
            shift_title(each.shift, result.scenario.days),
            each.shift.vehicle_class,
        )
        rows.append(row(name, truck_type, WHOLE_SHIFT, each.total))
        if trips:
            rows += [row(name, truck_type, f"Trip {n}", trip) for n, trip in enumerate(each.trips, 1)]
    return pd.DataFrame(rows)


def table(study: SavedSweep, decision: Decision) -> pd.DataFrame:
    units, heading = decision.units, sweep_values.title(study.kinds)
    types = dict.fromkeys(shift.vehicle_class for option in decision.options for shift in option.plan.shifts)

    def cells_of(row: ListedOption) -> dict[str, Any]:
        option, plan = row.option, row.option.plan
        cells = {
            heading: row.label,
            "Trucks": plan.trucks,
            **{f"Of those: {name}": fleet(plan)[name] for name in types if len(types) > 1},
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


def csv_file(study: SavedSweep, decision: Decision) -> str:
    """sweep.csv with the rows of the table on screen, and their costs and chances."""
    options = decision.options
    more: dict[str, list[Cell]] = {"option": [option.name for option in options]}
    if decision.priced:
        more["currency"] = [option.cost.currency for option in options]
        more["expected_cost"] = [round(option.expected_cost) for option in options]
    more["on_time"] = [option.stress.on_time if option.stress else "" for option in options]
    return sweep_csv([replace(row.option, values=row.values) for row in decision.rows], study.kinds, more)
