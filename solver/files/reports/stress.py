"""Write a stress test as stress.json, stress.csv and a few lines of text. docs/stress.md describes them."""

from dataclasses import asdict, astuple

from solver.files.writers.text import Cell, aligned, csv_text, json_text
from solver.model.plan import Plan
from solver.model.text import words
from solver.model.text.naming import name_columns
from solver.model.units import METRIC
from solver.studies.stress import CHANCES, StressTest


def stress_json(test: StressTest, plan: Plan) -> str:
    """Each shift also has the town's names for its weekday and crew, from the plan that was tested."""
    figures, names = asdict(test), _names_by_shift(plan)
    for row in (*figures["shifts"], *figures["truck_out"]["cases"]):
        row |= names.get((row["day"], row["truck"]), {})
    return json_text({"margin": test.margin, "on_time": test.on_time, **figures})


def _names_by_shift(plan: Plan) -> dict[tuple[int, int], dict[str, str]]:
    columns = name_columns(plan)
    return {(one.day, one.truck): {head: name(one) for head, name in columns.items()} for one in plan.shifts}


def stress_csv(test: StressTest, plan: Plan) -> str:
    """One row for each shift. Chances run from 0 to 1."""
    names = _names_by_shift(plan)
    head = ("day", "truck", "vehicle_class", *CHANCES, "planned_min", "mean_min", "bad_day_min", "on_time")
    rows: list[tuple[Cell, ...]] = [(*head, "median_min", "percentile_min", *name_columns(plan))]
    for risk in sorted(test.shifts, key=lambda risk: (risk.day, risk.truck)):
        shift = risk.day, risk.truck, risk.vehicle_class
        minutes = risk.planned_s / 60, risk.mean_s / 60, risk.bad_day_s / 60
        days = risk.on_time, risk.usual_day_s / 60, risk.long_day_s / 60
        rows.append((*shift, *astuple(risk.chances), *minutes, *days, *names[risk.day, risk.truck].values()))
    return csv_text(rows)


def day_sentences(test: StressTest) -> str:
    """How often shifts finish on time, and the plan's usual day and bad day."""
    usual, bad = rounded_duration(test.usual_day_s), rounded_duration(test.long_day_s)
    return (
        f"{words.capitalised(words.chance(test.on_time))} of shifts finish on time. The longest takes {usual} "
        f"on a usual day, and {bad} on a bad one ({bad_days(test)})."
    )


def rounded_duration(seconds: int) -> str:
    return words.duration(round(seconds / 60))


def bad_days(test: StressTest) -> str:
    """How often a day is as bad as the test's bad day: "1 day in 10"."""
    return words.days_in(100 - test.percentile)


def stress_summary(test: StressTest) -> list[str]:
    head = f"Over {test.days:,} days", "A given shift", "Any shift of a day", "With a truck out"
    columns = (test.per_shift, test.per_day, test.truck_out.per_day)
    rows = [
        (label, *(words.chance(getattr(chances, key)) for chances in columns))
        for key, label in CHANCES.items()
    ]
    return [
        day_sentences(test),
        *aligned([head, *rows]),
        f"A week on average: {test.overtime_h_per_week:,.1f} hours of overtime, "
        f"{test.extra_trips_per_week:,.1f} extra landfill trips, "
        f"and {METRIC.weight(test.left_kg_per_week)} left at the kerb after a missed closing.",
        "With a truck out and no spare, waste stays at the kerb on "
        f"{words.chance(test.truck_out.waste_left)} of days, "
        f"{METRIC.weight(test.truck_out.left_kg)} a day on average.",
    ]
