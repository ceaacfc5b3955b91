"""A comparison of methods as rows."""

from collections.abc import Sequence

from solver.files.writers.text import Cell, aligned, csv_text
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
        if trial.plan
    ]
    return [
        *aligned([titles, *rows]),
        *(f"{trial.method}: {trial.declined}" for trial in trials if trial.declined),
    ]


def _row(trial: MethodOutcome) -> tuple[Cell, ...]:
    if not (plan := trial.plan):
        return (trial.method, *[None] * (len(HEADS) - 2), trial.declined)
    totals = plan.trucks, len(plan.shifts), plan.seconds / 3600, plan.metres / 1000, plan.unserved_kg
    bound = plan.lower_bound.trucks, plan.lower_bound.seconds / 3600
    return trial.method, *totals, trial.tidiness, trial.seconds, *bound, trial.round_cost, ""
