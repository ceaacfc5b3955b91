"""Write a comparison of two scenarios as comparison.json, comparison.csv and text. See docs/costs.md."""

from dataclasses import asdict

from solver.files.writers.text import aligned, csv_text, json_text, note_lines
from solver.studies.compare import ComparedFigure, Comparison

_STREETS = ("same", "other_day", "other_crew", "added", "dropped")


def comparison_json(comparison: Comparison) -> str:
    data = {
        "answer": asdict(comparison.answer) if comparison.answer else None,
        "inputs": [difference._asdict() for difference in comparison.inputs],
        "figures": [{**asdict(row), "change": row.change, "tie": row.tie} for row in comparison.figures],
        "streets": {key: sorted(getattr(comparison.streets, key)) for key in _STREETS},
        "notes": comparison.notes,
    }
    return json_text(data)


def comparison_csv(comparison: Comparison) -> str:
    """One row for each figure."""
    rows = (
        (row.key, row.label, row.unit, row.before, row.after, row.change, "yes" if row.tie else "no")
        for row in comparison.figures
    )
    return csv_text([("key", "figure", "unit", "before", "after", "change", "tie"), *rows])


def comparison_summary(comparison: Comparison) -> list[str]:
    inputs = [f"{label}: from {before} to {after}" for label, before, after in comparison.inputs]
    return [
        *([comparison.answer.sentence] if comparison.answer else []),
        *(inputs or ["The inputs are the same."]),
        *aligned([("", "Before", "After", "Change"), *map(_row, comparison.figures)]),
        comparison.streets.sentence,
        *note_lines(comparison.notes),
    ]


def _row(figure: ComparedFigure) -> tuple[str, ...]:
    before, after = (f"{value:,.{figure.decimals}f}" for value in (figure.before, figure.after))
    change = "same" if before == after else "tie" if figure.tie else f"{figure.change:+z,.{figure.decimals}f}"
    return f"{figure.label} ({figure.unit})" if figure.unit else figure.label, before, after, change
