"""A plan and a sweep as tables, in the user's units."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import pandas as pd

from pages.parts.project import Result
from pages.parts.text import duration, shift_length
from pages.parts.units import Units
from solver.model.plan import Plan
from solver.studies.figures import Figures
from solver.studies.sweep import SweepPoint

WHOLE_SHIFT = "Whole shift"
TOTAL = "All shifts"


def shift_name(day: int, truck: int, days: int) -> str:
    return f"Day {day}, truck {truck}" if days > 1 else f"Truck {truck}"


def fleet(plan: Plan) -> Counter[str]:
    """The number of trucks of each vehicle class."""
    return Counter({shift.truck: shift.vehicle_class for shift in plan.shifts}.values())


def plan_table(result: Result, units: Units, *, trips: bool = True) -> pd.DataFrame:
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
            shift_name(each.shift.day, each.shift.truck, result.scenario.days),
            each.shift.vehicle_class,
        )
        rows.append(row(name, truck_type, WHOLE_SHIFT, each.total))
        if trips:
            rows += [row(name, truck_type, f"Trip {n}", trip) for n, trip in enumerate(each.trips, 1)]
    return pd.DataFrame(rows)


def sweep_table(points: Sequence[SweepPoint], units: Units) -> pd.DataFrame:
    types = dict.fromkeys(shift.vehicle_class for point in points for shift in point.plan.shifts)
    return pd.DataFrame(
        {
            "Shift limit": shift_length(point.shift_min),
            "Trucks": point.plan.trucks,
            **{f"Of those: {name}": fleet(point.plan)[name] for name in types if len(types) > 1},
            "No plan has fewer than": point.plan.lower_bound.trucks,
            "Shifts": len(point.plan.shifts),
            "Trips": point.plan.trips,
            "Hours": round(point.plan.seconds / 3600, 1),
            f"Distance ({units.length.symbol})": round(units.length.of(point.plan.metres), 1),
            f"Not collected ({units.load.symbol})": round(units.load.of(point.plan.unserved_kg)),
        }
        for point in points
    )
