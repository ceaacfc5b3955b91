"""Write a recommendation as answer.json, options.csv and a few lines of text. docs/costs.md describes them."""

from dataclasses import asdict
from typing import Any

from solver.files.reports.sensitivity import sensitivity_data
from solver.files.writers.text import csv_text, json_text, note_lines, table_of
from solver.studies.advice.ranges import Sensitivity
from solver.studies.answer import Recommendation, answer
from solver.studies.options.option import Option
from solver.studies.stress import CHANCES


def answer_json(
    recommendation: Recommendation, baseline: Option | None = None, sensitivity: Sensitivity | None = None
) -> str:
    """`baseline` is the one that the recommendation was made against."""
    choice, against = recommendation.choice, recommendation.answer
    data = {
        "choice": recommendation.names[choice] if choice else None,
        "sentences": recommendation.sentences,
        "answer": asdict(against) if against else None,
        "sensitivity": sensitivity_data(sensitivity) if sensitivity else None,
        "options": _option_records(recommendation, baseline),
    }
    return json_text(data)


def options_csv(recommendation: Recommendation, baseline: Option | None = None) -> str:
    """One row for each option, the baseline first."""
    return csv_text(table_of(_option_records(recommendation, baseline)))


def answer_summary(recommendation: Recommendation) -> list[str]:
    caveats = recommendation.answer.caveats if recommendation.answer else ()
    notes = recommendation.choice.cost.notes if recommendation.choice else ()
    return [*recommendation.sentences, *note_lines((*caveats, *notes))]


def _option_records(recommendation: Recommendation, baseline: Option | None) -> list[dict[str, Any]]:
    rows = []
    for option, name in recommendation.names.items():
        cost, stress, against = option.cost, option.stress, None
        if baseline and option is not baseline:
            against = answer(baseline, option, names=recommendation.names)
        row = {
            "option": name,
            "standing": recommendation.standing(option),
            "shift_min": option.scenario.shift_min,
            "trucks": option.plan.trucks,
            "unserved_kg": option.plan.unserved_kg,
            "currency": cost.currency,
            "cost": cost.total,
            "per_tonne": cost.per_tonne,
            "per_household": cost.per_household,
            "overtime_h_per_week": cost.overtime_h_per_week,
            "co2_t": cost.co2_t,
            **{key: getattr(stress.per_shift, key) if stress else None for key in CHANCES},
            "verdict": against and against.verdict,
            "saving": against and against.saving,
            "sentence": against and against.sentence,
            "expected_cost": recommendation.costs[option],
            "on_time": stress.on_time if stress else None,
            "lower_bound_cost": option.lower_bound_cost,
        }
        rows.append(row)
    return rows
