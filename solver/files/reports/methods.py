"""Write a comparison of solving methods as methods.csv and as a table for the terminal."""

from collections.abc import Sequence

from solver.files.writers.text import Cell, aligned, csv_text
from solver.methods.nearest import round_cost
from solver.studies.methods import MethodOutcome

_HEADS = (
    *("method", "trucks", "shifts", "hours", "km", "unserved_kg", "tidiness", "solving_s"),
    *("least_trucks", "least_hours", "fuel_and_households", "declined"),
)
#: The terminal's table shows the first columns, under these titles and in these formats.
_TABLE_FORMATS = {
    "Method": "",
    "Trucks": ",",
    "Shifts": ",",
    "Hours": ",.1f",
    "km": ",.0f",
    "Unserved kg": ",.0f",
    "Tidiness": ".0%",
    "Seconds": ".1f",
    "Least trucks": ",",
    "Least hours": ",.1f",
}


def methods_csv(outcomes: Sequence[MethodOutcome]) -> str:
    return csv_text([_HEADS, *map(_row, outcomes)])


def methods_table(outcomes: Sequence[MethodOutcome]) -> list[str]:
    forms = _TABLE_FORMATS.values()
    cells = [zip(_row(outcome), forms, strict=False) for outcome in outcomes if outcome.result]
    rows = [["" if cell is None else format(cell, form) for cell, form in row] for row in cells]
    declined = [f"{outcome.method}: {outcome.declined}" for outcome in outcomes if outcome.declined]
    return [*aligned([[*_TABLE_FORMATS], *rows]), *declined]


def _row(outcome: MethodOutcome) -> tuple[Cell, ...]:
    if not outcome.result:
        return (outcome.method, *[None] * (len(_HEADS) - 2), outcome.declined)
    plan = outcome.result.plan
    totals = plan.trucks, len(plan.shifts), plan.seconds / 3600, plan.metres / 1000, plan.unserved_kg
    bound = plan.lower_bound.trucks, plan.lower_bound.seconds / 3600
    costs = round_cost(outcome.result.scenario, plan)
    cost = sum(costs) if costs else None
    return outcome.method, *totals, outcome.result.tidiness, outcome.seconds, *bound, cost, ""
