"""A comparison of methods as rows."""

from collections.abc import Sequence

from solver.files.writers.text import Cell, aligned, csv_text
from solver.methods.nearest import round_cost
from solver.studies.methods import MethodOutcome

HEADS = (
    *("method", "trucks", "shifts", "hours", "km", "unserved_kg", "tidiness", "solving_s"),
    *("least_trucks", "least_hours", "fuel_and_households", "declined"),
)


def methods_csv(trials: Sequence[MethodOutcome]) -> str:
    return csv_text([HEADS, *map(_row, trials)])


def methods_table(trials: Sequence[MethodOutcome]) -> list[str]:
    forms = ("", ",", ",", ",.1f", ",.0f", ",.0f", ".0%", ".1f", ",", ",.1f")
    titles = (
        "Method",
        "Trucks",
        "Shifts",
        "Hours",
        "km",
        "Unserved kg",
        "Tidiness",
        "Seconds",
        "Least trucks",
        "Least hours",
    )
    rows = [
        ["" if cell is None else format(cell, form) for cell, form in zip(_row(trial), forms, strict=False)]
        for trial in trials
        if trial.result
    ]
    return [
        *aligned([titles, *rows]),
        *(f"{trial.method}: {trial.declined}" for trial in trials if trial.declined),
    ]


def _row(trial: MethodOutcome) -> tuple[Cell, ...]:
    if not trial.result:
        return (trial.method, *[None] * (len(HEADS) - 2), trial.declined)
    plan = trial.result.plan
    totals = plan.trucks, len(plan.shifts), plan.seconds / 3600, plan.metres / 1000, plan.unserved_kg
    bound = plan.lower_bound.trucks, plan.lower_bound.seconds / 3600
    costs = round_cost(trial.result.scenario, plan)
    return (
        trial.method,
        *totals,
        trial.result.tidiness,
        trial.seconds,
        *bound,
        sum(costs) if costs else None,
        "",
    )
