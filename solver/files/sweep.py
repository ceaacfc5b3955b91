"""A sweep as sweep.csv, which docs/files.md describes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.studies.sweep import SweepPoint

COLUMNS = (
    "shift_min",
    "trucks",
    "shifts",
    "trips",
    "hours",
    "km",
    "unserved_kg",
    "lower_bound_trucks",
    "lower_bound_shifts",
    "lower_bound_hours",
)


def sweep_csv(points: Iterable["SweepPoint"]) -> str:
    """One row for each shift length. Every cell is a number, so none needs quoting."""
    return "".join(",".join(map(str, row)) + "\n" for row in (COLUMNS, *map(_row, points)))


def _row(point: "SweepPoint") -> tuple[int | str, ...]:
    plan, bound = point.plan, point.plan.lower_bound
    return (
        point.shift_min,
        plan.trucks,
        len(plan.shifts),
        plan.trips,
        f"{plan.seconds / 3600:.2f}",
        f"{plan.metres / 1000:.2f}",
        f"{plan.unserved_kg:.3f}".rstrip("0").removesuffix("."),
        bound.trucks,
        bound.shifts,
        f"{bound.seconds // 36 / 100:.2f}",  # rounded down, so that it is still a bound
    )
